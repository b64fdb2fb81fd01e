"""Days of the cycle, written as numbers, weekday names or ranges of either."""

import re

from medwaste.reading.limits import MAX_DAYS
from medwaste.reading.names import fold, quoted

_WEEKS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miercoles jueves viernes sabado domingo",
    "lunedi martedi mercoledi giovedi venerdi sabato domenica",
    "segunda terca quarta quinta sexta sabado domingo",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "pazartesi sali carsamba persembe cuma cumartesi pazar",
)
_EVERY_DAY = ("all", "daily", "every_day", "any")


def _weekdays(word: str) -> set[int]:
    """The weekdays that a word or its abbreviation can stand for."""
    names = [(day, name) for week in _WEEKS for day, name in enumerate(week.split(), 1)]
    whole = {day for day, name in names if word in (name, name + "s")}
    return whole or {day for day, name in names if len(word) > 1 and name.startswith(word)}


def parse_days(text: str, cycle_days: int) -> list[int]:
    """Read a cell that lists days of the cycle.

    Raises ValueError with the cause. In a cycle of over a week, a weekday means each day of that name.
    """
    if fold(text) in _EVERY_DAY:
        return list(range(1, cycle_days + 1))
    spaced = re.sub(r"-feira|\band\b|(?<=\d)\.0+\b|(?<=\D)\.", " ", text.casefold())
    spaced = re.sub(r" ?(?:-|–|\bto\b) ?", "-", " ".join(spaced.split()))
    days: set[int] = set()
    for part in re.findall(r"[^\s,;/|+&]+", spaced):
        ends = part.split("-")
        if len(ends) <= 2 and all(re.fullmatch("[0-9]{1,3}", end) for end in ends):
            found = list(range(int(ends[0]), int(ends[-1]) + 1))
        else:
            found = [
                day
                for first in _named_days(ends)
                for day in range(first, max(first, min(cycle_days, MAX_DAYS)) + 1, 7)
            ]
        if not found:
            days.clear()
            break
        days.update(found)
    if not days:
        raise ValueError(f"{quoted(text)} is not a list of days; write it as 1 3 5 or Mon Wed Fri")
    if outside := [day for day in sorted(days) if not 1 <= day <= cycle_days]:
        raise ValueError(f"day {outside[0]} is outside the cycle, which has days 1 to {cycle_days}")
    return sorted(days)


def _named_days(words: list[str]) -> list[int]:
    """`Mon`, the range `Mon-Fri` or the list `Mon-Wed-Fri`; nothing if a word is not clearly one weekday."""
    meanings = [_weekdays(fold(word)) for word in words]
    if any(len(meaning) != 1 for meaning in meanings):
        return []
    days = [min(meaning) for meaning in meanings]
    if len(days) != 2:
        return days
    return [(days[0] - 1 + step) % 7 + 1 for step in range((days[1] - days[0]) % 7 + 1)]
