"""Stop a long step promptly, even while it is deep inside a library that cannot be interrupted."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Result = TypeVar("Result")
ShouldStop = Callable[[], bool]

POLL_SECONDS = 0.05
GRACE_SECONDS = 0.5  # a step that is nearly done may finish, so that its result is not lost

_should_stop: ContextVar[ShouldStop] = ContextVar("should_stop", default=lambda: False)


class Stopped(KeyboardInterrupt):
    """A step was given up on request. Callers treat it as they treat Ctrl-C."""


@contextmanager
def stop_when(should_stop: ShouldStop) -> Iterator[None]:
    """Let `raise_if_stopped` end the steps that this thread runs inside the block."""
    token = _should_stop.set(should_stop)
    try:
        yield
    finally:
        _should_stop.reset(token)


def raise_if_stopped() -> None:
    """Call this between the parts of a long step whose partial result is of no use."""
    if _should_stop.get()():
        raise Stopped


def stoppable(step: Callable[[], Result], should_stop: ShouldStop | None = None) -> Result:
    """Run `step` on a thread of its own, and raise `Stopped` soon after `should_stop` turns true.

    A step that is given up, also by Ctrl-C, runs on until its next `raise_if_stopped`.
    """
    should_stop = should_stop or _should_stop.get()
    outcome: Future[Result] = Future()
    given_up, finished = threading.Event(), threading.Event()

    def run() -> None:
        try:
            with stop_when(given_up.is_set):
                outcome.set_result(step())
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            finished.set()

    threading.Thread(target=run, name="medwaste step").start()
    try:
        deadline = None
        while not finished.wait(POLL_SECONDS):
            if deadline is None and should_stop():
                deadline = time.monotonic() + GRACE_SECONDS
            if deadline is not None and time.monotonic() > deadline:
                raise Stopped
    finally:
        given_up.set()
    return outcome.result()
