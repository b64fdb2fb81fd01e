"""Work on many legs in blocks: whole matrices of intermediate figures would take gigabytes."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from medwaste.stopping import POLL_SECONDS, raise_if_stopped

_LEGS_PER_TASK = 2048
_LEGS_PER_BLOCK = 250_000


def row_blocks(places: int) -> list[slice]:
    """The rows of a matrix (places, places), a few at a time."""
    return _slices(places, _rows_per_block(places))


def on_row_blocks(work: Callable[[slice], None], places: int) -> None:
    """Run `work` on each of `row_blocks`, in threads."""
    on_all_cores(work, places, _rows_per_block(places))


def on_all_cores(work: Callable[[slice], None], legs: int, step: int = _LEGS_PER_TASK) -> None:
    """Run `work` on slices of the legs, in threads. Small slices balance the load and allow a quick stop."""
    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        for task in [pool.submit(work, part) for part in _slices(legs, step)]:
            raise_if_stopped()
            while wait([task], POLL_SECONDS).not_done:
                raise_if_stopped()
            task.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _rows_per_block(places: int) -> int:
    return max(_LEGS_PER_BLOCK // max(places, 1), 1)


def _slices(size: int, step: int) -> list[slice]:
    return [slice(first, min(first + step, size)) for first in range(0, size, step)]
