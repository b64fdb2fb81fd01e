"""The field for every number that is typed or pasted. It reads text as files are read.

Streamlit's own number field leaves the reading to the browser, which drops or misplaces a decimal comma.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Literal, TypeVar

import streamlit as st

from medwaste.errors import InputError, Problem
from medwaste.reading.numbers import ambiguity, number_text, readings
from medwaste.scenario.column import Column
from medwaste.scenario.parsing.cells import allowed, canonical_cell
from medwaste_dashboard import escape
from medwaste_dashboard.components import messages
from medwaste_dashboard.state import session

Default = TypeVar("Default", bound=float | None)


@dataclass
class Checked:
    """Messages about a group of fields: why some cannot be read, and how ambiguous ones were read."""

    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


_CHECKED: ContextVar[Checked | None] = ContextVar("checked", default=None)


@contextmanager
def checked(width: int | Literal["stretch"] = "stretch") -> Iterator[Checked]:
    """Gathers the messages of the fields that are drawn inside it, and shows them below.

    A field at fault returns its default, so nothing may be done with the values while there are `faults`.
    """
    found = Checked()
    token = _CHECKED.set(found)
    try:
        yield found
    finally:
        _CHECKED.reset(token)
    _show(found, width)


@contextmanager
def refusing() -> Iterator[None]:
    """Like `checked`, for a form whose page shows any InputError: the faults are raised as one."""
    with checked() as found:
        yield
        faults, found.faults = found.faults, []
    if faults:
        raise InputError(map(Problem, faults))


def number(
    label: str,
    default: Default,
    low: float = 0,
    high: float = math.inf,
    *,
    whole: bool = False,
    key: str | None = None,
    on_change: Callable[[float | None], object] | None = None,
    **options: Any,
) -> float | Default:
    """Draws a field and returns its number, or `default` while it is empty or at fault.

    `on_change` gets each number that could be read, and None when the field is emptied. `options` are those
    of `st.text_input`.
    """
    key = key or f"number:{label}"
    column = Column("", "integer" if whole else "number", label, "", bounds=(low, high))
    first = "" if default is None else clear_text(default)

    def changed() -> None:
        if on_change is None or key not in st.session_state:
            return
        try:
            entered = read(st.session_state[key], column)
        except ValueError as error:  # the field may be in a popover that has just closed
            session.notify(f"{label} was not changed: {error}.")
        else:
            on_change(entered)

    options["placeholder"] = first or options.get("placeholder")
    text = st.text_input(label, first, key=key, on_change=changed, autocomplete="off", **options).strip()
    around = _CHECKED.get()
    found, value = around or Checked(), None
    try:
        value = read(text, column)
    except ValueError as error:
        found.faults.append(f"{label}: {error}.")
    if value is not None and len(set(readings(text).values())) == 2:
        found.notes.append(f"{label}: '{text}' is read as {clear_text(value)}.")
    if around is None and (found.faults or found.notes):
        _show(found, options.get("width", "stretch"))
    return default if value is None else value


def whole_number(
    label: str, default: Default, low: float = 0, high: float = math.inf, **options: Any
) -> int | Default:
    """Like `number`, for a count or a code."""
    value = number(label, None if default is None else float(default), low, high, whole=True, **options)
    return default if value is None else int(value)


def read(text: str, column: Column) -> float | None:
    """The number in a field, or None if it is empty. Raises ValueError with the cause.

    A lone figure has no neighbours to show its decimal mark, so `1.250` is as ambiguous as `1,250`, unless
    the column's bounds leave only one reading.
    """
    text = text.strip().removesuffix("%").strip() if "%" in column.label and text != "%" else text.strip()
    if not text:
        return None
    if len(values := set(readings(text).values())) == 2:
        possible = [value for value in values if allowed(value, column)]
        if len(possible) == 2:
            raise ValueError(ambiguity(text))
        if possible:
            return possible[0]
    return float(canonical_cell(text, column, cycle_days=1))


def clear_text(value: float) -> str:
    """A spelling with one reading: 1.125 is written `1.1250`."""
    text = number_text(value)
    return f"{text}0" if len(set(readings(text).values())) == 2 else text


def _show(found: Checked, width: int | Literal["stretch"]) -> None:
    # One element whatever it holds, so that what follows keeps its place and is not drawn afresh.
    with st.container(width=width):
        if found.faults:
            messages.error("\n".join(found.faults))
        for note in found.notes:
            st.caption(escape.markdown(note))
