"""Solving a scenario at each value of one parameter."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from medwaste.analysis.choose import co2_tonnes_per_year
from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, ReplanResult, Watch, replan
from medwaste.analysis.what_if.edits import edits_between
from medwaste.analysis.what_if.parameters import Parameter, Value
from medwaste.analysis.what_if.plan_transfer import transfer_plans
from medwaste.analysis.wording import cost_change, risk_change
from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.plan.pareto import same
from medwaste.reading.names import quoted
from medwaste.scenario.build import build_scenario
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed

MAX_VALUES = 25
TIME_UNIT = "hours after midnight"


class SweepPoint(NamedTuple):
    """One value of the parameter, and the front there or the reason why there is none."""

    value: Value
    outcome: ReplanResult


@dataclass(frozen=True)
class Sweep:
    """The results of a sweep, with `points` by rising value.

    If it was `interrupted`, they are those that were finished.
    """

    parameter: Parameter
    rows: tuple[str, ...]
    points: tuple[SweepPoint, ...]
    interrupted: bool = False

    def table(self) -> pd.DataFrame:
        """A row for each value: both ends of its front, or why it has none.

        `cheapest_co2_t_year` is there only if the scenario has CO2 figures.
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
            rows.append(row | {"reason": outcome.reasons[0] if outcome.reasons else ""})
        objectives = ["cheapest_cost", "cheapest_risk", "safest_cost", "safest_risk"]
        counts = ["cheapest_centers", "cheapest_trucks"]
        co2 = ["cheapest_co2_t_year"] * any(row.get("cheapest_co2_t_year") is not None for row in rows)
        table = pd.DataFrame(
            rows, columns=["value", "unit", "verdict", "plans", *objectives, *counts, "reason", *co2]
        )
        return table.astype(
            dict.fromkeys(["value", *objectives, *co2], "float") | dict.fromkeys(counts, "Int64")
        )

    def sentence(self) -> str:
        solved = [point for point in self.points if point.outcome.verdict == "solved"]
        words = []
        if len(solved) > 1:
            (low, first), (high, last) = (
                (value, outcome.front) for value, outcome in (solved[0], solved[-1])
            )
            cost = "costs the same" if same(first[0].cost, last[0].cost) else None
            cost = cost or f"is {cost_change(first[0].cost, last[0].cost)}"
            risk = risk_change(first[-1].risk, last[-1].risk)
            words.append(f"From {low} to {high}, the cheapest plan {cost} and the safest has {risk}.")
        elif solved:
            words.append(f"Only {solved[0].value} has plans.")
        for verdict, lead in (("impossible", "No plan exists"), ("not found", "None was found in the time")):
            if values := [str(value) for value, outcome in self.points if outcome.verdict == verdict]:
                words.append(f"{lead} at {listed(values)}.")
        if self.interrupted:
            words.append("The sweep was stopped before its end.")
        return " ".join(words)


def sweep(
    scenario: Scenario,
    parameter: Parameter,
    values: Sequence[Value],
    *,
    rows: Sequence[str] = (),
    start: Front | None = None,
    effort: Effort = DEFAULT_EFFORT,
    watch: Watch = UNWATCHED,
) -> Sweep:
    """Solve at each value, from `start` and the value before, then transfer plans between all values."""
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
    return Sweep(parameter, tuple(rows), tuple(points), interrupted=len(outcomes) < len(values))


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
