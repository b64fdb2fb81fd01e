"""Short labels that every page gives in the same way."""

import re
import time

from medwaste.analysis.choose import landmarks
from medwaste.analysis.wording import capitalised
from medwaste.export.labels import day_name as day_name
from medwaste.export.trucks import steps as steps
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import SETTINGS, TABLES, columns_of
from medwaste.scenario.wording import amount, spoken

KNEE = "Best trade-off"
RISK_UNIT = "person·kg"
RISK_HELP = (
    "The people near each road and center, times the kg of waste that pass them, weighted by waste type. "
    "It compares plans; it is not a chance of harm."
)
# Headings that do not read as "its ... is 2".
_IN_SENTENCES = {
    "max_trips": "daily limit of trips",
    "min_visits": "minimum of visits",
    "max_visits": "maximum of visits",
}


def words(name: str) -> str:
    """An id such as `non_hazardous`, as a heading."""
    return capitalised(spoken(name))


def risk(value: float) -> str:
    """A risk in a readable unit, such as `1.2 million`."""
    size, name = magnitude(value)
    return f"{amount(value / size)} {name}".strip()


def magnitude(value: float) -> tuple[float, str]:
    """The unit in which so large a figure is easy to read and to type."""
    units = ((1e12, "trillion"), (1e9, "billion"), (1e6, "million"))
    return next((unit for unit in units if value >= unit[0]), (1.0, ""))


def in_brackets(unit: str) -> str:
    """A unit to follow a heading, or nothing if it is empty, as a currency may be."""
    return f" ({unit})" if unit else ""


def marks(front: Front) -> dict[str, int]:
    """The plans that have a name, and their numbers."""
    return {KNEE if name == "knee" else words(name): number for name, number in landmarks(front).items()}


def today(schedule: PricedPlan) -> str:
    """The name of today's schedule on a chart."""
    return "Today's schedule" + ("" if schedule.feasible else " (breaks rules)")


def plain(sentence: object, tables: Tables) -> str:
    """A message with the editor's headings in place of column names such as `max_shift_min`."""
    headings = {column.name: column.label for table in TABLES for column in columns_of(table, tables)}
    headings |= {key: setting.label for key, setting in SETTINGS.items()} | _IN_SENTENCES
    return re.sub(r"\w+_\w+", lambda word: headings.get(word[0], "").lower() or word[0], str(sentence))


def moment(timestamp: float) -> str:
    """A Unix time as the local date and time."""
    return time.strftime("%d %b %Y, %H:%M", time.localtime(timestamp)).lstrip("0")


def file_stem(name: str) -> str:
    """A name made safe to be part of a file's name."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "scenario"
