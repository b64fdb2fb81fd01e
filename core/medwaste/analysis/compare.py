"""What differs between two plans, of one scenario or of two."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import pandas as pd

from medwaste.analysis.choose import co2_tonnes_per_year, cycles_per_year
from medwaste.analysis.plan_changes import changes_in_words, only_in, pickup_days
from medwaste.analysis.summary import fleet_of
from medwaste.analysis.wording import cost_change, risk_change, sentence
from medwaste.export.labels import COST_LINES, RISK_LINES
from medwaste.plan.priced import PricedPlan
from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import known_routes, plan_stock
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import spoken


class PickupChange(NamedTuple):
    """One waste type at one facility, whose pickup days differ."""

    facility: str
    name: str
    waste_type: str
    first: tuple[int, ...]
    second: tuple[int, ...]


@dataclass(frozen=True)
class PlanComparison:
    """The differences between two plans in centers, pickup days and totals.

    `opens` and `closes` give names by id: centers that only the second, or only the first, plan opens.
    `figures` has the columns `figure`, `first`, `second` and `difference`.
    """

    first: PricedPlan
    second: PricedPlan
    opens: Mapping[str, str]
    closes: Mapping[str, str]
    pickups: tuple[PickupChange, ...]
    figures: pd.DataFrame

    def sentence(self, first: str = "the first plan", second: str = "the second") -> str:
        """How the second plan differs from the first. It names centers, so it holds the user's text."""
        facilities = len({change.facility for change in self.pickups})
        told = changes_in_words(self.opens, self.closes, self.second.trucks - self.first.trucks, facilities)
        cost, risk = (
            cost_change(self.first.cost, self.second.cost),
            risk_change(self.first.risk, self.second.risk),
        )
        detail = f"it {told}" if told else "centers, number of trucks and pickup days are the same"
        return f"Against {first}, {second} is {cost}, with {risk}. {sentence(detail)}"


def compare_plans(
    scenario: Scenario, first: PricedPlan, second: PricedPlan, second_scenario: Scenario | None = None
) -> PlanComparison:
    """What changes from `first` to `second`, which is a plan of `second_scenario` if that is given."""
    other = second_scenario or scenario
    old, new = _figures(scenario, first), _figures(other, second)
    figures = pd.DataFrame(
        [(label, old.get(label, 0.0), new.get(label, 0.0)) for label in old | new],
        columns=["figure", "first", "second"],
    )
    figures["difference"] = figures["second"] - figures["first"]
    old_days, new_days = pickup_days(scenario, first.plan), pickup_days(other, second.plan)
    facilities = {**scenario.facilities, **other.facilities}
    order = {key: index for index, key in enumerate(facilities)}
    pickups = tuple(
        PickupChange(key[0], facilities[key[0]].name, key[1], old_days.get(key, ()), new_days.get(key, ()))
        for key in sorted(old_days | new_days, key=lambda key: (order[key[0]], key[1]))
        if old_days.get(key, ()) != new_days.get(key, ())
    )
    return PlanComparison(
        first,
        second,
        only_in(other, second.plan, first.plan),
        only_in(scenario, first.plan, second.plan),
        pickups,
        figures,
    )


def _figures(scenario: Scenario, priced: PricedPlan) -> dict[str, float]:
    routes = known_routes(scenario, priced.plan.routes)
    stocks = plan_stock(scenario, routes)
    driven, co2 = evaluate_routes(scenario, routes, stocks), co2_tonnes_per_year(scenario, priced)
    detours = sum(stop.safe for evaluated in driven for stop in evaluated.stops[1:])
    return {
        "Cost per cycle": priced.cost,
        **{f"Cost: {COST_LINES[line].lower()}": value for line, value in priced.cost_lines._asdict().items()},
        "Cost per year": priced.cost * cycles_per_year(scenario),
        "Risk per cycle": priced.risk,
        **{f"Risk: {RISK_LINES[line].lower()}": value for line, value in priced.risk_lines._asdict().items()},
        **({} if co2 is None else {"CO2 per year (t)": co2}),
        "Open centers": len(priced.plan.open_centers),
        "Routes": len(routes),
        "Pickups": sum(len(route.stops) for route in routes),
        "Km driven": sum(evaluated.km for evaluated in driven),
        **({"Legs on a safer road": detours} if detours else {}),
        "Hours worked": sum(evaluated.minutes for evaluated in driven) / 60,
        **{f"Trucks: {spoken(key)}": trucks for key, trucks in fleet_of(scenario, priced.plan).items()},
    }
