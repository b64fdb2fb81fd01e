"""Amounts of waste in any usual unit."""

import re
from typing import NamedTuple

from medwaste.errors import InputError
from medwaste.importer.lists.vocabulary import first_match, words_of
from medwaste.reading.names import quoted

KG = {"kg": 1.0, "short_ton": 907.18474, "t": 1000.0, "lb": 0.45359237, "g": 0.001}
DAYS = {"day": 1.0, "week": 7.0, "month": 365 / 12, "quarter": 365 / 4, "year": 365.0}

_COMMON_WORDS = ("a", "an", "d", "die", "j", "w", "y")
_PER = ("per", "par", "pro", "por")


class Unit(NamedTuple):
    """A mass per period: a key of `KG` and one of `DAYS`. Either is None where the text does not say."""

    mass: str | None
    period: str | None

    @property
    def kg_day(self) -> float:
        return KG[self.mass or "kg"] / DAYS[self.period or "day"]

    def otherwise(self, other: "Unit") -> "Unit":
        return Unit(self.mass or other.mass, self.period or other.period)

    def __str__(self) -> str:
        mass = {"t": "tonnes (1,000 kg)", "short_ton": "short tons", None: "kg"}.get(self.mass, self.mass)
        return f"{mass} per {self.period or 'day'}"


def unit_in(text: str) -> Unit:
    """The unit that a header such as `Abfall (t/Jahr)` mentions. `Waste 2021 (t)` is of a year."""
    return Unit(first_match(text, tuple(KG)), period_in(text) or ("year" if year_in(text) else None))


def period_in(text: str) -> str | None:
    """The period that ends a unit; else one named elsewhere, unless by a common word.

    So `t/a` is of a year, but the d of `déchets d'activités` is no day, nor the w of `odpady w kg` a week.
    """
    words = words_of(text)
    in_units = re.findall(r"/\s*([^\W\d_]++)(?!['’])", text.casefold())
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        ends_a_mass = first_match(before, tuple(KG)) and not after.isalpha()
        if ends_a_mass or (before in _PER and word != "a"):
            in_units.append(word)
    clear = [word for word in words if word not in _COMMON_WORDS]
    return first_match(" ".join(in_units), tuple(DAYS)) or first_match(" ".join(clear), tuple(DAYS))


def year_in(text: str) -> int:
    """The year that the text mentions, or 0."""
    return max(map(int, re.findall(r"(?<!\d)(?:199|20[0-4])\d(?!\d)", text)), default=0)


def parse_unit(text: str) -> Unit:
    """Read a unit that the user typed, such as `t/year`."""
    unit = unit_in(text)
    if not (unit.mass and unit.period):
        raise InputError(
            f"{quoted(text)} is not a unit; write kg, t or lb per day, week, month or year, as t/year."
        )
    return unit
