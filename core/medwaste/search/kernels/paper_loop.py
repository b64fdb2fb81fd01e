"""The loop of the paper's section 4.2, and that of its weighted-sum ALNS (equation 35)."""

import math

from numpy.random import Generator

from medwaste.compiling import entry_point, kernel
from medwaste.compiling.references import by_reference
from medwaste.search.kernels.chain_archive import DOMINATED, DOMINATES, ChainArchive, offer
from medwaste.search.kernels.instance import Instance
from medwaste.search.kernels.neighbour import propose
from medwaste.search.kernels.objective import finish_totals, objective, plan_cost, violation
from medwaste.search.kernels.operator_table import DESTROY, REPAIR
from medwaste.search.kernels.roulette import COST, RISK, Roulette, end_segment, reward, select, set_chances
from medwaste.search.kernels.state import State
from medwaste.search.kernels.undo_log import keep, undo


@kernel
def _draw_objective(state: State, archive: ChainArchive, rng: Generator) -> int:
    """Draw the objective of the next move: cost or risk or, for ALNS, a random weighted sum of both."""
    settings, best = state.settings, archive.best
    weighted_sum = len(archive.points) == 0 and 0 < settings.cost_share < 1
    drawn = COST if weighted_sum or rng.random() < settings.cost_share else RISK
    settings.cost_weight = rng.random() if weighted_sum else 1.0 - drawn
    settings.risk_weight = 1 - settings.cost_weight
    best.objective = objective(settings, best.cost, best.risk)
    return drawn


@entry_point
def run_paper_loop(
    instance: Instance,
    state: State,
    roulette: Roulette,
    archive: ChainArchive,
    rng: Generator,
    iterations: int,
    temperature: float,
) -> None:
    """Make `iterations` moves, each judged by the archive and, failing that, by one drawn objective."""
    instance, state = by_reference(instance), by_reference(state)
    roulette, archive = by_reference(roulette), by_reference(archive)
    rules = roulette.rules
    set_chances(roulette)
    finish_totals(instance, state)
    offer(instance, state, archive)
    cost, risk, current_violation = plan_cost(state), state.totals.risk, violation(state)
    for _ in range(iterations):
        operators = roulette.operators[_draw_objective(state, archive, rng)]
        destroy, repair = select(operators, rng, DESTROY), select(operators, rng, REPAIR)
        score, accepted, best_before = 0.0, False, archive.best.objective
        if propose(instance, state, rng, destroy, repair) and violation(state) <= current_violation:
            dominance = offer(instance, state, archive)
            if len(archive.points) == 0 and archive.best.objective < best_before:
                dominance = DOMINATES
            change = objective(state.settings, plan_cost(state) - cost, state.totals.risk - risk)
            if dominance != DOMINATED:
                score = rules.dominates_score if dominance == DOMINATES else rules.nondominated_score
            elif (
                change < -1e-9 * objective(state.settings, cost, risk) or violation(state) < current_violation
            ):
                score = rules.improves_score
            accepted = score > 0 or change < -temperature * math.log(1 - rng.random())
        if accepted:
            cost, risk, current_violation = plan_cost(state), state.totals.risk, violation(state)
            keep(instance, state)
        else:
            undo(instance, state)

        reward(destroy, score)
        reward(repair, score)
        rules.into_segment += 1
        if rules.into_segment == rules.segment:
            end_segment(roulette)
    finish_totals(instance, state)
