"""Which column of a list is the id, the name, the position and so on, from headers and from values."""

import math
import re
from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import Literal

import numpy as np

from medwaste.errors import InputError
from medwaste.importer.columns.address import address_headers, is_house_number
from medwaste.importer.columns.hours import HOUR_ROLES, holds_hours, hours_score
from medwaste.importer.columns.prices import price_unit
from medwaste.importer.columns.totals import total_beds, total_waste
from medwaste.importer.lists.headings import column_headed
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import period_in, unit_in, year_in
from medwaste.importer.lists.vocabulary import first_match, match
from medwaste.importer.positions.coordinates import GRID_CELL, parse_degrees, parse_point
from medwaste.importer.positions.surroundings import km_to_settlements
from medwaste.reading.names import fold, quoted, suggestion
from medwaste.scenario.schema import TABLES

ListKind = Literal["facilities", "centers"]
Columns = Mapping[str, str]
"""The header of the column that has each role. A role that no column has is absent."""

TECHNOLOGIES = ("sterilization", "incineration", "recycling", "disposal")
PRICE_ROLES = ("fixed_cost_day", "cost_per_kg")
SUM_ROLES = ("beds", "waste", "general_waste")
"""Several columns, written `A + B`, can be added up for these."""
JOINED_ROLES = (*SUM_ROLES, "address")
"""These may have several columns."""

_IN_TOWN_KM = 10.0
_ROLE_OF_COLUMN = {
    "hazardous_kg_day": "waste",
    "non_hazardous_kg_day": "general_waste",
    "capacity_kg_day": "capacity",
}
_PLACE_ROLES = {
    "id": "Id",
    "name": "Name",
    "lat": "Latitude or northing",
    "lon": "Longitude or easting",
    "point": "Position in one cell",
}
ROLES: Mapping[ListKind, Mapping[str, str]] = {
    "facilities": _PLACE_ROLES
    | {"beds": "Beds", "waste": "Hazardous waste", "general_waste": "Non-hazardous waste"}
    | {"address": "Address"}
    | HOUR_ROLES,
    "centers": _PLACE_ROLES
    | {"technology": "Technology", "capacity": "Capacity"}
    | {
        column.name: column.label
        for column in TABLES["centers"].columns
        if column.name in (*PRICE_ROLES, "residue_share")
    }
    | HOUR_ROLES,
}
"""The label of each role."""
LOCALITY_ROLES = {"town": "Town or address", "region": "Region", "postcode": "Postcode", "country": "Country"}
"""Further roles of any list, which serve only its rows without a position."""


def choose_columns(listing: Listing, kind: ListKind = "facilities", chosen: Columns | None = None) -> Columns:
    """The column for each role: the user's choice, or else the detected one.

    An empty choice leaves the role without a column.
    """
    own = {}
    for given, header in (chosen or {}).items():
        role = given if given in ROLES[kind] else _role_headed(given, kind)
        if role is None:
            known = [*ROLES[kind], *LOCALITY_ROLES]
            raise InputError(f"{quoted(given)} is not one of {', '.join(known)}{suggestion(given, known)}")
        parts = headers_of(listing, header) if role in JOINED_ROLES or not header else [header]
        own[role] = " + ".join(map(listing.header, parts))
    taken = {header for choice in own.values() for header in headers_of(listing, choice)}
    found = {
        role: choice
        for role, choice in detect(listing, kind).items()
        if role == "address" or taken.isdisjoint(headers_of(listing, choice))
    }
    if own.get("point"):
        own |= {"lat": "", "lon": ""}
    elif own.get("lat") or own.get("lon"):
        own["point"] = ""
    columns = found | own
    return {role: columns[role] for role in ROLES[kind] if columns.get(role)}


def detect(listing: Listing, kind: ListKind = "facilities") -> dict[str, str]:
    """Guess the column for each role, from headers and values."""
    samples = {header: cells for header in listing.frame.columns if (cells := listing.sample(header))}
    filled = {header: float(listing.frame[header].ne("").mean()) for header in samples}
    found = {"point": listing.shapes.header} if listing.shapes else _position(listing, samples, filled)
    for role in _SCORES:
        if role not in ROLES[kind]:
            continue
        taken = {header for choice in found.values() for header in headers_of(listing, choice)}
        free = {header: cells for header, cells in samples.items() if header not in taken}
        if role == "id":
            free = {header: cells for header, cells in free.items() if not is_house_number(listing, header)}
        ranked = _ranked(role, free, filled)
        if role not in ("id", "name", "beds"):  # a label of the dashboard needs no other evidence
            labelled = [h for h in free if _role_headed(h, kind) == role and _fits(role, free[h])]
            with_unit = [h for h in labelled if fold(h) != fold(ROLES[kind][role])]
            ranked = with_unit + ranked + labelled
        if ranked:
            pick = {"beds": total_beds, "waste": total_waste}.get(role)
            found[role] = pick(listing, list(dict.fromkeys(ranked))) if pick else ranked[0]
    others = {header: cells for header, cells in samples.items() if header not in found.values()}
    if "address" in ROLES[kind] and (parts := address_headers(listing, others)):
        found["address"] = " + ".join(parts)
    return found


