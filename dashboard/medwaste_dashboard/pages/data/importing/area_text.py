"""An area as it is typed into one field, where a comma may part the numbers or be a decimal mark."""

import math
import re

from medwaste.errors import InputError
from medwaste.importer.rows.filters import BoxFilter, Circle, parse_area
from medwaste.reading.numbers import number_text, readings
from medwaste.scenario.column import Column
from medwaste_dashboard.components.controls import number_field

_DEGREES = Column("", "number", "", "", bounds=(-180, 180))
_RADIUS = Column("", "number", "", "", bounds=(0, math.inf), above_low=True)


def parts(text: str) -> list[str]:
    """Splits the text into numbers. Where spaces or semicolons part them, a comma is inside a number."""
    found = re.split(r"\s*;\s*" if ";" in text else r"\s*,\s+|\s+,?", text.strip())
    whole = len(found) > 1
    return [each for part in found for each in ([part] if whole and readings(part) else part.split(","))]


def read_area(text: str) -> Circle | BoxFilter:
    """Reads a circle from a middle and a radius, or a box from four edges."""
    found, plain = parts(text), []
    for at, part in enumerate(found):
        try:
            value = number_field.read(part, _RADIUS if (at, len(found)) == (2, 3) else _DEGREES)
        except ValueError as error:
            raise InputError(f"The area: {error}.") from error
        plain.append("" if value is None else number_text(value))
    return parse_area(",".join(plain))
