"""The sites that an import proposed, once the planner has centers that can take their place."""

from collections.abc import Collection

from medwaste.scenario.edit import with_table, without_orphans
from medwaste.scenario.invented import proposed
from medwaste.scenario.model import DISPOSAL, Center, Scenario, Tables


def replaceable_sites(scenario: Scenario) -> list[str]:
    """The ids of the proposed sites whose kinds of work the planner's own centers do, whatever their room.

    Those that must open stay: an import puts them where no other center is within reach.
    """
    table = scenario.tables["centers"]
    sites = set(table["id"][proposed(table)])
    usable = [center for center in scenario.centers.values() if center.status != "closed"]
    made = {kind for each in scenario.facilities.values() for kind, kg in each.waste.items() if any(kg)}
    done = {work for center in usable if center.id not in sites for work in _work(center, made)}
    return [
        center.id
        for center in usable
        if center.id in sites and center.status == "candidate" and _work(center, made) <= done
    ]


def without_centers(tables: Tables, ids: Collection[str]) -> Tables:
    centers = tables["centers"]
    return without_orphans(with_table(tables, "centers", centers[~centers["id"].isin(ids)]))


def _work(center: Center, waste_types: set[str]) -> set[str]:
    return {DISPOSAL} if center.technology == DISPOSAL else waste_types.intersection(center.accepts)
