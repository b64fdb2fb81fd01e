"""The default search: which phases run, in what order, and with how much of the budget."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, islice, pairwise

import numpy as np

from medwaste.plan.run import Objective
from medwaste.search.archive import ParetoArchive
from medwaste.search.chain import anneal_from
from medwaste.search.phases.center_selection.choice import anneal_choosing_centers
from medwaste.search.phases.center_selection.racing import race_center_sets
from medwaste.search.phases.feasibility import seek_feasible
from medwaste.search.phases.gap_filling import bridge_gaps, bridging_rounds, fill_gaps
from medwaste.search.phases.local_search import pareto_local_search
from medwaste.search.phases.spare_disposal import close_spare_disposal
from medwaste.search.phases.vehicle_sizes import try_vehicle_sizes
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import ends, safest_scalarization, spread_weights

FIRST_CENTERS, SPARE_DISPOSAL, FILLING = 0.04, 0.01, 0.18  # of an epoch of the search for a front
MAIN_CHAINS = 3.3  # they get as long as so many rounds of bridging, and the two share the rest of the epoch

FIRST_PLAN, VEHICLE_SIZES, FIRST_ENDS = 0.002, 0.03, 0.04  # of the budget
CENTER_SELECTION_ONE_END = 0.5  # of an epoch for a single objective
LOCAL_SEARCH = 0.4  # of each epoch, in a search that can afford several

SAFE_WEIGHT = 0.5  # the safest chain's part of a round's budget, beside 1 for each other

CONVERGED = 400  # times streams ** 1.5: the iterations past which a chain gains more from starting again
MOST_EPOCHS = 8
SHORTEST_EPOCH = 1.5  # seconds
NEAR_TIE = 0.002  # sets that end a race this close to the winner go on too


def search(scheduler: Scheduler, objective: Objective, start: Solution | list[Solution]) -> None:
    """Search from a first plan, or from earlier ones that have been evaluated and archived."""
    # This also tells how quick an iteration is, from which the later phases take their number of chains.
    first = start if isinstance(start, Solution) else min(start, key=COST_ALONE.rank)
    scheduler.run(
        [partial(anneal_from, scalarization=COST_ALONE, origin=first, start_level=0.5)],
        scheduler.budget.done + FIRST_PLAN,
    )
    if objective != "risk":
        try_vehicle_sizes(
            scheduler, scheduler.archive.best(COST_ALONE), scheduler.budget.done + VEHICLE_SIZES
        )
    if objective == "both":
        _trace_front(scheduler, () if isinstance(start, Solution) else start)
    else:
        _find_one_end(scheduler, objective)
        close_spare_disposal(scheduler, 1.0)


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
    origins: ParetoArchive,
    scalarizations: Sequence[Scalarization],
    task: Callable[..., object],
    until: float,
) -> None:
    """Give each scalarization a chain, which starts from its best plan in `origins`."""
    chains = [
        (scalarization, origins.best(scalarization))
        for scalarization in islice(cycle(scalarizations), scheduler.round_size(len(scalarizations)))
    ]
    tasks = [partial(task, scalarization=scalarization, origin=origin) for scalarization, origin in chains]
    scheduler.run(tasks, until, [_budget_weight(scalarization, origin) for scalarization, origin in chains])


def _ignoring_limits(plans: Sequence[Solution]) -> ParetoArchive:
    """The front of these plans as if all were feasible.

    After a center has closed, only the safest may be, and their other centers suit no cheaper chain.
    """
    front = ParetoArchive()
    front.add(replace(plan, violation=0.0) for plan in plans)
    return front


def _trace_front(scheduler: Scheduler, earlier: Sequence[Solution]) -> None:
    """Find the whole front. The first chains start from the `earlier` plans, if there are any."""
    archive, chains = scheduler.archive, scheduler.setup.parameters.lanes
    chooses_centers = scheduler.setup.chooses_centers
    if not earlier:
        task = race_center_sets if chooses_centers else partial(anneal_from, start_level=1.0)
        _run_chains(scheduler, archive, ends(archive.known), task, scheduler.budget.done + FIRST_ENDS)
        seek_feasible(scheduler)
    local_search = (
        LOCAL_SEARCH if scheduler.effort(1.0) >= 2 * _iterations_to_converge(scheduler, chains) else 0.0
    )
    for epoch, (start, whole) in enumerate(_epochs(scheduler, chains)):
        size, shift = whole * (1 - local_search), (0.5 + 0.618 * epoch) % 1
        origins = _ignoring_limits(earlier) if earlier and not epoch else archive
        if chooses_centers and origins is archive:
            # This sketches the front, so that the main chains get weights that fit it.
            weights = spread_weights(archive.known, chains, shift)
            _run_chains(scheduler, archive, weights, race_center_sets, start + FIRST_CENTERS * size)
        weights, filling = spread_weights(origins.known, chains, shift), start + (1 - FILLING) * size
        rounds, done = bridging_rounds(scheduler, filling), scheduler.budget.done
        bridging = done + (filling - done) * MAIN_CHAINS / (MAIN_CHAINS + rounds)
        _run_chains(scheduler, origins, weights, anneal_choosing_centers, bridging)
        seek_feasible(scheduler)
        bridge_gaps(scheduler, rounds, filling)
        close_spare_disposal(scheduler, scheduler.budget.done + SPARE_DISPOSAL * size)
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
