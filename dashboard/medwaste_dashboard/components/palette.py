"""Colours, which mean the same in every view and hold on light and dark backgrounds.

The hues are Okabe and Ito's colour-blind safe set. Each goes with a shape, a letter or a dash.
"""

from typing import Literal

from medwaste.scenario.model import DISPOSAL, Scenario

VERMILION, BLUE, GREEN, PURPLE, ORANGE, SKY = "#d55e00", "#1f83c4", "#009e73", "#b8629a", "#e69f00", "#56b4e9"
ACCENT = "#16808f"
GREY = "#7d8a91"
SLATE = "#55636b"

LineStyle = Literal["line", "dashed", "dotted"]

SERIES = (ACCENT, ORANGE, PURPLE, SKY, GREEN, SLATE)
"""For things that have no colour of their own."""

OPTIONS = (ACCENT, "#b07a00", "#7a5ab5", GREEN, BLUE)
"""For the options that lead the first screen. White letters can be read on each."""

CHANGED = "#c2338b"
"""For what a change of scenario has altered."""

_WASTE_COLOURS = (VERMILION, BLUE, GREEN, PURPLE, ORANGE, SKY)
_TECHNOLOGY_COLOURS = {
    "sterilization": "#7a5ab5",
    "incineration": "#b07a00",
    "recycling": GREEN,
    DISPOSAL: SLATE,
}


def waste_colour(scenario: Scenario, waste_type: str) -> str:
    return _WASTE_COLOURS[_risk_rank(scenario, waste_type) % len(_WASTE_COLOURS)]


def waste_line(scenario: Scenario, waste_type: str) -> LineStyle:
    return "dashed" if _risk_rank(scenario, waste_type) % 2 else "line"


def technology_colour(technology: str) -> str:
    return _TECHNOLOGY_COLOURS.get(technology, ACCENT)


def _risk_rank(scenario: Scenario, waste_type: str) -> int:
    """The most dangerous waste comes first, so it is always solid vermilion."""
    by_risk = sorted(scenario.waste_types, key=lambda key: -scenario.waste_types[key].risk_weight)
    return by_risk.index(waste_type)
