"""What studies found, kept with the saved work as plain values so that it outlives a restart."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, Self

from medwaste.analysis.own_schedule.reading import Schedule, priced_schedule
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import listed
from medwaste_dashboard import labels
from medwaste_dashboard.store import SavedScenario, Store
from medwaste_dashboard.store.encoding import route_from_record, route_record

if TYPE_CHECKING:
    from medwaste.analysis.stress.contingency import Contingency
    from medwaste.analysis.stress.variation import Variation
    from medwaste.analysis.what_if.sweep import Sweep

TrialKind = Literal["surges", "margins", "outages"]


class Trial(NamedTuple):
    """An outage, a surge or a safety margin, and what it takes.

    `answer` says in a sentence what `cells` give for a table: the measure, then any cost, risk and trucks.
    """

    event: str
    enough: bool
    answer: str
    reason: str = ""
    cells: Sequence[str] = ()

    @classmethod
    def of(cls, contingency: "Contingency", scenario: Scenario) -> Self:
        return cls(
            contingency.event,
            contingency.enough,
            contingency.answer(),
            labels.plain(contingency.reason(), scenario.tables),
            [contingency.measure(), *contingency.figures()],
        )

    def row(self) -> list[str]:
        """The measure, cost, risk and trucks. Earlier releases saved only the sentence."""
        return [*(self.cells or [self.answer.rstrip(".")]), "", "", ""][:4]


@dataclass(frozen=True)
class StressResults:
    """The stress tests of one plan. They are filed under the plan itself, so they hold in any run of it."""

    scenario_id: str
    scenario: Scenario
    picked: PricedPlan

    @property
    def key(self) -> str:
        decisions = (self.scenario.fingerprint, self.picked.plan.open_centers, self.picked.plan.routes)
        # Release 0.1 filed its tests under routes that had none of these fields.
        text = repr(decisions).replace(", safe_legs=())", ")").replace(", truck='', trip=1)", ")")
        return f"stress:{hashlib.sha256(text.encode()).hexdigest()[:16]}"

    def trials(self, kind: TrialKind) -> list[Trial]:
        return [Trial(*row) for row in Store().recall(self.scenario_id, f"{self.key}:{kind}") or ()]

    def add_trial(self, kind: TrialKind, trial: Trial) -> None:
        """Saves a trial, in place of an earlier one of the same event."""
        trials = {each.event: each for each in (*self.trials(kind), trial)}
        Store().remember(self.scenario_id, f"{self.key}:{kind}", list(trials.values()))

    def variation_settings(self) -> dict[str, Any]:
        """The arguments of `simulate_variation` that the planner has set for this scenario."""
        return dict(Store().recall(self.scenario_id, "variation") or {})

    def save_variation_settings(self, **settings: float) -> None:
        Store().remember(self.scenario_id, "variation", self.variation_settings() | settings)

    def variation(self) -> "Variation":
        from medwaste.analysis.stress.variation import simulate_variation  # SciPy would slow the first screen

        return simulate_variation(self.scenario, self.picked.plan, **self.variation_settings())


class SavedSweep(NamedTuple):
    """A sweep's result, as it is kept with a scenario.

    `records` are the rows of `Sweep.table`. `fingerprint` is that of the scenario that was swept.
    """

    title: str
    sentence: str
    fingerprint: str
    records: list[dict[str, Any]]

    @classmethod
    def of(cls, sweep: "Sweep", scenario: Scenario) -> Self:
        names = sweep.parameter.row_names(scenario, sweep.rows)
        title = sweep.parameter.label + (f" ({listed(names, most=3)})" if names else "")
        records = json.loads(sweep.table().to_json(orient="records"))
        return cls(title, sweep.sentence(), scenario.fingerprint, records)

    @classmethod
    def load(cls, scenario_id: str) -> Self | None:
        saved = Store().recall(scenario_id, "sweep")
        return cls(*saved) if saved else None

    def save(self, scenario_id: str) -> None:
        Store().remember(scenario_id, "sweep", self)


def save_today(scenario_id: str, file_name: str, schedule: Schedule | None) -> None:
    """Keep the planner's own schedule, or with None forget it."""
    saved: dict[str, Any] = {}
    if schedule:
        plan = schedule.priced.plan
        saved = {"file": file_name, "notes": schedule.notes, "centers": plan.open_centers}
        saved["routes"] = list(map(route_record, plan.routes))
    Store().remember(scenario_id, "today", saved)


def today(saved: SavedScenario, scenario: Scenario) -> Schedule | None:
    """The schedule kept with a scenario or its original, priced for `scenario`. Its label is the file's."""
    kept = Store().inherited(saved, "today")
    if not kept:
        return None
    routes = list(map(route_from_record, kept["routes"]))
    priced = priced_schedule(scenario, routes, kept["centers"])
    return Schedule(kept["file"], priced, tuple(kept["notes"]))


def today_series(schedule: Schedule | None) -> dict[str, list[tuple[float, float]]]:
    """The schedule as one of a front chart's `others`."""
    if schedule is None:
        return {}
    return {labels.today(schedule.priced): [(schedule.priced.cost, schedule.priced.risk)]}
