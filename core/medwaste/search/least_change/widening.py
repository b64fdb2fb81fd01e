"""Widen what may change until the rules are kept: first routes, then pickup days, then centers."""

import math
from collections.abc import Iterator

import numpy as np

from medwaste.search.least_change.drafts import Draft
from medwaste.search.least_change.fitting import fitted, may_have_room
from medwaste.search.least_change.mender import Candidate, Mender, closest
from medwaste.search.least_change.putting_back import put_back_days, put_back_routes
from medwaste.search.least_change.surcharges import NEW_LEG
from medwaste.search.phases.center_selection.center_sets import serves_all
from medwaste.search.solution import Centers

LEAST_ITERATIONS, ITERATIONS_PER_VISIT, MOST_ITERATIONS = 2_000, 8, 20_000  # of one attempt
SETS_TRIED = 3  # of the sets of centers that are one change further away
LEAST_PROGRESS = 0.9  # a further center must cut the violation to this share
ITERATIONS_PER_ROUTE = 100
TIDYING = (NEW_LEG, 0.25 * NEW_LEG, 0.1 * NEW_LEG)  # surcharges: true prices count more in each round


def nearest_plan(mender: Mender, known: Draft | None = None) -> Candidate | None:
    """The closest plan found that keeps the rules. `known` is one to work back from, however far it is."""
    if known is None:
        found = _with_fewest_centers(mender)
    else:
        _free_all_days(mender)
        found = mender.complete(known)
    if found is None or not found.feasible:
        return None
    if known is not None or (found.draft.is_open & ~mender.earlier.is_open).sum() > 1:
        found = _with_earlier_centers(mender, found)
    return _tidied(mender, found)


def _effort(mender: Mender) -> int:
    return min(LEAST_ITERATIONS + ITERATIONS_PER_VISIT * int(mender.earlier.visits.sum()), MOST_ITERATIONS)


def _free_all_days(mender: Mender) -> None:
    forced = mender.surcharges.forced
    mender.surcharges.free_days(np.ones_like(forced), forced)


def _first_draft(mender: Mender, is_open: Centers) -> Draft:
    visits = mender.earlier.visits & ~mender.surcharges.broken[:, None]
    return fitted(mender.instance, mender.earlier.trucks, visits, is_open)


def _with_fewest_centers(mender: Mender) -> Candidate | None:
    """Try the earlier centers, and then add one at a time: each time the one that helps most."""
    centers = mender.instance.centers
    taken = np.isin(centers["site"], centers["site"][centers["must_open"]])
    choices = [centers["must_open"] | (mender.earlier.is_open & ~taken)]
    seen, least_violation = set[bytes](), math.inf
    for _ in range(len(centers) + 1):
        seen |= {is_open.tobytes() for is_open in choices}
        ranked = _ranked(mender, choices)
        tried = []
        for is_open in (each for each in ranked[:SETS_TRIED] if may_have_room(mender.instance, each)):
            tried.append(_with_centers(mender, is_open))
            if (
                tried[-1].feasible
                and not (mender.changed_streams(tried[-1].draft) & ~mender.surcharges.forced).any()
            ):
                break
        if tried and (best := closest(*tried)).feasible:
            return best
        if tried and best.departure.violation > LEAST_PROGRESS * least_violation:
            break  # the centers are not what stands in the way
        base = best.draft.is_open if tried else ranked[0]
        least_violation = best.departure.violation if tried else math.inf
        if not (choices := [each for each in _one_more(mender, base) if each.tobytes() not in seen]):
            break
    return None


def _one_more(mender: Mender, is_open: Centers) -> Iterator[Centers]:
    """Each further center, in place of any alternative at its site."""
    centers = mender.instance.centers
    for center in np.flatnonzero(~is_open):
        rivals = is_open & (centers["site"] == centers["site"][center])
        if not (rivals & centers["must_open"]).any():
            yield (is_open & ~rivals) | (np.arange(len(centers)) == center)


def _ranked(mender: Mender, choices: list[Centers]) -> list[Centers]:
    """Sets that may have room come first: by fewest changes, then by what a greedy repair makes of them."""
    instance = mender.instance
    if len(choices) == 1:
        return choices
    _free_all_days(mender)

    def promise(is_open: Centers) -> tuple[float, ...]:
        if not serves_all(instance, is_open):
            return (2, -(is_open @ instance.treatments["accepted"]).sum())
        departure = mender.complete(_first_draft(mender, is_open)).departure
        if may_have_room(instance, is_open):
            return (0, departure.centers, departure.violation, departure.facilities, departure.objective)
        return (1, *departure)

    return sorted(choices, key=promise)


def _with_centers(mender: Mender, is_open: Centers) -> Candidate:
    """The closest plan with just these centers, or the nearest miss."""
    forced, draft = mender.surcharges.forced, _first_draft(mender, is_open)
    if may_have_room(mender.instance, is_open, mender.earlier.visits & ~forced[:, None]):
        mender.surcharges.free_days(forced, forced)
        best = _within_limits(mender, draft)
        if best.feasible or forced.all():
            return best
    _free_all_days(mender)
    return _within_limits(mender, draft)


def _within_limits(mender: Mender, draft: Draft) -> Candidate:
    """Three ways to a plan that keeps the rules, each of which strays further."""
    effort = _effort(mender)
    best = mender.descend(draft, effort // 4)
    for attempt in (mender.anneal, mender.shake):
        if not best.feasible:
            best = closest(best, attempt(best.draft, effort))
    return best


def _with_earlier_centers(mender: Mender, best: Candidate) -> Candidate:
    """Undo each change of center in turn. Centers that were added one by one may make another needless."""
    centers, earlier = mender.instance.centers, mender.earlier.is_open
    optional = (best.draft.is_open != earlier) & ~centers["must_open"]
    # Reopening comes first: it makes the room that closing needs.
    for site in dict.fromkeys([*centers["site"][optional & earlier], *centers["site"][optional]]):
        here, draft = centers["site"] == site, best.draft
        is_open = np.where(here, earlier, draft.is_open)
        if (here & centers["must_open"]).any() or not may_have_room(mender.instance, is_open):
            continue
        _free_all_days(mender)
        best = closest(
            best, _within_limits(mender, fitted(mender.instance, draft.trucks, draft.visits, is_open))
        )
    return best


def _tidied(mender: Mender, best: Candidate) -> Candidate:
    """Anneal towards the earlier plan, and put back what can be. Of plans as close, the better one stays."""
    surcharges, days_may_return = mender.surcharges, True
    for new_leg in TIDYING:
        facilities = best.departure.facilities
        if days_may_return and (mender.changed_streams(best.draft) & ~surcharges.forced).any():
            _free_all_days(mender)
            best = put_back_days(mender, closest(best, mender.anneal(best.draft, _effort(mender))))
        days_may_return = best.departure.facilities < facilities
        changed = mender.changed_streams(best.draft)
        surcharges.free_days(changed, changed)
        surcharges.charge_for_new_legs(new_leg)
        best = put_back_routes(mender, mender.complete(best.draft))
        iterations = min(ITERATIONS_PER_ROUTE * best.departure.routes, _effort(mender))
        annealed = mender.anneal(best.draft, iterations, heat=0.3)
        best = closest(best, put_back_routes(mender, annealed, best.draft))
    return best
