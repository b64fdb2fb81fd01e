"""What the import keeps while the page is redrawn or left: the uploads, and what was made of them."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import streamlit as st

from medwaste.errors import InputError
from medwaste.reading.gis.files import as_one_file, missing_parts
from medwaste.scenario.wording import listed
from medwaste_dashboard import escape
from medwaste_dashboard.components import messages

Value = TypeVar("Value")


class Upload(NamedTuple):
    """An uploaded file. The form's fields carry its `key`, so that another file starts afresh."""

    name: str
    content: bytes
    key: str


def upload(slot: str, label: str, advice: str | None = None) -> Upload | None:
    """Draws an upload field and keeps its files, which Streamlit would forget when the page is left.

    The files of a shapefile count as one, and those that it lacks can be added.
    """
    kept: dict[str, Upload] = st.session_state.get(f"list:{slot}", {})
    if kept:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f":material/description: {escape.markdown(', '.join(kept))}", width="stretch")
            st.button("Remove", key=f"{slot}-remove", type="tertiary", on_click=drop_upload, args=[slot])
    missing = missing_parts(list(kept))
    if missing or not kept:
        label = (
            f"A shapefile is several files. Add its {listed(missing)}, if you have that" if kept else label
        )
        field = f"{slot}-file" + (f"-{len(kept)}" if kept else "")
        files = st.file_uploader(label, accept_multiple_files=True, key=field, help=advice)
        new = {file.name: Upload(file.name, file.getvalue(), file.file_id) for file in files}
        if new.keys() - kept.keys():
            st.session_state[f"list:{slot}"] = kept | new
            st.rerun()
    if not kept:
        return None
    key = ":".join([slot, *(file.key for file in kept.values())])
    parts = {name: file.content for name, file in kept.items()}
    try:
        return Upload(*remembered(f"{slot}:joined", key, lambda: as_one_file(parts)), key)
    except InputError as error:
        messages.error(str(error))
        return None


def drop_upload(slot: str) -> None:
    st.session_state.pop(f"list:{slot}", None)


def remembered(slot: str, inputs: object, make: Callable[[], Value]) -> Value:
    """The result of `make`, which runs again only when `inputs` change."""
    slot = f"made:{slot}"
    if slot not in st.session_state or st.session_state[slot][0] != inputs:
        st.session_state[slot] = inputs, make()
    made: Value = st.session_state[slot][1]
    return made
