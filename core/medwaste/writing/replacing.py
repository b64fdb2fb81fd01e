"""Replacing a file, or a set of files, wholly or not at all.

The new files are written in a scratch folder and then moved into place. If an old one will not give way, as
when Excel has it open, all stays as it was, and the new files are kept under another name.
"""

import errno
import os
import sys
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count
from pathlib import Path
from time import sleep

from medwaste.errors import InputError
from medwaste.writing.folders import reserved, scratch_folder

Files = Iterable[tuple[str, bytes]]
"""Each file's name and content."""

# On Windows any reader blocks a move, and a virus scanner reads each new file for a moment.
_PAUSES = (0.01, 0.04, 0.15, 0.3, 0.5) if sys.platform == "win32" else ()


class NotReplacedError(InputError):
    """An old file would not give way. Nothing has changed, and what was to be written is in `kept`."""

    def __init__(self, blocked: Path, error: OSError, kept: Path) -> None:
        self.kept = kept
        super().__init__(
            f"{blocked} cannot be replaced: {_cause(error)}. Is it open in another program, such as Excel?\n"
            f"What was there is unchanged, and the new version is kept as {kept}."
        )


@contextmanager
def explained(failure: str) -> Iterator[None]:
    """Turns an `OSError` into an `InputError` that gives the `failure` and its cause."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{failure}: {_cause(error)}.") from error


def write_file(path: Path, data: bytes, *, keep_if_blocked: bool = True) -> None:
    """Write one file, wholly or not at all.

    With `keep_if_blocked`, new content that cannot replace the old is kept under another name. Turn it off
    for files that are cheap to make again.
    """
    with explained(f"{path} cannot be written"):
        path.parent.mkdir(parents=True, exist_ok=True)
        with scratch_folder(path.parent) as scratch:
            _write_to_disk(new := scratch / "new", data)
            try:
                move(new, path)
            except OSError as error:
                if not (keep_if_blocked and path.is_file()):
                    raise
                move(new, kept := _free(path.parent, f"{path.stem}.new", path.suffix))
                raise NotReplacedError(path, error, kept) from error


def write_files(
    folder: Path,
    files: Files,
    *,
    last: str = "",
    backed_up: Collection[str] = (),
    unchanged: Files = (),
) -> dict[Path, Path]:
    """Writes files that belong together. Raises `NotReplacedError`, or an `OSError` if nothing was written.

    `last` names the file without which the set does not load. It leaves first and arrives last, so that a
    kill cannot leave a mixture that loads. The existing files in `backed_up` are kept as `.bak`, whether or
    not a new one takes their place; the result maps each to its backup. `unchanged` are the other files of
    the set, which are written only if it has to be kept elsewhere.
    """
    with reserved(folder), scratch_folder(folder) as scratch:
        (new := scratch / "new").mkdir()
        names = sorted(_write_all(new, files), key=lambda name: name == last)
        # One move is atomic, so a single old file need not be moved away first.
        leaving = _existing(folder, [*backed_up, *names] if len(names) > 1 else backed_up)
        leaving.sort(key=lambda path: path.name.lower() != last)
        old = {path: backup_path(path) for path in leaving}
        try:
            _move_all([*old.items(), *((new / name, folder / name) for name in names)])
        except _BlockedError as failure:
            _write_all(new, unchanged)
            blocked = folder / failure.name
            raise NotReplacedError(blocked, failure.error, _keep_beside(new, folder)) from failure.error
        for path in [path for path in old if path.name not in backed_up]:
            with suppress(OSError):
                old.pop(path).unlink()
        return old


def move(source: Path, target: Path) -> None:
    """Move a file as `Path.replace` does, but wait for a brief reader on Windows."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            source.replace(target)
            return
        sleep(pause)
    source.replace(target)


def backup_path(path: Path) -> Path:
    """A free name for a backup: `<name>.bak`, or else `<name>.2.bak` and so on."""
    return _free(path.parent, path.name, ".bak")


def _existing(folder: Path, names: Iterable[str]) -> list[Path]:
    """Each file once, though on Windows and macOS it answers to `Legs.csv` and to `legs.csv`."""
    found: dict[tuple[str, int], Path] = {}
    for path in filter(Path.is_file, map(folder.joinpath, names)):
        found.setdefault((path.name.lower(), path.stat().st_ino), path)
    return list(found.values())


class _BlockedError(Exception):
    def __init__(self, name: str, error: OSError) -> None:
        self.name, self.error = name, error


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Makes every move, or else takes back those that were made, also on Ctrl-C."""
    begun = []
    try:
        for source, target in moves:
            begun.append((source, target))
            move(source, target)
    except BaseException as error:
        made = begun[:-1] if begun and os.path.lexists(begun[-1][0]) else begun
        if len(made) < len(moves):
            for source, target in reversed(made):
                move(target, source)
        if isinstance(error, OSError):
            raise _BlockedError(begun[-1][0].name, error) from error
        raise


def _keep_beside(new: Path, folder: Path) -> Path:
    """Moves the folder `new` next to `folder` or, if its parent is closed or on another disk, into it."""
    named = folder.resolve() if folder.name in ("", "..") else folder
    try:
        move(new, kept := _free(named.parent, f"{named.name}.new"))
    except OSError:
        move(new, kept := _free(folder, "new"))
    return kept


def _free(folder: Path, stem: str, suffix: str = "") -> Path:
    names = chain([f"{stem}{suffix}"], (f"{stem}.{copy}{suffix}" for copy in count(2)))
    return next(folder / name for name in names if not os.path.lexists(folder / name))


def _write_all(folder: Path, files: Files) -> list[str]:
    names = []
    for name, data in files:
        _write_to_disk(folder / name, data)
        names.append(name)
    return names


def _write_to_disk(path: Path, data: bytes) -> None:
    """Returns only once the data would survive a power cut."""
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _cause(error: OSError) -> str:
    return "a file is in the way" if error.errno == errno.EEXIST else str(error.strerror or error)
