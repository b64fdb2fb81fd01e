"""The whole planning problem as one MILP, with a column for each route.

Loads, shifts, storage times and the stores of single waste types need no constraints: only pickup intervals
and routes that keep them become columns.
"""

from collections.abc import Sequence

from pyomo.core import Binary, ConcreteModel, NonNegativeIntegers, Objective, Var

from medwaste.milp.centers import add_centers
from medwaste.milp.exact.route_columns import RouteColumn
from medwaste.milp.matrix import Model
from medwaste.milp.parts import Terms, add_constraint, choose_intervals, terms_by_key, total
from medwaste.network.legs import legs_of
from medwaste.plan.feasibility.pickup_intervals import PickupInterval
from medwaste.plan.plan import Plan, Route
from medwaste.plan.residue import complete_plan
from medwaste.plan.tolerance import allowed
from medwaste.plan.usage import without_needless_centers
from medwaste.scenario.model import Scenario


def exact_model(
    scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[RouteColumn]
) -> Model:
    """Build the MILP over these pickup intervals and routes. It has two objectives, `cost` and `risk`."""
    model = ConcreteModel("exact")
    choose_intervals(model, scenario, intervals)
    _add_routes(model, scenario, intervals, columns)
    deliveries = [
        (center, intervals[at].waste_type, intervals[at].day, intervals[at].kg, delivered)
        for (at, center), delivered in model.delivered.items()
    ]
    intake = add_centers(model, scenario, deliveries)
    _tie_deliveries_to_centers(model, scenario, intervals)

    legs, places, centers = legs_of(scenario), scenario.places, scenario.centers
    cost: Terms = [
        (centers[key].fixed_cost_day * scenario.settings.days, opens) for key, opens in model.opens.items()
    ]
    cost += [
        (centers[key].cost_per_kg * kg, variable)
        for (key, _), terms in intake.items()
        for kg, variable in terms
    ]
    cost += [(column.cost, model.drives[at]) for at, column in enumerate(columns)]
    for (source, target, _), shipped in model.shipped.items():
        km = legs.km.item(places["center", source], places["center", target])
        cost.append((km * scenario.settings.residue_cost_per_kg_km, shipped))
    for at, interval in enumerate(intervals):
        cost.append(
            (scenario.facilities[interval.facility].holding_cost * interval.kg_nights, model.interval[at])
        )
    risk: Terms = [(column.risk, model.drives[at]) for at, column in enumerate(columns)]
    for center, waste_type, _, kg, delivered in deliveries:
        exposed = legs.people_exposed[center] * centers[center].accepts[waste_type].site_risk
        risk.append((scenario.waste_types[waste_type].risk_weight * exposed * kg, delivered))
    model.cost = Objective(expr=total(cost), doc="The five lines of cost (equation 1)")
    model.risk = Objective(expr=total(risk), doc="The two lines of risk (equation 2)")
    return model


def _add_routes(
    model: Model, scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[RouteColumn]
) -> None:
    model.drives = Var(range(len(columns)), domain=Binary, doc="Whether this route is driven")
    carrying, departures = terms_by_key(), terms_by_key()
    for column, drives in zip(columns, model.drives.values(), strict=True):
        departures[column.vehicle, column.day].append((1, drives))
        for at in column.pickups:
            carrying[at, column.center].append((1, drives))
    model.delivered = Var(list(carrying), domain=Binary, doc="Whether this interval goes to this center")
    outlets: dict[int, Terms] = {at: [(-1, chosen)] for at, chosen in model.interval.items()}
    for (at, center), delivered in model.delivered.items():
        outlets[at].append((1, delivered))
        carrying[at, center].append((-1, delivered))
    add_constraint(
        model,
        "pickup_is_delivered",
        "Each pickup goes to one center that accepts its waste (rule 6, equations 16 and 17).",
        {at: total(terms) == 0 for at, terms in outlets.items()},
    )
    add_constraint(
        model,
        "delivery_has_route",
        "One route makes the pickup and unloads it at that center (rules 1 and 5, equations 3 to 6).",
        {key: total(terms) == 0 for key, terms in carrying.items()},
    )
    # Whole numbers of trips give HiGHS far better things to branch on and to round than single routes do.
    model.trips = Var(
        list(departures), domain=NonNegativeIntegers, doc="The routes of a vehicle row on a day"
    )
    room = terms_by_key()
    for (key, day), trips in model.trips.items():
        vehicle = scenario.vehicles[key]
        trips.setub(min(vehicle.count, len(scenario.facilities)))
        departures[key, day].append((-1, trips))
        room[vehicle.waste_type, day].append((-allowed(vehicle.capacity_kg), trips))
    add_constraint(
        model,
        "fleet_drives_routes",
        "Each route takes one of its row's count of trucks for the day (rule 5).",
        {key: total(terms) == 0 for key, terms in departures.items()},
    )
    for at, interval in enumerate(intervals):
        room[interval.waste_type, interval.day].append((interval.kg, model.interval[at]))
    add_constraint(
        model,
        "trips_carry_pickups",
        "A day's trips can carry its pickups. The routes imply it; HiGHS derives cuts from it.",
        {key: total(terms) <= 0 for key, terms in room.items()},
    )


def _tie_deliveries_to_centers(model: Model, scenario: Scenario, intervals: Sequence[PickupInterval]) -> None:
    """The capacities imply these rows, but their LP relaxation would open only a sliver of each center."""
    received, leaving_residue = terms_by_key(), terms_by_key()
    for (at, center), delivered in model.delivered.items():
        interval = intervals[at]
        for batch in interval.batches:
            received[center, interval.facility, interval.waste_type, batch].append((1, delivered))
            if scenario.centers[center].accepts[interval.waste_type].residue_share:
                leaving_residue[interval.facility, interval.waste_type, batch].append((1, delivered))
    add_constraint(
        model,
        "delivery_needs_open_center",
        "No day's waste goes to a center that is not open (rule 6).",
        {key: total([*terms, (-1, model.opens[key[0]])]) <= 0 for key, terms in received.items()},
    )
    landfills = [(-1, opens) for key, opens in model.opens.items() if scenario.centers[key].is_disposal]
    add_constraint(
        model,
        "residue_needs_open_disposal",
        "No day's waste goes to a center that leaves residue unless a disposal center is open (rule 7).",
        {key: total([*terms, *landfills]) <= 0 for key, terms in leaving_residue.items()},
    )


def plan_of(
    model: Model, scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[RouteColumn]
) -> Plan:
    """The plan that the model's variables hold, without the centers that it need not open and never uses."""
    routes = [
        Route(
            column.day, column.vehicle, tuple(intervals[at].facility for at in column.pickups), column.center
        )
        for column, drives in zip(columns, model.drives.values(), strict=True)
        if drives.value
    ]
    plan = complete_plan(scenario, routes, [key for key, opens in model.opens.items() if opens.value])
    return without_needless_centers(scenario, plan)
