"""How a chain makes one objective of cost and risk."""

import math
from dataclasses import dataclass

from medwaste.search.kernels.objective import CAP_STEEPNESS
from medwaste.search.solution import Solution


@dataclass(frozen=True)
class Scalarization:
    """A weighted sum of cost and risk, or with `risk_cap` a soft ε-constraint.

    `cost_share` is how much of the sum is cost, on the front's own scale.
    """

    cost_weight: float
    risk_weight: float
    cost_share: float
    risk_cap: float = math.inf

    def objective(self, solution: Solution) -> float:
        """The value to minimise, as `kernels.objective.objective` computes it."""
        risk = solution.risk
        if self.risk_cap < math.inf:
            risk -= self.risk_cap
            risk *= CAP_STEEPNESS if risk > 0 else 1 / CAP_STEEPNESS
        return self.cost_weight * solution.cost + self.risk_weight * risk

    def rank(self, solution: Solution) -> tuple[float, float]:
        """Lower is better: nearer to feasible first."""
        return solution.violation, self.objective(solution)


COST_ALONE = Scalarization(1.0, 0.0, 1.0)
