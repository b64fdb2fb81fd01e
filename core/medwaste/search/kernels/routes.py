"""Change routes, and keep the plan's totals true. `truck_days.refresh` then renews their caches."""

from medwaste.compiling import inlined, kernel
from medwaste.search.kernels.basics import added_excess, excess_over
from medwaste.search.kernels.fleet import count_truck
from medwaste.search.kernels.instance import NONE, Instance, Record
from medwaste.search.kernels.state import CENTER_CAPACITY, LATENESS, LOAD, SHIFT, State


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
    """Where a truck starts and ends: its depot or, with none, the center of its last trip."""
    return center_place if vehicle.depot == NONE else vehicle.depot


@inlined
def place_after(instance: Instance, state: State, route: Record, node: Record) -> int:
    """The place to which the truck drives from a node."""
    return instance.centers[route.center].place if node.next == route.head else state.nodes[node.next].place


@inlined
def log_route(state: State, index: int) -> None:
    """Log a route before its first change in a move."""
    if not state.routes[index].logged:
        _save_route(state, index)


@kernel
def _save_route(state: State, index: int) -> None:
    route, nodes, saved = state.routes[index], state.nodes, state.saved_nodes
    state.saved_routes[index] = route
    route.logged = True
    state.logged_routes[state.move.routes] = index
    state.move.routes += 1
    node = route.head
    for _ in range(route.size + 1):
        saved[node] = nodes[node]
        if len(state.segments):
            state.saved_segments[node] = state.segments[node]
        if len(state.roads):
            state.saved_roads[node] = state.roads[node]
        node = nodes[node].next


@inlined
def mark_changed(state: State, index: int) -> None:
    """Log a route whose stops or their kg are about to change."""
    log_route(state, index)
    state.routes[index].changed = state.routes[index].stale = True


@kernel
def update_totals(instance: Instance, state: State, route: Record, sign: float) -> None:
    """Add a route as last measured to the totals (sign 1), or take it out (sign -1)."""
    if route.load == 0:
        return
    vehicle, totals, day = instance.vehicles[route.vehicle], state.totals, state.days[route.day]
    treatment, kg = instance.treatments[route.center, vehicle.waste_type], sign * route.load
    totals.cost += sign * (route.cost + route.road_cost) + kg * treatment.cost_per_kg
    totals.risk += sign * (route.risk + route.road_risk) + kg * treatment.risk_per_kg
    state.centers[route.center].routes += int(sign)
    intake, capacity = state.intake[route.day, route.center], instance.capacities[route.day, route.center]
    state.intake[route.day, route.center] = intake + kg
    state.limits[CENTER_CAPACITY].excess += added_excess(intake, kg, capacity)
    state.limits[LOAD].excess += sign * excess_over(route.load, vehicle.capacity)
    if route.ends_day:
        state.limits[SHIFT].excess += sign * excess_over(route.minutes, vehicle.shift_min)
        state.limits[LATENESS].excess += sign * route.warp
        count_truck(instance, state, route, int(sign))
    if treatment.residue_share > 0:
        state.residue[route.day, route.center] += kg * treatment.residue_share
        day.residue += kg * treatment.residue_share
        day.stale = True


@inlined
def withdraw(instance: Instance, state: State, index: int) -> None:
    """Take a route out of the totals until its `refresh`, so that its center and row may change."""
    route = state.routes[index]
    log_route(state, index)
    update_totals(instance, state, route, -1.0)
    route.load, route.stale = 0.0, True


@inlined
def driving_cost(vehicle: Record, route: Record) -> float:
    """What a measured route costs with this vehicle, apart from wages and the truck itself."""
    km = route.km + route.km_home
    return float(vehicle.cost_per_trip + vehicle.cost_per_km * km + vehicle.cost_per_kg_km * route.kg_km)


@inlined
def measure_leg(instance: Instance, state: State, route: Record, node: Record) -> None:
    leg = instance.legs[node.place, place_after(instance, state, route, node)]
    node.leg_km, node.leg_people = leg.km, leg.people


@inlined
def measure(instance: Instance, state: State, route: Record) -> None:
    """Recompute a route's loads, running sums and risk from its legs."""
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
    route.load, route.km, route.people, route.kg_km = load, km, people, kg_km
    route.risk = vehicle.risk_weight * kg_people


@kernel
def start_route(instance: Instance, state: State, day: int, vehicle: int, center: int) -> int:
    """Begin an empty route, and return its index. No emptied route may still wait for its `refresh`."""
    group = group_of(instance, day, instance.vehicles[vehicle].waste_type)
    first = index = group * instance.routes_per_group
    while state.routes[index].size > 0:
        index += 1
    state.group_sizes[group] = max(state.group_sizes[group], index - first + 1)
    log_route(state, index)
    route = state.routes[index]
    route.day, route.vehicle, route.center = day, vehicle, center
    return index


@kernel
def redirect(instance: Instance, state: State, index: int, center: int) -> None:
    """Send a route to another center, with its stops in the same order. It then needs a `refresh`."""
    route = state.routes[index]
    withdraw(instance, state, index)
    route.center = center
    measure_leg(instance, state, route, state.nodes[state.nodes[route.head].previous])


@kernel
def link(instance: Instance, state: State, visit: int, after: int) -> None:
    """Put a visit behind a node. The route then needs a `refresh`."""
    node, before = state.nodes[visit], state.nodes[after]
    mark_changed(state, before.route)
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
    mark_changed(state, node.route)
    route, before = state.routes[node.route], state.nodes[node.previous]
    before.next = node.next
    state.nodes[node.next].previous = node.previous
    node.route = NONE
    route.size -= 1
    measure_leg(instance, state, route, before)


@kernel
def cut_behind(instance: Instance, state: State, cut: int, listed: int) -> int:
    """Move the stops behind a node to `state.items`, after those `listed`; return the new count."""
    node = state.nodes[cut]
    while node.next != state.routes[node.route].head:
        state.items[listed] = node.next
        unlink(instance, state, node.next)
        listed += 1
    return listed


@kernel
def append_listed(instance: Instance, state: State, after: int, first: int, end: int) -> None:
    """Put `state.items[first:end]` behind a node, in their order."""
    for visit in state.items[first:end]:
        link(instance, state, visit, after)
        after = visit


@kernel
def list_stops(state: State, route: Record) -> int:
    """Write a route's visits to `state.items`, and return how many there are."""
    node = route.head
    for position in range(route.size):
        node = state.nodes[node].next
        state.items[position] = node
    return route.size
