"""A short table as plain HTML. A browser draws it far faster than a grid, and a screen reader can read it."""

from collections.abc import Iterable, Sequence

import streamlit as st

from medwaste_dashboard import escape

Cell = str | float
"""Text, or a share from 0 to 1, which is drawn as a bar."""


def show(headings: Sequence[str], rows: Iterable[Sequence[Cell]], *, word_columns: int = 1) -> None:
    """The columns after the first `word_columns` hold figures, and are aligned to the right."""

    def row(tag: str, cells: Sequence[Cell]) -> str:
        kinds = ["words" if index < word_columns else "figure" for index in range(len(cells))]
        drawn = (
            f'<{tag} class="{kind}">{_cell(cell)}</{tag}>' for kind, cell in zip(kinds, cells, strict=True)
        )
        return f"<tr>{''.join(drawn)}</tr>"

    body = "".join(row("td", cells) for cells in rows)
    st.html(f'<div class="small-table"><table><thead>{row("th", headings)}</thead>{body}</table></div>')


def _cell(cell: Cell) -> str:
    if isinstance(cell, str):
        return escape.html(cell)
    return f'<span class="share" style="--share: {cell:.1%}">{cell:.0%}</span>'
