"""Figures, places and days as messages give them."""

import math
import re
from collections.abc import Collection, Iterable, Sequence

from medwaste.scenario.model import Center, Depot, Facility, Scenario, Settings

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def figure(value: float, against: float | None = None) -> str:
    """A limit or a price in full: up to three decimals, and more if needed to tell it from `against`."""
    return _rounded(value, 3, against)


def amount(value: float, against: float | None = None) -> str:
    """`46,629`, `12.5` or `0.004`: whole numbers from 100 up, three significant digits below.

    It has more digits where they are needed to tell `value` from `against`.
    """
    if math.isinf(value):
        return "unlimited"
    decimals = min(max(2 - math.floor(math.log10(abs(value))), 0), 9) if value else 0
    return _rounded(value, decimals, against)


def _rounded(value: float, decimals: int, against: float | None) -> str:
    if against is not None and against != value:
        while decimals < 12 and round(value, decimals) == round(against, decimals):
            decimals += 1
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def over(used: float, limit: float, unit: str, limit_name: str) -> str:
    """Say by how much a figure exceeds its limit.

    Such as "120 kg, 20 kg above its storage_kg of 100".
    """
    excess = amount(used - limit)
    return f"{amount(used, limit)} {unit}, {excess} {unit} above {limit_name} of {figure(limit, used)}"


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A count with its noun, in the singular or plural."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def spoken(key: str) -> str:
    """An id such as `non_hazardous_van`, as words in a sentence."""
    return re.sub(r"\bnon ", "non-", key.replace("_", " "))


def named(place: Facility | Center | Depot) -> str:
    """The name of a place. If others have it too, its technology, address or id follows in brackets."""
    name = place.name or place.id
    return name if place.qualifier in ("", name) else f"{name} ({place.qualifier})"


def place_names(scenario: Scenario) -> list[str]:
    """`named`, in the order of `Scenario.places`."""
    groups = (scenario.facilities, scenario.centers, scenario.depots)
    return [named(place) for group in groups for place in group.values()]


def listed(items: Sequence[str], most: int = 6, last: str = "and") -> str:
    """Join names for a sentence, as "a, b and c" or "a, b and 9 more"."""
    shown = list(items) if len(items) <= most else [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f" {last} ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def days_named(days: Iterable[int]) -> str:
    """Name days by number, as "day 2" or "days 1, 3 and 5"."""
    numbers = [str(day) for day in days]
    return f"{'day' if len(numbers) == 1 else 'days'} {listed(numbers, most=len(numbers))}"


def weekdays_named(days: Collection[int], cycle_days: int) -> str:
    """Name days by their weekday.

    Such as "on Monday and Friday", "on Tuesday of week 2" or "every day". Day 1 is a Monday.
    """
    if len(days) == cycle_days > 1:
        return "every day"
    weeks = [divmod(day - 1, 7) for day in sorted(days)]
    names = [WEEKDAYS[day] + (f" of week {week + 1}" if cycle_days > 7 else "") for week, day in weeks]
    return f"on {listed(names)}"


def overfull(kg: float, column: str, limit_kg: float, settings: Settings) -> str:
    """Say by how much `kg` exceed what a plan may use of a store, truck or center.

    Such as "105 kg, 5 kg above the 100 kg that the 20% margin leaves of its storage_kg of 120".
    """
    if not settings.margin_percent:
        return over(kg, limit_kg, "kg", f"its {column}")
    usable = settings.usable(limit_kg)
    left = f"the {amount(usable, kg)} kg that the {figure(settings.margin_percent)}% margin leaves"
    whole = f"its {column} of {figure(limit_kg)}"
    return f"{amount(kg, usable)} kg, {amount(kg - usable)} kg above {left} of {whole}"
