"""Take back the changes that a plan turns out not to need: first to centers, then to days, then to routes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from medwaste.search.least_change.drafts import DraftPlan, Truck, only_visits
from medwaste.search.least_change.fitting import fitted
from medwaste.search.least_change.repairer import Candidate, PlanRepairer, closest

MOST_FACILITIES = 40  # that are tried in one pass
PATIENCE = 300  # iterations, for each of them
# A splice takes time in proportion to the plan's size, so large plans get fewer.
WORK, FEWEST_TRIES = 80_000, 10


def put_back_days(repairer: PlanRepairer, best: Candidate) -> Candidate:
    """Give each changed facility its earlier days in turn, while the other changed ones may make room."""
    instance, surcharges, earlier = repairer.instance, repairer.surcharges, repairer.earlier
    places = instance.streams["place"]
    optional = np.unique(places[repairer.changed_streams(best.draft) & ~surcharges.forced])
    for place in repairer.chain.rng.permutation(optional)[:MOST_FACILITIES]:
        draft, own, changed = best.draft, places == place, repairer.changed_streams(best.draft)
        if (changed & own).any():
            surcharges.free_days(changed & ~own, changed)
            visits = np.where(own[:, None], earlier.visits, draft.visits)
            restored = DraftPlan(only_visits(draft.trucks, visits), visits, draft.is_open)
            best = closest(best, repairer.descend(restored, PATIENCE))
    return best


def put_back_routes(repairer: PlanRepairer, best: Candidate, closer: DraftPlan | None = None) -> Candidate:
    """Restore earlier trucks' days: those that traded visits together, and then one at a time.

    The groups that a `closer` draft leaves as they were are probably needless, so all are tried at once.
    """
    earlier = fitted(repairer.instance, repairer.earlier.trucks, best.draft.visits, best.draft.is_open).trucks

    def restoring(trucks: Sequence[Truck]) -> Candidate:
        if set(trucks) <= set(best.draft.trucks):
            return best
        return closest(best, repairer.complete(_spliced(best.draft, trucks)))

    if closer is not None:
        intact = set(closer.trucks)
        groups = _linked_by_moved_visits(earlier, best.draft)
        best = restoring([truck for group in groups if intact.issuperset(group) for truck in group])
    tries = max(WORK // (int(best.draft.visits.sum()) + 10 * len(earlier)), FEWEST_TRIES)
    for group in _linked_by_moved_visits(earlier, best.draft)[:tries]:
        best = restoring(group)
    for truck in [
        truck for group in _linked_by_moved_visits(earlier, best.draft) if len(group) > 1 for truck in group
    ][:tries]:
        best = restoring([truck])
    return best


def _linked_by_moved_visits(earlier: Sequence[Truck], draft: DraftPlan) -> list[list[Truck]]:
    """The `earlier` trucks that the draft lacks, in groups whose visits have gone to the same trucks."""
    driver = {visit: index for index, truck in enumerate(draft.trucks) for visit in truck.visits}
    now = set(draft.trucks)
    groups: list[tuple[set[int], list[Truck]]] = []
    for truck in (truck for truck in earlier if truck not in now):
        drivers, members = {driver[visit] for visit in truck.visits}, [truck]
        for other in [group for group in groups if group[0] & drivers]:
            groups.remove(other)
            drivers, members = drivers | other[0], members + other[1]
        groups.append((drivers, members))
    return [members for _, members in groups]


def _spliced(draft: DraftPlan, restored: Sequence[Truck]) -> DraftPlan:
    """The draft with these trucks. One that loses most of its visits to them is routed afresh."""
    taken = {visit for truck in restored for visit in truck.visits}
    others = [
        truck for truck in draft.trucks if 2 * len(taken.intersection(truck.visits)) < len(truck.visits)
    ]
    left = draft.visits.copy()
    left.ravel()[list(taken)] = False
    return replace(draft, trucks=(*only_visits(others, left), *restored))
