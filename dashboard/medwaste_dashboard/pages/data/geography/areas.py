"""The areas that loaded trucks must avoid: naming, replacing and removing them."""

import streamlit as st

from medwaste.errors import InputError
from medwaste.network.roads.area_file import read_areas
from medwaste.network.roads.avoided import Area, avoided_areas, with_areas
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import AVOIDED_AREAS
from medwaste.scenario.wording import listed
from medwaste_dashboard import escape
from medwaste_dashboard.state import session


def show(scenario: Scenario, busy: bool) -> None:
    names = list(dict.fromkeys(area.name for area in avoided_areas(scenario)))
    notes_key = f"area-notes:{session.current().id}"
    if names:
        st.write(escape.markdown(f"Loaded trucks must avoid {listed(names)}."))
        for note in st.session_state.get(notes_key, ()):
            st.caption(escape.markdown(note))
    if AVOIDED_AREAS in scenario.tables and st.button("Remove the areas", disabled=busy):
        _save([], "Remove the areas to avoid")
    with st.expander("Areas that loaded trucks must avoid"):
        file = st.file_uploader(
            "Polygons in a GeoJSON file",
            key="areas-file",
            help="Such as a water reserve or an old town. They take effect when you route on a map file.",
        )
        if st.button("Avoid these areas", disabled=busy or file is None) and file is not None:
            try:
                areas, st.session_state[notes_key] = read_areas(file.name, file.getvalue(), scenario)
            except InputError as error:
                st.error(escape.markdown(str(error)), icon=":material/error:")
            else:
                _save(areas, "Replace the areas to avoid")


def _save(areas: list[Area], label: str) -> None:
    session.save_tables(with_areas(session.current().tables, areas), label)
    st.rerun()