def candidates(listing: Listing, role: str) -> list[str]:
    """Every column that could have the role. It does not serve the roles of position."""
    return [h for h in listing.frame.columns if (cells := listing.sample(h)) and _SCORES[role](h, cells) > 0]


def headers_of(listing: Listing, choice: str | None) -> list[str]:
    """The one column that a role has, or those that are added up or joined for it."""
    return [] if not choice else [choice] if choice in listing.frame else choice.split(" + ")


def _ranked(role: str, samples: Mapping[str, list[str]], filled: Mapping[str, float]) -> list[str]:
    scores = {header: _SCORES[role](header, cells) for header, cells in samples.items()}
    return sorted((h for h in scores if scores[h] > 0), key=lambda h: -scores[h] - 2 * filled[h])


def _role_headed(header: str, kind: ListKind) -> str | None:
    """The role whose label, or whose column in the scenario, this header names."""
    if column := column_headed(header, kind):
        role = _ROLE_OF_COLUMN.get(column.name, column.name)
        return role if role in ROLES[kind] else None
    return next((role for role, label in ROLES[kind].items() if fold(label) == fold(header)), None)


def _fits(role: str, cells: list[str]) -> bool:
    if role in HOUR_ROLES:
        return holds_hours(role, cells)
    return role == "technology" or _has_digits(cells)


def _has_digits(cells: list[str]) -> bool:
    return _share(cells, lambda cell: re.search(r"\d", cell)) > 0.3


def _share(cells: list[str], test: Callable[[str], object]) -> float:
    return sum(bool(test(cell)) for cell in cells) / len(cells)


def _position(
    listing: Listing, samples: Mapping[str, list[str]], filled: Mapping[str, float]
) -> dict[str, str]:
    """Find the columns that give the position.

    Named degrees beat named x and y, then a column of points, then any two columns of fine fractions.
    """
    numeric = [
        h for h, cells in samples.items() if _share(cells, lambda c: not math.isnan(parse_degrees(c))) > 0.3
    ]
    options: list[tuple[float, dict[str, str]]] = []
    for worth, topics in ((1.0, ("lat", "lon")), (0.8, ("y", "x"))):
        north, east = (
            max(
                (h for h in numeric if match(h, topic) and (match(h, topic) > 2 or _is_fine(samples[h]))),
                key=lambda h, topic=topic: match(h, topic) + filled[h],  # type: ignore[misc]
                default=None,
            )
            for topic in topics
        )
        if north and east and north != east:
            options.append((worth * filled[north], {"lat": north, "lon": east}))
    # With no value that can be read, the headers still tell, and each row is then refused with its cells.
    labelled = [next((h for h in samples if match(h, topic) > 2), None) for topic in ("lat", "lon")]
    if labelled[0] and labelled[1]:
        options.append((0.2, {"lat": labelled[0], "lon": labelled[1]}))
    for header, cells in samples.items():
        named = first_match(header, ("point", "lat"))
        if _share(cells, _is_point) > (0.3 if named else 0.8):
            options.append(((0.7 if named else 0.6) * filled[header], {"point": header}))
    fine = [
        h for h in numeric if _is_fine(samples[h]) and not first_match(h, ("waste", "kg", "t", "beds", "id"))
    ]
    is_named = any(worth >= 0.1 for worth, _ in options)
    has_towns = any(first_match(h, ("town", "postcode", "street")) for h in samples)
    for first, second in pairwise(fine):
        on_globe = all(
            _share(samples[h], lambda c: abs(parse_degrees(c)) <= 180) > 0.8 for h in (first, second)
        )
        if on_globe and not is_named and (not has_towns or _lie_in_towns(listing, first, second)):
            options.append((0.1 * filled[first], {"lat": first, "lon": second}))
    return max(options, key=lambda option: option[0])[1] if options else {}


