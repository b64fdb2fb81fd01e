"""The cache of machine code, on a kernel small enough to compile in a moment."""

import importlib.util
import sys
from itertools import count

import pytest

from medwaste.compiling import is_cached
from medwaste.compiling.cache import cache_folders
from medwaste.home import home

SOURCE = """
from medwaste.compiling import entry_point

@entry_point
def doubled(number):
    return 2 * number
"""
NAMES = count()


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    (tmp_path / "kernels" / "moves").mkdir(parents=True)
    (tmp_path / "kernels" / "small.py").write_text(SOURCE)
    return tmp_path / "kernels"


def imported(kernels):
    """The entry point as a new process would have it."""
    cache_folders.cache_clear()
    spec = importlib.util.spec_from_file_location(f"small_{next(NAMES)}", kernels / "small.py")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.doubled


def was_compiled(kernels):
    doubled = imported(kernels)
    assert doubled(21) == 42
    return bool(doubled.stats.cache_misses)


def test_a_kernel_is_compiled_once(kernels):
    assert not is_cached(imported(kernels))
    assert [was_compiled(kernels), was_compiled(kernels)] == [True, False]
    assert is_cached(imported(kernels))


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[: len(b) // 2], lambda b: b[:900] + bytes(200) + b[1100:]]
)
def test_a_damaged_file_is_compiled_again(kernels, damage):
    was_compiled(kernels)
    (stored,) = kernels.rglob("*.bin")
    stored.write_bytes(damage(stored.read_bytes()))
    assert not is_cached(imported(kernels))
    assert [was_compiled(kernels), was_compiled(kernels)] == [True, False]


def test_a_change_in_a_subfolder_is_compiled_again(kernels):
    was_compiled(kernels)
    (kernels / "moves" / "other.py").write_text("STEP = 2")
    assert was_compiled(kernels)


def test_where_the_install_cannot_be_written_the_home_folder_serves(kernels):
    (kernels / "__pycache__").touch()
    assert [was_compiled(kernels), was_compiled(kernels)] == [True, False]
    assert len(list((home() / "compiled").rglob("*.bin"))) == 1


def test_with_nowhere_to_write_it_still_runs(kernels):
    (kernels / "__pycache__").touch()
    (home() / "compiled").touch()
    assert [was_compiled(kernels), was_compiled(kernels)] == [True, True]


def test_its_path_is_short_enough_for_windows(kernels):
    was_compiled(kernels)
    (stored,) = kernels.rglob("*.bin")
    assert len(str(stored.relative_to(kernels))) < 50
