"""Deciding from Python: what the commands `compare`, `what-if` and `stress` do, as functions."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from medwaste.analysis.choose import plan_number
from medwaste.analysis.compare import PlanComparison, compare_plans
from medwaste.analysis.replan import UNWATCHED, Watch, effort_for
from medwaste.analysis.what_if.answer import WhatIf, try_change
from medwaste.analysis.what_if.effect import Effect, effect_of
from medwaste.analysis.what_if.repair import LAST_RESORT, Repair, repair_plan
from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario

if TYPE_CHECKING:
    from medwaste.analysis.stress.contingency import Contingency
    from medwaste.analysis.stress.surge import Headroom
    from medwaste.analysis.stress.variation import Variation


def compare(
    front: Front, first: int | str = "cheapest", second: int | str = "safest", *, other: Front | None = None
) -> PlanComparison:
    """What differs between two plans, each a number, `cheapest`, `knee` or `safest`.

    The `second` is a plan of `other` if that is given, which may be another scenario's front.
    """
    other = front if other is None else other
    _check_fronts(front, other)
    one, two = front[plan_number(front, first) - 1], other[plan_number(other, second) - 1]
    return compare_plans(front.scenario, one, two, other.scenario)


def compare_fronts(before: Front, after: Front) -> Effect:
    """The effect of a change of scenario, once each front has the other's plans that are good in it."""
    _check_fronts(before, after)
    return effect_of(before, after)


def repair(front: Front, scenario: Scenario, plan: int | str = "knee", *, seed: int = 0) -> Repair:
    """A `plan` of `front` with the fewest changes found that make it keep the rules of `scenario`.

    It keeps centers where it can, then pickup days, then routes. The same arguments give the same plan.
    Raises `ImpossibleError` if it is proved that no plan exists, and `NoPlanFoundError` if none is found.
    """
    _check_change(front, scenario)
    effort = effort_for(None, LAST_RESORT.iterations, seed, LAST_RESORT.workers)
    return repair_plan(front, plan_number(front, plan), scenario, effort)


def what_if(
    front: Front,
    scenario: Scenario,
    plan: int | str = "knee",
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> WhatIf:
    """Solve the changed `scenario` from `front`, and tell the edit's own cost from the gain of replanning.

    The search takes as long as the front's did, unless `seconds` or `iterations` is given. It raises what
    `solve` raises.
    """
    _check_change(front, scenario)
    effort = effort_for(seconds, iterations, seed, workers, like=front)
    watch = Watch(should_stop=should_stop) if should_stop else UNWATCHED
    return try_change(front, plan_number(front, plan), scenario, effort, watch)


@dataclass(frozen=True)
class StressTests:
    """How one plan stands up to more waste, varying waste and outages.

    `surge` is None and `outages` is empty unless they were asked for.
    """

    headroom: "Headroom"
    variation: "Variation"
    surge: "Contingency | None"
    outages: "tuple[Contingency, ...]"

    def sentence(self) -> str:
        """A line for each test."""
        tests = (self.headroom, self.variation, self.surge, *self.outages)
        return "\n".join(test.sentence() for test in tests if test)


def stress(
    front: Front,
    plan: int | str = "knee",
    *,
    surge_percent: float | None = None,
    outages: bool = False,
    spread_percent: float | None = None,
    shared_spread_percent: float | None = None,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> StressTests:
    """Test one plan as `medwaste stress` does. `seconds` or `iterations` is for each surge and outage."""
    from medwaste.analysis.stress import outage, surge, variation  # they bring SciPy

    _check_fronts(front)
    scenario, picked = front.scenario, front[plan_number(front, plan) - 1]
    effort = effort_for(seconds, iterations, seed, workers)
    watch = Watch(should_stop=should_stop) if should_stop else UNWATCHED
    given = {"spread": spread_percent, "shared_spread": shared_spread_percent}
    spreads = {name: value / 100 for name, value in given.items() if value is not None}
    return StressTests(
        surge.headroom(scenario, picked.plan),
        variation.simulate_variation(scenario, picked.plan, seed=seed, **spreads),  # type: ignore[arg-type]
        None
        if surge_percent is None
        else surge.plan_for_surge(scenario, picked, surge_percent / 100, effort, watch),
        outage.outages(scenario, picked, effort, watch) if outages else (),
    )


def _check_fronts(*fronts: object) -> None:
    if not all(isinstance(front, Front) and len(front) for front in fronts):
        raise InputError("Give a Front with at least one plan, as solve and read_front return it.")


def _check_change(front: object, scenario: object) -> None:
    _check_fronts(front)
    if not isinstance(scenario, Scenario):
        raise InputError("The second argument must be the changed Scenario, as edit returns it.")
