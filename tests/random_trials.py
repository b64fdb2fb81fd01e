"""Solve one random scenario and hold its result to all that must be true of any result."""

import logging
import math
from contextlib import contextmanager
from itertools import pairwise
from logging.handlers import BufferingHandler

from random_safe_roads import with_safe_roads
from random_scenarios import random_rows, witness_plan

from medwaste import ImpossibleError, NoPlanFoundError, evaluate, solve
from medwaste.export import tables
from medwaste.export.result_validation import faults, reported_plans, wrong_details
from medwaste.scenario.build import build_scenario, tables_from
from medwaste.scenario.formats.csv_text import csv_bytes

JUDGED = ("front", "schedule", "open_centers", "residue")
WAYS = (
    *[{}] * 3,
    *[{"objective": objective} for objective in ("cost", "risk", "cost")],
    *[{"method": method} for method in ("boalns-paper", "bolns", "alns")],
)


def trial(seed, iterations, *, read_back=True, extended=False):
    """The scenario's rows, the result's files (None without a plan), how it ended, and the faults found.

    The `WAYS` of solving take turns. Every fourth scenario is squeezed, and so may have no plan. Two
    in five of the extended ones have safe roads.
    """
    squeezed, way = seed % 4 == 3, WAYS[seed % len(WAYS)]
    rows = random_rows(seed, squeezed=squeezed, extended=extended)
    # People live at points: a judge that samples discs is far off where a leg touches only a sliver of one.
    for row in rows.get("population", ()):
        del row["radius_km"]
    if extended and seed % 5 < 2:
        rows = with_safe_roads(rows, seed)
    scenario = build_scenario(tables_from(rows))
    try:
        with _rejections() as found:
            front = solve(scenario, iterations=iterations, seed=seed, workers=1, max_plans=5, **way)
    except (ImpossibleError, NoPlanFoundError) as error:
        witness = witness_plan(scenario, seed, squeezed=squeezed, extended=extended)
        has_plan = evaluate(scenario, witness).feasible
        if isinstance(error, ImpossibleError):
            return rows, None, "impossible", [f"it has a plan, but: {error}"] * has_plan
        return rows, None, f"missed by {way.get('method', 'boalns')}" if has_plan else "none found", found
    files = {f"{name}.csv": csv_bytes(getattr(tables, f"{name}_table")(front)) for name in JUDGED}
    found += [f"evaluator: {broken}" for each in front for broken in evaluate(scenario, each.plan).violations]
    if not all(one.cost < other.cost and one.risk > other.risk for one, other in pairwise(front)):
        found.append("a plan dominates another")
    if read_back:
        found += _faults_on_reading(front, files)
    return rows, files, "solved", found


@contextmanager
def _rejections():
    """A solve leaves out the plans that its evaluator rejects, and only logs that it did."""
    logger, handler, found = logging.getLogger("medwaste.solving"), BufferingHandler(math.inf), []
    handler.setLevel(logging.ERROR)
    logger.addHandler(handler)
    try:
        yield found
    finally:
        logger.removeHandler(handler)
        found += [f"evaluator: {record.getMessage()}" for record in handler.buffer]


def _faults_on_reading(front, files):
    for stated, solved in zip(reported_plans(files), front, strict=True):
        read = evaluate(front.scenario, stated.plan)
        yield from list(faults(front.scenario, stated, read)) or wrong_details(front.scenario, stated, read)
        if read.plan.routes != solved.plan.routes or not math.isclose(read.cost, solved.cost, rel_tol=1e-9):
            yield f"plan {stated.number} reads back as another"
