"""The errors and warnings found in a scenario's tables."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import pandas as pd

from medwaste.errors import Problem
from medwaste.scenario.schema import TABLES


class Report(NamedTuple):
    """What validation found.

    Errors stop a scenario from being built; warnings do not.
    """

    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]


class NotedTables(dict[str, pd.DataFrame]):
    """Tables fresh from a file, with the warnings that arose in reading it."""

    notes: tuple[Problem, ...] = ()


@dataclass
class ProblemCollector:
    """A report in the making. Beyond `most_alike`, a column's cells that fail one check are only counted."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    most_alike: int = 100

    def cells(
        self,
        table: str,
        column: str | None,
        cells: "pd.Series[str]",
        cause: Callable[[str], str],
        *,
        warn: bool = False,
    ) -> None:
        """Records a problem for each of `cells`, whose index is the row number."""
        found = self.warnings if warn else self.errors
        shown = cells.iloc[: self.most_alike]
        found += [
            Problem(cause(cell), table, int(row), column)
            for row, cell in zip(shown.index, shown, strict=True)
        ]
        if len(cells) > self.most_alike:
            more = f"the same holds for {len(cells) - self.most_alike:,} more rows from here on"
            found.append(Problem(more, table, int(cells.index[self.most_alike]), column))

    def rows(self, table: str, rows: list[int], cause: str) -> None:
        """Records the same error for each of some whole rows."""
        if rows:
            self.cells(table, None, pd.Series(cause, index=rows), str)

    def report(self) -> Report:
        return Report(_in_reading_order(self.errors), _in_reading_order(self.warnings))


def _in_reading_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    order = {name: index for index, name in enumerate(TABLES)}
    return tuple(sorted(dict.fromkeys(problems), key=lambda p: (order.get(p.table or "", -1), p.row or 0)))
