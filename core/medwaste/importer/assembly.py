"""Imported facilities and centers, made into a whole scenario."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.importer.positions.surroundings import main_town
from medwaste.importer.tables import placeholders
from medwaste.importer.tables.center_figures import with_usual_figures
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.importer.tables.fleet import fleet_assumptions, starter_fleet
from medwaste.importer.tables.residue import residue_assumption, with_autoclave_residue
from medwaste.network.settlements import COARSENESS, CREDIT, settlement_population
from medwaste.reading.sources import stem
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.model import Facility, Scenario, Tables
from medwaste.scenario.usual_figures import MARGIN_PERCENT

MANY_FACILITIES = 2_000
"""Above this a list still imports whole, with the advice to plan one region at a time."""
_WITH_MARGIN = 1 + MARGIN_PERCENT / 100


@dataclass(frozen=True)
class Draft:
    """An imported scenario, with what the user should be told about it.

    The scenario also holds `assumptions` and any `skipped_rows` as tables, so that they travel with it.
    """

    scenario: Scenario
    summary: str
    assumptions: tuple[str, ...]
    warnings: tuple[Problem, ...]


def assemble(
    facilities: ImportedTable,
    centers: ImportedTable | None = None,
    *,
    name: str | None = None,
    skip_bad_rows: bool = False,
    population: bool = True,
) -> Draft:
    """Make a whole scenario from imported tables, with placeholders for what they lack.

    Raises `InputError` with the rows that cannot be used, unless `skip_bad_rows`.
    """
    lists = [facilities] if centers is None else [facilities, centers]
    skipped = tuple(fault for imported in lists for fault in imported.selection.faults)
    for imported in lists:
        if not len(imported.table):
            source = imported.selection.listing.source
            raise InputError([Problem("none of its rows can be used", source)])
    if skipped and not skip_bad_rows:
        raise InputError(skipped)
    assumptions = [assumption for imported in lists for assumption in imported.assumptions]

    places = pd.concat([imported.table[["lon", "lat"]] for imported in lists]).to_numpy(float)
    people = settlement_population(places if population else places[:0])
    assumptions.append(
        f"{COARSENESS} {CREDIT}"
        if len(people)
        else "There is no population table, so risk is only kg times km."
    )
    tables = with_table({}, "facilities", _table(facilities))
    tables = with_table(tables, "centers", _all_centers(facilities, centers, people, assumptions))
    tables = with_table(tables, "population", people if len(people) else None)
    tables = _with_cycle_and_fleet(tables, name or stem(facilities.selection.listing.source), assumptions)

    tables = with_table(tables, "assumptions", pd.DataFrame({"assumption": assumptions}))
    if skipped:
        rows = [{"file": fault.table, "row": fault.row, "reason": fault.cause} for fault in skipped]
        tables = with_table(tables, "skipped_rows", pd.DataFrame(rows))
    scenario = build_scenario(tables)
    warnings = list(scenario.warnings)
    if len(scenario.facilities) > MANY_FACILITIES:
        advice = (
            "are more than one plan should cover; import a region at a time, by a column's value or by area"
        )
        warnings.append(Problem(f"{len(scenario.facilities):,} facilities {advice}."))
    return Draft(scenario, _summary(scenario), tuple(assumptions), tuple(warnings))


def _table(imported: ImportedTable) -> pd.DataFrame:
    table = imported.table.assign(list_row=imported.table.index)
    lead = ["id", "name", "lat", "lon"]
    return table[lead + [column for column in table.columns if column not in lead]]


def _all_centers(
    facilities: ImportedTable, centers: ImportedTable | None, people: pd.DataFrame, assumptions: list[str]
) -> pd.DataFrame:
    table, listed = facilities.table, None if centers is None else _table(centers)
    days = placeholders.CYCLE_DAYS if _limits_days(table, listed) else 1  # all may be fetched on one day
    waste = {
        kind: days * _WITH_MARGIN * table[f"{kind}_kg_day"].to_numpy(float)
        for kind in ("hazardous", "non_hazardous")
        if f"{kind}_kg_day" in table
    }
    lacking = placeholders.lacking_technologies(waste, listed)
    taken = set(table["id"])
    if listed is not None:
        taken |= {*listed["id"], *listed.get("site", ())}
    proposed = pd.DataFrame(placeholders.proposed_centers(table, people, lacking, taken))
    if lacking:
        why = "No centers were given" if listed is None else "The listed centers lack a technology, or room"
        assumptions.append(
            f"{why}, so {len(proposed)} placeholders ({', '.join(lacking)}) stand beside central "
            "facilities and beside those with the fewest neighbours. Their places and prices are invented, "
            "and they have no limit of capacity."
        )
    parts = [part for part in (listed, proposed) if part is not None and len(part)]
    filled, told = with_usual_figures(with_autoclave_residue(pd.concat(parts)))
    assumptions += told
    return filled


def _limits_days(facilities: pd.DataFrame, centers: pd.DataFrame | None) -> bool:
    """Whether the lists say when or how often waste is fetched, which an invented limit might contradict."""
    has_gate_days = centers is not None and "open_days" in centers
    return "pickup_days" in facilities or "max_visits" in facilities or has_gate_days


def _with_cycle_and_fleet(tables: Tables, name: str, assumptions: list[str]) -> Tables:
    tables = with_settings(
        tables,
        name=name,
        days=placeholders.CYCLE_DAYS,
        cycle="repeat",
        truck_bases="fixed",
        residue_cost_per_kg_km=placeholders.RESIDUE_COST_PER_KG_KM,
    )
    assumptions.append("The plan is for a week that repeats, and waste arises on all seven days.")
    stored_days = placeholders.CYCLE_DAYS
    if not _limits_days(tables["facilities"], tables["centers"]):
        tables = with_cells(
            tables, "waste_types", "hazardous", max_storage_days=placeholders.MAX_STORAGE_DAYS
        )
        stored_days = placeholders.MAX_STORAGE_DAYS
        assumptions.append(
            f"Trucks drive on any day, and hazardous waste is fetched within {stored_days} days (invented)."
        )

    any_truck = pd.DataFrame([{"id": "truck", "waste_type": "hazardous", "capacity_kg": 1}])
    scenario = build_scenario(with_table(tables, "vehicles", any_truck))
    assumptions += [f"{told} The usual shares are invented." for told in residue_assumption(scenario)]
    if tight := [key for key, place in scenario.facilities.items() if not _has_room_for_margin(place)]:
        assumptions.append(f"There is no safety margin, since the store of {tight[0]} has no room for one.")
    else:
        tables = with_settings(tables, margin_percent=MARGIN_PERCENT)
        assumptions.append(
            f"Plans must fit stores, trucks and centers with {MARGIN_PERCENT}% more waste (invented)."
        )
    if not (fleet := starter_fleet(scenario, stored_days * _WITH_MARGIN)):
        raise InputError("No facility has any waste; choose another waste column, or a rate above 0.")
    assumptions += fleet_assumptions(fleet)
    return with_table(tables, "vehicles", pd.DataFrame(fleet))


def _has_room_for_margin(facility: Facility) -> bool:
    """Whether the store holds the waste between two visits and the margin, at its most frequent visits."""
    week, days = placeholders.CYCLE_DAYS, sorted(facility.pickup_days)
    most = int(min(max(facility.max_visits, 1), len(days)))
    wait = min(
        max(later - day for day, later in pairwise([*visits, visits[0] + week]))
        for visits in combinations(days, most)
    )
    stock = {kind: _WITH_MARGIN * wait * daily[0] for kind, daily in facility.waste.items()}
    fits_each = all(kg <= facility.type_storage_kg[kind] for kind, kg in stock.items())
    return fits_each and sum(stock.values()) <= facility.storage_kg


def _summary(scenario: Scenario) -> str:
    count = len(scenario.facilities)
    kg = sum(days[0] for facility in scenario.facilities.values() for days in facility.waste.values())
    possible = sum(center.status != "closed" for center in scenario.centers.values())
    town = main_town(scenario.positions[:count])
    where = f"The largest town near them is {town}." if town else "They are far from any settlement."
    return (
        f"{count:,} facilit{'y' if count == 1 else 'ies'} with {kg:,.0f} kg of waste a day, and "
        f"{possible:,} possible centers. {where}"
    )
