"""What a change has altered in a plan, as map layers."""

from collections.abc import Callable

from medwaste.analysis.plan_changes import PlanChanges, trip_of
from medwaste.plan.plan import Plan, Route
from medwaste.scenario.model import Scenario
from medwaste_dashboard.components import palette
from medwaste_dashboard.components.maps.features import Key, Layer, line, pin, ring
from medwaste_dashboard.components.maps.layers import route_path

# With more, the routes that differ are most of the plan, and marking them says nothing.
_MOST_ROUTES = 8


def altered_routes(
    before: Scenario, old: Plan, after: Scenario, new: Plan, shown: Callable[[Route], bool]
) -> Layer:
    """A band under each new route that is `shown`, and a dotted line for each that is no longer driven."""

    def only(one: Plan, other: Plan) -> list[Route]:
        trips = {trip_of(route) for route in other.routes}
        routes = (route for route in one.routes if route.vehicle in after.vehicles)
        return [route for route in routes if shown(route) and trip_of(route) not in trips]

    gone, added = only(old, new), only(new, old)
    if max(len(gone), len(added)) > _MOST_ROUTES:
        return Layer([])
    bands = [line(route_path(after, route), palette.CHANGED, weight=9, opacity=0.25) for route in added]
    traces = [line(route_path(before, route), palette.CHANGED, style="dotted") for route in gone]
    keys = [Key("New route", palette.CHANGED, "band")] * bool(bands)
    return Layer(bands + traces, keys + [Key("Route before", palette.CHANGED, "dotted")] * bool(traces))


def altered_places(before: Scenario, after: Scenario, changes: PlanChanges) -> Layer:
    """A ring where a center opens or pickup days change, and a cross where a center closes."""
    facilities = [after.facilities[key] for key in changes.facilities if key in after.facilities]
    size, weight = (8, 2.5) if len(facilities) < 30 else (5.5, 1)
    days = [
        ring(each.position, palette.CHANGED, size=size, weight=weight) | {"changed": each.id}
        for each in facilities
    ]
    opened = [
        ring(after.centers[key].position, palette.GREEN, size=19) | {"changed": key} for key in changes.opens
    ]
    taken, closed = {after.centers[key].position for key in changes.opens}, []
    for key, name in changes.closes.items():
        position = before.centers[key].position
        shift = -21 * (position in taken)  # its site's other technology must stay in sight
        cross = pin(position, palette.CHANGED, "✕", style="gone", shift=shift, tip=(name, "No longer open"))
        closed.append(cross | {"changed": key, "kind": "center", "id": key})
    keys = (
        (Key("Other pickup days", palette.CHANGED, "ring"), days),
        (Key("Newly open", palette.GREEN, "ring"), opened),
        (Key("Closed", palette.CHANGED, "pin gone", "✕"), closed),
    )
    return Layer([*days, *opened, *closed], [key for key, drawn in keys if drawn])
