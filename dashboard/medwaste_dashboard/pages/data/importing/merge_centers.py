"""Imported centers, put into a scenario that has some already."""

from itertools import count
from typing import Literal, NamedTuple

import pandas as pd

from medwaste.errors import InputError
from medwaste.importer.assumed import with_logged
from medwaste.importer.tables.center_figures import FILLED_COLUMNS, with_usual_figures
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.importer.tables.residue import residue_assumption, with_autoclave_residue
from medwaste.plan.feasibility.route_bounds import centers_for
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table, without_orphans
from medwaste.scenario.invented import proposed
from medwaste.scenario.model import DISPOSAL, Scenario
from medwaste.scenario.wording import counted, spoken

Replacing = Literal["nothing", "placeholders", "all"]

_SPOT = ["lat", "lon", "technology"]


class Addition(NamedTuple):
    """A scenario with imported centers, and what the planner should know before accepting it.

    `added` are ids in `scenario`. `unserved` are waste types that no center would take.
    """

    scenario: Scenario
    added: tuple[str, ...]
    removed: int
    notes: tuple[str, ...]
    unserved: tuple[str, ...]
    lacks_landfill: bool


def with_centers(scenario: Scenario, imported: ImportedTable, replacing: Replacing) -> Addition:
    """Adds the imported centers, after removing the old ones that `replacing` names."""
    old = scenario.tables["centers"]
    # Left empty, a figure that the old centers have would make the new ones look faster and cleaner.
    in_use = [column for column in FILLED_COLUMNS if column in old and old[column].ne("").any()]
    new, figures = with_usual_figures(imported.table, in_use)
    notes = []
    if _follows_import_rule(scenario):
        new = with_autoclave_residue(new)
    stays = {"nothing": old["id"].notna(), "placeholders": ~proposed(old), "all": old["id"].isna()}[replacing]
    if replacing == "placeholders" and not (_landfills(old[stays]).any() or _landfills(new).any()):
        stays = stays | _landfills(old)
        if _landfills(old).any():
            notes.append("The proposed landfills stay, since the list has none to take the residue.")
    kept = old[stays]
    # Legs go with their centers first, or a new center would inherit those of an old one with its id.
    tables = without_orphans(with_table(scenario.tables, "centers", kept))

    spots = {(*scenario.centers[key].position[::-1], scenario.centers[key].technology) for key in kept["id"]}
    if known := [row for row, *spot in imported.table[_SPOT].itertuples() if tuple(spot) in spots]:
        new = new.drop(index=known)
        notes.append(f"Left out, since the scenario has them already: {counted(len(known), 'center')}.")
    if new.empty and not (known and len(kept) < len(old)):
        raise InputError("The list has no usable center that the scenario lacks.")

    taken = {*scenario.facilities, *scenario.depots, *kept["id"], *kept.get("site", ())} - {""}
    names = [column for column in ("id", "site") if column in new]
    if renamed := _free_names(set(new[names].to_numpy().ravel()), taken):
        new[names] = new[names].replace(renamed)
        was, now = min(renamed.items())
        notes.append(f"Ids that were taken get a number: {was} is now {now}.")

    tables = with_table(tables, "centers", pd.concat([kept, new]))
    residue = residue_assumption(build_scenario(tables))
    after = build_scenario(with_logged(tables, [*imported.assumptions, *figures]) if len(new) else tables)
    unserved = [
        spoken(kind)
        for kind in after.waste_types
        if any(any(facility.waste[kind]) for facility in after.facilities.values())
        and not centers_for(after, kind)
    ]
    usable = [center for center in after.centers.values() if center.status != "closed"]
    lacks_landfill = all(center.technology != DISPOSAL for center in usable) and any(
        treatment.residue_share for center in usable for treatment in center.accepts.values()
    )
    removed = len(old) - len(kept)
    return Addition(after, tuple(new["id"]), removed, (*residue, *notes), tuple(unserved), lacks_landfill)


def _follows_import_rule(scenario: Scenario) -> bool:
    """Whether new autoclaves get the importer's residue share, rather than their technology's."""
    centers = scenario.tables["centers"]
    shares = centers.reindex(columns=["residue_share"], fill_value="")["residue_share"]
    takes_the_technologys = ((centers["technology"] == "sterilization") & (shares == "")).any()
    return not len(scenario.tables.get("technologies", ())) and not takes_the_technologys


def _landfills(centers: pd.DataFrame) -> "pd.Series[bool]":
    is_closed = centers.reindex(columns=["status"])["status"].eq("closed")
    return (centers["technology"] == DISPOSAL) & ~is_closed


def _free_names(wanted: set[str], taken: set[str]) -> dict[str, str]:
    used = wanted | taken
    return {
        name: next(free for number in count(2) if (free := f"{name}-{number}") not in used)
        for name in wanted & taken
    }
