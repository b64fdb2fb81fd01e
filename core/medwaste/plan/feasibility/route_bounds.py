"""Which centers and trucks a plan could use."""

from medwaste.plan.cache import scenario_cache
from medwaste.scenario.model import Center, Scenario, Vehicle


def openable_centers(scenario: Scenario) -> list[Center]:
    """The centers that are not closed, and not on a site where another center must open."""
    taken = {center.site for center in scenario.centers.values() if center.status == "open"}
    return [
        center
        for center in scenario.centers.values()
        if center.status == "open" or (center.status == "candidate" and center.site not in taken)
    ]


def centers_for(scenario: Scenario, waste_type: str) -> list[Center]:
    """The openable centers that can take any of this waste."""
    return [
        center
        for center in openable_centers(scenario)
        if waste_type in center.accepts and center.capacity_kg_day
    ]


def unloading_days(scenario: Scenario, waste_type: str) -> frozenset[int]:
    """The days on which a center that can take this waste is open.

    Having no such center is a cause of its own, and rules out no day.
    """
    known: dict[object, frozenset[int]] = scenario_cache(scenario, "unloading days")
    if waste_type not in known:
        centers = centers_for(scenario, waste_type)
        known[waste_type] = frozenset(
            day for day in scenario.days if not centers or any(center.is_open_on(day) for center in centers)
        )
    return known[waste_type]


def vehicles_for(scenario: Scenario, waste_type: str) -> list[Vehicle]:
    """The rows that carry this waste and have a truck."""
    return [each for each in scenario.vehicles.values() if each.waste_type == waste_type and each.count]
