"""The chance that day-to-day variation of waste overflows a fixed plan."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.analysis.stress.loads import LoadLimit, loads_of
from medwaste.analysis.wording import percent
from medwaste.errors import InputError
from medwaste.plan.plan import Plan
from medwaste.plan.tolerance import allowed
from medwaste.scenario.model import Scenario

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

    `chance` is that of any overflow in a cycle. `overflows` has every loaded limit, likeliest first.
    """

    spread: float
    shared_spread: float
    cycles: int
    seed: int
    chance: float
    overflows: tuple[Overflow, ...]

    def sentence(self) -> str:
        lead = f"If each facility's daily waste varies by {percent(self.spread)}"
        if self.shared_spread:
            lead += f", and the whole region's by {percent(self.shared_spread)}"
        if not self.chance:
            return f"{lead}, nothing overflows in {self.cycles:,} simulated cycles."
        worst = self.overflows[0]
        return (
            f"{lead}, something overflows in {percent(self.chance)} of {self.cycles:,} simulated cycles. "
            f"The likeliest is {worst.limit.name}, in {percent(worst.chance)}."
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
    for done in range(0, cycles, _BATCH):
        batch = min(_BATCH, cycles - done)
        waste = loads.waste[:, None] * _factors(random, spread, (len(loads.waste), batch))
        waste *= _factors(random, shared_spread, (scenario.settings.days, batch))[loads.waste_days - 1]
        worst = np.zeros((len(limits), batch))
        np.maximum.at(worst, owner, loads.matrix @ waste - capacity)
        hits += (worst > 0).sum(axis=1)
        excess_kg += worst.sum(axis=1)
        bad_cycles += int((worst > 0).any(axis=0).sum())
    overflows = [
        Overflow(limit, hits.item(index) / cycles, excess_kg.item(index) / max(hits.item(index), 1))
        for limit, index in limits.items()
    ]
    overflows.sort(key=lambda overflow: -overflow.chance)
    return Variation(spread, shared_spread, cycles, seed, bad_cycles / cycles, tuple(overflows))


def _factors(random: np.random.Generator, spread: float, shape: tuple[int, int]) -> NDArray[np.float64]:
    variance = spread**2
    return random.gamma(1 / variance, variance, shape) if variance > 1e-18 else np.ones(shape)
