"""The terms in which the schema is declared."""

import math
from dataclasses import dataclass
from typing import Literal

from medwaste.reading.numbers import number_text

Kind = Literal["id", "text", "number", "integer", "choice", "days", "time", "reference"]


@dataclass(frozen=True)
class Column:
    """A column of a table, or a setting.

    `default` is what an empty cell means: `math.inf` is unlimited, and None leaves it to `when_empty`.
    `bounds` include their ends, except the lower one if `above_low`. A reference names a row of `refers`.
    """

    name: str
    kind: Kind
    label: str
    help: str
    required: bool = False
    default: float | str | None = None
    when_empty: str = ""
    unit: str = ""
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float] = (0, math.inf)
    above_low: bool = False
    refers: str = ""

    @property
    def is_numeric(self) -> bool:
        return self.kind in ("number", "integer")

    @property
    def default_text(self) -> str:
        """What an empty cell means, in words."""
        if self.when_empty or self.default is None:
            return self.when_empty
        if isinstance(self.default, str):
            return self.default
        return "unlimited" if self.default == math.inf else number_text(self.default)

    @property
    def range_text(self) -> str:
        """The numbers that are allowed, in words."""
        low, high = self.bounds
        if high < math.inf:
            return f"from {low:g} to {high:g}"
        if low == -math.inf:
            return "any number"
        return f"more than {low:g}" if self.above_low else f"{low:g} or more"


@dataclass(frozen=True)
class Table:
    """The declaration of one table.

    No two rows may agree in all of `key`. With `placed`, each row has a position.
    """

    name: str
    label: str
    help: str
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()
    required: bool = False
    placed: bool = False
    default_rows: tuple[tuple[str, ...], ...] = ()
