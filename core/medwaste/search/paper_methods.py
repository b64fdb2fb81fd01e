"""The paper's three methods: one working plan on one thread, and only the operators O1 to O10."""

from functools import partial
from itertools import pairwise

import numpy as np

from medwaste.plan.run import Method, Objective
from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.kernels.operator_table import OPERATORS
from medwaste.search.kernels.paper_loop import run_paper_loop
from medwaste.search.scalarization import COST_ALONE, Scalarization
from medwaste.search.scheduler import Scheduler
from medwaste.search.solution import Solution

START_TEMPERATURE, END_TEMPERATURE = 30_000.0, 0.01  # section 5, in the objectives' own units
WEIGHT_FLOOR = 0.01  # not in the paper: without it an operator that falls to zero never returns
REPORTS = 20
COST_SHARE = {"both": 0.5, "cost": 1.0, "risk": 0.0}


def search(scheduler: Scheduler, method: Method, objective: Objective, first: Solution) -> None:
    """Run one of the paper's methods from the `first` plan."""
    chain = AnnealingChain(scheduler.setup, scheduler.rng)
    chain.start(COST_ALONE, first)
    # The loop has no penalties: it turns down a plan that breaks a limit, so insertions must avoid them.
    chain.forbid_excess(Scalarization(1.0, 1.0, 0.5))
    chain.adjust(cost_share=COST_SHARE[objective], paper_rules=True, blink_rate=0.0)
    chain.roulette.operators["odds"] = [operator.in_paper for operator in OPERATORS]
    chain.roulette.rules["weight_floor"] = WEIGHT_FLOOR
    if method == "bolns":
        chain.roulette.rules["reaction"] = 0.0
    marks = np.linspace(0, 1, REPORTS + 1).tolist()
    for start, end in pairwise(marks):
        scheduler.run([partial(_run_part, start=start, end=end)], end, chain=chain)
    if method == "alns":
        scheduler.archive.plans = [plan for plan in chain.results if plan.violation == 0]


def _run_part(chain: AnnealingChain, budget: SearchBudget, start: float, end: float) -> None:
    """Run the part of the budget from `start` to `end`, cooling so as to end at the end temperature."""
    for iterations in chain.calls(budget):
        done = start + (end - start) * budget.done
        temperature = START_TEMPERATURE * (END_TEMPERATURE / START_TEMPERATURE) ** done
        run_paper_loop(
            chain.instance, chain.state, chain.roulette, chain.archive, chain.rng, iterations, temperature
        )
    chain.results.clear()
    chain.finish()
