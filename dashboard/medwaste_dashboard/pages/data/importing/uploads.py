"""What the import keeps while the page is redrawn or left: the uploads, and what was made of them."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import streamlit as st

from medwaste_dashboard import escape

Value = TypeVar("Value")


class Upload(NamedTuple):
    """An uploaded file. The form's fields carry its `key`, so that another file starts afresh."""

    name: str
    content: bytes
    key: str


def upload(slot: str, label: str) -> Upload | None:
    """Draws an upload field and keeps its file, which Streamlit would forget when the page is left."""
    kept: Upload | None = st.session_state.get(f"list:{slot}")
    if kept is None:
        if file := st.file_uploader(label, key=f"{slot}-file"):
            st.session_state[f"list:{slot}"] = Upload(file.name, file.getvalue(), f"{slot}:{file.file_id}")
            st.rerun()
        return None
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/description: {escape.markdown(kept.name)}", width="stretch")
        st.button("Remove", key=f"{slot}-remove", type="tertiary", on_click=drop_upload, args=[slot])
    return kept


def drop_upload(slot: str) -> None:
    st.session_state.pop(f"list:{slot}", None)


def remembered(slot: str, inputs: object, make: Callable[[], Value]) -> Value:
    """The result of `make`, which runs again only when `inputs` change."""
    slot = f"made:{slot}"
    if slot not in st.session_state or st.session_state[slot][0] != inputs:
        st.session_state[slot] = inputs, make()
    made: Value = st.session_state[slot][1]
    return made
