"""The whole planning problem as one MILP, with a column for each truck's day.

Loads, trips, shifts, hours, gate days, storage times and the stores of single waste types need no
constraints: only pickup intervals and trucks' days that keep them become columns.
"""

import math
from collections.abc import Sequence

from pyomo.core import Binary, ConcreteModel, NonNegativeIntegers, Objective, Var

from medwaste.milp.centers import add_centers
from medwaste.milp.exact.route_columns import TruckDayColumn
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
    scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[TruckDayColumn]
) -> Model:
    """Build the MILP over these pickup intervals and trucks' days. Its objectives are `cost` and `risk`."""
    model = ConcreteModel("exact")
    choose_intervals(model, scenario, intervals)
    _add_routes(model, columns)
    _add_trucks(model, scenario, intervals, columns)
    _add_fleets(model, scenario)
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
        (scenario.cost_per_kg(centers[key]) * kg, variable)
        for (key, _), terms in intake.items()
        for kg, variable in terms
    ]
    cost += [(column.cost, model.drives[at]) for at, column in enumerate(columns)]
    for (key, _), fleet in model.fleet.items():
        cost.append((scenario.vehicles[key].fixed_cost_day * scenario.settings.days, fleet))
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


def _add_routes(model: Model, columns: Sequence[TruckDayColumn]) -> None:
    model.drives = Var(range(len(columns)), domain=Binary, doc="Whether this truck's day is driven")
    carrying = terms_by_key()
    for column, drives in zip(columns, model.drives.values(), strict=True):
        for pickups, center, _ in column.trips:
            for at in pickups:
                carrying[at, center].append((1, drives))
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


def _add_trucks(
    model: Model, scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[TruckDayColumn]
) -> None:
    """Whole numbers of trucks give HiGHS far better things to branch on and to round than columns do."""
    working, most_trips = terms_by_key(), dict[tuple[str, str, int], int]()
    for column, drives in zip(columns, model.drives.values(), strict=True):
        pool = (column.vehicle, column.base, column.day)
        working[pool].append((1, drives))
        most_trips[pool] = max(most_trips.get(pool, 0), len(column.trips))
    model.trucks = Var(
        list(working), domain=NonNegativeIntegers, doc="The trucks of a row that work from a base on a day"
    )
    room = terms_by_key()
    for (key, base, day), trucks in model.trucks.items():
        vehicle = scenario.vehicles[key]
        trucks.setub(min(vehicle.count, len(scenario.facilities)))
        working[key, base, day].append((-1, trucks))
        kg = allowed(scenario.settings.usable(vehicle.capacity_kg)) * most_trips[key, base, day]
        room[vehicle.waste_type, day].append((-kg, trucks))
    add_constraint(
        model,
        "fleet_drives_routes",
        "Each truck's day takes one of its row's count of trucks (rule 5).",
        {key: total(terms) == 0 for key, terms in working.items()},
    )
    for at, interval in enumerate(intervals):
        room[interval.waste_type, interval.day].append((interval.kg, model.interval[at]))
    add_constraint(
        model,
        "trips_carry_pickups",
        "A day's trips can carry its pickups. The columns imply it; HiGHS derives cuts from it.",
        {key: total(terms) <= 0 for key, terms in room.items()},
    )


def has_free_trucks(scenario: Scenario) -> bool:
    """Whether a trip may cost the same on a truck of its own as on one that is already at work."""
    return any(row.max_trips > 1 and not row.fixed_cost_day for row in scenario.vehicles.values())


def _add_fleets(model: Model, scenario: Scenario) -> None:
    """A fleet needs a variable only if it has a price, breaks ties, or shares a count between bases."""
    vehicles, breaks_ties = scenario.vehicles, has_free_trucks(scenario)
    counted = [
        (key, base, day)
        for key, base, day in model.trucks
        if vehicles[key].fixed_cost_day or breaks_ties or (base and math.isfinite(vehicles[key].count))
    ]
    model.fleet = Var(
        list(dict.fromkeys((key, base) for key, base, _ in counted)),
        domain=NonNegativeIntegers,
        bounds=(0, len(scenario.facilities)),
        doc="The trucks of a row that belong to a base",
    )
    add_constraint(
        model,
        "fleet_covers_days",
        "A fleet is at least the trucks that work on any day, at each base if bases are fixed (rule 5).",
        {pool: total([(1, model.trucks[pool]), (-1, model.fleet[pool[:2]])]) <= 0 for pool in counted},
    )
    fleets = terms_by_key()
    for (key, _), fleet in model.fleet.items():
        if math.isfinite(vehicles[key].count):
            fleets[key].append((1, fleet))
    add_constraint(
        model,
        "fleet_within_count",
        "A row's fleets at all its bases are together at most its count (rule 5).",
        {key: total(terms) <= vehicles[key].count for key, terms in fleets.items()},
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
    model: Model, scenario: Scenario, intervals: Sequence[PickupInterval], columns: Sequence[TruckDayColumn]
) -> Plan:
    """The plan that the model's variables hold, without the centers that it need not open and never uses."""
    driven = [column for column, drives in zip(columns, model.drives.values(), strict=True) if drives.value]
    routes = [
        Route(day, vehicle, tuple(intervals[at].facility for at in pickups), center, str(truck), trip, safe)
        for truck, (day, vehicle, _, trips, _, _) in enumerate(driven)
        for trip, (pickups, center, safe) in enumerate(trips, 1)
    ]
    plan = complete_plan(scenario, routes, [key for key, opens in model.opens.items() if opens.value])
    return without_needless_centers(scenario, plan)
