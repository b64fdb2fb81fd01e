"""Two phases that work on the gaps in the front."""

from functools import partial

import numpy as np

from medwaste.search.chain import anneal_from
from medwaste.search.phases.center_selection.choice import anneal_choosing_centers
from medwaste.search.phases.center_selection.ranking import set_key
from medwaste.search.scheduler import Scheduler
from medwaste.search.weight_selection import along_hull_edges, into_gap

BRIDGES = 2  # in a round
# The most rounds, for chains with at least so many iterations for each stream. A shorter chain loses to the
# plans beside its gap. Further rounds pay only once chains gain little from being longer.
BRIDGE_ROUNDS = {40: 4, 1000: 6}

FILL_TASKS = 8
FILL_ITERATIONS = 8  # for each stream
FILL_START_LEVEL = 0.25
MOST_FILL_ROUNDS = 40

SHORTEST_ROUND = 0.05  # seconds


def bridging_rounds(scheduler: Scheduler, until: float) -> int:
    """How many rounds of `bridge_gaps` the budget up to `until` affords, beside the main chains."""
    streams = len(scheduler.setup.instance.streams) * scheduler.round_size(BRIDGES)
    return max(
        scheduler.parts(until, each * streams, SHORTEST_ROUND, most) for each, most in BRIDGE_ROUNDS.items()
    )


def bridge_gaps(scheduler: Scheduler, rounds: int, until: float) -> None:
    """Run hot chains, which may take other centers, for the emptiest edges of the convex hull."""
    instance, count = scheduler.setup.instance, scheduler.round_size(BRIDGES)
    tried: frozenset[bytes] = frozenset()
    for mark in np.linspace(scheduler.budget.done, until, rounds + 1)[1:]:
        tried |= {set_key(instance, plan.is_open) for plan in scheduler.archive.plans}
        if gaps := along_hull_edges(scheduler.archive, count):
            tasks = [
                partial(anneal_choosing_centers, scalarization=scalarization, origin=origin, tried=tried)
                for scalarization, origin in gaps
            ]
            results = scheduler.run(tasks, float(mark))
            tried |= {set_key(instance, plans[-1].is_open) for plans in results}


def fill_gaps(scheduler: Scheduler, until: float) -> None:
    """Run many short chains at low temperatures, each from a plan beside a gap."""
    each = FILL_ITERATIONS * len(scheduler.setup.instance.streams) + 200
    count = scheduler.round_size(FILL_TASKS)
    rounds = scheduler.parts(until, each * count, SHORTEST_ROUND, MOST_FILL_ROUNDS)
    for mark in np.linspace(scheduler.budget.done, until, rounds + 1)[1:]:
        if scheduler.stopped:
            return
        tasks = []
        for _ in range(count):
            scalarization, origin = into_gap(scheduler.archive, scheduler.rng)
            tasks.append(
                partial(
                    anneal_from,
                    scalarization=scalarization,
                    origin=origin,
                    start_level=FILL_START_LEVEL * scheduler.rng.random(),
                )
            )
        scheduler.run(tasks, float(mark))
