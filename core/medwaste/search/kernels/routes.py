"""Change routes, and keep their caches and the plan's totals true."""

import math

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.duration import drive, join, passing, serving
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.state import CENTER_CAPACITY, LOAD, SHIFT, State


@inlined
def group_of(instance: Instance, day: int, waste_type: int) -> int:
    """The number of the group of routes that have this day and waste type."""
    return day * instance.waste_types + waste_type


@inlined
def routes_of(instance: Instance, state: State, group: int) -> range:
    """The group's routes, empty ones among them."""
    first = group * instance.routes_per_group
    return range(first, first + state.group_sizes[group])


@inlined
def base_of(vehicle: Record, center_place: int) -> int:
    """Where a truck starts and ends: its depot or, with none, its route's center."""
    return center_place if vehicle.depot == NONE else vehicle.depot


@inlined
def place_after(instance: Instance, state: State, route: Record, node: Record) -> int:
    """The place to which the truck drives from a node."""
    return instance.centers[route.center].place if node.next == route.head else state.nodes[node.next].place


@kernel
def log_route(state: State, index: int) -> None:
    """Log a route before its first change in a move."""
    route, nodes, saved = state.routes[index], state.nodes, state.saved_nodes
    if route.logged:
        return
    state.saved_routes[index] = route
    route.logged = True
    state.logged_routes[state.move.routes] = index
    state.move.routes += 1
    node = route.head
    for _ in range(route.size + 1):
        saved[node] = nodes[node]
        node = nodes[node].next


@kernel
def update_totals(instance: Instance, state: State, route: Record, sign: float) -> None:
    """Add a route as last measured to the totals (sign 1), or take it out (sign -1)."""
    if route.load == 0:
        return
    vehicle, totals, day = instance.vehicles[route.vehicle], state.totals, state.days[route.day]
    treatment, kg = instance.treatments[route.center, vehicle.waste_type], sign * route.load
    totals.cost += sign * route.cost + kg * treatment.cost_per_kg
    totals.risk += sign * route.risk + kg * treatment.risk_per_kg
    state.trips[route.day, route.vehicle] += int(sign)
    state.centers[route.center].routes += int(sign)
    intake, capacity = state.intake[route.day, route.center], instance.centers[route.center].capacity
    state.intake[route.day, route.center] = intake + kg
    state.limits[CENTER_CAPACITY].excess += added_excess(intake, kg, capacity)
    state.limits[LOAD].excess += sign * excess_over(route.load, vehicle.capacity)
    state.limits[SHIFT].excess += sign * excess_over(route.minutes, vehicle.shift_min)
    if treatment.residue_share > 0:
        state.residue[route.day, route.center] += kg * treatment.residue_share
        day.residue += kg * treatment.residue_share
        day.stale = True


@inlined
def measure_leg(instance: Instance, state: State, route: Record, node: Record) -> None:
    leg = instance.legs[node.place, place_after(instance, state, route, node)]
    node.leg_km, node.leg_people = leg.km, leg.people


@kernel
def measure(instance: Instance, state: State, route: Record) -> None:
    """Recompute a route's loads, running sums, cost and risk from its legs."""
    nodes, vehicle = state.nodes, instance.vehicles[route.vehicle]
    load = km = people = kg_km = kg_people = 0.0
    node = nodes[route.head]
    for _ in range(route.size + 1):
        load += node.kg
        km += node.leg_km
        people += node.leg_people
        kg_km += load * node.leg_km
        kg_people += load * node.leg_people
        node.load, node.km_done, node.people_done = load, km, people
        node = nodes[node.next]
    km_home = instance.legs[instance.centers[route.center].place, nodes[route.head].place].km
    route.load, route.km, route.people = load, km, people
    route.cost = vehicle.cost_per_trip + vehicle.cost_per_km * (km + km_home) + vehicle.cost_per_kg_km * kg_km
    route.risk = vehicle.risk_weight * kg_people
    route.minutes = _duration(instance, state, route) if vehicle.shift_min < math.inf else 0.0


@kernel
def _duration(instance: Instance, state: State, route: Record) -> float:
    """A route is a ring, so its minutes may be counted from its center."""
    nodes, center = state.nodes, instance.centers[route.center].place
    node = nodes[route.head]
    duration = drive(instance, center, node.place)
    for _ in range(route.size):
        node = nodes[node.next]
        duration = join(instance, duration, serving(instance, node.place))
    return join(instance, duration, passing(center)).minutes


@kernel
def refresh(instance: Instance, state: State, route: Record) -> None:
    """Bring a route up to date after its stops changed: the paper's repairs R1 and R2."""
    update_totals(instance, state, route, -1.0)
    measure(instance, state, route)
    update_totals(instance, state, route, 1.0)


@kernel
def start_route(instance: Instance, state: State, day: int, vehicle: int, center: int) -> int:
    """Begin an empty route, and return its head."""
    group = group_of(instance, day, instance.vehicles[vehicle].waste_type)
    first = index = group * instance.routes_per_group
    while state.routes[index].size > 0:
        index += 1
    state.group_sizes[group] = max(state.group_sizes[group], index - first + 1)
    log_route(state, index)
    route = state.routes[index]
    route.day, route.vehicle, route.center = day, vehicle, center
    state.nodes[route.head].place = base_of(instance.vehicles[vehicle], instance.centers[center].place)
    return route.head


@kernel
def link(instance: Instance, state: State, visit: int, after: int) -> None:
    """Put a visit behind a node. The route then needs a `refresh`."""
    node, before = state.nodes[visit], state.nodes[after]
    log_route(state, before.route)
    route = state.routes[before.route]
    node.route, node.previous, node.next = before.route, after, before.next
    state.nodes[before.next].previous = visit
    before.next = visit
    route.size += 1
    measure_leg(instance, state, route, before)
    measure_leg(instance, state, route, node)


@kernel
def unlink(instance: Instance, state: State, visit: int) -> None:
    """Take a visit off its route. The route then needs a `refresh`."""
    node = state.nodes[visit]
    log_route(state, node.route)
    route, before = state.routes[node.route], state.nodes[node.previous]
    before.next = node.next
    state.nodes[node.next].previous = node.previous
    node.route = NONE
    route.size -= 1
    measure_leg(instance, state, route, before)


@kernel
def list_stops(state: State, route: Record) -> int:
    """Write a route's visits to `state.items`, and return how many there are."""
    node = route.head
    for position in range(route.size):
        node = state.nodes[node].next
        state.items[position] = node
    return route.size
