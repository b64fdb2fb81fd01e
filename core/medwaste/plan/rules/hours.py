"""Rule 8: every visit and unloading begins within its hours, and the truck is back in time."""

from collections.abc import Iterator, Sequence

from medwaste.plan.plan import Route
from medwaste.plan.priced import Violation
from medwaste.plan.route_costs import EvaluatedRoute
from medwaste.plan.rules.fleet import truck_named
from medwaste.plan.tolerance import exceeds
from medwaste.plan.truck_days import TruckDay
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.times import clock, time_text
from medwaste.scenario.wording import amount


def hours_rules(
    scenario: Scenario, routes: Sequence[Route], days: Sequence[TruckDay], driven: Sequence[EvaluatedRoute]
) -> Iterator[Violation]:
    """The first stop of each truck's day that it reaches too late. The later ones follow from it."""
    for truck in days:
        stops = [stop for index in truck.routes for stop in driven[index].stops]
        for stop in stops:
            if stop.late_min and exceeds(stop.begins, closes := stop.begins - stop.late_min):
                done, limit = (
                    ("is back at", "its latest_end") if stop is stops[-1] else ("reaches", "closing")
                )
                yield Violation(
                    8,
                    f"{truck_named(scenario, routes, truck)} {done} {stop.name} at {clock(stop.begins)} "
                    f"at the earliest, {amount(stop.late_min, 0)} min after {limit} at {time_text(closes)}",
                )
                break
