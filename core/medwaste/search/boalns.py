"""The default search: which phases run, in what order, and with how much of the budget."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import cycle, islice, pairwise
from typing import NamedTuple

import numpy as np

from medwaste.plan.run import Objective
from medwaste.search.chain import anneal_from
from medwaste.search.phases.center_selection.racing import race_center_sets
from medwaste.search.phases.feasibility import seek_feasible
from medwaste.search.phases.gap_filling import bridge_gaps, fill_gaps
from medwaste.search.phases.local_search import pareto_local_search
from medwaste.search.phases.vehicle_sizes import try_vehicle_sizes
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import ends, safest_scalarization, spread_weights


class Epoch(NamedTuple):
    """How an epoch of the search for a front is spent. What the three shares leave goes to annealing."""

    center_selection: float
    bridging: float
    filling: float
    center_rounds: tuple[float, ...]  # the share of center selection at which each round ends
    start_level: float  # of the annealing


# A cold search has a second round of centers, with weights that fit the front of the first. A warm one has
# good routes and weights already, but its centers may no longer suit.
COLD = Epoch(0.14, 0.1, 0.26, (0.35, 1.0), 1.0)
WARM = Epoch(0.2, 0.15, 0.25, (1.0,), 0.55)

FIRST_PLAN, VEHICLE_SIZES, FIRST_ENDS = 0.002, 0.03, 0.04  # of the budget
CENTER_SELECTION_ONE_END = 0.5  # of an epoch for a single objective
LOCAL_SEARCH = 0.4  # of each epoch, in a search that can afford several

SAFE_WEIGHT = 0.5  # the safest chain's part of a round's budget, beside 1 for each other

CONVERGED = 400  # times streams ** 1.5: the iterations past which a chain gains more from starting again
MOST_EPOCHS = 8
SHORTEST_EPOCH = 1.5  # seconds
NEAR_TIE = 0.002  # sets that end a race this close to the winner go on too


def search(scheduler: Scheduler, objective: Objective, first: Solution | None) -> None:
    """Search from the `first` plan or, without one, from those in the archive."""
    if first is not None:
        scheduler.run(
            [partial(anneal_from, scalarization=COST_ALONE, origin=first, start_level=0.5)], FIRST_PLAN
        )
    if objective != "risk":
        try_vehicle_sizes(
            scheduler, scheduler.archive.best(COST_ALONE), scheduler.budget.done + VEHICLE_SIZES
        )
    if objective == "both":
        _trace_front(scheduler, warm=first is None)
    else:
        _find_one_end(scheduler, objective)


def _iterations_to_converge(scheduler: Scheduler, chains: int) -> float:
    return float(chains * CONVERGED * len(scheduler.setup.instance.streams) ** 1.5)


def _epochs(scheduler: Scheduler, chains: int) -> list[tuple[float, float]]:
    """Cut the rest of the budget into as many epochs as a chain can use."""
    epochs = scheduler.parts(1.0, _iterations_to_converge(scheduler, chains), SHORTEST_EPOCH, MOST_EPOCHS)
    marks = np.linspace(scheduler.budget.done, 1.0, epochs + 1).tolist()
    return [(start, end - start) for start, end in pairwise(marks)]


def _budget_weight(scalarization: Scalarization, origin: Solution) -> float:
    """Long routes take longer to settle, and the safe end lies past the useful range."""
    return (1.0 if scalarization.cost_share else SAFE_WEIGHT) * math.sqrt(origin.stops_per_route)


def _run_chains(
    scheduler: Scheduler,
    scalarizations: Sequence[Scalarization],
    task: Callable[..., object],
    until: float,
) -> None:
    chains = [
        (scalarization, scheduler.archive.best(scalarization))
        for scalarization in islice(cycle(scalarizations), scheduler.round_size(len(scalarizations)))
    ]
    tasks = [partial(task, scalarization=scalarization, origin=origin) for scalarization, origin in chains]
    scheduler.run(tasks, until, [_budget_weight(scalarization, origin) for scalarization, origin in chains])


def _trace_front(scheduler: Scheduler, warm: bool) -> None:
    """Find the whole front."""
    archive, chains, chooses_centers = (
        scheduler.archive,
        scheduler.setup.parameters.lanes,
        scheduler.setup.chooses_centers,
    )
    if not warm:
        task = race_center_sets if chooses_centers else partial(anneal_from, start_level=1.0)
        _run_chains(scheduler, ends(archive.known), task, scheduler.budget.done + FIRST_ENDS)
    seek_feasible(scheduler)
    epochs = _epochs(scheduler, chains)
    local_search = (
        LOCAL_SEARCH if scheduler.effort(1.0) >= 2 * _iterations_to_converge(scheduler, chains) else 0.0
    )
    shares = WARM if warm and not local_search else COLD
    anneal = partial(anneal_from, start_level=shares.start_level)
    for epoch, (start, whole) in enumerate(epochs):
        size = whole * (1 - local_search)
        shift = (0.5 + 0.618 * epoch) % 1
        for mark in shares.center_rounds if chooses_centers else ():
            weights = spread_weights(archive.known, chains, shift)
            _run_chains(scheduler, weights, race_center_sets, start + mark * shares.center_selection * size)
        weights = spread_weights(archive.known, chains, shift)
        _run_chains(scheduler, weights, anneal, start + (1 - shares.filling - shares.bridging) * size)
        bridge_gaps(scheduler, start + (1 - shares.filling) * size)
        fill_gaps(scheduler, start + size)
        if local_search:
            pareto_local_search(scheduler, start + whole)


def _find_one_end(scheduler: Scheduler, objective: Objective) -> None:
    """Minimise cost alone or risk alone, with a chain on each worker."""
    archive, workers = scheduler.archive, scheduler.workers
    for start, size in _epochs(scheduler, workers):
        scalarization = COST_ALONE if objective == "cost" else safest_scalarization(archive.known)
        origins = [archive.best(scalarization)] * workers
        if scheduler.setup.chooses_centers:
            races = scheduler.run(
                [partial(race_center_sets, scalarization=scalarization, origin=plan) for plan in origins],
                start + CENTER_SELECTION_ONE_END * size,
            )
            winners = [min(results, key=scalarization.rank) for results in races]
            best = min(winners, key=scalarization.rank)
            bar = (best.violation, scalarization.objective(best) * (1 + NEAR_TIE))
            origins = [plan if scalarization.rank(plan) <= bar else best for plan in winners]
        if not archive.plans:
            seek_feasible(scheduler)
            origins = [archive.best(scalarization)] * workers
        scheduler.run(
            [
                partial(anneal_from, scalarization=scalarization, origin=origin, start_level=1.0)
                for origin in origins
            ],
            start + size,
        )
