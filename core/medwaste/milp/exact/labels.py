"""Labels of the dynamic program that builds trucks' days: how they join, and when one dominates another."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple

from medwaste.plan.tolerance import allowed


class Label(NamedTuple):
    """A part of a truck's day: a leg with the call at its end, a trip, or several trips.

    Begun at a time t up to `latest`, it keeps all its hours and ends at max(t + `minutes`, `ready`). So
    `minutes` leave out waiting. `path` holds its pickups or, once they are unloaded, its trips.
    """

    cost: float
    risk: float
    minutes: float
    path: tuple[Any, ...]
    ready: float = 0.0
    latest: float = math.inf

    @property
    def duration(self) -> float:
        """Its minutes with the waiting that no start avoids."""
        return max(self.ready - self.latest, self.minutes)


def joined(labels: Iterable[Label], then: Label, shift: float) -> list[Label]:
    """Each label followed by `then`, unless that is too late for it or takes more than `shift` minutes."""
    cost, risk, minutes, path, ready, latest = then
    due, found = allowed(latest), []
    for old_cost, old_risk, old_minutes, old_path, old_ready, old_latest in labels:
        if old_ready <= due and old_minutes + minutes <= shift:
            end, start = old_ready + minutes, latest - old_minutes
            end, start = end if end > ready else ready, start if start < old_latest else old_latest
            if end - start <= shift:
                found.append(
                    Label(
                        old_cost + cost, old_risk + risk, old_minutes + minutes, old_path + path, end, start
                    )
                )
    return found


def is_dominated(label: Label, others: list[Label]) -> bool:
    """Whether one of `others` does at least as well, whatever comes before and after.

    Being shorter is not enough: the other must also allow as late a start, and as early an end.
    """
    cost, risk, minutes, _, ready, latest = label
    for other in reversed(others):
        if (
            other.risk <= risk
            and other.minutes <= minutes
            and other.cost <= cost
            and other.ready <= ready
            and other.latest >= latest
        ):
            return True
    return False


def nondominated_labels(labels: Iterable[Label]) -> list[Label]:
    """The labels by rising cost, without those that an earlier one dominates."""
    kept: list[Label] = []
    for label in sorted(labels):
        if not is_dominated(label, kept):
            kept.append(label)
    return kept
