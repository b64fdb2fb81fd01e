import numpy as np
import pytest

from medwaste.search.kernels.center_estimates import AssignmentCosts, estimate, uncapacitated

PER_KG = np.array([[1.0, 4.0, np.inf], [2.0, 3.0, 1.0]])
KG = np.array([10.0, 5.0])
CHOICES = np.array([[True, False, False], [True, True, False], [False, True, True]])


def test_the_bound_sends_each_stream_to_its_best_open_center():
    bounds = np.empty(3)
    uncapacitated(np.ascontiguousarray((PER_KG * KG[:, None]).T, np.float32), CHOICES, bounds)
    assert bounds.tolist() == [20, 20, 45]


def test_the_estimate_adds_fixed_costs_and_keeps_capacities():
    results = np.empty((3, 2))
    estimate(
        AssignmentCosts(PER_KG, KG, np.array([10.0, 99, 99]), np.array([100.0, 200, 0])), CHOICES, results
    )
    assert results[:, 1].tolist() == [5, 0, 0]
    assert results[1:, 0] == pytest.approx([300 + 10 + 15, 200 + 45])
