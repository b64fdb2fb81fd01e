"""What a job sees of the queue.

A kind of job is a module-level function `(job: JobContext, **arguments) -> result`, in a module that does
not import Streamlit. A `MedwasteError` that it raises reaches the page as it is.
"""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field

from medwaste_dashboard.jobs.folder import JobFolder, JobProgress

_REPORT_EVERY_S = 0.2


@dataclass
class JobContext:
    """A running job's way to report its progress and to learn that it should stop."""

    folder: JobFolder
    server_gone: threading.Event = field(default_factory=threading.Event)
    _last: tuple[float, str] = (0.0, "")

    def report(self, done: float, text: str, data: object = None) -> None:
        """Says how far the job is, from 0 to 1. Cheap to call often: quick repeats are dropped."""
        now = time.monotonic()
        if text != self._last[1] or now - self._last[0] >= _REPORT_EVERY_S:
            self._last = now, text
            with suppress(OSError):  # a missed report must not end the work
                self.folder.write("report", JobProgress(min(max(done, 0.0), 1.0), text, data))

    def preview(self, result: object) -> None:
        """Gives the page an early result, to show while the job goes on. A later one replaces it."""
        with suppress(OSError):
            self.folder.write("preview", result)

    def is_replaced(self) -> bool:
        """True if nobody will ask for the result any more."""
        return not self.folder.has("title")

    def should_stop(self) -> bool:
        """True once the user has pressed Stop, the job has been replaced, or the server has gone."""
        return self.server_gone.is_set() or self.folder.stop_flag.exists() or self.is_replaced()
