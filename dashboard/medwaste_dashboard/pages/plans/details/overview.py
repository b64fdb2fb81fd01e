"""The plan's centers and their use, its cost and risk by line, and its trucks by day and base."""

import math
from collections.abc import Callable, Mapping

import streamlit as st

from medwaste.export.labels import COST_LINES, RISK_LINES
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.plan.truck_days import fleets, truck_days, trucks_by_base
from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount
from medwaste_dashboard import labels
from medwaste_dashboard.pages.plans.details import small_table


def show(front: Front, number: int) -> None:
    priced, scenario = front[number - 1], front.scenario
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _centers(scenario, priced.plan)
        _trucks(scenario, priced.plan)
    with right:
        costs = {COST_LINES[line]: value for line, value in priced.cost_lines._asdict().items()}
        risks = {RISK_LINES[line]: value for line, value in priced.risk_lines._asdict().items()}
        _lines("Cost per cycle", scenario.settings.currency or "Cost", costs, amount)
        _lines("Risk", labels.RISK_UNIT, risks, labels.risk)


def _centers(scenario: Scenario, plan: Plan) -> None:
    rows: list[list[small_table.Cell]] = []
    for key, daily in center_intake(scenario, plan).items():
        center = scenario.centers[key]
        fullness = max(daily) / center.capacity_kg_day if 0 < center.capacity_kg_day < math.inf else ""
        rows.append(
            [center.name, labels.words(center.technology), amount(sum(daily)), amount(max(daily)), fullness]
        )
    headings = ["Open center", "Technology", "kg per cycle", "kg on its fullest day", "Of its capacity"]
    small_table.show(headings, rows, word_columns=2)


def _trucks(scenario: Scenario, plan: Plan) -> None:
    """A line for each kind of truck and, if it works from several bases, one for each of those."""
    days, fixed = truck_days(scenario, plan.routes), scenario.settings.truck_bases == "fixed"
    needed, rows = fleets(scenario, days), []
    for key, bases in trucks_by_base(scenario, days).items():
        names = [(scenario.depots if kind == "depot" else scenario.centers)[id_].name for kind, id_ in bases]
        together = [sum(daily[day - 1] for daily in bases.values()) for day in scenario.days]
        where = "All bases" if len(bases) > 1 else "".join(names)
        count = amount(scenario.vehicles[key].count)
        rows.append([labels.words(key), where, *map(str, together), str(needed[key]), count])
        if len(bases) > 1:
            rows += [
                ["", name, *map(str, daily), str(max(daily)) if fixed else "", ""]
                for name, daily in zip(names, bases.values(), strict=True)
            ]
    weekdays = [labels.day_name(day, scenario.settings.days) for day in scenario.days]
    small_table.show(["Trucks on the road", "Base", *weekdays, "Needed", "Available"], rows, word_columns=2)


def _lines(title: str, unit: str, lines: Mapping[str, float], text: Callable[[float], str]) -> None:
    total = sum(lines.values())
    rows = [(name, text(value), value / total if total else "") for name, value in lines.items()]
    small_table.show([title, unit, "Share"], rows)
