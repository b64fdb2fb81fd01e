"""The Pareto archive of the whole search, into which the chains' own are merged."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.chain_archive import SAME
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Solution
from medwaste.search.thinning import spread

CAPACITY = 400


class ParetoArchive:
    """The best plans so far. `plans` are feasible, by rising cost; until there is one, see `nearest`."""

    def __init__(self) -> None:
        self.plans: list[Solution] = []
        self.nearest: Solution | None = None

    def add(self, solutions: Iterable[Solution]) -> None:
        """Keep those that nothing dominates, or the one with the least violation while none is feasible."""
        feasible = list(self.plans)
        for solution in solutions:
            if solution.violation == 0:
                feasible.append(solution)
            elif self.nearest is None or solution.violation < self.nearest.violation:
                self.nearest = solution
        kept: list[Solution] = []
        for solution in sorted(feasible, key=lambda plan: (plan.cost, plan.risk)):
            if not kept or solution.risk < kept[-1].risk * (1 - SAME):
                if kept and solution.cost <= kept[-1].cost * (1 + SAME):
                    kept.pop()
                kept.append(solution)
        self.plans = kept
        if len(kept) > CAPACITY:
            self.plans = [kept[index] for index in spread(self.points, CAPACITY)]

    @property
    def points(self) -> NDArray[np.float64]:
        """(plans, 2): cost and risk."""
        return np.array([(plan.cost, plan.risk) for plan in self.plans]).reshape(-1, 2)

    @property
    def known(self) -> list[Solution]:
        """The plans that a chain can start from."""
        return self.plans or ([] if self.nearest is None else [self.nearest])

    def best(self, scalarization: Scalarization) -> Solution:
        return min(self.known, key=scalarization.objective)
