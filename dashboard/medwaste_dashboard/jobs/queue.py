"""The server's side of the queue: one worker, started before it is needed and replaced if it dies."""

import hashlib
import os
import shutil
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from medwaste.errors import MedwasteError
from medwaste_dashboard.jobs.folder import JobFolder, JobProgress, Outcome
from medwaste_dashboard.jobs.process import WorkerProcess

# Raised when a class that outcomes hold changes, so that older pickles are never loaded. What a solve or a
# study found is in the saved work.
_FORMAT = 2
_KEEP_S = 30 * 24 * 3600
_HEARTBEAT_S = 1.0
_MISSED_BEATS = 6
_WARM_UP_AFTER_S = 6.0  # until then the first screen has the processors to itself

_WORKER_DIED = "The solver ended unexpectedly, or could not write to the disk. Nothing saved was lost."
_SERVER_DIED = "The dashboard was closed before this was finished. Nothing saved was lost."


@dataclass(frozen=True)
class Job:
    """A job as it stood when asked about. `ahead` counts the jobs that come before it."""

    id: str
    title: str
    state: Literal["queued", "running", "done", "failed"]
    report: JobProgress | None = None
    ahead: int = 0
    stopping: bool = False
    preview: Any = None
    result: Any = None
    error: MedwasteError | None = None

    @property
    def active(self) -> bool:
        return self.state in ("queued", "running")


class JobQueue:
    """Runs jobs in turn. Each key has at most one job: a new one replaces the last."""

    def __init__(self, home: Path) -> None:
        self._root = home / "jobs"
        self._pending: list[JobFolder] = []  # the first is the worker's
        self._unwritten: dict[JobFolder, Outcome] = {}  # outcomes for which the disk had no room
        self._changed = threading.Condition()
        self._closed = threading.Event()
        self._worker = WorkerProcess(home / "worker.log")
        for task in (self._dispatch, self._clean_up_and_send_heartbeats):
            threading.Thread(target=task, daemon=True).start()

    def submit(self, key: str, title: str, function: Callable[..., Any], /, **arguments: object) -> None:
        folder = JobFolder(self._root / f"{_prefix(key)}-{time.time_ns()}")
        with self._changed:
            self.forget(key)
            try:
                folder.path.mkdir(parents=True)
                folder.write("title", title)
                folder.write("request", (function, arguments))
            except OSError as error:
                shutil.rmtree(folder.path, ignore_errors=True)
                raise MedwasteError(f"This could not be started: {error.strerror} ({self._root}).") from error
            self._pending.append(folder)
            self._changed.notify()

    def find(self, key: str) -> Job | None:
        with self._changed:
            folder = self._latest(key)
            if folder is None:
                return None
            ahead = self._pending.index(folder) if folder in self._pending else None
        name, title = folder.path.name, folder.read("title") or ""
        outcome = _outcome(folder) if folder.has("outcome") else self._unwritten.get(folder)
        if outcome is None and ahead is None and not _beating(folder):
            outcome = Outcome(error=MedwasteError(_SERVER_DIED))
        preview = _preview(folder)
        if outcome is not None:
            state: Literal["done", "failed"] = "failed" if outcome.error else "done"
            return Job(name, title, state, preview=preview, result=outcome.result, error=outcome.error)
        report = folder.read("report")
        stopping = folder.stop_flag.exists()
        return Job(name, title, "running" if report else "queued", report, ahead or 0, stopping, preview)

    def stop(self, key: str) -> None:
        """Ask the job to finish with what it has. One that has not begun is dropped."""
        with self._changed:
            folder = self._latest(key)
            if folder is not None and folder.has("report"):
                with suppress(OSError):
                    folder.stop_flag.touch()
            else:
                self.forget(key)

    def abandon(self, key: str) -> None:
        """End a job that does not answer to `stop`, by ending its worker."""
        with self._changed:
            if self._pending and self._pending[0] == self._latest(key):
                self._worker.kill()
            self.forget(key)

    def forget(self, key: str) -> None:
        """Remove the key's job. If it is running, it stops."""
        with self._changed:
            for path in self._root.glob(f"{_prefix(key)}-*"):
                if JobFolder(path) in self._pending[1:]:
                    self._pending.remove(JobFolder(path))
                shutil.rmtree(path, ignore_errors=True)

    def close(self) -> None:
        """The worker saves what it has found, and ends."""
        with self._changed:
            self._closed.set()
            self._changed.notify()
        self._worker.close()

    def _latest(self, key: str) -> JobFolder | None:
        # A folder can outlive its removal, if the worker writes into it just then. Its title does not.
        paths = sorted(title.parent for title in self._root.glob(f"{_prefix(key)}-*/title"))
        return JobFolder(paths[-1]) if paths else None

    def _dispatch(self) -> None:
        pause: float | None = _WARM_UP_AFTER_S
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._pending or self._closed.is_set(), pause)
                if self._closed.is_set():
                    return
                self._worker.ensure_started()
                folder, pause = next(iter(self._pending), None), None
            if folder is not None:
                self._run(folder)
                pause = 0  # a worker that died is replaced before the next job needs it

    def _run(self, folder: JobFolder) -> None:
        self._worker.run(folder.path)
        with self._changed:
            with suppress(OSError):
                (folder.path / "request").unlink()
            if folder.path.exists() and not folder.has("outcome"):
                self._fail(folder, _SERVER_DIED if self._closed.is_set() else _WORKER_DIED)
            self._pending.pop(0)

    def _fail(self, folder: JobFolder, message: str) -> None:
        outcome = Outcome(error=MedwasteError(message))
        try:
            folder.write("outcome", outcome)
        except OSError:
            self._unwritten[folder] = outcome

    def _clean_up_and_send_heartbeats(self) -> None:
        """Clear out old jobs, then show other servers on the same folder which jobs are alive."""
        with suppress(OSError):
            for path in self._root.glob("*"):
                if time.time() - path.stat().st_mtime > _KEEP_S:
                    shutil.rmtree(path, ignore_errors=True)
        while not self._closed.wait(_HEARTBEAT_S):
            for folder in list(self._pending):
                with suppress(OSError):
                    os.utime(folder.path)


def _prefix(key: str) -> str:
    return hashlib.sha256(f"{_FORMAT}/{key}".encode()).hexdigest()[:20]


def _beating(folder: JobFolder) -> bool:
    with suppress(OSError):
        return time.time() - folder.path.stat().st_mtime < _HEARTBEAT_S * _MISSED_BEATS
    return False


def _preview(folder: JobFolder) -> Any:
    with suppress(OSError):
        written = (folder.path / "preview").stat()
        return _preview_as_of(folder, (written.st_mtime_ns, written.st_size))
    return None


@lru_cache(maxsize=2)  # a page asks for it at every poll
def _preview_as_of(folder: JobFolder, version: object) -> Any:
    return folder.read("preview")


@lru_cache(maxsize=4)  # an outcome may hold a scenario, and a page asks for three at most
def _outcome(folder: JobFolder) -> Outcome:
    """Reads a job's outcome. It never changes once written, and a page asks for it on every rerun."""
    return folder.read("outcome") or Outcome(error=MedwasteError("This result can no longer be read."))
