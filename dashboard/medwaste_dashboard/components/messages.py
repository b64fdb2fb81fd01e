"""Errors and lists of sentences on a page. All take plain text."""

from collections.abc import Iterable, Sequence

import streamlit as st

from medwaste_dashboard import escape


def error(text: object) -> None:
    """Draws an error box."""
    st.error(escape.markdown_lines(text), icon=":material/error:")


def bullets(lines: Iterable[str], *, most: int | None = None) -> None:
    """Draws a list. Lines after the first `most` are folded away."""
    listed = list(lines)
    shown = listed[:most]
    if shown:
        st.markdown(as_bullets(shown))
    if more := listed[len(shown) :]:
        with st.expander(f"{len(more):,} more"):
            st.markdown(as_bullets(more))


def as_bullets(lines: Sequence[str]) -> str:
    """The lines as a Markdown list."""
    return "\n".join(f"- {escape.markdown(line)}" for line in lines)
