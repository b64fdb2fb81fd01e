"""Visit days that keep a facility's stores, storage times and visit counts together.

Splitting a pickup interval between two of its batches breaks no limit on stock. So a store can have any
number of visits from its fewest to one for each batch, and the most that max_visits allows hold least stock.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import count

from medwaste.plan.feasibility.pickup_intervals import (
    PickupInterval,
    largest_trucks,
    least_stocks,
    stock_on,
    store_intervals,
)
from medwaste.plan.stock import Stock
from medwaste.scenario.model import Facility, Scenario

_MOST_TRIES = 4_000  # all choices for two waste types: one has at most 3,432, with 7 visits in 14 days


class _UnsettledError(Exception):
    """There are too many choices to try."""


class _Batches:
    """A store's batches in order round the cycle, and the earliest pickup of each run of them."""

    def __init__(self, intervals: Iterable[PickupInterval]) -> None:
        runs: dict[int, dict[int, PickupInterval]] = {}
        for interval in intervals:
            runs.setdefault(interval.first, {}).setdefault(len(interval.batches), interval)
        self._runs = [list(runs[first].values()) for first in sorted(runs)]

    def fewest_visits(self) -> int:
        return min((self._fewest(at, len(self._runs)) for at in range(len(self._runs))), default=0)

    def day_sets(self, visits: int) -> Iterator[tuple[int, ...]]:
        """Each way to collect all batches in so many visits."""
        total = len(self._runs)
        for at, runs in enumerate(self._runs):
            for size, pickup in enumerate(runs, 1):
                if at == 0 or at + size > total:  # begin with the pickup of the first batch
                    for later in self._rest(at + size, total - size, visits - 1):
                        yield tuple(sorted((pickup.day, *later)))

    def _rest(self, at: int, left: int, visits: int) -> Iterator[tuple[int, ...]]:
        if left == visits == 0:
            yield ()
        elif self._fewest(at, left) <= visits <= left:
            for size, pickup in enumerate(self._runs[at % len(self._runs)][:left], 1):
                for later in self._rest(at + size, left - size, visits - 1):
                    yield pickup.day, *later

    def _fewest(self, at: int, left: int) -> int:
        visits = 0
        while left > 0:
            size = len(self._runs[at % len(self._runs)])
            at, left, visits = at + size, left - size, visits + 1
        return visits


def fewest_visits(scenario: Scenario, facility: Facility, waste_type: str, truck_kg: float) -> int:
    """The fewest visits that keep one store within its limits, beside the least stock of the others.

    The least stock itself must keep them.
    """
    stocks = least_stocks(scenario, facility)
    return _Batches(store_intervals(scenario, facility, waste_type, stocks, truck_kg)).fewest_visits()


def most_visited(scenario: Scenario, facility: Facility) -> dict[str, Stock] | None:
    """Each store's stock with as many visits as it may have, or None if it is proved that none fit together.

    If three or more waste types have too many choices to try, each fits only beside the others' least stock.
    """
    least = least_stocks(scenario, facility)
    limited = [kind for kind, stock in least.items() if len(stock.visit_days) > facility.max_visits]
    if not limited:
        return least
    largest, tries = largest_trucks(scenario), count(1)

    def choices(kind: str, stocks: Mapping[str, Stock]) -> Iterator[Stock]:
        batches = _Batches(store_intervals(scenario, facility, kind, stocks, largest[kind]))
        for days in batches.day_sets(int(facility.max_visits)):
            yield stock_on(scenario, facility, kind, days)

    def settle(stocks: dict[str, Stock], kinds: Sequence[str]) -> dict[str, Stock] | None:
        if not kinds:
            return stocks
        for stock in choices(kinds[0], stocks):
            if next(tries) > _MOST_TRIES:
                raise _UnsettledError
            if found := settle(stocks | {kinds[0]: stock}, kinds[1:]):
                return found
        return None

    try:
        return settle(least, limited)
    except _UnsettledError:
        return least | {kind: next(choices(kind, least), least[kind]) for kind in limited}
