"""Which rows of a list are kept: by the values of its columns, and by area."""

import math
from itertools import count

import streamlit as st

from medwaste.importer.lists.listing import Listing
from medwaste.importer.rows.filters import BoxFilter, Circle, Condition
from medwaste.reading.numbers import number_text
from medwaste.scenario.model import Position
from medwaste.scenario.wording import counted
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.pages.data.importing import area_text

_RELATIONS = {"=": "is", "!=": "is not", ">": "is over", ">=": "is at least", "<": "is under"}
_MOST_VALUES = 2_000
_RADIUS_KM = 50


def conditions(listing: Listing, key: str) -> list[Condition]:
    """Draws the row filters, with an empty line for the next one, and returns those that are complete."""
    chosen = []
    for number in count():
        lead = "Keep the rows whose" if number == 0 else "and whose"
        column, relation, value = st.columns([4, 3, 5], vertical_alignment="bottom")
        header = column.selectbox(
            lead,
            list(listing.frame.columns),
            None,
            key=f"{key}:where{number}",
            placeholder="Column",
            persist_state="session",
        )
        if header is None:
            break
        sign = relation.selectbox(
            "Relation",
            _RELATIONS,
            format_func=_RELATIONS.__getitem__,
            key=f"{key}:relation{number}",
            label_visibility="collapsed",
            persist_state="session",
        )
        with value:
            values = _values(listing, header, sign, f"{key}:values{number}:{header}")
        if values:
            chosen.append(Condition(header, sign, values))
    if number:
        st.caption("Patterns: `*text*` contains it, `text*` starts with it, and `?` is any one character.")
    return chosen


def _values(listing: Listing, header: str, sign: str, key: str) -> tuple[str, ...]:
    if sign not in ("=", "!="):
        bound = number_field.number(
            "Number",
            None,
            -math.inf,
            key=f"{key}:number",
            placeholder="Number",
            label_visibility="collapsed",
            persist_state="session",
        )
        return () if bound is None else (number_text(bound),)
    commonest = listing.frame[header].value_counts().index[:_MOST_VALUES]
    values = st.multiselect(
        "Values",
        sorted(commonest),
        format_func=lambda cell: cell or "(empty)",
        key=key,
        placeholder="Values, or *text*",
        label_visibility="collapsed",
        accept_new_options=True,
        persist_state="session",
    )
    return tuple(values)


def skips_hidden(listing: Listing, key: str) -> bool:
    """Asks whether to leave out a workbook's hidden rows, if it has any."""
    if not (hidden := len(listing.hidden_rows)):
        return False
    label = f"Leave out the {counted(hidden, 'row')} hidden in the workbook"
    return st.toggle(label, key=f"{key}:skip-hidden", persist_state="session")


def wants_area(key: str) -> bool:
    """Asks whether to keep only the rows in an area."""
    return st.toggle("Keep only an area", key=f"{key}:by-area", persist_state="session")


def area(key: str) -> Circle | BoxFilter | None:
    """Draws the field for the area, and returns the circle or box that it holds."""
    field = f"{key}:area"
    if clicked := st.session_state.pop(f"{key}:clicked", None):
        parts = area_text.parts(st.session_state.get(field, ""))
        km = parts[2].strip() if len(parts) == 3 else _RADIUS_KM
        st.session_state[field] = f"{clicked.y:.4f}, {clicked.x:.4f}, {km}"
    text = st.text_input(
        "Latitude, longitude and radius in km",
        key=field,
        placeholder="Click the map, or type 45.46, 9.19, 50",
        help="For a box, type its south, west, north and east edges in degrees.",
        persist_state="session",
    )
    return area_text.read_area(text) if text.strip() else None


def move_area(key: str, middle: Position) -> None:
    """Centers the area on a click. Its field is already drawn, so the page runs again."""
    st.session_state[f"{key}:clicked"] = middle
    st.rerun()
