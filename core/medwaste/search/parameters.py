"""The settings of the search. One set of defaults serves every scenario."""

from dataclasses import dataclass, field, fields
from typing import Any

from medwaste.errors import InputError, Problem


def _setting(default: float, low: float, high: float, help_text: str) -> Any:
    return field(default=default, metadata={"help": help_text, "low": low, "high": high})


@dataclass(frozen=True)
class SearchParameters:
    """The settings of the search, for `solve(parameters=...)`.

    Each field's metadata holds its `help`, which gives its meaning and unit, and its bounds `low` and `high`.
    A value outside them raises `InputError`.
    """

    lanes: int = _setting(5, 3, 64, "Annealing chains, each with its own weights for cost and risk.")
    removals: float = _setting(8.0, 2, 100, "How many visits a move removes on average, in a long run.")
    string_length: float = _setting(
        10.0, 1, 100, "The longest string of stops that a move takes off a route."
    )
    blink_rate: float = _setting(0.01, 0, 0.5, "The chance that an insertion overlooks a better position.")
    start_temperature: float = _setting(
        2.0, 1e-6, 100, "Annealing's first temperature, in units of a visit's mean objective."
    )
    end_temperature: float = _setting(0.015, 1e-6, 100, "Annealing's last temperature, in the same units.")
    feasible_share: float = _setting(0.4, 0.01, 1, "How much of the time a working plan should keep a limit.")
    dominates_score: float = _setting(
        33.0, 0, 1000, "σ1: the score for a plan that beats one in the archive."
    )
    nondominated_score: float = _setting(13.0, 0, 1000, "σ2: the score for a plan that none there beats.")
    improves_score: float = _setting(9.0, 0, 1000, "σ3: the score for improving the working plan.")
    reaction: float = _setting(0.1, 0, 1, "η: how fast the operators' weights follow their scores.")
    segment: int = _setting(100, 1, 100_000, "φ: iterations between two updates of the weights.")
    debug: bool = _setting(False, 0, 1, "Check each predicted change against a recomputation.")

    def __post_init__(self) -> None:
        problems = [
            Problem(f"{item.name} must be from {item.metadata['low']:g} to {item.metadata['high']:g}.")
            for item in fields(self)
            if not item.metadata["low"] <= getattr(self, item.name) <= item.metadata["high"]
        ]
        if problems:
            raise InputError(problems)
