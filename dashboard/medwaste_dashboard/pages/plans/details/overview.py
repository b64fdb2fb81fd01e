"""The plan's centers and their use, its cost and risk by line, and its trucks by day and base."""

import math
from collections.abc import Callable, Mapping

from medwaste.export.labels import COST_LINES, RISK_LINES
from medwaste.export.trucks import fleet_rows
from medwaste.plan.plan import Plan
from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount
from medwaste_dashboard import labels
from medwaste_dashboard.pages.plans import selection, small_table
from medwaste_dashboard.pages.plans.view import View


def show(view: View) -> None:
    priced, scenario = view.priced, view.scenario
    _centers(view)
    _trucks(scenario, priced.plan)
    costs = {COST_LINES[line]: value for line, value in priced.cost_lines._asdict().items()}
    risks = {RISK_LINES[line]: value for line, value in priced.risk_lines._asdict().items()}
    _lines("Cost per cycle", scenario.settings.currency or "Cost", costs, amount)
    _lines("Risk", labels.RISK_UNIT, risks, labels.risk)


def _centers(view: View) -> None:
    rows: list[list[small_table.Cell]] = []
    intake = center_intake(view.scenario, view.plan)
    for key, daily in intake.items():
        center = view.scenario.centers[key]
        fullness = max(daily) / center.capacity_kg_day if 0 < center.capacity_kg_day < math.inf else ""
        rows.append([center.name, labels.words(center.technology), amount(sum(daily)), fullness])
    headings = ["Open center", "Technology", "kg per cycle", "Fullest day"]
    links = [selection.link("center", key, marked=view.selected == ("center", key)) for key in intake]
    selection.show(small_table.html(headings, rows, word_columns=2, links=links), view, key="centers")


def _trucks(scenario: Scenario, plan: Plan) -> None:
    """A line for each kind of truck and, if it works from several bases, one for each of those."""
    rows = [
        [
            labels.words(row.vehicle) if row.is_total else "",
            "All bases" if row.base is None else row.base,
            *map(str, row.daily),
            "" if row.needed is None else str(row.needed),
            amount(scenario.vehicles[row.vehicle].count) if row.is_total else "",
        ]
        for row in fleet_rows(scenario, plan)
    ]
    weekdays = [labels.day_name(day, scenario.settings.days) for day in scenario.days]
    small_table.show(["Trucks on the road", "Base", *weekdays, "Needed", "Available"], rows, word_columns=2)


def _lines(title: str, unit: str, lines: Mapping[str, float], text: Callable[[float], str]) -> None:
    total = sum(lines.values())
    rows = [(name, text(value), value / total if total else "") for name, value in lines.items()]
    small_table.show([title, unit, "Share"], rows)