def _lie_in_towns(listing: Listing, first: str, second: str) -> bool:
    """Whether two columns of fractions are a position, and not just any figures of a list of addresses."""
    rows = listing.frame[[first, second]].iloc[:: len(listing.frame) // 300 + 1]
    pairs = rows.map(parse_degrees).dropna().to_numpy(float)
    return bool(len(pairs)) and any(
        np.median(km_to_settlements(p)) < _IN_TOWN_KM for p in (pairs, pairs[:, ::-1])
    )


def _is_point(cell: str) -> bool:
    """Whether a cell holds both coordinates.

    Two whole numbers are more likely a date or a code.
    """
    return bool((re.search(r"\d[.,°]\d|[({]", cell) or GRID_CELL.match(cell)) and parse_point(cell))


def _is_fine(cells: list[str]) -> bool:
    """Whether the cells are precise enough to place something: to two decimals, or to a metre in 10 km."""
    return _share(cells, lambda cell: re.search(r"[.,]\d\d|\d{5}|°", cell)) > 0.5


def _is_words(cell: str) -> bool:
    return " " in cell and not re.search(r"\d", cell)


def _id(header: str, cells: list[str]) -> float:
    distinct, score = len(set(cells)) / len(cells), match(header, "id")
    if score > 2.95:
        return score + distinct
    if first_match(header, ("not_id", "count_of")) or distinct < 0.9 or _share(cells, _is_words) > 0.5:
        return 0
    is_code = _share(cells, lambda cell: re.fullmatch(r"[A-Za-z]{1,4}[-_]?\d+|0\d{2,7}", cell)) == 1
    return score + distinct if score else 0.1 if is_code and distinct == 1 else 0


def _name(header: str, cells: list[str]) -> float:
    if fold(header) != "name" and _share(cells, lambda cell: re.search(r"[^\W\d]", cell)) < 0.5:
        return 0
    distinct = len(set(cells)) / len(cells)
    by_header = (
        match(header, "name") + 0.6 * min(match(header, "facility"), 2) - 2 * bool(match(header, "not_name"))
    )
    by_values = _share(cells[:40], lambda cell: len(cell) < 120 and match(cell, "facility"))
    spaced = _share(cells, _is_words)
    evidence = by_header + by_values + 0.2 * spaced
    return evidence + 2 * distinct if evidence > 0.1 and (distinct > 0.5 or by_header > 2.5) else 0


def _figures(cells: list[str]) -> bool:
    return _share(cells, lambda cell: re.match(r"[<>≤≥~ +-]*[.,]?\d", cell)) > 0.3


def _is_per_bed(header: str) -> bool:
    """Whether a header names a rate per bed.

    A rate such as `kg/lit/jour` is neither a count of beds nor an amount.
    """
    return bool(unit_in(header).mass) and match(header, "beds") > 1.5


def _beds(header: str, cells: list[str]) -> float:
    score = match(header, "beds") if _figures(cells) and not _is_per_bed(header) else 0
    return score and max(
        score + 0.3 * bool(match(header, "total")) - 1.5 * bool(match(header, "not_beds")), 0.01
    )


def _amount(header: str, cells: list[str]) -> float:
    unit = unit_in(header)
    if (
        not _figures(cells)
        or first_match(header, ("not_amount", "storage", "capacity"))
        or _is_per_bed(header)
    ):
        return 0
    if not unit.mass and _share(cells, lambda cell: re.fullmatch(r"(19|20)\d\d", cell)) == 1:
        return 0  # the year of a figure
    measured = bool(unit.mass) + bool(unit.mass and period_in(header))
    kind, is_total = first_match(header, ("general", "hazardous")), bool(match(header, "total"))
    if match(header, "waste") or measured == 2 or (kind and measured):
        latest = year_in(header) % 1990 / 500
        return 1 + measured + bool(kind) + 0.5 * bool(match(header, "waste")) + 0.4 * is_total + latest
    return 0


def _capacity(header: str, cells: list[str]) -> float:
    """Score a column as a center's daily capacity.

    Only a rate: a landfill's total capacity says nothing of a day.
    """
    is_rate = period_in(header) or _share(cells, lambda cell: unit_in(cell).mass and period_in(cell)) > 0.5
    return match(header, "capacity") if is_rate and _figures(cells) else 0


def _price(role: str, header: str, cells: list[str]) -> float:
    """Score a column as the price with this role.

    A price by weight is for processing. Any other is fixed, if it says so or is for a period.
    """
    is_money = first_match(header, ("cost", "fixed")) or re.search(r"[€$£]|EUR|USD|GBP", header)
    if not is_money or match(header, "not_price") or not _has_digits(cells):
        return 0
    text = f"{header} {cells[0]}"
    if price_unit("cost_per_kg", text)[1]:
        return 1 + match(header, "cost") if role == "cost_per_kg" else 0
    is_fixed = match(header, "fixed") + bool(price_unit("fixed_cost_day", text)[1])
    return is_fixed if role == "fixed_cost_day" else 0


def _residue(header: str, cells: list[str]) -> float:
    is_share = re.search("%|percent|share|fraction", f"{header} {cells[0]}", re.I)
    return match(header, "residue") if is_share and _figures(cells) else 0


def _technology(header: str, cells: list[str]) -> float:
    named = _share(cells[:60], lambda cell: first_match(cell, TECHNOLOGIES))
    return (
        match(header, "technology") + named
        if fold(header) == "technology" or (named > 0.5 and match(header, "technology"))
        else 0
    )


_SCORES: Mapping[str, Callable[[str, list[str]], float]] = {
    "general_waste": lambda header, cells: _amount(header, cells) if match(header, "general") else 0,
    "waste": lambda header, cells: 0 if match(header, "general") else _amount(header, cells),
    "beds": _beds,
    "cost_per_kg": partial(_price, "cost_per_kg"),
    "fixed_cost_day": partial(_price, "fixed_cost_day"),
    "residue_share": _residue,
    "capacity": _capacity,
    "technology": _technology,
    **{role: partial(hours_score, role) for role in HOUR_ROLES},
    "id": _id,
    "name": _name,
}
"""How well a column suits each role. The roles choose in this order."""
