"""What an import would give: its map, its rows, its assumptions, its warnings and what it leaves out."""

import re
from collections.abc import Sequence

import pandas as pd
import streamlit as st

from medwaste.analysis.wording import capitalised
from medwaste.errors import InputError, Problem
from medwaste.importer.assembly import Draft
from medwaste.importer.lists.listing import Listing
from medwaste.importer.positions.surroundings import outliers
from medwaste.importer.rows.filters import BoxFilter, Circle
from medwaste.importer.rows.selection import AmountWarning
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.scenario.approximate import approximate_places, bases
from medwaste.scenario.invented import proposed
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import columns, messages, palette
from medwaste_dashboard.components.maps.approximate import approximate_halo, approximate_key, approximate_tip
from medwaste_dashboard.components.maps.features import Key, Layer, disc, dot, line, pin
from medwaste_dashboard.pages.data.importing.merge_centers import Addition

_MOST_DRAWN = 10_000
_MOST_PINS = 150
_MOST_SHOWN = 5_000
_HEIGHT = 260
MAP_HEIGHT = 360
_HEADINGS = {
    "id": "Id",
    "name": "Name",
    "beds": "Beds",
    "hazardous_kg_day": "Hazardous kg/day",
    "non_hazardous_kg_day": "Non-hazardous kg/day",
    "waste_from": "Waste from",
    "technology": "Technology",
    "capacity_kg_day": "Capacity kg/day",
    "fixed_cost_day": "Fixed cost (per day)",
    "cost_per_kg": "Processing cost (per kg)",
    "residue_share": "Residue share",
    "address": "Address",
    "opens": "Opens",
    "closes": "Closes",
    "status": "Status",
    "lat": "Latitude",
    "lon": "Longitude",
    "approximate": "Approximate position",
}


def layers(facilities: ImportedTable, draft: Draft | None, area: Circle | BoxFilter | None) -> list[Layer]:
    """The map of a new scenario: the chosen area, its facilities and its centers."""
    drawn = [_area(area), _facility_layer(facilities)]
    if draft:
        centers = draft.scenario.tables["centers"]
        drawn.append(_center_layer(draft.scenario, set(centers["id"][proposed(centers)]), "Proposed site"))
    return drawn


def _area(area: Circle | BoxFilter | None) -> Layer:
    if area is None:
        return Layer([])
    if isinstance(area, Circle):
        return Layer([disc((area.lon, area.lat), area.km, palette.ACCENT, opacity=0.12)])
    south, west, north, east = area
    return Layer(
        [line([(west, south), (east, south), (east, north), (west, north), (west, south)], palette.ACCENT)]
    )


