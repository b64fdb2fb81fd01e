"""Import a list: from a file of hospitals to a new scenario, with a preview before anything is accepted."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from medwaste.errors import InputError
from medwaste.importer.assembly import MANY_FACILITIES, Draft, assemble
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.scenario.edit import with_settings
from medwaste.scenario.formats.template import template_bytes
from medwaste_dashboard import escape, navigation
from medwaste_dashboard.components import messages
from medwaste_dashboard.components.controls import number_field, solve_options, solving
from medwaste_dashboard.components.maps.towns import towns_of
from medwaste_dashboard.components.maps.view import show_layers
from medwaste_dashboard.pages.data.importing import columns, preview, rows, steps, towns, uploads
from medwaste_dashboard.pages.data.importing.steps import FacilityForm
from medwaste_dashboard.pages.data.importing.uploads import Upload
from medwaste_dashboard.state import session


def show() -> None:
    form, result = st.columns([5, 7], gap="medium")
    with form:
        file = uploads.upload("facilities", "A list of hospitals or clinics, as your spreadsheet saved it")
        if file is None:
            _introduction()
    if file is None:
        with result:
            _how_this_scenario_was_imported()
        return
    _guide(file, form, result)


def _introduction() -> None:
    st.write(
        "Each row needs coordinates, or else its town or postcode, which gives an approximate position. "
        "Names, beds and amounts of waste are used if they are there. You see a map and every assumption "
        "before a scenario is made."
    )
    st.caption(steps.FORMATS)
    st.write("Or fill in every table yourself, and bring the workbook back with **Open**.")
    st.download_button(
        "Workbook to fill in",
        template_bytes,
        "medwaste-template.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )


def _how_this_scenario_was_imported() -> None:
    workspace = session.current()
    if "assumption" in workspace.tables.get("assumptions", ()):
        st.subheader(f"Assumed when “{escape.markdown(workspace.name)}” was imported", anchor=False)
        messages.bullets(workspace.tables["assumptions"]["assumption"])
    if "skipped_rows" in workspace.tables:
        st.subheader("Rows that were skipped", anchor=False)
        st.dataframe(workspace.tables["skipped_rows"], hide_index=True)


def _guide(file: Upload, form: DeltaGenerator, result: DeltaGenerator) -> None:
    """Whatever is wrong, the form stays on show, with as much of the preview as there is."""
    with result:
        questions, verdict, picture, details = (st.container() for _ in range(4))
    listing = chosen = facilities = draft = None
    try:
        with form, st.spinner("Reading the list…"):
            listing = columns.listing_of(file, "facilities")
        with form, number_field.refusing():
            chosen = steps.facility_form(file, listing)
            with st.expander("4\\. Add centers, if you have a list"):
                if not (plants := steps.center_form("centers")):
                    st.caption("Without one, sites are proposed. You can import centers later.")
        with verdict, st.spinner("Finding the places and the people around them…"):
            lists = [facilities := chosen.imported()]
            with questions:
                towns.ask(facilities, chosen.key)
            if plants and len(facilities.table):
                lists.append(plants.imported(facilities.selection.positions))
                with questions:
                    towns.ask(lists[1], plants.key)
            draft = uploads.remembered(
                "draft", [each.selection for each in lists], lambda: assemble(*lists, skip_bad_rows=True)
            )
    except InputError as error:
        with verdict:
            preview.refusal(error)
        if chosen and chosen.choices.area and not facilities:  # the map is the way to a better area
            with suppress(InputError):
                facilities = chosen._replace(choices=replace(chosen.choices, area=None)).imported()
    if chosen and facilities and len(facilities.table):
        with picture:
            _map(chosen, facilities, draft)
    if draft:
        with verdict:
            _accept(draft, lists, file)
        with details:
            preview.details(lists, draft)
    elif listing:
        with details:
            preview.file_rows(listing)


def _map(chosen: FacilityForm, facilities: ImportedTable, draft: Draft | None) -> None:
    layers = preview.layers(facilities, draft, chosen.choices.area)
    labelled = towns_of(draft.scenario.tables) if draft else []
    click = show_layers(
        layers, planar=False, key="import-map", towns=labelled, height=preview.MAP_HEIGHT, clickable=True
    )
    if click and chosen.by_area:
        rows.move_area(chosen.key, click.position)


def _accept(draft: Draft, lists: list[ImportedTable], file: Upload) -> None:
    st.markdown(escape.markdown(draft.summary))
    if too_many := len(draft.scenario.facilities) > MANY_FACILITIES:
        st.warning("That is more than one plan should cover. Choose a region in step 2.")
    else:
        preview.warn_of_strays(lists[0])
    preview.warn_of_amounts(lists)
    agreed = preview.agrees_to_skip(lists)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        usual = draft.scenario.settings.name
        name = st.text_input("Name of the scenario", usual, key=f"{file.key}:name", persist_state="session")
        solve = st.button("Create and solve", type="primary", disabled=too_many or not agreed)
        create = st.button("Create", disabled=not agreed)
    if solve or create:
        name = name.strip() or usual
        effort = solve_options.changed(session.current())  # it is what the bar shows as the button is pressed
        solve_options.keep(session.open_new(with_settings(draft.finished().tables, name=name), name), effort)
        if solve:
            solving.start_solve(warm=False)
        navigation.go_to("plans")
