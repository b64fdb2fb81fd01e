"""The front as the first screen shows it. assets/front.js draws it, with a search's points as they come."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

from medwaste.analysis.options import last_useful, leading_options
from medwaste.analysis.own_schedule.reading import Schedule
from medwaste.analysis.wording import percent
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.model import Scenario
from medwaste_dashboard import labels
from medwaste_dashboard.components import browser, palette
from medwaste_dashboard.components.charts.plan_tips import plan_tip


def show_front(
    scenario: Scenario,
    front: Front | None,
    picked: int | None,
    *,
    identity: str,
    before: tuple[Front, int] | None,
    today: Schedule | None,
    repaired: bool,
    solving: bool,
    on_pick: Callable[[int], None],
) -> None:
    """Draws the chart, which keeps its zoom while `identity` stays.

    `before` is the front and the picked plan before a change. With `repaired`, `front` holds only that plan's
    repair.
    """
    data: dict[str, Any] = {"plans": [], "useful": 0, "picked": picked, "base": None}
    data |= {"identity": identity, "solving": solving, "yearly": cycles_per_year(scenario)}
    data |= {"currency": scenario.settings.currency, "riskTitle": "Risk, against the cheapest plan"}
    if front and not repaired:
        data |= {"plans": _plans(front), "useful": last_useful(front), "base": _plans(front)[0]["risk"]}
    if repaired and front:
        point = {"colour": palette.ACCENT, "group": 0, "label": "Repaired", "tip": ["The repaired plan"]}
        data |= {"plans": [_point(scenario, front[0]) | point], "picked": 0, "useful": 1}
    if before:
        old, number = before
        plans = [_point(old.scenario, priced) for priced in old]
        was = plans[number - 1] | {"label": "Before"}
        data["before"] = {"plans": plans, "useful": last_useful(old), "picked": was}
        data["base"] = data["base"] or plans[0]["risk"]
    if today:
        data["today"] = _point(scenario, today.priced) | {"label": labels.today(today.priced)}
        if today.priced.risk:
            data |= {"base": data["today"]["risk"], "riskTitle": "Risk, against today's schedule"}
    browser.mount("front", data, key="front", on_click=on_pick)


def show_found(points: Sequence[tuple[float, float]]) -> None:
    """Adds a running search's costs and risks to the chart. They are not verified plans yet."""
    browser.mount("front", {"found": [list(map(float, point)) for point in points]}, key="found")


@lru_cache(maxsize=2)
def _plans(front: Front) -> list[dict[str, Any]]:
    """Plans that open an option's centers have its colour and shape."""
    options, groups = leading_options(front), dict[frozenset[str], int]()
    for index, option in enumerate(options):
        groups.setdefault(frozenset(front[option.number - 1].plan.open_centers), index)
    letters = {option.number: option.letter for option in options}
    plans = []
    for number, priced in enumerate(front, 1):
        group = groups.get(frozenset(priced.plan.open_centers))
        share = (
            f", {percent(1 - priced.risk / front[0].risk)} less risk than the cheapest" if number > 1 else ""
        )
        looks = {"group": group, "colour": palette.GREY if group is None else palette.OPTIONS[group]}
        words = {"letter": letters.get(number), "tip": [f"Plan {number}{share}", *plan_tip(front, number)]}
        plans.append(_point(front.scenario, priced) | {"number": number} | looks | words)
    return plans


def option_colour(front: Front, number: int) -> str:
    """The colour of a plan's point."""
    return str(_plans(front)[number - 1]["colour"])


def _point(scenario: Scenario, priced: PricedPlan) -> dict[str, Any]:
    yearly = cycles_per_year(scenario)
    return {"cost": priced.cost * yearly, "risk": priced.risk * yearly}