def _facility_layer(facilities: ImportedTable) -> Layer:
    """The facilities as dots. Of a very long list, those with a warning and an even sample of the rest."""
    table = facilities.table
    warnings = {note.row: note.cause for note in facilities.selection.notes if note.row in table.index}
    usual = table.drop(index=list(warnings)).iloc[:: len(table) // _MOST_DRAWN + 1]
    size = 3.8 if len(table) <= 300 else 2.4
    features = []
    for rows, colour in ((usual, palette.SLATE), (table.loc[list(warnings)], palette.VERMILION)):
        for number, row, basis in zip(rows.index, rows.to_dict("records"), bases(rows), strict=True):
            tip = [row["name"] or row["id"], f"Row {number}: {amount(row['hazardous_kg_day'])} kg/day"]
            tip += approximate_tip(basis) + ([warnings[number]] if number in warnings else [])
            radius = 7 if number in warnings else size
            features.append(dot((row["lon"], row["lat"]), colour, size=radius, hollow=bool(basis), tip=tip))
    flagged = [Key("Check its position", palette.VERMILION, "dot")] * bool(warnings)
    return Layer(features, [Key("Facility", palette.SLATE, "dot"), *approximate_key(features), *flagged])


def addition_layers(addition: Addition) -> list[Layer]:
    """The map of a scenario with added centers, on which the earlier ones are faint."""
    scenario = addition.scenario
    dots = [
        dot(each.position, palette.SLATE, size=2.4, tip=[each.name]) for each in scenario.facilities.values()
    ]
    earlier = set(scenario.centers) - set(addition.added)
    return [
        Layer(dots, [Key("Facility", palette.SLATE, "dot")]),
        _center_layer(scenario, earlier, "Earlier center"),
    ]


def _center_layer(scenario: Scenario, faint: set[str], faint_label: str) -> Layer:
    features, legend = [], {}
    centers = [center for center in scenario.centers.values() if center.status != "closed"]
    approximate = approximate_places(scenario.tables)
    for center in centers:
        tip = [
            center.name,
            labels.words(center.technology),
            *approximate_tip(approximate.get(("center", center.id))),
        ]
        colour, words = palette.technology_colour(center.technology), labels.words(center.technology)
        if center.id in faint:
            key = Key(faint_label, palette.GREY, "pin faint")
            features.append(pin(center.position, key.colour, style="faint", tip=[center.name]))
        elif len(centers) > _MOST_PINS:
            key = Key(words, colour, "dot")
            features.append(dot(center.position, colour, size=5, tip=tip))
        else:
            key = Key(words, colour, "pin", words[0])
            features += approximate_halo(center.position, ("center", center.id) in approximate)
            features.append(pin(center.position, colour, key.letter, tip=tip))
        legend[key] = key
    return Layer(features, [*legend, *approximate_key(features)])


def details(lists: Sequence[ImportedTable], draft: Draft) -> None:
    """Draws the tabs under the map: notes, assumptions, the tables and the file."""
    notes = [note for imported in lists for note in imported.selection.notes] + list(draft.warnings)
    notes = [note for note in notes if not isinstance(note, AmountWarning)]  # those are above the map
    notes.sort(key=lambda note: note.row is not None)
    titles = [f"Notes ({len(notes)})", f"Assumptions ({len(draft.assumptions)})", "Facilities", "Centers"]
    noted, assumed, facilities, centers, as_saved = st.tabs([*titles, "The file"], key="import-details")
    with noted:
        messages.bullets(plain(note, with_file=len(lists) > 1) for note in notes)
        if not notes:
            st.caption("There are no further notes.")
    with assumed:
        messages.bullets(draft.assumptions)
    with facilities:
        _table(lists[0].table)
    with centers:
        _table(draft.scenario.tables["centers"], numbered=False)
    with as_saved:
        for imported in lists:
            file_rows(imported.selection.listing)


def file_rows(listing: Listing) -> None:
    """The list as it was read, under its own headers."""
    st.dataframe(listing.frame.iloc[:_MOST_SHOWN].rename_axis("Row"), height=_HEIGHT)


def _table(table: pd.DataFrame, *, numbered: bool = True) -> None:
    shown = table[[column for column in _HEADINGS if column in table]].rename(columns=_HEADINGS)
    narrow = {"Name": st.column_config.TextColumn(width="medium")}
    st.dataframe(
        shown.rename_axis("Row"),
        height=columns.height(len(shown), _HEIGHT),
        hide_index=not numbered,
        column_config=narrow,
        placeholder="",
    )


def warn_of_strays(facilities: ImportedTable) -> None:
    """Warns of facilities far from the rest, whose routes would outweigh all others in every plan."""
    if strays := int(outliers(facilities.selection.positions).sum()):
        st.warning(
            f"{counted(strays, 'facility lies', 'facilities lie')} far from the rest: see **Notes**, under "
            "the map. If that is a mistake, keep only an area in step 2, or put it right afterwards under "
            "**Checklist**.",
            icon=":material/wrong_location:",
        )


def warn_of_amounts(lists: Sequence[ImportedTable]) -> None:
    """Shows what may make the amounts wrong, above the button that accepts them."""
    warnings = [
        note for imported in lists for note in imported.selection.notes if isinstance(note, AmountWarning)
    ]
    if warnings:
        lines = [escape.markdown(f"{plain(warning, with_file=len(lists) > 1)}.") for warning in warnings]
        st.warning("\n\n".join(lines), icon=":material/help:")


def added_centers(addition: Addition) -> None:
    """Draws the table of the centers that would be added."""
    centers = addition.scenario.tables["centers"]
    _table(centers[centers["id"].isin(addition.added)], numbered=False)


def agrees_to_skip(lists: Sequence[ImportedTable]) -> bool:
    """Shows the rows that cannot be used, and asks whether to go on without them."""
    faults = [fault for imported in lists for fault in imported.selection.faults]
    if not faults:
        return True
    count = counted(len(faults), "row")
    files = escape.markdown(" and ".join(dict.fromkeys(str(fault.table) for fault in faults)))
    with st.expander(
        f"{count} of {files} cannot be used", icon=":material/warning:", expanded=len(faults) <= 3
    ):
        rows = [
            {"File": fault.table, "Row": fault.row, "Reason": for_the_page(fault.cause)} for fault in faults
        ]
        st.dataframe(pd.DataFrame(rows), hide_index=True, height=columns.height(len(rows), _HEIGHT))
    return st.checkbox(f"Go on without {count}")


def refusal(error: InputError) -> None:
    """Draws why the list cannot be imported."""
    messages.error("\n".join(map(plain, error.problems)))


def for_the_page(cause: str) -> str:
    """Without the options of the command line, which messages give in brackets."""
    cause = re.sub(r" \(--(waste-unit|allow-huge)[^()]*\)", " in step 3", cause)
    return re.sub(r" \((--|medwaste )[^()]*\)", "", cause)


def plain(problem: Problem, *, with_file: bool = True) -> str:
    """A problem as a sentence, without its hints for the command line."""
    cause = for_the_page(problem.cause)
    if with_file and problem.table:
        return str(Problem(cause, problem.table, problem.row, problem.column))
    return capitalised(str(Problem(cause, None, problem.row, problem.column)))
