"""In place of a very long day for every truck: a few trucks with two drivers, for the far places alone."""

import math
from contextlib import suppress

import pandas as pd

from medwaste.analysis.remedies.cautions import LONGEST_SHIFT_MIN
from medwaste.analysis.remedies.remedy import Remedy
from medwaste.analysis.remedies.remedy_search import Allowance, Fix
from medwaste.analysis.summary import fleet_of
from medwaste.analysis.wording import sentence
from medwaste.errors import ImpossibleError, NoPlanFoundError
from medwaste.importer.tables.fleet import LONG_HAUL_DRIVERS
from medwaste.plan.feasibility.reach import reaches
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_table
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import counted, listed, named, spoken

_COUNTS = (1, 2, 4)


def long_haul_remedy(scenario: Scenario, fix: Fix, effort: Allowance) -> Remedy | None:
    """In place of a fix that stretches trucks' days past a driver's, because places are out of reach."""
    shifts = {
        change.id: math.ceil(change.after / 60) * 60
        for change in fix.changes
        if change.lever == "shift" and isinstance(change.after, float) and change.after > LONGEST_SHIFT_MIN
    }
    if not shifts:
        return None
    if not (far := _out_of_reach(scenario, {scenario.vehicles[key].waste_type for key in shifts})):
        return None
    tables, copies = _with_long_hauls(scenario, shifts)
    for count in _COUNTS:
        trial = build_scenario(with_cells(tables, "vehicles", copies, count=count))
        with suppress(ImpossibleError, NoPlanFoundError):
            plan = effort.search(trial)
            used = {key: trucks for key, trucks in fleet_of(trial, plan).items() if key in copies}
            for key, trucks in used.items():
                tables = with_cells(tables, "vehicles", key, count=trucks)
            added = [
                f"{counted(trucks, 'long-haul truck')} like {spoken(copies[key])}, with two drivers and "
                f"a day of up to {shifts[copies[key]] // 60} hours,"
                for key, trucks in used.items()
                if trucks
            ]
            words = sentence(f"add {listed(added)} for {listed(far, most=3)}")
            return Remedy(words, (words,), (), plan, {"vehicles": tables["vehicles"]}) if added else None
        if effort.is_spent():
            break
    return None


def _out_of_reach(scenario: Scenario, waste_types: set[str]) -> list[str]:
    reached = {kind: [reach.reached for reach in reaches(scenario, kind)] for kind in waste_types}
    return [
        named(facility)
        for at, facility in enumerate(scenario.facilities.values())
        if any(any(facility.waste[kind]) and not any(row[at] for row in reached[kind]) for kind in reached)
    ]


def _with_long_hauls(scenario: Scenario, shifts: dict[str, int]) -> tuple[Tables, dict[str, str]]:
    """The tables with a long-haul copy of these rows of `vehicles`, and each copy's original by its id."""
    tables, copies = scenario.tables, {}
    for key, minutes in shifts.items():
        rows, copy = tables["vehicles"], f"{key}_long_haul"
        while copy in set(rows["id"]):
            copy += "_2"
        tables = with_table(tables, "vehicles", pd.concat([rows, rows[rows["id"] == key].assign(id=copy)]))
        wages = LONG_HAUL_DRIVERS * scenario.vehicles[key].cost_per_hour or None
        limits = {"max_shift_min": minutes, "max_trips": 1, "earliest_start": None, "latest_end": None}
        tables = with_cells(tables, "vehicles", copy, cost_per_hour=wages, **limits)
        copies[copy] = key
    return tables, copies
