"""An evaluated plan: its cost, its risk and the rules that it breaks."""

from dataclasses import dataclass
from typing import NamedTuple

from medwaste.plan.plan import Plan


class CostLines(NamedTuple):
    """The parts of a plan's cost, in the scenario's currency per cycle.

    `fixed` is for open centers, `processing` for the kg that they take in, `routes` for the fleet, its hours,
    trips, km and kg·km, `residue` for hauling it to disposal, and `holding` for waste kept overnight.
    The price of CO2 is in `processing` and `routes`.
    """

    fixed: float
    processing: float
    routes: float
    residue: float
    holding: float


class RiskLines(NamedTuple):
    """The parts of a plan's risk, in weighted person·kg per cycle: along the legs, and at the centers."""

    transport: float
    site: float


@dataclass(frozen=True)
class Violation:
    """A broken rule (1 to 8), with the place and the figures in `message`."""

    rule: int
    message: str

    def __str__(self) -> str:
        return f"rule {self.rule}: {self.message}"


@dataclass(frozen=True)
class PricedPlan:
    """A plan with the evaluator's findings: cost and risk by line, and every broken rule.

    `trucks` is the fleets of all rows of vehicles together, and `co2_kg` the CO2e of one cycle.
    """

    plan: Plan
    cost_lines: CostLines
    risk_lines: RiskLines
    violations: tuple[Violation, ...] = ()
    trucks: int = 0
    co2_kg: float = 0.0

    @property
    def cost(self) -> float:
        """The total cost per cycle, in the scenario's currency."""
        return sum(self.cost_lines)

    @property
    def risk(self) -> float:
        """The total risk per cycle, in weighted person·kg."""
        return sum(self.risk_lines)

    @property
    def feasible(self) -> bool:
        """Whether the plan breaks no rule."""
        return not self.violations
