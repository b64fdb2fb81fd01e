"""The few plans with which a report opens."""

from collections.abc import Iterable
from typing import NamedTuple

from medwaste.analysis.choose import co2_tonnes_per_year, cycles_per_year
from medwaste.analysis.options import leading_options
from medwaste.analysis.plan_changes import only_in
from medwaste.analysis.wording import change
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.wording import listed, named

_MOST_NAMED = 8


class OptionRow(NamedTuple):
    """One plan of the table. `risk` is in words, and `building` sets its centers against the first's."""

    title: str
    number: int
    cost_a_year: float
    risk: str
    co2_t_year: float | None
    centers: int
    trucks: int
    building: str


def option_rows(front: Front, number: int, today: PricedPlan | None) -> list[OptionRow]:
    """The leading options and plan `number`. Risk is against `today`, or else against the cheapest plan."""
    titles = {number: "Chosen"} | {
        each.number: f"{each.letter}. {each.title}" for each in leading_options(front)
    }
    scenario, base, rows = front.scenario, today or front[0], []
    for each, title in sorted(titles.items()):
        priced = front[each - 1]
        level = "–" if priced is base else "the same"
        rows.append(
            OptionRow(
                title,
                each,
                priced.cost * cycles_per_year(scenario),
                change(base.risk, priced.risk, up="more", down="less", level=level),
                co2_tonnes_per_year(scenario, priced),
                len(priced.plan.open_centers),
                priced.trucks,
                _building(front, priced),
            )
        )
    return rows


def _building(front: Front, priced: PricedPlan) -> str:
    scenario, first = front.scenario, front[0]

    def names(keys: Iterable[str]) -> str:
        return listed([named(scenario.centers[key]) for key in keys], most=_MOST_NAMED)

    if priced is first:
        return f"Uses {names(first.plan.open_centers) or 'no center'}."
    added, dropped = only_in(scenario, priced.plan, first.plan), only_in(scenario, first.plan, priced.plan)
    parts = [f"{verb} {names(keys)}" for verb, keys in (("adds", added), ("does without", dropped)) if keys]
    if not parts:
        return "The same centers as the cheapest, with other days and routes."
    return f"Against the cheapest, it {'; and it '.join(parts)}."
