"""What every page has: the scenario bar, notes, and errors as messages."""

import streamlit as st
from streamlit.navigation.page import Page

from medwaste.errors import MedwasteError
from medwaste.samples import sample_names
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape, labels, navigation
from medwaste_dashboard.components import background, messages
from medwaste_dashboard.components.controls import solving
from medwaste_dashboard.pages import recovery
from medwaste_dashboard.pages.data.page import IMPORT
from medwaste_dashboard.state import intake, session
from medwaste_dashboard.state.workspace import Workspace
from medwaste_dashboard.store import DamagedStoreError, Store

_SAMPLES = {
    "city": "A city's hospitals and clinics, served from one depot.",
    "paper": "An invented plane, with the parameters of the research paper behind medwaste.",
    "region": "A region's hospitals and clinics. It comes with plans.",
    "tiny": "Small enough to check by hand.",
}


def run(page: Page) -> None:
    """Draws the scenario bar and the notes, and the page under them."""
    background.begin_page()
    # The page comes at a fixed place, so that a note above it does not rebuild its map and its grids.
    bar, notes, body = st.container(), st.empty(), st.container()
    try:
        with bar:
            if "scenario" not in st.session_state:
                with st.spinner("Opening your work…"):
                    session.current()
            session.keep_in_address()
            _scenario_bar(session.current(), page)
        session.show_notes(notes)
        with body:
            page.run()
    except DamagedStoreError as error:
        recovery.show(error)
    except MedwasteError as error:
        messages.error(error)


def _scenario_bar(workspace: Workspace, page: Page) -> None:
    names = {saved.id: saved.name for saved in sorted(Store().scenarios(), key=lambda saved: saved.name)}
    key = f"scenario:{workspace.id}:{hash(tuple(names.items()))}"

    def switch() -> None:
        # Streamlit also calls this for a box that is gone, when a progress fragment sends its value again.
        if st.session_state.get(key, workspace.id) != workspace.id:
            session.open_scenario(st.session_state[key])

    with st.container(horizontal=True, vertical_alignment="center", key="scenario-bar"):
        st.selectbox(
            "Scenario",
            names,
            index=list(names).index(workspace.id),
            format_func=lambda each: names[each],
            key=key,
            on_change=switch,
            label_visibility="collapsed",
            width=300,
        )
        with st.popover("Open", icon=":material/add:", key=f"open:{workspace.id}"):
            _open_another()
        _undo_redo(workspace)
        on_plans_page = page.url_path == ""
        with st.container(key="status"):
            if on_plans_page and solving.running():
                solving.progress(workspace)
            else:
                st.caption(_size(workspace))
        solving.controls(workspace, on_plans_page=on_plans_page)


def _size(workspace: Workspace) -> str:
    if workspace.scenario is None:
        return f":red[:material/error: {counted(len(workspace.errors), 'error')} in the tables]"
    facilities = counted(len(workspace.scenario.facilities), "facility", "facilities")
    centers = counted(len(workspace.scenario.centers), "possible center")
    return f"{facilities} · {centers} · {counted(workspace.scenario.settings.days, 'day')}"


def _undo_redo(workspace: Workspace) -> None:
    store = Store()
    for name, label, step in (
        ("Undo", workspace.saved.undo, store.undo),
        ("Redo", workspace.saved.redo, store.redo),
    ):
        if label is not None:
            icon, advice = f":material/{name.lower()}:", escape.markdown(f"{name}: {label}")
            st.button(
                name,
                icon=icon,
                help=advice,
                type="tertiary",
                on_click=session.guarded(step),
                args=[workspace.saved],
            )


def _open_another() -> None:
    key = f"upload:{st.session_state.setdefault('uploads', 0)}"
    upload = st.file_uploader(
        "A scenario (workbook or zip of tables), or a zip of results",
        ["xlsx", "xls", "ods", "zip"],
        key=key,
        width=380,
    )
    if upload is not None:
        try:
            with st.spinner("Reading it…"):
                session.open_scenario(intake.add_upload(upload.name, upload.getvalue()))
        except MedwasteError as error:
            st.error(escape.markdown_lines(error), width=380)
        else:
            st.session_state["uploads"] += 1
            st.rerun()
    navigation.link("data", "Import a plain list of hospitals", part=IMPORT)
    st.caption("Or try a sample, with invented figures:", width=380)
    with st.container(horizontal=True):
        for name in sample_names():
            st.button(
                labels.words(name),
                key=f"sample:{name}",
                help=_SAMPLES.get(name),
                on_click=_open_sample,
                args=[name],
            )


@session.guarded
def _open_sample(name: str) -> None:
    session.open_scenario(intake.add_sample(name))
