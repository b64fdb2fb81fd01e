"""Start a chain from a plan, with other centers if need be."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from medwaste.compiling import entry_point, kernel
from medwaste.compiling.references import by_reference
from medwaste.search.kernels.destroy.centers import adapt_routes
from medwaste.search.kernels.instance import NONE, Instance, Records
from medwaste.search.kernels.moves.disposal import fit_disposal
from medwaste.search.kernels.objective import finish_totals
from medwaste.search.kernels.snapshots import restore
from medwaste.search.kernels.state import UNDECIDED, State
from medwaste.search.kernels.undo_log import keep


def clear_state(instance: Instance, state: State) -> None:
    """Empty the working plan. Its settings and penalties stay."""
    for part in (state.nodes, state.routes, state.schedules, state.centers, state.days):
        part.view(np.uint8).fill(0)
    fleet = (state.working, state.trucks, state.fleets, state.trucks_by_days)
    for numbers in (state.group_sizes, state.stock, state.intake, state.residue, *fleet):
        numbers.fill(0)
    state.roads.fill(UNDECIDED)
    state.routes["earlier"] = state.routes["later"] = NONE
    state.totals["cost"] = state.totals["risk"] = state.limits["excess"] = 0
    visits = len(instance.streams) * instance.days
    heads = np.arange(visits, len(state.nodes))
    state.nodes["route"][:visits] = NONE
    state.nodes["place"][:visits] = instance.streams["place"].repeat(instance.days)
    state.nodes["route"][visits:] = heads - visits
    state.nodes["next"][visits:] = state.nodes["previous"][visits:] = state.routes["head"] = heads


@kernel
def _finish(instance: Instance, state: State) -> None:
    finish_totals(instance, state)
    keep(instance, state)


@entry_point
def start_from(
    instance: Instance, state: State, rng: Generator, links: Records, is_open: NDArray[np.bool_], moved: bool
) -> None:
    """Fill a `clear_state` state. If the centers have `moved`, each route chooses among them again."""
    instance, state = by_reference(instance), by_reference(state)
    restore(instance, state, rng, links, is_open)
    if moved:
        for _ in range(2):
            adapt_routes(instance, state, rng, True)
    _finish(instance, state)


@entry_point
def choose_disposal(instance: Instance, state: State) -> None:
    """Open and close disposal centers to suit the residue of the working plan."""
    instance, state = by_reference(instance), by_reference(state)
    fit_disposal(instance, state, True)
    _finish(instance, state)
