"""Folders to write in: trying one out, reserving one, and scratch folders for unfinished files.

`tempfile` and `os.access` do not serve on Windows. `os.access` ignores access lists, so `tempfile` retries
for ever in a folder that they close, and a file moved out of its folders stays readable by its owner alone.
"""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import takewhile
from pathlib import Path

from medwaste.writing.locks import LOCK_FILE, locked

_SCRATCH = ".saving-"
_JUST_MADE_SECONDS = 60
_WAIT_SECONDS = 30


@contextmanager
def scratch_folder(parent: Path) -> Iterator[Path]:
    """A hidden folder for unfinished files, with its parent's permissions.

    It is removed at the end of the block or, after a kill, when the next one is made.
    """
    clear_leftovers(parent)
    folder = parent / f"{_SCRATCH}{secrets.token_hex(4)}"
    folder.mkdir()
    try:
        with locked(folder):
            yield folder
    finally:
        _remove(folder)


def _remove(folder: Path) -> None:
    """Remove a scratch folder.

    On Windows a folder stays while another program looks into it, so this tries a few times.
    """
    for pause in (0, 0.02, 0.1, 0.4):
        time.sleep(pause)
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.lexists(folder):
            return


def clear_leftovers(parent: Path, prefix: str = _SCRATCH) -> None:
    """Removes the scratch folders that no living process has locked."""
    for folder in parent.glob(f"{prefix}*"):
        with suppress(OSError):
            is_empty = all(path.name == LOCK_FILE for path in folder.iterdir())
            if is_empty and time.time() - folder.stat().st_mtime < _JUST_MADE_SECONDS:
                continue  # its maker may be about to lock it
            with locked(folder) as is_abandoned:
                pass
            if is_abandoned:
                _remove(folder)


def is_leftover(path: Path) -> bool:
    """Whether this is a scratch folder or a lock file, and so nothing of the user's."""
    return path.name.startswith(_SCRATCH) or path.name == LOCK_FILE


def nearest_existing(path: Path) -> Path:
    """The path itself, or else the closest of its parents that exists."""
    return next(filter(os.path.lexists, (path, *path.absolute().parents)), path)


def try_writing(folder: Path) -> None:
    """Raises the `OSError` that making this folder, or a file in it, would. It leaves nothing."""
    with scratch_folder(nearest_existing(folder)) as scratch:
        (scratch / "trial").touch()


@contextmanager
def reserved(folder: Path, *, wait_seconds: float = _WAIT_SECONDS) -> Iterator[None]:
    """Makes the folder and locks it. The folders that were made for it go again if they stay empty."""
    missing = list(takewhile(lambda path: not os.path.lexists(path), (folder, *folder.parents)))
    folder.mkdir(parents=True, exist_ok=True)
    is_ours = False
    try:
        with locked(folder, wait_seconds=wait_seconds):
            is_ours = True
            yield
    finally:
        with suppress(OSError):
            for path in missing if is_ours else ():
                path.rmdir()
