"""Solving a scenario at each value of one parameter."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from medwaste.analysis.choose import co2_tonnes_per_year
from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, ReplanResult, Watch, replan
from medwaste.analysis.what_if.edits import edits_between
from medwaste.analysis.what_if.parameters import Parameter, Value
from medwaste.analysis.what_if.plan_transfer import transfer_plans
from medwaste.analysis.wording import cost_change, percent, risk_change
from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.plan.pareto import same
from medwaste.plan.priced import PricedPlan
from medwaste.reading.names import quoted
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed, named

MAX_VALUES = 25
TIME_UNIT = "hours after midnight"
_PICKED_COLUMNS = tuple(
    f"picked_{name}" for name in ("cost", "risk", "risk_percent", "centers", "trucks", "changes")
)


class SweepPoint(NamedTuple):
    """One value of the parameter, and the front there or the reason why there is none."""

    value: Value
    outcome: ReplanResult


class TradeOff(NamedTuple):
    """A picked plan's place on its front, by which its like is found on another.

    That is the plan whose cost is nearest to the same `premium` over the cheapest: 0.04 for a plan that is 4%
    dearer, and infinite for the safest plan.
    """

    picked: PricedPlan
    premium: float

    @classmethod
    def of(cls, front: Front, number: int) -> "TradeOff":
        picked, least = front[number - 1], front[0].cost
        if number == 1:
            return cls(picked, 0.0)
        return cls(picked, picked.cost / least - 1 if least and number < len(front) else math.inf)

    def on(self, front: Front) -> PricedPlan:
        if math.isinf(self.premium):
            return front[-1]
        return min(front, key=lambda priced: abs(priced.cost - (1 + self.premium) * front[0].cost))

    def sentence(self) -> str:
        like = f"the plan that is about {percent(self.premium)} dearer than the cheapest"
        like = {0.0: "the cheapest plan", math.inf: "the safest plan"}.get(self.premium, like)
        return f"At each value, that is {like}."

    def cells(self, front: Front) -> dict[str, object]:
        """The figures of its like on `front`, as columns of `Sweep.table`."""
        own, scenario = self.on(front), front.scenario
        now, then = set(self.picked.plan.open_centers), set(own.plan.open_centers)
        names = {key: named(center) for key, center in scenario.centers.items()}
        moves = [
            f"{verb} {listed([name for key, name in names.items() if key in keys])}"
            for verb, keys in (("opens", then - now), ("closes", now - then))
            if keys & names.keys()
        ]
        percentage = 100 * own.risk / self.picked.risk if self.picked.risk else None
        figures = (own.cost, own.risk, percentage, len(then), own.trucks, "; ".join(moves))
        return dict(zip(_PICKED_COLUMNS, figures, strict=True))


@dataclass(frozen=True)
class Sweep:
    """The results of a sweep, with `points` by rising value.

    If it was `interrupted`, they are those that were finished.
    """

    parameter: Parameter
    rows: tuple[str, ...]
    points: tuple[SweepPoint, ...]
    interrupted: bool = False
    trade_off: TradeOff | None = None

    def table(self) -> pd.DataFrame:
        """A row for each value: both ends of its front, or why it has none.

        `cheapest_co2_t_year` is there only if the scenario has CO2 figures. With a `trade_off`, the columns
        `picked_…` follow it; their percentage of risk and changes of centers are against the picked plan.
        """
        rows = []
        # In this table, % stands for a share of the current value.
        unit = TIME_UNIT if self.parameter.kind == "time" else self.parameter.unit.replace("%", "percent")
        for value, outcome in self.points:
            row: dict[str, object] = {"value": value.number, "unit": "%" if value.relative else unit}
            row |= {"verdict": outcome.verdict, "plans": len(outcome.front)}
            if outcome.verdict == "solved":
                first, last = outcome.front[0], outcome.front[-1]
                row |= {"cheapest_cost": first.cost, "cheapest_risk": first.risk}
                row |= {"safest_cost": last.cost, "safest_risk": last.risk}
                row |= {"cheapest_centers": len(first.plan.open_centers)}
                row |= {"cheapest_trucks": first.trucks}
                row |= {"cheapest_co2_t_year": co2_tonnes_per_year(outcome.front.scenario, first)}
                row |= self.trade_off.cells(outcome.front) if self.trade_off else {}
            rows.append(row | {"reason": outcome.reasons[0] if outcome.reasons else ""})
        objectives = ["cheapest_cost", "cheapest_risk", "safest_cost", "safest_risk"]
        counts = ["cheapest_centers", "cheapest_trucks"]
        co2 = ["cheapest_co2_t_year"] * any(row.get("cheapest_co2_t_year") is not None for row in rows)
        picked = _PICKED_COLUMNS if self.trade_off else ()
        table = pd.DataFrame(
            rows, columns=["value", "unit", "verdict", "plans", *objectives, *counts, "reason", *co2, *picked]
        )
        return table.astype(
            dict.fromkeys(["value", *objectives, *co2, *picked[:3]], "float")
            | dict.fromkeys([*counts, *picked[3:5]], "Int64")
        )

    def sentence(self) -> str:
        solved = [point for point in self.points if point.outcome.verdict == "solved"]
        words = []
        if len(solved) > 1:
            (low, first), (high, last) = (
                (value, outcome.front) for value, outcome in (solved[0], solved[-1])
            )
            if self.trade_off:
                one, other = self.trade_off.on(first), self.trade_off.on(last)
                told = (
                    f"the picked trade-off {_costs(one, other)} and has {risk_change(one.risk, other.risk)}"
                )
                words += [f"From {low} to {high}, {told}.", self.trade_off.sentence()]
            else:
                cost, risk = _costs(first[0], last[0]), risk_change(first[-1].risk, last[-1].risk)
                words.append(f"From {low} to {high}, the cheapest plan {cost} and the safest has {risk}.")
        elif solved:
            words.append(f"Only {solved[0].value} has plans.")
        for verdict, lead in (("impossible", "No plan exists"), ("not found", "None was found in the time")):
            if values := [str(value) for value, outcome in self.points if outcome.verdict == verdict]:
                words.append(f"{lead} at {listed(values)}.")
        if self.interrupted:
            words.append("The sweep was stopped before its end.")
        return " ".join(words)


def _costs(before: PricedPlan, after: PricedPlan) -> str:
    return "costs the same" if same(before.cost, after.cost) else f"is {cost_change(before.cost, after.cost)}"


def sweep(
    scenario: Scenario,
    parameter: Parameter,
    values: Sequence[Value],
    *,
    rows: Sequence[str] = (),
    start: Front | None = None,
    picked: int | None = None,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Sweep:
    """Solve at each value, from `start` and the value before, then transfer plans between all values.

    `picked` is the number of the plan of `start` whose trade-off is followed.
    """
    values = sorted(set(values))
    scenarios = _scenarios(scenario, parameter, values, rows)
    parts = len(values) + 1
    known = [] if start is None else [start]
    outcomes: list[ReplanResult] = []
    for index, (value, changed) in enumerate(zip(values, scenarios, strict=True)):
        neighbours = [*known, *(earlier.front for earlier in outcomes[-1:])]
        plans = (priced.plan for front in neighbours for priced in front)
        outcome = replan(changed, plans, effort, watch.part(index, parts, f"{parameter.label} at {value}"))
        if outcome.interrupted or watch.should_stop():
            break
        outcomes.append(outcome)
    last = watch.part(parts - 1, parts, "Offering each value's plans to the others")
    fronts = transfer_plans(
        [*(outcome.front for outcome in outcomes), *known], lambda done: last.on_progress(done, "")
    )
    points = (
        SweepPoint(value, outcome.with_front(front))
        for value, outcome, front in zip(values, outcomes, fronts, strict=False)
    )
    trade_off = TradeOff.of(start, picked) if start and picked else None
    return Sweep(parameter, tuple(rows), tuple(points), len(outcomes) < len(values), trade_off)


def _scenarios(
    scenario: Scenario, parameter: Parameter, values: Sequence[Value], rows: Sequence[str]
) -> list[Scenario]:
    """All are built before any is solved, so that a bad value is refused at once."""
    if not parameter.is_ordered:
        raise InputError(f"{quoted(parameter.label)} has no range to sweep. Try each value as a what-if.")
    if not 2 <= len(values) <= MAX_VALUES:
        raise InputError(f"A sweep needs from 2 to {MAX_VALUES} different values.")
    if len({value.relative for value in values}) > 1:
        raise InputError("Give either amounts or shares of the current value, not both.")
    scenarios = [build_scenario(parameter.at(scenario, value, rows)) for value in values]
    if not edits_between(scenarios[0].tables, scenarios[-1].tables):
        raise InputError(
            f"These shares change nothing: {quoted(parameter.label)} is unlimited, zero or too small in "
            "those rows. Sweep amounts instead."
        )
    return scenarios
