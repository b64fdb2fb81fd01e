"""Remedies that give a plan on paper, but that a depot manager could hardly adopt."""

from collections.abc import Iterable

from medwaste.plan.feasibility.limit_changes import TIMES, LimitChange
from medwaste.scenario.wording import amount

LONGEST_SHIFT_MIN = 12 * 60
_DAYTIME = (4 * 60, 22 * 60)
_LARGEST_TRUCK_KG = 26_000
_LONGEST_STORAGE_DAYS = 7


def caution_about(changes: Iterable[LimitChange]) -> str:
    """Why the changes would be hard to adopt; empty if nothing speaks against them."""
    return " ".join(dict.fromkeys(filter(None, map(_caution, changes))))


def _caution(change: LimitChange) -> str:
    if not isinstance(after := change.after, float):
        return ""
    if change.lever == "shift" and after > LONGEST_SHIFT_MIN:
        return f"A working day of {amount(after / 60)} hours is too long for one driver."
    if change.column in TIMES and (after < _DAYTIME[0] if change.sign < 0 else after > _DAYTIME[1]):
        return "It means working at night."
    if change.lever == "truck size" and after > _LARGEST_TRUCK_KG:
        return "Few road trucks carry that much."
    if change.lever == "storage time" and after > _LONGEST_STORAGE_DAYS:
        return "Waste may seldom be kept for more than a week."
    return ""
