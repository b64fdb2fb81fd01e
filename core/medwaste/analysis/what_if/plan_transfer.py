"""Trying each scenario's plans in the others, so that search noise is not mistaken for an effect."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.pareto import nondominated
from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import PricedPlan
from medwaste.plan.residue import complete_plan
from medwaste.plan.road_choice import with_stops
from medwaste.plan.stock import is_known, known_routes, plan_stock
from medwaste.plan.usage import without_needless_centers
from medwaste.scenario.model import Scenario

Carry = Callable[[Scenario, Plan], PricedPlan]
"""`carry_over`, or a cache of it."""


def carry_over(scenario: Scenario, plan: Plan) -> PricedPlan:
    """The same days and routes in another scenario, with residue shipped afresh. It may break rules there.

    Stops where that scenario has nothing to collect are left out, and centers that it forces open are added.
    """
    routes = [
        _through(route, tuple(stop for stop in route.stops if stop in scenario.facilities))
        for route in plan.routes
    ]
    centers = [
        key
        for key, center in scenario.centers.items()
        if center.status == "open" or (key in plan.open_centers and center.status != "closed")
    ]
    return evaluate(scenario, complete_plan(scenario, _without_empty_stops(scenario, routes), centers))


def transfer_plans(
    fronts: Sequence[Front], on_progress: Callable[[float], None] | None = None, *, carry: Carry = carry_over
) -> list[Front]:
    """Each front, joined by every plan of the others that is feasible in its scenario and not beaten there.

    It goes on until no front gains a plan. So a scenario with looser limits ends at least as good as a
    tighter one everywhere, and identical scenarios end with the same front. A front may be empty.
    """
    kept = [front.plans for front in fronts]
    seen = [{_decisions(priced.plan) for priced in plans} for plans in kept]
    first_round = True
    while True:
        pool = {_decisions(priced.plan): priced.plan for plans in kept for priced in plans}
        if all(pool.keys() <= own for own in seen):
            break
        for index, front in enumerate(fronts):
            fresh = [plan for key, plan in pool.items() if key not in seen[index]]
            seen[index] |= pool.keys()
            kept[index] = nondominated([*kept[index], *feasible_transfers(front.scenario, fresh, carry)])
            if on_progress and first_round:
                on_progress((index + 1) / len(fronts))
        first_round = False
    return [with_plans(front, plans) for front, plans in zip(fronts, kept, strict=True)]


def with_plans(front: Front, plans: Iterable[PricedPlan]) -> Front:
    """The front with the best of these plans instead. It is the same object if they are its own."""
    kept = nondominated(plans)
    return front if kept == front.plans else Front(front.scenario, kept, replace(front.run, proofs=()))


def _decisions(plan: Plan) -> tuple[frozenset[str], frozenset[Route]]:
    return frozenset(plan.open_centers), frozenset(plan.routes)


def feasible_transfers(
    scenario: Scenario, plans: Iterable[Plan], carry: Carry = carry_over
) -> Iterator[PricedPlan]:
    """Those of the plans that keep the rules in this scenario, without centers that they do not need."""
    for plan in plans:
        carried = carry(scenario, plan)
        if not carried.feasible:
            continue
        lean = without_needless_centers(scenario, carried.plan)
        yield carried if lean.open_centers == carried.plan.open_centers else evaluate(scenario, lean)


def _through(route: Route, stops: tuple[str, ...]) -> Route:
    return route if stops == route.stops else with_stops(route, stops)


def _without_empty_stops(scenario: Scenario, routes: Sequence[Route]) -> Iterator[Route]:
    stocks = plan_stock(scenario, known_routes(scenario, routes))
    for route in routes:
        if is_known(scenario, route):
            waste_type = scenario.vehicles[route.vehicle].waste_type
            stops = tuple(stop for stop in route.stops if stocks[stop, waste_type].collected[route.day - 1])
            route = _through(route, stops)
        if route.stops:
            yield route
