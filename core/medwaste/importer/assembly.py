"""Imported facilities and centers, made into a whole scenario."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.importer.assumed import with_logged
from medwaste.importer.positions.surroundings import main_town, outliers
from medwaste.importer.tables import placeholders
from medwaste.importer.tables.center_figures import with_usual_figures
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.importer.tables.fleet import beyond_a_shift, fleet_assumptions, fleet_table, starter_fleet
from medwaste.importer.tables.residue import residue_assumption, with_autoclave_residue
from medwaste.network.settlements import COARSENESS, CREDIT, settlement_population
from medwaste.network.water.notes import water_notes
from medwaste.network.water.rows import with_water_rows
from medwaste.reading.gis.files import title_of
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table
from medwaste.scenario.invented import MARK, marked
from medwaste.scenario.model import Facility, Scenario, Tables
from medwaste.scenario.usual_figures import MARGIN_PERCENT
from medwaste.scenario.wording import listed, named

MANY_FACILITIES = 2_000
"""Above this a list still imports whole, with the advice to plan one region at a time."""
_WITH_MARGIN = 1 + MARGIN_PERCENT / 100


@dataclass(frozen=True)
class Draft:
    """An imported scenario, with what the user should be told about it.

    The scenario also holds `assumptions` and any `skipped_rows` as tables, as a log of its import.
    """

    scenario: Scenario
    summary: str
    assumptions: tuple[str, ...]
    warnings: tuple[Problem, ...]

    def finished(self) -> Scenario:
        """The scenario to keep: with its legs round water as rows, which would make a preview slow."""
        return with_water_rows(self.scenario)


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
    tables = with_table(tables, "population", _credited(people) if len(people) else None)
    tables = _with_cycle_and_fleet(tables, name or title_of(facilities.selection.listing.source), assumptions)

    tables = with_logged({name: _record_last(table) for name, table in tables.items()}, assumptions)
    if skipped:
        rows = [{"file": fault.table, "row": fault.row, "reason": fault.cause} for fault in skipped]
        tables = with_table(tables, "skipped_rows", pd.DataFrame(rows))
    scenario = build_scenario(tables)
    warnings = list(scenario.warnings)
    if len(scenario.facilities) <= MANY_FACILITIES:
        warnings += map(Problem, water_notes(scenario))
    if len(scenario.facilities) > MANY_FACILITIES:
        advice = (
            "are more than one plan should cover; import a region at a time, by a column's value or by area"
        )
        warnings.append(Problem(f"{len(scenario.facilities):,} facilities {advice}."))
    return Draft(scenario, _summary(scenario), tuple(assumptions), tuple(warnings))


def _record_last(table: pd.DataFrame) -> pd.DataFrame:
    """In a spreadsheet, the record of invented figures should not stand between those that are edited."""
    return table[sorted(table.columns, key=lambda column: column == MARK)]


def _credited(people: pd.DataFrame) -> pd.DataFrame:
    return people.assign(source=[CREDIT] + [""] * (len(people) - 1))


def _table(imported: ImportedTable) -> pd.DataFrame:
    table = imported.table.assign(list_row=imported.table.index)
    lead = ["id", "name", "lat", "lon"]
    return table[lead + [column for column in table.columns if column not in lead]]


def _all_centers(
    facilities: ImportedTable, centers: ImportedTable | None, people: pd.DataFrame, assumptions: list[str]
) -> pd.DataFrame:
    table, given = facilities.table, None if centers is None else _table(centers)
    days = placeholders.CYCLE_DAYS if _limits_days(table, given) else 1  # all may be fetched on one day
    waste = {
        kind: days * _WITH_MARGIN * table[f"{kind}_kg_day"].to_numpy(float)
        for kind in ("hazardous", "non_hazardous")
        if f"{kind}_kg_day" in table
    }
    lacking = placeholders.lacking_technologies(waste, given)
    taken = set(table["id"])
    if given is not None:
        taken |= {*given["id"], *given.get("site", ())}
    proposed = placeholders.proposed_centers(table, people, lacking, taken)
    if lacking:
        why = "No centers were given"
        if given is not None:
            spare = f"{_WITH_MARGIN * placeholders.HEADROOM - 1:.0%}"
            waste_of = "a week's waste in one day" if days > 1 else "the waste"
            why = f"The listed centers lack a technology, or room for {waste_of} and {spare} more"
        assumptions.append(
            f"{why}, so {len(proposed)} placeholders ({', '.join(lacking)}) stand beside central "
            "facilities and beside those with the fewest neighbours. Their places and prices are invented, "
            "and they have no limit of capacity."
            + " The dashboard's checklist can remove those that yours replace."
            * (given is not None)
        )
    parts = [part for part in (given, proposed) if part is not None and len(part)]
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
        open_water="around",
        residue_cost_per_kg_km=placeholders.RESIDUE_COST_PER_KG_KM,
    )
    assumptions.append("The plan is for a week that repeats, and waste arises on all seven days.")
    stored_days = placeholders.CYCLE_DAYS
    if not _limits_days(tables["facilities"], tables["centers"]):
        tables = with_cells(
            tables, "waste_types", "hazardous", max_storage_days=placeholders.MAX_STORAGE_DAYS
        )
        tables = with_table(tables, "waste_types", marked(tables["waste_types"], ["max_storage_days"]))
        stored_days = placeholders.MAX_STORAGE_DAYS
        assumptions.append(
            f"Trucks drive on any day, and hazardous waste is fetched within {stored_days} days (invented)."
        )

    any_truck = pd.DataFrame([{"id": "truck", "waste_type": "hazardous", "capacity_kg": 1}])
    scenario = build_scenario(with_table(tables, "vehicles", any_truck))
    assumptions += [f"{told} The usual shares are invented." for told in residue_assumption(scenario)]
    if tight := [named(place) for place in scenario.facilities.values() if not _has_room_for_margin(place)]:
        assumptions.append(f"There is no safety margin, since the store of {tight[0]} has no room for one.")
    else:
        tables = with_settings(tables, margin_percent=MARGIN_PERCENT)
        assumptions.append(
            f"Plans must fit stores, trucks and centers with {MARGIN_PERCENT}% more waste (invented)."
        )
    invented = tables["settings"]["key"].isin(["residue_cost_per_kg_km", "margin_percent"])
    tables = with_table(tables, "settings", marked(tables["settings"], ["value"], invented))
    strays = _strays(scenario)
    if not (fleet := starter_fleet(scenario, stored_days * _WITH_MARGIN, strays)):
        raise InputError("No facility has any waste; choose another waste column, or a rate above 0.")
    assumptions += fleet_assumptions(fleet)
    if strays:
        tables = _with_own_centers(tables, scenario, strays)
        names = listed([named(scenario.facilities[key]) for key in strays])
        assumptions.append(
            f"Far from the rest, and too far for one shift: {names}. "
            "A placeholder center stands beside each, so that the first solve succeeds. If the position is a "
            "mistake, move the facility or leave it out."
        )
    return with_table(tables, "vehicles", fleet_table(fleet))


def _strays(scenario: Scenario) -> list[str]:
    """The facilities that are far from the rest and beyond a shift. Most are misplaced, and must not size
    the fleet.
    """
    far, beyond = outliers(scenario.positions[: len(scenario.facilities)]), beyond_a_shift(scenario)
    return [key for key, is_far in zip(scenario.facilities, far, strict=True) if is_far and key in beyond]


def _with_own_centers(tables: Tables, scenario: Scenario, ids: list[str]) -> Tables:
    technology = "incineration" if "non_hazardous_kg_day" in tables["facilities"] else "sterilization"
    sites = {scenario.places["facility", key]: [technology] for key in ids}
    taken = {*scenario.facilities, *scenario.centers, *(each.site for each in scenario.centers.values())}
    own = placeholders.centers_beside(tables["facilities"], sites, taken)
    filled, _ = with_usual_figures(with_autoclave_residue(own.assign(status="open")))  # no plan lacks them
    return with_table(tables, "centers", pd.concat([tables["centers"], filled]))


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
