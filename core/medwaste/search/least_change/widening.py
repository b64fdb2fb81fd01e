"""Widen what may change until the rules are kept: first routes, then pickup days, then centers."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from medwaste.search.least_change.drafts import DraftPlan
from medwaste.search.least_change.fitting import fitted, may_have_room
from medwaste.search.least_change.putting_back import put_back_days, put_back_routes
from medwaste.search.least_change.repairer import Candidate, PlanRepairer, closest
from medwaste.search.least_change.surcharges import NEW_LEG
from medwaste.search.phases.center_selection.center_sets import serves_all
from medwaste.search.solution import Centers

LEAST_ITERATIONS, ITERATIONS_PER_VISIT, MOST_ITERATIONS = 2_000, 8, 20_000  # of one attempt
SETS_TRIED = 3  # of the sets of centers that are one change further away
LEAST_PROGRESS = 0.9  # a further center must cut the violation to this share
ITERATIONS_PER_ROUTE = 100
TIDYING = (NEW_LEG, 0.25 * NEW_LEG, 0.1 * NEW_LEG)  # surcharges: true prices count more in each round


def nearest_plan(
    repairer: PlanRepairer, known: DraftPlan | None, on_draft: Callable[[Candidate], None]
) -> Candidate | None:
    """The closest plan found that keeps the rules. `known` is one to work back from, however far it is.

    `on_draft` gets the first plan that keeps them: bringing it closer takes most of the time.
    """
    if known is None:
        found = _with_fewest_centers(repairer)
    else:
        _free_all_days(repairer)
        found = repairer.complete(known)
    if found is None or not found.feasible:
        return None
    on_draft(found)
    if known is not None or (found.draft.is_open & ~repairer.earlier.is_open).sum() > 1:
        found = _with_earlier_centers(repairer, found)
    return _tidied(repairer, found)


def _effort(repairer: PlanRepairer) -> int:
    return min(LEAST_ITERATIONS + ITERATIONS_PER_VISIT * int(repairer.earlier.visits.sum()), MOST_ITERATIONS)


def _free_all_days(repairer: PlanRepairer) -> None:
    forced = repairer.surcharges.forced
    repairer.surcharges.free_days(np.ones_like(forced), forced)


def _first_draft(repairer: PlanRepairer, is_open: Centers) -> DraftPlan:
    visits = repairer.earlier.visits & ~repairer.surcharges.broken[:, None]
    return fitted(repairer.instance, repairer.earlier.trucks, visits, is_open)


def _with_fewest_centers(repairer: PlanRepairer) -> Candidate | None:
    """Try the earlier centers, and then add one at a time: each time the one that helps most."""
    centers = repairer.instance.centers
    taken = np.isin(centers["site"], centers["site"][centers["must_open"]])
    choices = [centers["must_open"] | (repairer.earlier.is_open & ~taken)]
    seen, least_violation = set[bytes](), math.inf
    for _ in range(len(centers) + 1):
        seen |= {is_open.tobytes() for is_open in choices}
        ranked = _ranked(repairer, choices)
        tried = []
        for is_open in (each for each in ranked[:SETS_TRIED] if may_have_room(repairer.instance, each)):
            tried.append(_with_centers(repairer, is_open))
            if (
                tried[-1].feasible
                and not (repairer.changed_streams(tried[-1].draft) & ~repairer.surcharges.forced).any()
            ):
                break
        if tried and (best := closest(*tried)).feasible:
            return best
        if tried and best.score.violation > LEAST_PROGRESS * least_violation:
            break  # the centers are not what stands in the way
        base = best.draft.is_open if tried else ranked[0]
        least_violation = best.score.violation if tried else math.inf
        if not (choices := [each for each in _one_more(repairer, base) if each.tobytes() not in seen]):
            break
    return None


def _one_more(repairer: PlanRepairer, is_open: Centers) -> Iterator[Centers]:
    """Each further center, in place of any alternative at its site."""
    centers = repairer.instance.centers
    for center in np.flatnonzero(~is_open):
        rivals = is_open & (centers["site"] == centers["site"][center])
        if not (rivals & centers["must_open"]).any():
            yield (is_open & ~rivals) | (np.arange(len(centers)) == center)


def _ranked(repairer: PlanRepairer, choices: list[Centers]) -> list[Centers]:
    """Sets that may have room come first: by fewest changes, then by what a greedy repair makes of them."""
    instance = repairer.instance
    if len(choices) == 1:
        return choices
    _free_all_days(repairer)

    def promise(is_open: Centers) -> tuple[float, ...]:
        if not serves_all(instance, is_open):
            return (2, -(is_open @ instance.treatments["accepted"]).sum())
        score = repairer.complete(_first_draft(repairer, is_open)).score
        if may_have_room(instance, is_open):
            return (0, score.centers, score.violation, score.facilities, score.objective)
        return (1, *score)

    return sorted(choices, key=promise)


def _with_centers(repairer: PlanRepairer, is_open: Centers) -> Candidate:
    """The closest plan with just these centers, or the nearest miss."""
    forced, draft = repairer.surcharges.forced, _first_draft(repairer, is_open)
    if may_have_room(repairer.instance, is_open, repairer.earlier.visits & ~forced[:, None]):
        repairer.surcharges.free_days(forced, forced)
        best = _within_limits(repairer, draft)
        if best.feasible or forced.all():
            return best
    _free_all_days(repairer)
    return _within_limits(repairer, draft)


def _within_limits(repairer: PlanRepairer, draft: DraftPlan) -> Candidate:
    """Three ways to a plan that keeps the rules, each of which strays further."""
    effort = _effort(repairer)
    best = repairer.descend(draft, effort // 4)
    for attempt in (repairer.anneal, repairer.shake):
        if not best.feasible:
            best = closest(best, attempt(best.draft, effort))
    return best


def _with_earlier_centers(repairer: PlanRepairer, best: Candidate) -> Candidate:
    """Undo each change of center in turn. Centers that were added one by one may make another needless."""
    centers, earlier = repairer.instance.centers, repairer.earlier.is_open
    optional = (best.draft.is_open != earlier) & ~centers["must_open"]
    # Reopening comes first: it makes the room that closing needs.
    for site in dict.fromkeys([*centers["site"][optional & earlier], *centers["site"][optional]]):
        here, draft = centers["site"] == site, best.draft
        is_open = np.where(here, earlier, draft.is_open)
        if (here & centers["must_open"]).any() or not may_have_room(repairer.instance, is_open):
            continue
        _free_all_days(repairer)
        best = closest(
            best, _within_limits(repairer, fitted(repairer.instance, draft.trucks, draft.visits, is_open))
        )
    return best


def _tidied(repairer: PlanRepairer, best: Candidate) -> Candidate:
    """Anneal towards the earlier plan, and put back what can be. Of plans as close, the better one stays."""
    surcharges, days_may_return = repairer.surcharges, True
    for new_leg in TIDYING:
        facilities = best.score.facilities
        if days_may_return and (repairer.changed_streams(best.draft) & ~surcharges.forced).any():
            _free_all_days(repairer)
            best = put_back_days(repairer, closest(best, repairer.anneal(best.draft, _effort(repairer))))
        days_may_return = best.score.facilities < facilities
        changed = repairer.changed_streams(best.draft)
        surcharges.free_days(changed, changed)
        surcharges.charge_for_new_legs(new_leg)
        best = put_back_routes(repairer, repairer.complete(best.draft))
        iterations = min(ITERATIONS_PER_ROUTE * best.score.routes, _effort(repairer))
        annealed = repairer.anneal(best.draft, iterations, heat=0.3)
        best = closest(best, put_back_routes(repairer, annealed, best.draft))
    return best
