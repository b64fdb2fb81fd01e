"""What a plan's detours on safe roads cost and save."""

from dataclasses import dataclass, replace
from itertools import pairwise

from medwaste.analysis.wording import money, percent
from medwaste.export.roads_taken import detours_among
from medwaste.network.straight_legs import plan_water_note
from medwaste.plan.evaluate import evaluate
from medwaste.plan.priced import PricedPlan
from medwaste.plan.route_costs import driven_plan
from medwaste.plan.stock import known_routes
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted


@dataclass(frozen=True)
class Detours:
    """A plan against the same plan on the fastest roads.

    In a cycle, `legs` take their safe road, which adds `km` and `minutes` of driving and saves `risk_saved`.
    That is `risk_saved_share` of the other plan's whole risk. A figure is negative where the safe roads are
    the shorter or the cheaper.
    """

    legs: int
    km: float
    minutes: float
    cost_a_year: float
    risk_saved: float
    risk_saved_share: float
    currency: str

    @property
    def sentence(self) -> str:
        """It holds the user's text only in the currency."""
        km, minutes = round(self.km, 1), round(self.minutes)
        driving = f"{amount(abs(km))} km {_more(km)} and {abs(minutes):,} min {_more(minutes)}"
        if _more(km) == _more(minutes):
            driving = driving.replace(f" {_more(km)}", "", 1)
        yearly = money(abs(self.cost_a_year), self.currency)
        cost = f"{'costs' if self.cost_a_year > 0 else 'saves'} {yearly} a year"
        legs = f"{counted(self.legs, 'leg')} {'takes' if self.legs == 1 else 'take'} a safer road"
        return (
            f"{legs}: {percent(self.risk_saved_share)} {_more(-self.risk_saved)} risk than on the fastest "
            f"roads, for {driving} a cycle. That {cost if round(self.cost_a_year, 2) else 'costs nothing'}."
        )


def _more(difference: float) -> str:
    return "more" if difference >= 0 else "less"


def detours(scenario: Scenario, priced: PricedPlan) -> Detours | None:
    """What the detours of a plan of `scenario` cost and save; None if it takes no safe road."""
    routes = known_routes(scenario, priced.plan.routes)
    if not any(route.safe_legs for route in routes):
        return None
    driven = driven_plan(scenario, routes)[1]
    if not (taken := [each for trip in driven for each in detours_among(scenario, trip.stops).values()]):
        return None
    fastest = evaluate(scenario, replace(priced.plan, routes=tuple(replace(r, safe_legs=()) for r in routes)))
    saved = fastest.risk - priced.risk
    return Detours(
        len(taken),
        sum(each.km for each in taken),
        sum(each.minutes for each in taken),
        (priced.cost - fastest.cost) * cycles_per_year(scenario),
        saved,
        saved / fastest.risk if fastest.risk else 0.0,
        scenario.settings.currency,
    )


def plan_road_notes(scenario: Scenario, priced: PricedPlan) -> list[str]:
    """Sentences on a plan's detours and on its legs over open water, as far as it has any."""
    found, driven = (
        detours(scenario, priced),
        driven_plan(scenario, known_routes(scenario, priced.plan.routes))[1],
    )
    legs = ((start.place, end.place) for trip in driven for start, end in pairwise(trip.stops))
    return list(filter(None, [found.sentence if found else "", plan_water_note(scenario, legs)]))
