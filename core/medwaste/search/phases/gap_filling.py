"""Two phases that work on the gaps in the front."""

from functools import partial

import numpy as np

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain, anneal_from
from medwaste.search.phases.center_selection.racing import race_center_sets
from medwaste.search.scalarization import Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import along_hull_edges, into_gap

BRIDGE_ROUNDS, BRIDGES = 2, 2
BRIDGE_CENTER_SELECTION = 0.5  # of a bridge's budget
BRIDGE_START_LEVEL = 0.5

FILL_TASKS = 8
FILL_ITERATIONS = 15  # for each stream
FILL_START_LEVEL = 0.25
MOST_FILL_ROUNDS = 40
SHORTEST_FILL_ROUND = 0.05  # seconds


def bridge_gaps(scheduler: Scheduler, until: float) -> None:
    """Run a few long chains, which choose their own centers, for the emptiest edges of the convex hull."""
    for mark in np.linspace(scheduler.budget.done, until, BRIDGE_ROUNDS + 1)[1:]:
        if gaps := along_hull_edges(scheduler.archive, scheduler.round_size(BRIDGES)):
            scheduler.run(
                [
                    partial(_bridge, scalarization=scalarization, origin=origin)
                    for scalarization, origin in gaps
                ],
                float(mark),
            )


def _bridge(
    chain: AnnealingChain, budget: SearchBudget, scalarization: Scalarization, origin: Solution
) -> None:
    if chain.setup.chooses_centers:
        origin = race_center_sets(chain, budget.part(BRIDGE_CENTER_SELECTION), scalarization, origin)
    anneal_from(chain, budget.part(1.0), scalarization, origin, BRIDGE_START_LEVEL)


def fill_gaps(scheduler: Scheduler, until: float) -> None:
    """Run many short chains at low temperatures, each from a plan beside a gap."""
    each = FILL_ITERATIONS * len(scheduler.setup.instance.streams) + 200
    count = scheduler.round_size(FILL_TASKS)
    rounds = scheduler.parts(until, each * count, SHORTEST_FILL_ROUND, MOST_FILL_ROUNDS)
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
