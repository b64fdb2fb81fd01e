"""The simulated annealing loop of the default search."""

import math

from numpy.random import Generator

from medwaste.compiling import entry_point, kernel
from medwaste.compiling.references import by_reference
from medwaste.search.kernels.basics import random_index
from medwaste.search.kernels.chain_archive import DOMINATES, NONDOMINATED, ChainArchive, offer
from medwaste.search.kernels.day_moves.proposal import propose_days
from medwaste.search.kernels.instance import Instance
from medwaste.search.kernels.neighbour import propose
from medwaste.search.kernels.objective import (
    IMPROVEMENT,
    accepted_violation,
    finish_totals,
    penalised_objective,
    violation,
)
from medwaste.search.kernels.operator_table import DESTROY, REPAIR
from medwaste.search.kernels.roulette import COST, RISK, Roulette, end_segment, reward, select, set_chances
from medwaste.search.kernels.state import State
from medwaste.search.kernels.undo_log import keep, undo

PENALTY_RISE, PENALTY_FALL = 1.5, 0.8
# Times the base penalty. Without a floor, all violations would collect on the cheapest limit.
LOWEST_PENALTY = 0.1
# Of the chain's. Day moves are small, so at its temperature they would only scatter the days.
DAY_MOVE_TEMPERATURE = 0.15


@kernel
def adapt_penalties(state: State, segment: int) -> None:
    """Raise the penalty of a limit that was exceeded for too much of a segment, and lower the others'."""
    for limit in state.limits:
        too_often = limit.broken_for > segment * (1 - state.settings.feasible_share)
        penalty = limit.penalty * (PENALTY_RISE if too_often else PENALTY_FALL)
        limit.penalty = min(
            max(penalty, LOWEST_PENALTY * limit.base_penalty),
            state.settings.highest_penalty * limit.base_penalty,
        )
        limit.broken_for = 0


@kernel
def _move_days(
    instance: Instance,
    state: State,
    archive: ChainArchive,
    rng: Generator,
    current: float,
    temperature: float,
) -> float:
    """Anneal by `day_moves`. Returns the penalised objective of the working plan, which was `current`."""
    for _ in range(state.settings.day_moves):
        threshold = -temperature * math.log(1 - rng.random())
        if propose_days(instance, state, rng, random_index(rng, len(instance.streams)), threshold):
            finish_totals(instance, state)
            offer(instance, state, archive)
            proposed = penalised_objective(state)
            if proposed < current + threshold:
                current = proposed
                keep(instance, state)
            else:
                undo(instance, state)
    return current


@entry_point
def anneal(
    instance: Instance,
    state: State,
    roulette: Roulette,
    archive: ChainArchive,
    rng: Generator,
    iterations: int,
    temperature: float,
) -> None:
    """Make `iterations` moves at one temperature, and offer each proposed plan to the archive."""
    instance, state = by_reference(instance), by_reference(state)
    roulette, archive = by_reference(roulette), by_reference(archive)
    rules = roulette.rules
    set_chances(roulette)
    finish_totals(instance, state)
    offer(instance, state, archive)
    current = penalised_objective(state)
    for _ in range(iterations):
        current = _move_days(instance, state, archive, rng, current, DAY_MOVE_TEMPERATURE * temperature)
        operators = roulette.operators[COST if rng.random() < state.settings.cost_share else RISK]
        destroy, repair = select(operators, rng, DESTROY), select(operators, rng, REPAIR)
        score, accepted = 0.0, False
        if propose(instance, state, rng, destroy, repair):
            dominance, proposed = offer(instance, state, archive), penalised_objective(state)
            if dominance == DOMINATES:
                score = rules.dominates_score
            elif dominance == NONDOMINATED:
                score = rules.nondominated_score
            elif proposed < current - IMPROVEMENT * state.settings.scale:
                score = rules.improves_score
            # A change of centers may not add to the violation: small moves seldom undo it.
            refused = destroy.changes_centers and violation(state) > accepted_violation(state)
            accepted = not refused and proposed < current - temperature * math.log(1 - rng.random())
        if accepted:
            current = proposed
            keep(instance, state)
        else:
            undo(instance, state)

        reward(destroy, score)
        reward(repair, score)
        for limit in state.limits:
            limit.broken_for += limit.accepted_excess > 0
        rules.into_segment += 1
        if rules.into_segment == rules.segment:
            end_segment(roulette)
            adapt_penalties(state, rules.segment)
            finish_totals(instance, state)
            current = penalised_objective(state)
    finish_totals(instance, state)
