import numpy as np
import pytest

from medwaste.search.archive import ParetoArchive
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import along_hull_edges, spread_weights


def archive_of(*points):
    archive = ParetoArchive()
    archive.add(Solution(np.empty(0), np.empty(0, bool), cost, risk, 0.0) for cost, risk in points)
    return archive


def test_bridges_follow_the_hull_with_the_emptiest_edge_first():
    """(50, 19) is non-supported. The steps above the hull's two edges hold areas of 40 and 634."""
    bridges = along_hull_edges(archive_of((10, 100), (11, 20), (50, 19), (81, 1)), 3)
    assert [origin.cost for _, origin in bridges] == [11, 10, 11]
    assert [scalarization.risk_weight for scalarization, _ in bridges] == pytest.approx(
        [70 / 19, 1 / 80, 70 / 19]
    )


@pytest.mark.parametrize("points", [[], [(10, 100)]])
def test_a_front_of_one_plan_or_none_has_no_gap(points):
    assert along_hull_edges(archive_of(*points), 2) == []


def test_the_inner_chains_have_their_best_plans_in_the_useful_range():
    """Risk is within 15% of its least from a cost of 167, so that nine tenths of the costs are tail."""
    costs = np.geomspace(100, 1000, 400)
    archive = archive_of(*zip(costs, 100 + 900 * (100 / costs) ** 8, strict=True))
    cheapest, *inner, safest = map(archive.best, spread_weights(archive.plans, 6, 0.5))
    assert cheapest.cost == 100 and safest.risk < 100.1
    assert sum(plan.risk > 115 for plan in inner) >= 2 and max(plan.cost for plan in inner) < 300
