"""Changed copies of a scenario's tables, for the questions that planners ask most."""

import math
from collections.abc import Collection, Iterable

from medwaste.errors import InputError
from medwaste.plan.plan import Plan
from medwaste.reading.names import quoted, suggestion
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.model import Scenario, Tables


def force_center(scenario: Scenario, center: str, status: str) -> Tables:
    """Set a center's status. Forcing it `open` releases any alternative at its site that was forced open."""
    if center not in scenario.centers:
        hint = suggestion(center, scenario.centers) or "."
        raise InputError(f"No center has the id {quoted(center)}{hint}")
    tables = scenario.tables
    if status == "open":
        site = scenario.centers[center].site
        rivals = [c.id for c in scenario.centers.values() if c.site == site and c.status == "open"]
        tables = with_cells(tables, "centers", rivals, status="candidate")
    return with_cells(tables, "centers", [center], status=status)


def keep_centers(scenario: Scenario, plan: Plan) -> Tables:
    """The plan's centers must open and no other may, so that only days and routes are planned again."""
    others = [key for key in scenario.centers if key not in plan.open_centers]
    tables = with_cells(scenario.tables, "centers", others, status="closed")
    return with_cells(tables, "centers", plan.open_centers, status="open")


def with_margin(tables: Tables, percent: float) -> Tables:
    """Set the safety margin: plans must still fit with `percent` more waste."""
    if not 0 <= percent < math.inf:
        raise InputError("A safety margin must be 0% or more.")
    return with_settings(tables, margin_percent=f"{percent:.12g}")


def scale_cells(
    tables: Tables,
    table: str,
    columns: Iterable[str],
    factor: float,
    rows: Collection[str] | None = None,
    *,
    key: str = "id",
    whole: bool = False,
) -> Tables:
    """Multiply the filled cells of `columns`, in the `rows` named by `key` or in all. Empty cells stay."""

    def scaled(cell: str) -> str:
        value = float(cell) * factor
        return str(int(value + 0.5)) if whole else f"{value:.12g}"

    if table not in tables:
        return tables
    frame = tables[table].copy()
    for column in frame.columns.intersection(list(columns)):
        chosen = frame[column] != ""
        if rows is not None:
            chosen &= frame[key].isin(rows)
        frame.loc[chosen, column] = [scaled(cell) for cell in frame.loc[chosen, column]]
    return with_table(tables, table, frame)


def scale_waste(scenario: Scenario, factor: float, facilities: Collection[str] | None = None) -> Tables:
    """Multiply all waste, the days given in `daily_waste` included."""
    rates = [f"{waste_type}_kg_day" for waste_type in scenario.waste_types]
    tables = scale_cells(scenario.tables, "facilities", rates, factor, facilities)
    return scale_cells(tables, "daily_waste", ["kg"], factor, facilities, key="facility")


def scale_storage(scenario: Scenario, factor: float, facilities: Collection[str] | None = None) -> Tables:
    """Multiply every store: the shared one, and each waste type's own."""
    stores = ["storage_kg", *(f"{waste_type}_storage_kg" for waste_type in scenario.waste_types)]
    return scale_cells(scenario.tables, "facilities", stores, factor, facilities)
