"""How much waste overflows a fixed plan, and how often, when it varies from day to day."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from medwaste.analysis.stress.loads import LoadLimit, loads_of
from medwaste.analysis.wording import percent
from medwaste.errors import InputError
from medwaste.plan.plan import Plan
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount

DEFAULT_SPREAD = 0.2
DEFAULT_SHARED_SPREAD = 0.05
DEFAULT_CYCLES = 2000
MOST_SPREAD = 2.0  # far beyond it, a gamma factor is nearly always 0 and nothing would seem to overflow
_BATCH = 250  # cycles drawn at once, which bounds the memory


class Overflow(NamedTuple):
    """The share of cycles in which a limit is exceeded on some day, and by how much on average when it is."""

    limit: LoadLimit
    chance: float
    mean_excess_kg: float


@dataclass(frozen=True)
class Variation:
    """The result of simulating a fixed plan under varying waste.

    `waste_share` is the part of all waste that overflows somewhere. `expected_overflows` is the mean number
    in a cycle, where one is a store, trip or center over its limit on one day. `chance` is that of any
    overflow in a cycle, which in a large plan is always near 1. `overflows` has every loaded limit,
    likeliest first.
    """

    spread: float
    shared_spread: float
    cycles: int
    seed: int
    chance: float
    overflows: tuple[Overflow, ...]
    waste_share: float = 0.0
    expected_overflows: float = 0.0

    def outcome(self) -> str:
        """`0.4% of the waste overflows, with 3.2 overflows a cycle`."""
        if not self.chance:
            return "nothing overflows"
        times = amount(float(f"{self.expected_overflows:.2g}"))  # sampling leaves no more digits
        noun = "overflow" if times == "1" else "overflows"
        return f"{percent(self.waste_share)} of the waste overflows, with {times} {noun} a cycle"

    def sentence(self) -> str:
        lead = f"If each facility's daily waste varies by {percent(self.spread)}"
        if self.shared_spread:
            lead += f", and the whole region's by {percent(self.shared_spread)}"
        if not self.chance:
            return f"{lead}, {self.outcome()} in {self.cycles:,} simulated cycles."
        worst = self.overflows[0]
        return (
            f"{lead}, then {self.outcome()}, on average over {self.cycles:,} simulated cycles. "
            f"The likeliest is {worst.limit.name}, in {percent(worst.chance)} of them."
        )


def simulate_variation(
    scenario: Scenario,
    plan: Plan,
    *,
    spread: float = DEFAULT_SPREAD,
    shared_spread: float = DEFAULT_SHARED_SPREAD,
    cycles: int = DEFAULT_CYCLES,
    seed: int = 0,
) -> Variation:
    """Multiply each day's waste by two gamma factors of mean 1, and drive the plan unchanged.

    One factor, with standard deviation `spread`, is drawn for each facility, waste type and day. The other,
    with `shared_spread`, is drawn for each day and moves all facilities together.
    """
    if not (0 <= spread <= MOST_SPREAD and 0 <= shared_spread <= MOST_SPREAD):
        raise InputError(f"The variation of waste must be from 0% to {percent(MOST_SPREAD)}.")
    if cycles < 1 or seed < 0:
        raise InputError("The simulation needs at least one cycle, and a seed of 0 or more.")
    loads = loads_of(scenario, plan)
    limits = {limit: index for index, limit in enumerate(dict.fromkeys(loads.limits))}
    owner = np.array([limits[limit] for limit in loads.limits], int)
    capacity = np.array([allowed(limit.capacity_kg) for limit in loads.limits], float)[:, None]
    random = np.random.default_rng(seed)
    hits, excess_kg, bad_cycles = np.zeros(len(limits)), np.zeros(len(limits)), 0
    events, overflowing_kg, all_kg = 0, 0.0, 0.0
    for done in range(0, cycles, _BATCH):
        batch = min(_BATCH, cycles - done)
        waste = loads.waste[:, None] * _factors(random, spread, (len(loads.waste), batch))
        waste *= _factors(random, shared_spread, (scenario.settings.days, batch))[loads.waste_days - 1]
        held = loads.matrix @ waste
        excess = np.maximum(held - capacity, 0)
        events += int(np.count_nonzero(excess))
        overflowing_kg += float((waste * _overflowing_shares(loads.matrix, held, excess)).sum())
        all_kg += float(waste.sum())
        worst = np.zeros((len(limits), batch))
        np.maximum.at(worst, owner, excess)
        hits += (worst > 0).sum(axis=1)
        excess_kg += worst.sum(axis=1)
        bad_cycles += int((worst > 0).any(axis=0).sum())
    overflows = [
        Overflow(limit, hits.item(index) / cycles, excess_kg.item(index) / max(hits.item(index), 1))
        for limit, index in limits.items()
    ]
    overflows.sort(key=lambda overflow: -overflow.chance)
    return Variation(
        spread,
        shared_spread,
        cycles,
        seed,
        bad_cycles / cycles,
        tuple(overflows),
        waste_share=overflowing_kg / all_kg if all_kg else 0.0,
        expected_overflows=events / cycles,
    )


def _overflowing_shares(
    matrix: sparse.csr_array, held: NDArray[np.float64], excess: NDArray[np.float64]
) -> NDArray[np.float64]:
    """The share of each amount of waste that overflows, as (amounts, cycles), given (checks, cycles).

    A limit's excess is spread over all that it holds. An amount takes the largest share of any limit that it
    passes, so that the same kg is not counted again on the next day, in the truck and at the center.
    """
    broken = np.flatnonzero(excess.any(axis=1))
    over = np.divide(
        excess[broken], held[broken], out=np.zeros_like(excess[broken]), where=excess[broken] > 0
    )
    passes = matrix[broken].tocsc()
    shares, counts = np.zeros((matrix.shape[1], held.shape[1])), np.diff(passes.indptr)
    for nth in range(counts.max(initial=0)):
        amounts = np.flatnonzero(counts > nth)
        entries = passes.indptr[amounts] + nth
        shares[amounts] = np.maximum(
            shares[amounts], passes.data[entries, None] * over[passes.indices[entries]]
        )
    return shares


def _factors(random: np.random.Generator, spread: float, shape: tuple[int, int]) -> NDArray[np.float64]:
    variance = spread**2
    return random.gamma(1 / variance, variance, shape) if variance > 1e-18 else np.ones(shape)
