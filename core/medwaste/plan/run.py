"""The record of how a front was found."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Method = Literal["boalns", "boalns-paper", "bolns", "alns", "exact"]
Objective = Literal["both", "cost", "risk"]
Stage = Literal["legs", "compiling", "pickup days", "search", "verifying"]

VisitDays = Mapping[str, Mapping[str, tuple[int, ...]]]
"""`visit_days[facility][waste_type]`: the days on which that waste is collected."""


@dataclass(frozen=True)
class Budget:
    """How long a solve may run: either `seconds`, or `iterations` with no clock read."""

    seconds: float | None = None
    iterations: int | None = None


@dataclass(frozen=True)
class PickupSchedule:
    """The visit days that stage 1 chose. `constructed` means that the MILP had none.

    `gap` is known where the MILP was solved whole. If its budget ended between two blocks of facilities,
    `facilities_solved` says for how many it chose the days; the others have constructed ones.
    """

    visit_days: VisitDays
    source: Literal["milp", "constructed"]
    gap: float | None = None
    facilities_solved: int | None = None


class HistoryPoint(NamedTuple):
    """The front's quality and size at one moment of the search.

    `hypervolume` is on the final front's range, reference point 1.1; `done` is a share of the budget.
    """

    done: float
    hypervolume: float
    plans: int


class OperatorUse(NamedTuple):
    """How often an operator ran, and its last selection probability for each objective."""

    name: str
    uses: int
    cost_weight: float
    risk_weight: float


class Proof(NamedTuple):
    """Whether the exact method proved a plan best at its risk, and otherwise its relative gap."""

    proven: bool
    gap: float | None


@dataclass(frozen=True)
class Run:
    """How a front was found: the method, its budget, and what the search reported.

    `notes` are sentences for the user. `proofs` has one entry for each plan of an exact front.
    """

    method: Method = "boalns"
    objective: Objective = "both"
    seed: int = 0
    workers: int = 1
    budget: Budget = Budget()
    seconds: float = 0.0
    iterations: int = 0
    interrupted: bool = False
    warm_started: bool = False
    notes: tuple[str, ...] = ()
    pickup_schedule: PickupSchedule | None = None
    history: tuple[HistoryPoint, ...] = ()
    operators: tuple[OperatorUse, ...] = ()
    proofs: tuple[Proof, ...] = ()
    stage_seconds: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Progress:
    """What a running solve reports. `points` are the (cost, risk) found so far, not yet verified."""

    stage: Stage
    done: float
    points: tuple[tuple[float, float], ...] = ()
