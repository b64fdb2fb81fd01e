"""An annealing chain that works on drafts, and judges them by how far they depart from an earlier plan."""

import math
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.search.chain import PROHIBITIVE_PENALTY, AnnealingChain, SearchSetup
from medwaste.search.kernels.instance import NONE, Instance
from medwaste.search.least_change.drafts import DraftPlan, draft_of_links
from medwaste.search.least_change.surcharges import Surcharges
from medwaste.search.parameters import SearchParameters
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Solution
from medwaste.stopping import Stopped

STEP = 50  # iterations between two looks at the violation
ROUTES_PER_TRUCK = 6  # a further truck counts as so many changed routes
HOTTEST, COLDEST = 0.6, 0.05  # temperatures, in surcharges for a new leg
HOTTEST_SHAKE, COLDEST_SHAKE = 0.5, 0.01  # times the penalty of the least violation so far


class ChangeScore(NamedTuple):
    """How far a plan is from the rules and from the earlier plan. Lower is better, field by field."""

    violation: float
    centers: int
    facilities: int
    routes: int
    objective: float


class Candidate(NamedTuple):
    """A complete plan."""

    score: ChangeScore
    draft: DraftPlan

    @property
    def feasible(self) -> bool:
        return self.score.violation == 0


def closest(*candidates: Candidate) -> Candidate:
    return min(candidates, key=lambda candidate: candidate.score)


class PlanRepairer:
    """Completes drafts and anneals them. Budgets are iterations, so the same request gives the same plan."""

    def __init__(
        self,
        instance: Instance,
        earlier: DraftPlan,
        weights: Scalarization,
        unit: float,
        rng: np.random.Generator,
        should_stop: Callable[[], bool],
    ) -> None:
        self.earlier, self.weights, self.should_stop = earlier, weights, should_stop
        self.surcharges = Surcharges(instance, earlier, unit)
        self.instance = self.surcharges.instance
        self.chain = AnnealingChain(SearchSetup(self.instance, SearchParameters(), 0), rng)
        self._routes = {(truck.row, trip) for truck in earlier.trucks for trip in truck.trips}
        self._trucks = set(earlier.trucks)
        self._fleet = self._fleet_of(earlier)

    def changed_streams(self, draft: DraftPlan) -> NDArray[np.bool_]:
        """All streams of the facilities whose days differ from the earlier plan's."""
        return self.surcharges.with_siblings((draft.visits != self.earlier.visits).any(axis=1))

    def complete(self, draft: DraftPlan) -> Candidate:
        """Fill the draft's gaps greedily."""
        self._start(draft)
        return self._best()

    def descend(self, draft: DraftPlan, patience: int) -> Candidate:
        """Make only moves that help, until the rules are kept or `patience` iterations bring nothing."""
        self._start(draft)
        best, idle = self.chain.archive.best, 0
        while best["violation"] > 0 and idle < patience:
            before = float(best["violation"])
            self._step(0.0, forbidding=True)
            idle = 0 if best["violation"] < 0.98 * before else idle + STEP
        return self._best()

    def anneal(self, draft: DraftPlan, iterations: int, *, heat: float = 1.0) -> Candidate:
        """Seek the least surcharges, by way of plans that exceed limits."""
        self._start(draft)
        limits = self.chain.state.limits
        limits["penalty"] = 10 * limits["base_penalty"]
        for done in np.linspace(0, 1, math.ceil(iterations / STEP)):
            share = heat * HOTTEST * (COLDEST / HOTTEST) ** done
            self._step(share * self.surcharges.new_leg, forbidding=False)
        return self._best()

    def shake(self, draft: DraftPlan, iterations: int) -> Candidate:
        """Seek any plan that keeps the rules, at a temperature at which the surcharges hardly count."""
        self._start(draft)
        best = self.chain.archive.best
        for done in np.linspace(0, 1, math.ceil(iterations / STEP)):
            if best["violation"] == 0:
                break
            share = HOTTEST_SHAKE * (COLDEST_SHAKE / HOTTEST_SHAKE) ** done
            self._step(share * PROHIBITIVE_PENALTY * best["violation"], forbidding=True)
        return self._best()

    def _start(self, draft: DraftPlan) -> None:
        self.surcharges.hold_centers(draft.is_open)
        self.chain.start(self.weights, Solution(draft.links(), draft.is_open))
        self.chain.set_odds(locked=True)
        self._step(0.0, forbidding=True, iterations=0)

    def _step(self, temperature: float, *, forbidding: bool, iterations: int = STEP) -> None:
        if self.should_stop():
            raise Stopped
        if forbidding:
            limits = self.chain.state.limits
            limits["penalty"] = np.maximum(limits["penalty"], PROHIBITIVE_PENALTY * limits["base_penalty"])
        self.chain.anneal(iterations, temperature)

    def _best(self) -> Candidate:
        solution = self.chain.finish()
        self.chain.results.clear()
        self.surcharges.release_centers()
        draft = draft_of_links(solution.links, solution.is_open, self.instance.days)
        added = (self._fleet_of(draft) - self._fleet).total()
        score = ChangeScore(
            solution.violation / float(self.chain.state.settings["scale"]),
            int((draft.is_open != self.earlier.is_open).sum()),
            len(np.unique(self.instance.streams["place"][self.changed_streams(draft)])),
            self._changed_routes(draft) + ROUTES_PER_TRUCK * added,
            self.weights.objective(solution),
        )
        return Candidate(score, draft)

    def _changed_routes(self, draft: DraftPlan) -> int:
        """Trips that are new or gone, whichever are more, and trucks that only regroup earlier trips."""
        # A trip whose row of vehicles is gone is the same trip in any other row.
        trucks = [
            truck._replace(row=NONE) if (NONE, truck.trips[0]) in self._routes else truck
            for truck in draft.trucks
        ]
        routes = {(truck.row, trip) for truck in trucks for trip in truck.trips}
        regrouped = sum(
            truck not in self._trucks and all((truck.row, trip) in self._routes for trip in truck.trips)
            for truck in trucks
        )
        return max(len(routes - self._routes), len(self._routes - routes)) + regrouped

    def _fleet_of(self, draft: DraftPlan) -> Counter[int]:
        based, days = self.instance.vehicles["keeps_center"].tolist(), self.instance.days
        working = Counter(
            (row, trips[-1].center if based[row] else NONE, trips[0].visits[0] % days)
            for row, trips in draft.trucks
            if row != NONE
        )
        pools: dict[tuple[int, int], int] = {}
        for (row, base, _), trucks in working.items():
            pools[row, base] = max(pools.get((row, base), 0), trucks)
        return Counter(row for (row, _), trucks in pools.items() for _ in range(trucks))
