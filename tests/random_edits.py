"""Seeded edits of every kind for the scenarios of `random_scenarios`, and what must hold of any repair."""

import random
from copy import deepcopy
from functools import cache

from random_scenarios import random_rows, witness_plan

import medwaste
from medwaste.analysis.plan_changes import plan_changes
from medwaste.analysis.replan import Effort
from medwaste.analysis.what_if.changes import (
    force_center,
    scale_cells,
    scale_storage,
    scale_waste,
    with_margin,
)
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.analysis.what_if.repair import repair_plan
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.edit import with_cells, with_settings, with_table, without_orphans


def _scaled(table, column, whole=False):
    def edit(scenario, rng):
        return scale_cells(scenario.tables, table, [column], rng.uniform(0.5, 0.95), whole=whole)

    return edit


def _set(table, **choices):
    def edit(scenario, rng):
        key = rng.choice(list(getattr(scenario, table)))
        cells = {column: rng.choice(values) for column, values in choices.items()}
        return with_cells(scenario.tables, table, key, **cells)

    return edit


def _without(table):
    def edit(scenario, rng):
        frame = scenario.tables[table]
        return without_orphans(with_table(scenario.tables, table, frame.drop(rng.choice(frame.index))))

    return edit


def _forced(status):
    return lambda scenario, rng: force_center(scenario, rng.choice(list(scenario.centers)), status)


def _some_days(scenario, rng):
    return " ".join(map(str, sorted(rng.sample(scenario.days, max(len(scenario.days) - 1, 1)))))


def _new_facility(scenario, rng):
    frame = scenario.tables["facilities"]
    grown = frame.iloc[[*range(len(frame)), rng.randrange(len(frame))]].reset_index(drop=True)
    grown.loc[len(frame), "id"] = "new"
    return with_table(scenario.tables, "facilities", grown)


EDITS = {
    "stores": lambda scenario, rng: scale_storage(scenario, rng.uniform(0.5, 0.95)),
    "waste": lambda scenario, rng: scale_waste(scenario, rng.uniform(0.7, 1.4)),
    "margin": lambda scenario, rng: with_margin(scenario.tables, rng.uniform(5, 40)),
    "center capacities": _scaled("centers", "capacity_kg_day"),
    "closed center": _forced("closed"),
    "forced center": _forced("open"),
    "removed center": _without("centers"),
    "truck sizes": _scaled("vehicles", "capacity_kg"),
    "truck counts": _set("vehicles", count=[0, 1, 1, 2]),
    "removed trucks": _without("vehicles"),
    "trips": _set("vehicles", max_trips=[1]),
    "shifts": _scaled("vehicles", "max_shift_min"),
    "hours": lambda scenario, rng: with_cells(
        scenario.tables, "facilities", None, opens="9:00", closes=rng.choice(["9:01", "9:20"])
    ),
    "gate days": lambda scenario, rng: _set("centers", open_days=[_some_days(scenario, rng)])(scenario, rng),
    "pickup days": lambda scenario, rng: _set("facilities", pickup_days=[_some_days(scenario, rng)])(
        scenario, rng
    ),
    "visits": _set("facilities", min_visits=[2, 3]),
    "bases": lambda scenario, rng: with_cells(
        with_settings(scenario.tables, truck_bases="fixed"),
        "vehicles",
        None,
        depot=None,
        count=rng.randint(1, 2),
    ),
    "added facility": _new_facility,
    "removed facility": _without("facilities"),
    "cycle length": lambda scenario, rng: with_settings(
        scenario.tables, days=len(scenario.days) + rng.choice([-1, 1, len(scenario.days)])
    ),
    "cycle": lambda scenario, rng: with_settings(
        scenario.tables, cycle="empty" if scenario.settings.cycle == "repeat" else "repeat"
    ),
}
_KG_AND_COUNTS = ("storage_kg", "capacity_kg", "capacity_kg_day", "count", "max_shift_min", "status")


@cache
def loose_scenario(seed, **size):
    """A random scenario with about half of its limits lifted, so that an edit seldom leaves it no plan."""
    rows, rng = deepcopy(random_rows(seed, **size)), random.Random(seed)
    for table in ("facilities", "centers", "vehicles"):
        for row in rows[table]:
            for column in [name for name in row if name.endswith(_KG_AND_COUNTS) and rng.random() < 0.6]:
                if isinstance(row[column], int | float):
                    row[column] *= 3
    return build_scenario(tables_from(rows))


@cache
def front_for(scenario, seed, **size):
    start = [witness_plan(scenario, seed, **size)]
    return medwaste.solve(scenario, iterations=300, workers=1, objective="cost", start=start)


def repair_trial(seed, kind, **size):
    """How the repair after an edit of this kind ended, the repair or None, and the faults found."""
    original, rng = loose_scenario(seed, **size), random.Random(f"{seed}{kind}")
    try:
        changed = build_scenario(EDITS[kind](original, rng))
    except medwaste.InputError:
        return "invalid", None, []
    front = front_for(original, seed, **size)
    number, effort = rng.randint(1, len(front)), Effort(iterations=2000, workers=1)
    try:
        repair = repair_plan(front, number, changed, effort)
    except medwaste.ImpossibleError:
        return "impossible", None, []
    except medwaste.NoPlanFoundError:
        return "none found", None, []
    faults = [str(broken) for broken in medwaste.evaluate(changed, repair.plan.plan).violations]
    picked = front[number - 1].plan
    if medwaste.evaluate(changed, picked).feasible and len(changed.days) <= len(original.days):
        faults += ["a plan that holds was changed"] * (repair.plan.plan != picked)
    elif carry_over(changed, picked).feasible and len(changed.days) == len(original.days):
        faults += ["routes that hold were changed"] * (repair.plan != carry_over(changed, picked))
    if not repair.holds and repair_plan(front, number, changed, effort).plan != repair.plan:
        faults.append("a second repair differs")
    return "held" if repair.holds else "repaired", repair, faults


def tightening_trial(seed, **size):
    """Repair a loose scenario's plan for the tight one. The changes made, and those to the witness plan."""
    loose, tight = loose_scenario(seed, **size), build_scenario(tables_from(random_rows(seed, **size)))
    front, witness = (
        front_for(loose, seed, **size),
        medwaste.evaluate(tight, witness_plan(tight, seed, **size)),
    )
    return medwaste.repair(front, tight, 1).changes, plan_changes(loose, front[0], tight, witness)
