"""The plan that was picked before an edit. It holds until the change is kept or taken back."""

from collections.abc import Sequence
from typing import NamedTuple

from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste_dashboard.jobs.following import picked_in
from medwaste_dashboard.state.workspace import Workspace, front_of
from medwaste_dashboard.store import SavedRun, Store

_BASELINE, _EDITED_FROM = "baseline", "edited from"


class Baseline(NamedTuple):
    """The run from before a change, with the number of its picked plan."""

    run: SavedRun
    front: Front
    number: int

    @property
    def plan(self) -> PricedPlan:
        return self.front[self.number - 1]


def of(workspace: Workspace) -> Baseline | None:
    """What the scenario's edits are measured against, or None if there are none to keep or take back."""
    store = Store()
    marked = store.recall(workspace.id, _BASELINE)
    runs = [run for run in store.runs(workspace.id) if run.id == marked] if marked else []
    for run in (*runs, *([workspace.run] if workspace.run and workspace.stale else [])):
        front = front_of(run.id)
        if workspace.scenario is None or front.scenario.fingerprint != workspace.scenario.fingerprint:
            return Baseline(run, front, picked_in(run, front))
    return None


def mark(workspace: Workspace) -> None:
    """Notes the run on show before an edit is saved or solved. Further edits keep the first baseline."""
    if workspace.run and workspace.plan_number:
        store, earlier = Store(), of(workspace)
        if workspace.front and workspace.plan_number != picked_in(workspace.run, workspace.front):
            store.pick(workspace.run.id, workspace.plan_number)  # another tab has picked since
        store.remember(workspace.id, _BASELINE, (earlier.run if earlier else workspace.run).id)
        store.remember(workspace.id, _EDITED_FROM, [workspace.run.id, store.runs(workspace.id)[0].id])


def clear(scenario_id: str) -> None:
    """Accepts the scenario as it is now."""
    Store().remember(scenario_id, _BASELINE, None)


def edited_from(scenario_id: str, runs: Sequence[SavedRun]) -> str | None:
    """The id of the run that was on show at the last edit, unless a newer one has arrived since."""
    shown, newest = Store().recall(scenario_id, _EDITED_FROM) or (None, None)
    return shown if runs and runs[0].id == newest else None
