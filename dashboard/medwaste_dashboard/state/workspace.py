"""A saved scenario as pages need it: built, checked, and with the run that is on show."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from medwaste.errors import InputError, Problem
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.build import build_scenario, validate
from medwaste.scenario.model import Scenario, Tables
from medwaste_dashboard.store import SavedRun, SavedScenario, Store

# The caches here own the scenarios and fronts that pages use, so that a redraw need not build them again.
# Eight cover a what-if, its original, two compared runs and a few steps of undo.
_MOST_KEPT = 8


@dataclass(frozen=True)
class Workspace:
    """What a page works on: a saved scenario, one of its runs, and the picked plan.

    `scenario` is None while the tables have `errors`. `front.scenario` is the one that was solved.
    """

    saved: SavedScenario
    tables: Tables
    scenario: Scenario | None
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    run: SavedRun | None
    front: Front | None
    plan_number: int | None

    @property
    def id(self) -> str:
        return self.saved.id

    @property
    def name(self) -> str:
        return self.saved.name

    @property
    def revision(self) -> int:
        return self.saved.revision

    @property
    def parent_id(self) -> str | None:
        return self.saved.parent_id

    @property
    def plan(self) -> PricedPlan | None:
        return self.front[self.plan_number - 1] if self.front and self.plan_number else None

    @property
    def stale(self) -> bool:
        """Whether the tables have changed since the front was found."""
        if self.front is None or self.front.scenario is self.scenario:
            return False
        return self.scenario is None or self.scenario.fingerprint != self.front.scenario.fingerprint


class Built(NamedTuple):
    """Saved tables after validation: a scenario, or the errors that prevent one."""

    tables: Tables
    scenario: Scenario | None
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]


@lru_cache(maxsize=_MOST_KEPT)
def built(snapshot: str) -> Built:
    """Validates and builds a snapshot's tables. A snapshot never changes, so all tabs share the result."""
    tables = Store().tables_at(snapshot)
    try:
        scenario = build_scenario(tables)
    except InputError:
        return Built(tables, None, *validate(tables))
    return Built(scenario.tables, scenario, (), scenario.warnings)


@lru_cache(maxsize=_MOST_KEPT)
def front_of(run_id: str) -> Front:
    """A saved run's front, on the scenario that it was solved for."""
    store = Store()
    return store.front(run_id, built(store.run(run_id).snapshot).scenario)
