"""Small helpers that allocate nothing."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from medwaste.compiling import inlined, kernel


@inlined
def random_index(rng: Generator, count: int) -> int:
    """A whole number from 0 to `count` - 1."""
    return int(rng.random() * count)


@inlined
def excess_over(amount: float, limit: float) -> float:
    """How far `amount` lies above `limit`; zero if it does not."""
    return amount - limit if amount > limit else 0.0


@inlined
def added_excess(amount: float, added: float, limit: float) -> float:
    """How much further `added` takes `amount` past `limit`."""
    return excess_over(amount + added, limit) - excess_over(amount, limit)


@kernel
def sort_by(items: NDArray[np.int32], keys: NDArray[np.float64], count: int) -> None:
    """Shell-sort the first `count` items and keys by rising key."""
    step = 1
    while step < count // 3:
        step = 3 * step + 1
    while step > 0:
        for index in range(step, count):
            item, key, hole = items[index], keys[index], index
            while hole >= step and keys[hole - step] > key:
                items[hole], keys[hole] = items[hole - step], keys[hole - step]
                hole -= step
            items[hole], keys[hole] = item, key
        step //= 3
