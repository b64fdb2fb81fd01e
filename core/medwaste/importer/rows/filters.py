"""Choosing rows by a column's value, or by area."""

import operator
import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.lists.listing import Listing, is_placeholder
from medwaste.network.globe import distance_km
from medwaste.reading.names import fold, quoted, suggestion
from medwaste.reading.numbers import readings

_COMPARISONS = {">=": operator.ge, "<=": operator.le, ">": operator.gt, "<": operator.lt}


class Condition(NamedTuple):
    """A test on one column, which a row must pass to be imported.

    `=` and `!=` take any of `values`, in any case, with wildcards * and ?. The others take a number.
    """

    column: str
    relation: str
    values: tuple[str, ...]

    @classmethod
    def parse(cls, text: str) -> "Condition":
        """Read a condition such as `STATE=MA|RI`, `id=*-30???-*`, `status!=closed` or `beds>=100`."""
        parts = re.fullmatch(r"(.+?)(!=|>=|<=|==?|>|<)(.*)", text, re.DOTALL)
        if not parts:
            raise InputError(f"{quoted(text)} is not a filter; write it as STATE=MA or beds>=100.")
        values = tuple(value.strip() for value in parts[3].split("|"))
        return cls(parts[1].strip(), parts[2].replace("==", "="), values)

    def holds(self, listing: Listing) -> NDArray[np.bool_]:
        header = listing.header(self.column)
        if self.relation in _COMPARISONS:
            if "." not in (bound := readings(self.values[0])) or len(self.values) > 1:
                raise InputError(f"{quoted(str(self))} needs one number after {self.relation}.")
            numbers = listing.numbers(header)
            return np.asarray(_COMPARISONS[self.relation](numbers, bound["."]) & ~is_placeholder(numbers))
        cells = listing.frame[header]
        matching = [
            cell for cell in cells.unique().tolist() if any(_same(cell, value) for value in self.values)
        ]
        return np.asarray(cells.isin(matching).to_numpy() == (self.relation == "="))

    def __str__(self) -> str:
        return f"{self.column}{self.relation}{'|'.join(self.values)}"


def _same(cell: str, value: str) -> bool:
    if "*" in value or "?" in value:
        return fnmatchcase(cell.casefold(), value.casefold().replace("[", "[[]"))
    # Accents and punctuation are overlooked in words, but <50 is not >50.
    return cell.casefold() == value.casefold() or (not re.search(r"\d", value) and fold(cell) == fold(value))


def filtered(listing: Listing, conditions: Sequence[Condition]) -> Listing:
    """The rows that meet every condition. That none does is an error."""
    for condition in conditions:
        kept = condition.holds(listing)
        if not kept.any():
            values = listing.frame[listing.header(condition.column)].value_counts().index[:2000].tolist()
            hint = suggestion(condition.values[0], values) or f"; it has {', '.join(map(quoted, values[:8]))}"
            raise InputError([Problem(f"no row has {condition}{hint}", listing.source)])
        listing = listing.only(listing.frame.index[kept])
    return listing


class Circle(NamedTuple):
    """The area within some km of a point."""

    lat: float
    lon: float
    km: float

    def contains(self, lonlat: NDArray[np.float64]) -> NDArray[np.bool_]:
        return distance_km(lonlat, np.array([self.lon, self.lat])) <= self.km


class BoxFilter(NamedTuple):
    """An area in degrees. `west` is more than `east` in a box that crosses the antimeridian."""

    south: float
    west: float
    north: float
    east: float

    def contains(self, lonlat: NDArray[np.float64]) -> NDArray[np.bool_]:
        span = self.east - self.west if self.east >= self.west else self.east - self.west + 360
        across = (lonlat[:, 0] - self.west) % 360 <= span
        return across & (self.south <= lonlat[:, 1]) & (lonlat[:, 1] <= self.north)


def parse_area(text: str) -> Circle | BoxFilter:
    """Read an area written as `LAT,LON,KM` or `SOUTH,WEST,NORTH,EAST`."""
    values = [readings(part.strip()).get(".", np.nan) for part in text.split(",")]
    if len(values) == 3 and abs(values[0]) <= 90 and abs(values[1]) <= 180 and values[2] > 0:
        return Circle(*values)
    if len(values) == 4 and -90 <= values[0] < values[2] <= 90 and abs(values[1]) <= 180 >= abs(values[3]):
        return BoxFilter(*values)
    raise InputError(f"{quoted(text)} is not an area; write LAT,LON,KM or SOUTH,WEST,NORTH,EAST in degrees.")
