import numpy as np
import pytest

from medwaste.search.archive import ParetoArchive
from medwaste.search.solution import Solution
from medwaste.search.weight_selection import along_hull_edges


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


def test_a_front_of_one_plan_has_no_gap():
    assert along_hull_edges(archive_of((10, 100)), 2) == []
