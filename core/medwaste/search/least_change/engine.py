"""Repair as the analyses see it: plans in, plans out. They are not yet verified."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from medwaste.network.legs import legs_of
from medwaste.plan.plan import Plan
from medwaste.plan.priced import PricedPlan
from medwaste.plan.run import Run
from medwaste.scenario.model import Scenario
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.encoding.instance import InstanceIds, instance_ids, instance_of
from medwaste.search.encoding.solutions import plan_of, solution_of, with_roads_of
from medwaste.search.engine import compile_kernels
from medwaste.search.kernels.instance import Instance
from medwaste.search.least_change.drafts import draft_of_plan
from medwaste.search.least_change.fitting import broken_streams, fitted, may_have_room
from medwaste.search.least_change.repairer import STEP, Candidate, PlanRepairer
from medwaste.search.least_change.widening import nearest_plan
from medwaste.search.parameters import SearchParameters
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Solution
from medwaste.stopping import stoppable

QUICK_STEPS = 12


class EarlierPlan(NamedTuple):
    """Another scenario's plan. `risk_price` is what a unit of risk is worth at its place on its front."""

    priced: PricedPlan
    risk_price: float

    @property
    def weights(self) -> Scalarization:
        return Scalarization(1.0, self.risk_price, 0.5)

    @property
    def objective_per_visit(self) -> float:
        visits = sum(len(route.stops) for route in self.priced.plan.routes)
        return (self.priced.cost + self.risk_price * self.priced.risk) / max(visits, 1) or 1.0


def least_changed(
    scenario: Scenario,
    earlier: EarlierPlan,
    original: Scenario,
    seed: int,
    should_stop: Callable[[], bool],
    known: Plan | None = None,
    on_draft: Callable[[Plan], None] | None = None,
) -> Plan | None:
    """The plan nearest to `earlier` that was found to keep the rules, which must not be plainly impossible.

    `original` is the scenario that it was made for. With a `known` plan of this scenario, the search
    works back from that one instead. `on_draft` gets an early plan that changes more than it must.
    """
    names, days = instance_ids(scenario), scenario.settings.days
    if not names.streams:
        return None
    stoppable(lambda: compile_kernels(Run()), should_stop)
    draft = draft_of_plan(names, days, earlier.priced.plan, original)
    rng, unit = np.random.default_rng(seed), earlier.objective_per_visit
    instance = instance_of(scenario, names)
    repairer = PlanRepairer(instance, draft, earlier.weights, unit, rng, should_stop)

    def plan_from(found: Candidate) -> Plan:
        solution = Solution(found.draft.links(), found.draft.is_open)
        if legs_of(scenario).safe:
            solution = _with_roads(instance, names, earlier, solution)
        return plan_of(scenario, names, solution)

    start = None if known is None else draft_of_plan(names, days, known, scenario)
    found = nearest_plan(repairer, start, lambda early: on_draft(plan_from(early)) if on_draft else None)
    return None if found is None else plan_from(found)


def _with_roads(instance: Instance, names: InstanceIds, earlier: EarlierPlan, solution: Solution) -> Solution:
    """Legs keep their earlier road where time allows, and new ones choose theirs at true prices."""
    chain = AnnealingChain(SearchSetup(instance, SearchParameters(), 0), np.random.default_rng(0))
    links = with_roads_of(instance, names, earlier.priced.plan, solution.links)
    chain.start(earlier.weights, Solution(links, solution.is_open))
    chain.set_odds(locked=True)
    chain.anneal(0, 0.0)
    return Solution(chain.finish().links, solution.is_open)


def quickly_repaired(scenario: Scenario, plans: Iterable[EarlierPlan], original: Scenario) -> Iterator[Plan]:
    """Those of the plans that a few moves make keep the rules, with their own centers and at true prices."""
    names = instance_ids(scenario)
    if not names.streams:
        return
    compile_kernels(Run())
    instance = instance_of(scenario, names)
    chain = AnnealingChain(SearchSetup(instance, SearchParameters(), 0), np.random.default_rng(0))
    for earlier in plans:
        is_open = solution_of(instance, names, Plan(earlier.priced.plan.open_centers, ())).is_open
        if not may_have_room(instance, is_open):
            continue
        draft = draft_of_plan(names, instance.days, earlier.priced.plan, original)
        visits = draft.visits & ~broken_streams(instance, draft.visits)[:, None]
        links = fitted(instance, draft.trucks, visits, is_open).links()
        chain.start(
            earlier.weights, Solution(with_roads_of(instance, names, earlier.priced.plan, links), is_open)
        )
        chain.set_odds(locked=True)
        chain.anneal(0, 0.0)
        for _ in range(QUICK_STEPS):
            if chain.archive.best["violation"] > 0:
                chain.forbid_excess(earlier.weights)
                chain.anneal(STEP, 0.0)
        if (solution := chain.finish()).violation == 0:
            yield plan_of(scenario, names, solution)
