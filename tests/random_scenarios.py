"""Small seeded scenarios that between them use every table, column and rule.

A plan is drawn first and the limits are then set around what it uses, some of them exactly. So each scenario
has a plan, `witness_plan`, however tight it is. With `squeezed=True` some limits are set below that use,
and the scenario may or may not have a plan. Trucks' days, hours and the other columns of
`random_extended_draft` are drawn only with `extended=True`.
"""

from random_draft import Draft
from random_extended_draft import ExtendedDraft

from medwaste.plan.residue import complete_plan
from medwaste.scenario.build import build_scenario, tables_from


def random_scenario(seed, **size):
    """`size` may give max_facilities (6), max_days (5), max_sites (3), squeezed and extended (False)."""
    return build_scenario(random_tables(seed, **size))


def random_tables(seed, **size):
    return tables_from(random_rows(seed, **size))


def random_rows(seed, **size):
    """The tables as lists of dicts, to change before `tables_from`."""
    return _draft(seed, **size).rows


def witness_plan(scenario, seed, **size):
    """The plan around which the limits of `random_scenario(seed, **size)` were set."""
    draft = _draft(seed, **size)
    return complete_plan(scenario, draft.routes, [center["id"] for center in draft.opened])


def _draft(seed, *, extended=False, **size):
    return (ExtendedDraft if extended else Draft)(seed, **size)
