"""What all tabs of the one running server share."""

import threading
from dataclasses import dataclass, field

from medwaste_dashboard.jobs.queue import JobQueue

ASSETS_ROUTE = "medwaste-assets"


@dataclass(frozen=True)
class ServerState:
    """The job queue and the server's options.

    `ready` is set once the large libraries are loaded; two threads must not load pandas at once.
    """

    jobs: JobQueue
    street_tiles: bool
    ready: threading.Event = field(default_factory=threading.Event)


_current: list[ServerState] = []


def begin(state: ServerState) -> None:
    """Makes `state` the running server's. It is called once, before any page is drawn."""
    _current[:] = [state]


def current() -> ServerState:
    """The running server's state."""
    if not _current:
        raise RuntimeError("Start the dashboard with `medwaste` or `python -m medwaste_dashboard`.")
    return _current[0]
