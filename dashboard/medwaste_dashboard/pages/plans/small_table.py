"""A short table as plain HTML. A browser draws it far faster than a grid, and a screen reader can read it."""

from collections.abc import Sequence

import streamlit as st

from medwaste_dashboard import escape

Cell = str | float
"""Text, or a share from 0 to 1, which is drawn as a bar."""


def show(
    headings: Sequence[str], rows: Sequence[Sequence[Cell]], *, word_columns: int = 1, long: bool = False
) -> None:
    """A `long` table scrolls under its headings."""
    table = html(headings, rows, word_columns=word_columns)
    st.html(f'<div class="long-table">{table}</div>' if long else table)


def html(
    headings: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    *,
    word_columns: int = 1,
    links: Sequence[str] = (),
) -> str:
    """The columns after the first `word_columns` hold figures. `links` are the rows' attributes."""

    def row(tag: str, cells: Sequence[Cell], link: str = "") -> str:
        kinds = ["words" if index < word_columns else "figure" for index in range(len(cells))]
        drawn = (
            f'<{tag} class="{kind}">{_cell(cell)}</{tag}>' for kind, cell in zip(kinds, cells, strict=True)
        )
        return f"<tr {link}>{''.join(drawn)}</tr>"

    body = "".join(
        row("td", cells, link) for cells, link in zip(rows, links or [""] * len(rows), strict=True)
    )
    return f'<div class="small-table scrolls"><table><thead>{row("th", headings)}</thead>{body}</table></div>'


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return escape.html(cell)
    return f'<span class="share" style="--share: {cell:.1%}">{cell:.0%}</span>'
