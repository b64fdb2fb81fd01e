"""How much more waste a plan can take, and what it costs to plan for more than that."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, Watch
from medwaste.analysis.stress.contingency import Contingency, plan_contingency, standby_centers
from medwaste.analysis.stress.loads import LoadLimit, loads_of
from medwaste.analysis.what_if.changes import keep_centers, scale_waste
from medwaste.analysis.wording import percent
from medwaste.errors import InputError
from medwaste.plan.pareto import same
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted, weekdays_named


class Breaking(NamedTuple):
    """A limit on its fullest day, and the share by which all waste can grow before it is exceeded."""

    limit: LoadLimit
    day: int
    load_kg: float
    growth: float


@dataclass(frozen=True)
class Headroom:
    """Every limit that the plan loads, in the order in which growing waste breaks them."""

    breaks: tuple[Breaking, ...]
    cycle_days: int

    @property
    def growth(self) -> float:
        return self.breaks[0].growth if self.breaks else math.inf

    def sentence(self) -> str:
        if not self.breaks:
            return "The plan carries no waste, so no growth can break it."
        limit, day, load, growth = self.breaks[0]
        ties = sum(same(1 + other.growth, 1 + growth) for other in self.breaks) - 1
        room = f"Waste can grow by {percent(growth)} before the plan breaks"
        others = f", together with {counted(ties, 'other limit')}" if ties else ""
        return (
            f"{room if growth else 'The plan has no room for more waste'}. The first to overflow is "
            f"{limit.name} {weekdays_named([day], self.cycle_days)}, "
            f"now at {amount(load)} of {amount(limit.capacity_kg)} kg{others}."
        )


def headroom(scenario: Scenario, plan: Plan) -> Headroom:
    """By how much all waste can grow before each limit of the plan is broken.

    This is exact: with days and routes fixed, every load grows in proportion to the waste. The limits are
    the true ones, so a plan with a safety margin has at least that much room.
    """
    loads = loads_of(scenario, plan)
    fullest: dict[LoadLimit, Breaking] = {}
    for limit, day, load in zip(loads.limits, loads.days, (loads.matrix @ loads.waste).tolist(), strict=True):
        if load > (fullest[limit].load_kg if limit in fullest else 0):
            growth = 0.0 if same(load, limit.capacity_kg) else max(0.0, limit.capacity_kg / load - 1)
            fullest[limit] = Breaking(limit, day, load, growth)
    in_order = sorted(fullest.values(), key=lambda breaking: breaking.growth)
    return Headroom(tuple(in_order), scenario.settings.days)


def plan_for_surge(
    scenario: Scenario,
    picked: PricedPlan,
    growth: float,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Contingency:
    """Plan days and routes again for `growth` more waste (0.3 is 30%), with the picked plan's centers."""
    if not 0 < growth < math.inf:
        raise InputError("A surge must be more than 0%.")
    surged = build_scenario(scale_waste(scenario, 1 + growth))
    return plan_contingency(
        f"{percent(growth)} more waste",
        picked,
        keep_centers(surged, picked.plan),
        effort,
        watch,
        standby=standby_centers(scenario, picked),
    )
