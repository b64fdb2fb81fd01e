"""One writer to a folder at a time. The system ends a lock with its process, so none is ever stale."""

import os
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from time import monotonic, sleep

from filelock import FileLock, Timeout, lock_descriptor

LOCK_FILE = ".saving.lock"

_POLL_SECONDS = 0.05
_held: set[tuple[int, Path]] = set()  # by thread and folder


class BusyError(OSError):
    """Another process or thread has the folder locked."""

    def __init__(self) -> None:
        super().__init__("another run of medwaste is writing there. Wait for it, or name another folder")


@contextmanager
def locked(folder: Path, *, wait_seconds: float = 0) -> Iterator[bool]:
    """Keeps other writers out of an existing folder, or raises `BusyError`. A thread may nest it.

    Yields False if no lock is to be had there, as on some network drives, where writing must still work.
    """
    key = threading.get_ident(), folder.resolve()
    if key in _held:
        yield True
        return
    with ExitStack() as stack:
        deadline = monotonic() + wait_seconds
        while True:
            try:
                is_locked = _lock_itself(folder, stack) or _lock_by_file(folder / LOCK_FILE, stack)
                break
            except BusyError:
                if monotonic() >= deadline:
                    raise
                sleep(_POLL_SECONDS)
        _held.add(key)
        stack.callback(_held.remove, key)
        yield is_locked


def _lock_itself(folder: Path, stack: ExitStack) -> bool:
    """Lock the folder itself.

    Needs no file that a kill would leave behind. Windows and NFS cannot do it.
    """
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        stack.callback(os.close, descriptor)
        is_free = lock_descriptor(descriptor, blocking=False)
    except OSError:
        return False
    if not is_free:
        raise BusyError
    return True


def _lock_by_file(path: Path, stack: ExitStack) -> bool:
    try:
        stack.enter_context(FileLock(path, blocking=False, fallback_to_soft=False))
    except Timeout:
        raise BusyError from None
    except PermissionError:
        return False
    except OSError:
        with suppress(OSError):
            path.unlink()
        return False
    if os.name == "posix":  # on Windows, filelock removes the file itself
        stack.callback(path.unlink, missing_ok=True)
    return True
