"""A header of several rows, such as `Waste (kg/day)` over `General` and `Infectious`, joined into one."""

from dataclasses import replace

from medwaste.importer.lists.units import unit_in, year_in
from medwaste.importer.lists.vocabulary import first_match, match
from medwaste.reading.header import MOST_TITLE_ROWS
from medwaste.reading.numbers import readings
from medwaste.reading.sheet import Sheet

Row = list[str]

_AXES = ("lat", "lon", "x", "y")
_MEASURES = ("waste", "hazardous", "general", "beds", "capacity", "cost")


def with_one_header(sheet: Sheet) -> Sheet:
    """The sheet with a header of several rows joined into one.

    The joined header stands in the last of its rows, and any title above it is dropped.
    """
    top: list[Row] = sheet.cells.iloc[:MOST_TITLE_ROWS].to_numpy().tolist()
    joined: list[int] = []
    for at in range(len(top) - 2):
        upper, lower = top[at], top[at + 1]
        if any(readings(cell) and not _is_year(cell) for cell in lower):
            break
        if header := _joined(upper, lower, top[at + 2 :]):
            top[at + 1] = header
            joined.append(at)
        elif joined or len(_axes(upper)) > 1:
            break
    if not joined:
        return sheet
    last = joined[-1] + 1
    cells = sheet.cells.iloc[last:].copy()
    cells.iloc[0] = top[last]
    typed = None if sheet.typed is None else sheet.typed.iloc[last:]
    note = f"its header spans rows {sheet.cells.index[joined[0]]} to {cells.index[0]}, which are read as one"
    return replace(sheet, cells=cells, typed=typed, notes=(*sheet.notes, note))


def _joined(upper: Row, lower: Row, body: list[Row]) -> Row | None:
    """Join two rows of a header.

    None if the upper row is a title, or the lower one is data.
    """
    # A cell that is merged down stands in both rows, and a CSV file has it in the upper one only.
    own = ["" if low == up else low for up, low in zip(upper, lower, strict=True)]
    has_tall_cell = len(set(upper) - {""}) > 1 and any(
        up and not low and any(row[at] for row in body)
        for at, (up, low) in enumerate(zip(upper, own, strict=True))
    )
    groups = _groups(upper, own)
    if not has_tall_cell:  # then only what names a measure is told from a title, which starts at the left
        groups = [group if group != upper[0] and _is_measure(group) else "" for group in groups]
    numeric = [at for at, low in enumerate(own) if low and any(readings(row[at]) for row in body)]
    divides_a_group = any(at and groups[at] and groups[at] == groups[at - 1] for at in numeric)
    gives_a_unit = any(groups[at] and _is_unit(own[at]) for at in numeric)
    gives_the_axes = len(_axes(own)) > 1 and len(_axes(upper)) < 2 and (has_tall_cell or any(groups))
    if not (divides_a_group or gives_a_unit or gives_the_axes):
        return None
    return [
        up if not low or (_is_whole(up) and not _is_whole(low)) else f"{group} {low}".strip()
        for up, low, group in zip(upper, own, groups, strict=True)
    ]


def _groups(upper: Row, lower: Row) -> Row:
    """The upper cell that qualifies each lower one. A cell that is merged across has its text at the left."""
    groups, group = [], ""
    for up, low in zip(upper, lower, strict=True):
        ends_the_group = not up and match(low, "beds") > 2.5 and not match(group, "beds")
        group = "" if _is_whole(low) or ends_the_group else up or (group if low else "")
        groups.append(group)
    return groups


def _is_whole(cell: str) -> bool:
    """Whether a heading needs no other row. `Lat/Lon` does, as it stands over two columns."""
    return len(_axes([cell])) == 1 or any(match(cell, topic) > 2.5 for topic in ("id", "name", "status"))


def _axes(row: Row) -> set[str]:
    return {
        axis for cell in row for axis in _AXES if match(cell, axis) > (1.5 if axis in ("lat", "lon") else 2.5)
    }


def _is_measure(cell: str) -> bool:
    return bool(first_match(cell, _MEASURES) or unit_in(cell).mass)


def _is_unit(cell: str) -> bool:
    """Whether a cell is only a unit.

    `kg/day` is one, and `12 kg` is data.
    """
    return not cell[0].isdigit() and bool(unit_in(cell).mass or match(cell, "per"))


def _is_year(cell: str) -> bool:
    return cell == str(year_in(cell)) != "0"
