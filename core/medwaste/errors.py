"""What can go wrong, in words that a planner can act on."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Problem:
    """One error or warning in the input: its `cause`, and its `table`, `row` and `column` where known.

    `row` counts as a spreadsheet does: the header is row 1.
    """

    cause: str
    table: str | None = None
    row: int | None = None
    column: str | None = None

    def __str__(self) -> str:
        place = [self.table, self.row and f"row {self.row}", self.column and f"column {self.column}"]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.cause}" if where else self.cause


class MedwasteError(Exception):
    """The base of every error whose message is written for the user."""

    def __reduce__(self) -> tuple[Any, ...]:
        """Copy or pickle the error whole. The default would pass the finished message to `__init__`."""
        return _restored, (type(self), self.args), vars(self)


def _restored(kind: type[MedwasteError], args: tuple[Any, ...]) -> MedwasteError:
    return kind.__new__(kind, *args)


class InputError(MedwasteError):
    """Bad tables, files or arguments. `problems` holds all that were found, each a `Problem`."""

    def __init__(self, problems: str | Iterable[Problem]) -> None:
        self.problems = (Problem(problems),) if isinstance(problems, str) else tuple(problems)
        super().__init__("\n".join(map(str, self.problems)))


class ImpossibleError(MedwasteError):
    """It is proved that no plan exists; `causes` say why."""

    def __init__(self, causes: Iterable[str]) -> None:
        self.causes = tuple(causes)
        super().__init__("\n".join(["No plan exists.", *self.causes]))


class NoPlanFoundError(MedwasteError):
    """The search ended without a plan, though one may exist.

    `broken` lists the limits that the nearest plan breaks. `interrupted` says that the search was stopped
    early.
    """

    def __init__(self, broken: Iterable[str] = (), *, interrupted: bool = False) -> None:
        # A search that was cut short has not had its chance to mend them.
        self.broken = () if interrupted else tuple(broken)
        self.interrupted = interrupted
        lead = "Stopped before a plan was found." if interrupted else "No plan was found in the time."
        nearest = ["The nearest plan breaks these limits:", *self.broken] if self.broken else []
        super().__init__("\n".join([lead, *nearest]))
