"""What the store lists."""

from typing import NamedTuple


class SavedScenario(NamedTuple):
    """A scenario's entry in the saved work.

    `revision` rises with every change of the tables. `undo` and `redo` name the edits either side.
    """

    id: str
    name: str
    notes: str
    parent_id: str | None
    revision: int
    updated: float
    snapshot: str
    undo: str | None
    redo: str | None


class SavedRun(NamedTuple):
    """A solve's entry in the saved work. `snapshot` identifies the exact tables that were solved."""

    id: str
    scenario_id: str
    name: str
    notes: str
    picked: int | None
    plans: int
    least_cost: float
    least_risk: float
    created: float
    snapshot: str
