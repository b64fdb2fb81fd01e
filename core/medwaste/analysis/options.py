"""The few plans of a front that a decision is between: they differ in which centers must be built."""

import math
from collections import defaultdict
from string import ascii_uppercase
from typing import NamedTuple

import numpy as np

from medwaste.analysis.choose import knee
from medwaste.analysis.plan_changes import only_in
from medwaste.plan.front import Front
from medwaste.scenario.wording import listed
from medwaste.search import useful_range

_FEWEST, _MOST = 3, 5
_LEAST_TAIL = 0.25  # of the front's range of cost; a shorter tail is not worth hiding
_LEAST_GAP = 0.08  # between two options, with the useful range's cost and risk each scaled to 1


class Option(NamedTuple):
    """A plan to put before those who decide.

    `opens` and `closes` give centers' names by id, against the option before it; the first has neither.
    """

    letter: str
    title: str
    number: int
    opens: dict[str, str]
    closes: dict[str, str]

    def builds(self, most: int = 2) -> str:
        """`adds North; drops South`, naming up to `most` of each. It is empty if the centers are the same."""
        sides = (("adds", self.opens), ("drops", self.closes))
        return "; ".join(
            f"{verb} {listed(list(names.values()), most=most)}" for verb, names in sides if names
        )


def last_useful(front: Front) -> int:
    """The number of the last plan to show at first. The tail is left out only if it takes much room."""
    first, last = front[0], front[-1]
    enough = useful_range.last_useful(np.array([(priced.cost, priced.risk) for priced in front]))
    number = min(max(enough, (knee(front) or 0) + 1, _FEWEST), len(front))
    has_tail = last.cost - front[number - 1].cost > _LEAST_TAIL * (last.cost - first.cost)
    return number if has_tail else len(front)


def leading_options(front: Front) -> tuple[Option, ...]:
    """Three to five plans by rising cost, or all of a shorter front.

    The cheapest plan and the knee are always among them. The others each stand for a further set of centers
    in the useful range, and lie as far as possible from those already taken. Only where that gives fewer than
    three do the tail's centers count, and then plans that differ in days and routes alone.
    """
    useful, bend = last_useful(front), knee(front)
    taken = {1, bend or 1}

    def gap(number: int) -> float:
        return min(_distance(front, useful, number, other) for other in taken)

    def take(candidates: list[int], most: int, least_gap: float = 0) -> None:
        while len(taken) < most and (left := [each for each in candidates if gap(each) > least_gap]):
            taken.add(max(left, key=gap))

    def unbuilt(last: int) -> list[int]:
        groups = _by_centers(front, last)
        return [_typical(front, numbers) for numbers in groups if taken.isdisjoint(numbers)]

    take(unbuilt(useful), _MOST, _LEAST_GAP)
    take(unbuilt(len(front)), _FEWEST)
    take(list(range(1, useful + 1)), _FEWEST)
    numbers = sorted(taken)
    return tuple(
        Option(
            letter,
            _title(front, number, bend, numbers),
            number,
            only_in(front.scenario, front[number - 1].plan, front[earlier - 1].plan),
            only_in(front.scenario, front[earlier - 1].plan, front[number - 1].plan),
        )
        for letter, number, earlier in zip(ascii_uppercase, numbers, [1, *numbers], strict=False)
    )


def _by_centers(front: Front, last: int) -> list[list[int]]:
    groups: dict[frozenset[str], list[int]] = defaultdict(list)
    for number in range(1, last + 1):
        groups[frozenset(front[number - 1].plan.open_centers)].append(number)
    return list(groups.values())


def _typical(front: Front, numbers: list[int]) -> int:
    """Of plans with the same centers: the front's safest if it is one, else their own knee or middle."""
    if numbers[-1] == len(front):
        return len(front)
    own = knee(Front(front.scenario, tuple(front[number - 1] for number in numbers)))
    return numbers[own - 1 if own else len(numbers) // 2]


def _distance(front: Front, useful: int, one: int, other: int) -> float:
    if one == other:
        return 0.0
    first, last, here, there = (front[number - 1] for number in (1, useful, one, other))
    return math.hypot(
        (here.cost - there.cost) / (last.cost - first.cost),
        (here.risk - there.risk) / (first.risk - last.risk),
    )


def _title(front: Front, number: int, bend: int | None, numbers: list[int]) -> str:
    if len(front) == 1:
        return "The only plan"
    named = {1: "Cheapest", bend: "Best trade-off", len(front): "Safest"}
    lower = "lower cost" if bend and number < bend else "lower risk"
    beside_knee = abs(numbers.index(number) - numbers.index(bend or 1)) == 1
    return named.get(number) or (lower.capitalize() if beside_knee else f"Still {lower}")
