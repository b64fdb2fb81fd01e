"""What is said of a plan when its point is pointed at."""

from medwaste.analysis.wording import money
from medwaste.plan.front import Front
from medwaste.plan.yearly import co2_tonnes_per_year, cycles_per_year
from medwaste.scenario.wording import amount, counted, named

_MOST_NAMED = 8


def plan_tip(front: Front, number: int) -> list[str]:
    """Lines of plain text: its cost, its trucks and its centers."""
    priced, scenario = front[number - 1], front.scenario
    names = [named(scenario.centers[key]) for key in priced.plan.open_centers]
    if (count := len(names)) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"and {count - _MOST_NAMED + 1} more"]
    co2 = co2_tonnes_per_year(scenario, priced)
    return [
        f"{money(priced.cost * cycles_per_year(scenario), scenario.settings.currency)} a year",
        counted(priced.trucks, "truck") + ("" if co2 is None else f", {amount(co2)} t of CO2 a year"),
        f"Opens {counted(count, 'center')}: {', '.join(names)}",
    ]
