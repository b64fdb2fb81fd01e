"""Short labels that every page gives in the same way."""

import re
import time
from collections.abc import Sequence

from medwaste.analysis.choose import landmarks
from medwaste.analysis.wording import capitalised
from medwaste.export.labels import day_name as day_name
from medwaste.plan.front import Front
from medwaste.plan.itinerary import Stop
from medwaste.scenario.model import Tables
from medwaste.scenario.schema import TABLES, columns_of
from medwaste.scenario.wording import amount, spoken

KNEE = "Best trade-off"
RISK_UNIT = "person·kg"
RISK_HELP = (
    "The people near each road and center, times the kg of waste that pass them, weighted by waste type. "
    "It compares plans; it is not a chance of harm."
)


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


def clock(minutes: float) -> str:
    """Minutes as `h:mm`."""
    return "{}:{:02}".format(*divmod(round(minutes), 60))


def marks(front: Front) -> dict[str, int]:
    """The plans that have a name, and their numbers."""
    return {KNEE if name == "knee" else words(name): number for name, number in landmarks(front).items()}


def steps(stops: Sequence[Stop]) -> list[tuple[str, Stop]]:
    """What the truck does at each stop. One that is based where it unloads has no way back to drive."""
    doing = ["Start", *["Collect"] * (len(stops) - 3), "Unload", "Return"]
    return list(zip(doing, stops, strict=True))[: None if stops[-1].kind == "depot" else -1]


def plain(sentence: object, tables: Tables) -> str:
    """A message with the editor's headings in place of column names such as `max_shift_min`."""
    headings = {column.name: column.label for table in TABLES for column in columns_of(table, tables)}
    return re.sub(r"\w+_\w+", lambda word: headings.get(word[0], "").lower() or word[0], str(sentence))


def moment(timestamp: float) -> str:
    """A Unix time as the local date and time."""
    return time.strftime("%d %b %Y, %H:%M", time.localtime(timestamp)).lstrip("0")


def file_stem(name: str) -> str:
    """A name made safe to be part of a file's name."""
    return re.sub(r"\W+", "-", name).strip("-").lower()[:60] or "scenario"
