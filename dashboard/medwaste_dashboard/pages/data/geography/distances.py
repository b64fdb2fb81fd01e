"""The user's own distances: uploading a table of them, and the warnings about them."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from medwaste.errors import MedwasteError
from medwaste.reading.sources import read_sheets, stem
from medwaste.scenario.distances.headers import measure_of
from medwaste.scenario.distances.merging import with_distances
from medwaste.scenario.distances.plausibility import is_leg_warning
from medwaste.scenario.formats.table_matching import named_after_file
from medwaste_dashboard import escape
from medwaste_dashboard.components import messages
from medwaste_dashboard.state import session
from medwaste_dashboard.state.workspace import Workspace

_UNITS = ("km", "metres", "miles", "minutes", "seconds", "hours")


def upload(*, busy: bool) -> None:
    """Draws the form for a table of distances. `busy` says that a running job will rewrite the legs."""
    workspace = session.current()
    st.subheader("Your own distances", anchor=False)
    file = st.file_uploader(
        "A table of distances or times",
        key="distances-file",
        help="A row for each pair of places, or a square table with their ids or names along the top and "
        "down the side. It replaces the figures of the legs that it gives.",
    )
    unit = st.selectbox(
        "Its figures are in",
        _UNITS,
        index=None,
        placeholder="What its name or headers say",
        help="For a square table, and for columns that state no unit.",
    )
    if st.button("Use these distances", type="primary", disabled=busy or file is None) and file:
        try:
            notes = _save(workspace, file, unit)
        except MedwasteError as error:
            messages.error(error)
        else:
            saved = session.current()
            st.session_state[f"distances:{saved.id}"] = saved.saved.snapshot, notes
            st.rerun()
    show_warnings(workspace)
    # The notes go once the tables change again, as by Undo.
    snapshot, notes = st.session_state.get(f"distances:{workspace.id}", (None, []))
    if snapshot == workspace.saved.snapshot:
        st.info(messages.as_bullets(notes))


def show_warnings(workspace: Workspace) -> None:
    """Warns of given legs that cannot be right. They may explain a strange cost, or why there is no plan."""
    if warnings := [problem.cause for problem in workspace.warnings if is_leg_warning(problem)]:
        st.warning("\n\n".join(map(escape.markdown, warnings)), icon=":material/warning:")


def _save(workspace: Workspace, file: UploadedFile, unit: str | None) -> list[str]:
    with st.spinner("Reading it…"):
        sheets = named_after_file(stem(file.name), read_sheets(file.name, file.getvalue()))
        tables, notes = with_distances(workspace.tables, sheets, measure_of(unit) if unit else None)
        session.save_tables(tables, "Use a table of distances", revision=workspace.revision)
    return list(map(str, notes))
