from dataclasses import replace

import pytest
from dashboard_driver import case_front

from medwaste.analysis.choose import knee
from medwaste.analysis.options import last_useful, leading_options
from medwaste.plan.priced import CostLines, RiskLines


def front_with(*plans):
    """From (cost, risk, centers), where each letter stands for one of the case's centers."""
    front = case_front("fleet")
    ids = dict(zip("abcdefgh", front.scenario.centers, strict=False))
    priced = [
        replace(
            front[0],
            plan=replace(front[0].plan, open_centers=tuple(ids[letter] for letter in centers)),
            cost_lines=CostLines(cost, 0, 0, 0, 0),
            risk_lines=RiskLines(risk, 0),
        )
        for cost, risk, centers in plans
    ]
    return replace(front, plans=tuple(priced))


def test_options_differ_in_centers_and_leave_out_the_tail():
    front = front_with(
        *[(100, 100, "a"), (101, 80, "a"), (105, 60, "ab"), (108, 45, "ab"), (112, 40, "ab")],
        *[(120, 25, "bc"), (125, 24, "bc"), (140, 22, "bcd"), (300, 20, "abcde")],
    )
    options = leading_options(front)
    assert (knee(front), last_useful(front)) == (6, 7)
    assert [each[:3] for each in options] == [
        ("A", "Cheapest", 1),
        ("B", "Lower cost", 4),
        ("C", "Best trade-off", 6),
    ]
    a, b, c = list(front.scenario.centers)[:3]
    assert [(list(each.opens), list(each.closes)) for each in options] == [([], []), ([b], []), ([c], [a])]


def test_many_sets_of_centers_give_five_options_and_a_straight_front_has_no_tail():
    front = front_with(*((100 + 10 * at, 100 - 10 * at, centers) for at, centers in enumerate("abcdefgh")))
    numbers = [each.number for each in leading_options(front)]
    assert (len(numbers), numbers[0], numbers[-1], last_useful(front)) == (5, 1, 8, 8)


@pytest.mark.parametrize("plans", [1, 2, 3, 9])
def test_one_set_of_centers_still_gives_three_options_if_there_are_as_many_plans(plans):
    front = front_with(*((100 + at * at, 100 / (at + 1), "a") for at in range(plans)))
    assert len({each.number for each in leading_options(front)}) == min(plans, 3)
