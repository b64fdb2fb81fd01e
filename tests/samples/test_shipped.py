import numpy as np
import pytest

from medwaste.errors import InputError
from medwaste.network.legs import legs_of
from medwaste.samples import load_sample, sample_names, sample_path
from medwaste.samples.generator import generate


def test_names():
    assert sample_names() == ["city", "paper", "region", "tiny"]
    with pytest.raises(InputError, match="The samples are city, paper, region, tiny"):
        sample_path("../tests")


@pytest.mark.parametrize("name", sample_names())
def test_a_sample_is_clean_and_says_that_it_is_invented(name):
    scenario = load_sample(name)
    assert scenario.warnings == ()
    assert [note for note in legs_of(scenario).notes if "go round by land" not in note] == []
    assert "invented" in scenario.settings.name


@pytest.mark.parametrize("name", ["city", "paper", "region"])
def test_a_sample_is_what_the_generator_gives(name):
    shipped = load_sample(name)
    assert generate(name, name=shipped.settings.name).fingerprint == shipped.fingerprint


def test_tiny_has_whole_distances():
    km = legs_of(load_sample("tiny")).km
    assert km[0].tolist() == [0, 13, 15, 15, 20, 13, 37, 12]
    assert np.array_equal(km, km.round())
