import numpy as np
import pytest

from medwaste.search.thinning import spread, without_near_duplicates
from medwaste.search.useful_range import last_useful, planners_scale


def test_a_crowded_front_is_spread_in_equal_percentages():
    steps = np.concatenate([np.linspace(0, 0.1, 200), np.linspace(0.11, 1, 90)])
    gaps = np.diff(steps[spread(np.column_stack([100**steps, 100 ** (1 - steps)]), 11)])
    assert gaps.sum() == pytest.approx(1) and gaps.max() < 2.5 * gaps.min()


def test_most_kept_plans_are_in_the_useful_range_and_both_ends_stay():
    costs = np.linspace(100, 1000, 900)
    points = np.column_stack([costs, 100 + 900 * (100 / costs) ** 8])
    kept = spread(points, 20)
    assert (points[:, 1] >= 115).mean() < 0.1
    assert (kept[0], kept[-1]) == (0, 899) and (points[kept, 1] >= 115).sum() >= 15


def test_twins_are_close_in_both_objectives():
    points = np.array([(1000, 500), (1000.1, 499.9), (1000.2, 400), (2000, 100.045), (2000.1, 100)])
    assert without_near_duplicates(points) == [0, 2, 4]


def test_the_safest_plan_is_no_dearer_than_it_must_be():
    assert without_near_duplicates(np.array([(1000, 500), (2000, 100.001), (9000, 100)])) == [0, 1]


@pytest.mark.parametrize(
    ("risks", "tail"), [((400, 200, 116, 114, 100), 3), ((104, 103, 101, 100), 2), ((9, 5, 0), 2), ((7,), 0)]
)
def test_the_tail_begins_near_the_least_risk(risks, tail):
    points = np.column_stack([np.arange(len(risks)), risks]).astype(float)
    assert last_useful(points) == tail
    assert np.isfinite(planners_scale(points)).all()
