"""The samples that come with the product."""

from pathlib import Path

from medwaste.errors import InputError
from medwaste.scenario.files import load_scenario
from medwaste.scenario.model import Scenario


def sample_names() -> list[str]:
    return sorted(table.parent.name for table in _folder().glob("*/facilities.csv"))


def sample_path(name: str) -> Path:
    if name not in sample_names():
        raise InputError(f"There is no sample '{name}'. The samples are {', '.join(sample_names())}.")
    return _folder() / name


def load_sample(name: str) -> Scenario:
    """Load the invented sample with this `name`: `tiny`, `paper`, `city` or `region`."""
    return load_scenario(sample_path(name))


def _folder() -> Path:
    """The samples' folder: inside the package in a wheel, and at the top of a clone."""
    package = Path(__file__).resolve().parents[1]
    packaged = package / "sample_instances"
    return packaged if packaged.is_dir() else package.parents[1] / "sample_instances"
