"""A budget of seconds or iterations, and its parts. A budget of iterations never reads the clock."""

import math
import time
from collections.abc import Callable


def updated_rate(known: float, measured: float) -> float:
    """A new estimate of iterations a second.

    Waiting for the GIL can only slow a call, so a faster measurement replaces the estimate at once.
    """
    return max(measured, 0.7 * known + 0.3 * measured)


class SearchBudget:
    """What may be spent, and what has been. `size` is in seconds if `timed`, else in iterations."""

    def __init__(self, size: float, timed: bool, should_stop: Callable[[], bool]) -> None:
        self.size, self.timed, self.should_stop = max(size, 0.0), timed, should_stop
        self.iterations = 0
        self._start = time.perf_counter() if timed else 0.0
        self._whole: SearchBudget | None = None

    @property
    def spent(self) -> float:
        return time.perf_counter() - self._start if self.timed else self.iterations

    @property
    def left(self) -> float:
        return 0.0 if self.should_stop() else max(self.size - self.spent, 0.0)

    @property
    def done(self) -> float:
        return min(self.spent / self.size, 1.0) if self.size else 1.0

    @property
    def share_left(self) -> float:
        return self.left / self.size if self.size else 0.0

    def count(self, iterations: int) -> None:
        self.iterations += iterations
        if self._whole is not None:
            self._whole.count(iterations)

    def part(self, share: float) -> "SearchBudget":
        """A share of the whole size, starting now, or what is left if that is less."""
        size = min(share * self.size, self.left)
        part = SearchBudget(size if self.timed else math.ceil(size), self.timed, self.should_stop)
        part._whole = self
        return part

    def iterations_in(self, size: float, per_second: float) -> float:
        return size * per_second if self.timed else size
