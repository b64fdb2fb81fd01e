"""The names that hand-outs and pages give to days, and to the lines of cost and risk."""

import unicodedata
from collections.abc import Iterable

from medwaste.reading.names import fold
from medwaste.scenario.parsing.days import parse_days
from medwaste.scenario.wording import WEEKDAYS

COST_LINES = {
    "fixed": "Keeping centers open",
    "processing": "Treatment and disposal",
    "routes": "Collection routes",
    "residue": "Moving residue",
    "holding": "Storing waste",
}
RISK_LINES = {"transport": "On the road", "site": "At the centers"}


def day_name(day: int, days: int) -> str:
    """`Tue`; in a cycle of over a week, `Tue 2` is that of the second week."""
    week, weekday = divmod(day - 1, 7)
    return WEEKDAYS[weekday][:3] + (f" {week + 1}" if days > 7 else "")


def days_meant(text: str, days: int) -> list[int]:
    """The days that a user's text names. `Tue 2` is as `day_name` means it, not Tuesdays and day 2."""
    labelled = [day for day in range(1, days + 1) if fold(day_name(day, days)) == fold(text)]
    return labelled or parse_days(unicodedata.normalize("NFKC", text), days)


def day_names(chosen: Iterable[int], days: int) -> str:
    return ", ".join(day_name(day, days) for day in chosen) or "never"
