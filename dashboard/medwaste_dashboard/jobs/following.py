"""Saving a search that went on from earlier plans: the pick follows, and the original shares in the gains."""

from typing import NamedTuple, Self

from medwaste.analysis.choose import knee
from medwaste.analysis.replan import Watch
from medwaste.analysis.what_if.answer import gain_sentence, share_gains, weigh_change
from medwaste.analysis.what_if.effect import Effect
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.analysis.what_if.repair import Repair, repair_plan
from medwaste.analysis.what_if.successor import CLEARLY, nearest_in_risk, successor_of, with_pick
from medwaste.analysis.wording import percent
from medwaste.errors import NoPlanFoundError
from medwaste.plan.front import Front
from medwaste.plan.priced import PricedPlan
from medwaste_dashboard.store import SavedRun, Store

_MEMO = "what-if"
_VISIBLE = 0.0005  # the least share that the card shows as a figure
_SHARED = ", with plans from a what-if"


class Findings(NamedTuple):
    """What the last solve of a scenario found out about its edit, in sentences. Any may be empty.

    `effect` and `at_equal_risk` compare the fronts before and after the change, once each has had the other's
    plans; `caveat` says if that may mislead.
    """

    run_id: str
    edit: str = ""
    replanning: str = ""
    gain: str = ""
    effect: str = ""
    at_equal_risk: str = ""
    caveat: str = ""

    @classmethod
    def of(cls, run: SavedRun) -> Self:
        saved = Store().recall(run.scenario_id, _MEMO)
        return cls(*saved) if saved and saved[0] == run.id else cls(run.id)


def save_following(
    scenario_id: str,
    found: Front,
    name: str,
    start_run: SavedRun,
    start: Front,
    watch: Watch,
    *,
    baseline: SavedRun | None = None,
    repair: Repair | None = None,
) -> str:
    """Saves a front that was searched from `start`, and returns the run's id.

    `baseline` is the run from before all edits that are not kept yet, and `repair` the picked plan's.
    """
    store, edited = Store(), start.scenario.fingerprint != found.scenario.fingerprint
    number = picked_in(start_run, start) if edited else start_run.picked
    if found.run.method == "exact" or found.run.objective != "both":  # these fronts must stay as they are
        return store.add_run(
            scenario_id, found, name, picked=number and nearest_in_risk(found, start[number - 1].risk)
        )

    baseline, original_run = baseline or (start_run if edited else None), _original_run(scenario_id)
    if baseline and (original_run is None or original_run.snapshot != baseline.snapshot):
        original_run = baseline
    original = start if original_run in (None, start_run) else store.front(original_run.id)
    improved, pick, edit, replanning, fair = original, None, "", "", None
    try:
        if watch.should_stop():
            raise NoPlanFoundError(interrupted=True)
        if edited and number:
            repair = repair or repair_plan(start, number, found.scenario, watch=watch, known=found.plans)
            watch.on_progress(1, "Comparing before and after")
            answer = weigh_change(original, repair, found)
            improved, found, pick = answer.original, answer.front, answer.plan
            edit, replanning = repair.sentence(), answer.replanning_sentence()
        elif original_run:
            improved, found = share_gains(original, found)
        if original_run:
            fair = Effect(improved, found)
    except NoPlanFoundError:  # stopped: what was found is saved at once
        pick, edit = (repair.plan, repair.sentence()) if repair else (None, "")

    picked = None
    if number:
        held = pick or (carry_over(found.scenario, start[number - 1].plan) if edited else start[number - 1])
        found, picked = _following(found, held, start)
    if replanning:
        replanning += (
            f" {'That plan is now picked' if answer.replanning else 'It stays picked'}, as plan {picked}."
        )
    gain = _save_gain(original_run, original, improved) if original_run else ""
    effect = ("", "", "")
    if fair and original_run:
        before = original[picked_in(original_run, original) - 1]
        effect = _effect(before, found[picked - 1] if picked else before, fair)
    run_id = store.add_run(scenario_id, found, name, picked=picked)
    store.remember(scenario_id, _MEMO, Findings(run_id, edit, replanning, gain, *effect))
    return run_id


def _effect(before: PricedPlan, now: PricedPlan, fair: Effect) -> tuple[str, str, str]:
    """The last three of the `Findings`."""
    at_equal_risk, (cost, _) = fair.at_cap(before.risk, "before") or "", fair.costs_at(before.risk)
    # However small, a saving that the card shows must not pass for the effect of the change.
    least = _VISIBLE if now.cost < (1 - _VISIBLE) * before.cost else CLEARLY
    if at_equal_risk and cost is not None and cost < (1 - least) * before.cost:
        at_equal_risk += f" The search saved {percent(1 - cost / before.cost)}, with or without the change."
    if at_equal_risk and (cheapest := fair.on_the_cheapest(before.risk)):
        at_equal_risk += f" {cheapest}"
    return fair.sentence(before.risk, "before"), at_equal_risk, fair.caveat()


def save_repaired(run: SavedRun, front: Front, repaired: PricedPlan) -> None:
    """Saves the front once more, with the repaired plan picked. The plans that beat it must make way."""
    store, (kept, picked) = Store(), with_pick(front, repaired)
    run_id = store.add_run(run.scenario_id, kept, f"{run.name}, with the repaired plan", picked=picked)
    store.remember(run.scenario_id, _MEMO, Findings.of(run)._replace(run_id=run_id, replanning="", gain=""))


def picked_in(run: SavedRun, front: Front) -> int:
    """The number of the plan that a run opens on."""
    return min(run.picked or knee(front) or 1, len(front))


def _following(front: Front, held: PricedPlan, earlier: Front) -> tuple[Front, int]:
    """The front with the `held` plan or its successor, and that plan's number."""
    if not held.feasible:
        return front, nearest_in_risk(front, held.risk)
    return with_pick(front, successor_of(front, held), (priced.plan for priced in earlier))


def _original_run(scenario_id: str) -> SavedRun | None:
    """The run that is on show in the scenario of which this one is a copy."""
    store = Store()
    parent_id = store.scenario(scenario_id).parent_id
    for parent in (saved for saved in store.scenarios() if saved.id == parent_id):
        return min(store.runs(parent.id), key=lambda run: run.snapshot != parent.snapshot, default=None)
    return None


def _save_gain(run: SavedRun, original: Front, improved: Front) -> str:
    """Saves the improved front as a further run, so that the earlier one stays as it was."""
    store, number = Store(), picked_in(run, original)
    if improved is original:
        return ""
    kept, picked = _following(improved, original[number - 1], original)
    if not (gain := gain_sentence(original, kept, number)):
        return ""
    store.add_run(run.scenario_id, kept, run.name.removesuffix(_SHARED) + _SHARED, picked=picked)
    return f"{gain} They are saved as a further run of “{store.scenario(run.scenario_id).name}”."
