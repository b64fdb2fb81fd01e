"""Import centers: a list of plants or landfills goes into the current scenario, after a preview."""

import streamlit as st

from medwaste.errors import InputError
from medwaste.importer.rows.selection import AmountWarning
from medwaste.importer.tables.centers import ALL_CANDIDATES
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.network.water.rows import with_water_rows
from medwaste.scenario.invented import proposed
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted, listed
from medwaste_dashboard import escape
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.components.maps.towns import towns_in
from medwaste_dashboard.components.maps.view import show_layers
from medwaste_dashboard.pages.data.importing import preview, steps, towns, uploads
from medwaste_dashboard.pages.data.importing.merge_centers import Addition, Replacing, with_centers
from medwaste_dashboard.state import session

_SLOT = "more-centers"
_REPLACING: dict[Replacing, str] = {
    "placeholders": "Replace the proposed sites",
    "nothing": "Keep them all",
    "all": "Replace them all",
}


def show() -> None:
    scenario = session.require_scenario()
    if scenario.planar:
        st.write("A list needs lat and lon, and this scenario is planar. Paste its centers under **Tables**.")
        return
    left, right = st.columns([5, 7], gap="medium")
    try:
        with left, number_field.refusing():
            form = steps.center_form(_SLOT)
            if form is None:
                st.write(
                    "Add real plants or landfills to this scenario. Each row needs a position or a town; its "
                    "name, technology, capacity and prices are used if they are there. You see a map first."
                )
                return
        with right:
            replacing = _replacing(scenario)
            imported = form.imported(scenario.positions[: len(scenario.facilities)])
            towns.ask(imported, form.key)
            addition = uploads.remembered(
                _SLOT,
                (scenario, imported.selection, replacing),
                lambda: with_centers(scenario, imported, replacing),
            )
    except InputError as error:
        with right:
            preview.refusal(error)
        return
    with right:
        _accept(addition, imported)
        _preview(addition, imported)


def _replacing(scenario: Scenario) -> Replacing:
    options = list(_REPLACING)[0 if proposed(scenario.tables["centers"]).any() else 1 :]
    label = f"The scenario has {counted(len(scenario.centers), 'center')}"
    return st.radio(label, options, format_func=_REPLACING.__getitem__, horizontal=True)


def _accept(addition: Addition, imported: ImportedTable) -> None:
    if addition.unserved:
        st.warning(
            escape.markdown(f"No center would then take {listed(addition.unserved, last='or')} waste.")
        )
    if addition.lacks_landfill:
        st.warning("No landfill would then take the residue, so centers that leave any could not be used.")
    if addition.added and ALL_CANDIDATES in imported.assumptions:
        st.info(ALL_CANDIDATES)
    preview.warn_of_amounts([imported])
    agreed = preview.agrees_to_skip([imported])
    added, removed = counted(len(addition.added), "center"), counted(addition.removed, "center")
    removal = f" and remove {addition.removed:,}" if addition.removed else ""
    label, step, done = (
        (f"Add {added}{removal}", f"import {added}", f"Added {added}. Check their figures under Tables, and")
        if addition.added
        else (f"Remove {removed}", f"remove {removed}", f"Removed {removed}. Now")
    )
    if st.button(label, type="primary", disabled=not agreed):
        session.save_tables(with_water_rows(addition.scenario).tables, step)
        session.notify(f"{done} solve.")
        uploads.drop_upload(_SLOT)
        st.rerun()


def _preview(addition: Addition, imported: ImportedTable) -> None:
    scenario = addition.scenario
    layers = preview.addition_layers(addition)
    show_layers(layers, planar=False, key="centers-map", towns=towns_in(scenario), height=preview.MAP_HEIGHT)
    notes = [
        preview.plain(note, with_file=False)
        for note in imported.selection.notes
        if not isinstance(note, AmountWarning)
    ]
    if not addition.added:
        messages.bullets(addition.notes)
        return
    assumed = [line for line in imported.assumptions if line != ALL_CANDIDATES]
    messages.bullets([*addition.notes, *notes, *assumed], most=8)
    preview.added_centers(addition)
