"""Plain location-routing: the whole cycle's waste, collected in one period."""

from medwaste.analysis.what_if.changes import scale_cells
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.canonical import cell_text


def as_one_period(scenario: Scenario) -> Scenario:
    """One day that stands for the cycle, so costs and risk compare with the periodic model's.

    It has the cycle's waste, fixed costs, center capacities and trucks' days, and no limit on storage or
    visits. Trucks keep their size, so a facility's waste of a whole cycle must fit into one.
    """
    days, tables = scenario.settings.days, with_table(scenario.tables, "daily_waste", None)
    facilities = tables["facilities"].copy()
    for waste_type in scenario.waste_types:
        totals = [sum(facility.waste[waste_type]) for facility in scenario.facilities.values()]
        facilities[f"{waste_type}_kg_day"] = [cell_text(kg) for kg in totals]
    limits = ["pickup_days", "min_visits", "max_visits", "storage_kg"]
    limits += [f"{key}_storage_kg" for key in scenario.waste_types]
    tables = with_table(tables, "facilities", facilities)
    tables = with_cells(tables, "facilities", None, **dict.fromkeys(limits))
    tables = scale_cells(tables, "centers", ["fixed_cost_day"], days)
    intake_days = {
        key: days if center.is_disposal else sum(map(center.is_open_on, scenario.days))
        for key, center in scenario.centers.items()
    }
    for count in set(intake_days.values()):
        rows = [key for key, own in intake_days.items() if own == count]
        tables = scale_cells(tables, "centers", ["capacity_kg_day"], count, rows)
    tables = with_cells(tables, "centers", None, open_days=None)
    tables = scale_cells(tables, "vehicles", ["count"], days, whole=True)
    return build_scenario(with_settings(tables, days=1, cycle="empty", pickup_days=None))
