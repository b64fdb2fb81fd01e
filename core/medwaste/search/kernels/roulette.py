"""Roulette-wheel selection of operators, with adaptive weights for each objective (equation 34)."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from medwaste.compiling import kernel
from medwaste.search.kernels.instance import NONE, Record, Records, fields
from medwaste.search.kernels.operator_table import DESTROY, OPERATORS, REPAIR

COST, RISK = range(2)
DECLARED = {"kind": "i4", "changes_centers": "?", "removes_stops": "?", "frees_days": "?"}
OPERATOR = fields(
    number="i4", **DECLARED, odds="f8", weight="f8", chance="f8", score="f8", segment_uses="i8", uses="i8"
)
RULES = fields(
    dominates_score="f8",  # σ1
    nondominated_score="f8",  # σ2
    improves_score="f8",  # σ3
    reaction="f8",  # η
    segment="i8",  # φ
    weight_floor="f8",  # as a share of the greatest weight
    into_segment="i8",
)


class Roulette(NamedTuple):
    """The adaptive weights of the operators, and the rules by which they change."""

    rules: Record
    operators: Records  # (objectives, operators) of OPERATOR


def new_roulette() -> Roulette:
    """A roulette of all declared operators, with its rules, odds and weights still to be set."""
    operators = np.zeros((2, len(OPERATORS)), OPERATOR)
    operators["number"] = range(len(OPERATORS))
    for name in DECLARED:
        operators[name] = [getattr(operator, name) for operator in OPERATORS]
    return Roulette(np.zeros(1, RULES)[0], operators)


@kernel
def select(operators: Records, rng: Generator, kind: int) -> Record:
    """Draw an operator of this kind. The chances of each kind add up to 1."""
    draw, chosen = rng.random(), NONE
    for number in range(len(operators)):
        if operators[number].kind == kind and operators[number].chance > 0:
            chosen = number
            draw -= operators[number].chance
            if draw < 0:
                break
    return operators[chosen]


@kernel
def reward(operator: Record, score: float) -> None:
    """Count one use of an operator, with the score that its move earned."""
    operator.score += score
    operator.segment_uses += 1
    operator.uses += 1


@kernel
def end_segment(roulette: Roulette) -> None:
    """Update the weight of each operator that was used: w ← (1 - η) w + η × its mean score."""
    rules = roulette.rules
    rules.into_segment = 0
    for objective in (COST, RISK):
        for operator in roulette.operators[objective]:
            if operator.segment_uses > 0:
                operator.weight += rules.reaction * (operator.score / operator.segment_uses - operator.weight)
            operator.score, operator.segment_uses = 0.0, 0
    set_chances(roulette)


@kernel
def set_chances(roulette: Roulette) -> None:
    """Make each operator's chance proportional to its odds × weight, within its kind."""
    for objective in (COST, RISK):
        for kind in (DESTROY, REPAIR):
            _normalise(roulette.operators[objective], kind, roulette.rules.weight_floor)


@kernel
def _normalise(operators: Records, kind: int, floor_share: float) -> None:
    greatest, total = 1e-100, 0.0
    for operator in operators:
        if operator.kind == kind and operator.odds > 0:
            greatest = max(greatest, operator.weight)
    for operator in operators:
        if operator.kind == kind:
            operator.chance = operator.odds * max(operator.weight, floor_share * greatest)
            total += operator.chance
    for operator in operators:
        if operator.kind == kind:
            operator.chance /= total
