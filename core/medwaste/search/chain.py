"""An annealing chain: one working plan, and the Python interface to the kernels that change it."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from medwaste.search.budget import SearchBudget, updated_rate
from medwaste.search.kernels import starts
from medwaste.search.kernels.annealing_loop import anneal
from medwaste.search.kernels.chain_archive import POINT, SUMMARY, ChainArchive
from medwaste.search.kernels.instance import Instance
from medwaste.search.kernels.operator_table import OPEN_CENTER, OPERATORS
from medwaste.search.kernels.roulette import new_roulette
from medwaste.search.kernels.snapshots import LINK
from medwaste.search.kernels.state import FLEET, LATENESS, SHIFT, new_state
from medwaste.search.parameters import SearchParameters
from medwaste.search.reach import centers_in_reach
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Centers, Solution

WEIGHT_FLOOR = 0.6
FREE_OPENING = 10.0  # opening a center is so many times likelier where cost does not count
# Center moves have their listed odds at this many streams. They shift a share of all visits, so they are
# drawn less with more streams, and more with fewer.
USUAL_STREAMS = 200
FEWEST_STEPS, MOST_STEPS = 4, 40  # of cooling
SHORTEST_CALL = 100  # iterations, since a call from Python costs as much as tens of them
LONGEST_CALL = 2_000  # iterations, so that a stop is noticed soon
MOST_CENTER_ODDS = 6.0
SHORT_AND_LONG_RUN = (500, 2_000)  # iterations for each stream
SHORT_RUN_RUIN = 0.65  # of `SearchParameters.removals`
PROHIBITIVE_PENALTY, STARTING_PENALTY = 1e3, 5.0  # of an exceeded limit, in base penalties
HIGHEST_PENALTY = 1e6
PENALTY_LEVELS, HIGHEST_PENALTIES = (0.0, 0.1, 0.6), (HIGHEST_PENALTY, 300.0, 1.5)  # see `run` for levels
HOT_FEASIBLE_SHARE = 0.25  # of `SearchParameters.feasible_share`
RELAXING_RUN, RELAXING_RUN_PER_STREAM = 5_000, 30  # a shorter run might not get back within its limits
DAY_MOVES = 8  # before each iteration
WORKING_DAY_MIN = 480.0  # stands in for a longer shift in the penalty of lateness
TRUCK_PENALTY = 5.0  # for one too many, in units of `scale`
TRUCK_TIE_BREAK = 1e-3  # in units of `scale`
# At the start temperature, a truck's share of its cost is its share of days to this power.
FLEET_SMOOTHING = 0.5


@dataclass(frozen=True)
class SearchSetup:
    """What all chains of a search share."""

    instance: Instance
    parameters: SearchParameters
    archive_capacity: int

    @property
    def chooses_centers(self) -> bool:
        optional = ~self.instance.centers["must_open"]
        return bool(optional.any() and len(optional) > 1)

    @property
    def has_several_trips(self) -> bool:
        return bool((self.instance.vehicles["max_trips"] > 1).any())

    @property
    def has_several_rows(self) -> bool:
        return len(self.instance.vehicles) > self.instance.waste_types

    @property
    def minds_fleet_size(self) -> bool:
        vehicles = self.instance.vehicles
        return bool((vehicles["fixed_cost"] > 0).any() or vehicles["keeps_center"].any())

    @property
    def levels_days(self) -> bool:
        """Whether the days can be chosen, and some trucks have no price that would level them."""
        return self.instance.days_are_free and bool((self.instance.vehicles["fixed_cost"] == 0).any())

    @cached_property
    def in_reach(self) -> NDArray[np.bool_]:
        return centers_in_reach(self.instance)

    @cached_property
    def minutes_per_km(self) -> float:
        places = self.instance.centers["place"]
        return float(self.instance.minutes[places].sum() / (self.instance.legs["km"][places].sum() or 1.0))

    @cached_property
    def working_days(self) -> int:
        return int(self.instance.pickups["allowed"].any(axis=(0, 2)).sum())


class AnnealingChain:
    """A working plan that minimises one scalarization, with its own generator, roulette and archive."""

    def __init__(
        self, setup: SearchSetup, rng: np.random.Generator, weights: NDArray[np.float64] | None = None
    ):
        instance, parameters = setup.instance, setup.parameters
        self.setup, self.instance, self.rng = setup, instance, rng
        self.state = new_state(instance)
        names = ("removals", "string_length", "blink_rate", "feasible_share", "debug")
        self.adjust(**{name: getattr(parameters, name) for name in names})

        self.adjust(minutes_per_km=setup.minutes_per_km, highest_penalty=HIGHEST_PENALTY)

        self.roulette = new_roulette()
        for name in ("dominates_score", "nondominated_score", "improves_score", "reaction", "segment"):
            self.roulette.rules[name] = getattr(parameters, name)
        self.roulette.rules["weight_floor"] = WEIGHT_FLOOR
        self.roulette.operators["weight"] = 1.0 if weights is None else weights

        capacity = setup.archive_capacity
        self.archive = ChainArchive(
            np.zeros(1, SUMMARY)[0],
            np.zeros(capacity, POINT),
            np.empty((capacity + 1, len(instance.streams) * instance.days), LINK),
            np.empty((capacity + 1, len(instance.centers)), bool),
        )
        self.archive.points["slot"] = np.arange(capacity)
        self.results: list[Solution] = []  # the best plan of each run
        self.per_second = 0.0

    def start(self, scalarization: Scalarization, origin: Solution, centers: Centers | None = None) -> None:
        """Make `origin` the working plan, repaired if it has gaps, and moved to other `centers` if given."""
        state = self.state
        self.adjust(**vars(scalarization))
        self.forbid_excess(scalarization)
        self.smooth_fleet(FLEET_SMOOTHING / 2)
        starts.clear_state(self.instance, state)
        is_open = origin.is_open if centers is None else centers
        starts.start_from(self.instance, state, self.rng, origin.links, is_open, centers is not None)
        if centers is not None or state.days["unshipped"].any():
            self.choose_disposal()
        self._set_scale(
            self._objective_per_visit(scalarization) or float(state.settings["scale"]), STARTING_PENALTY
        )
        self.smooth_fleet(0.0)
        self.archive.best["violation"] = math.inf

    def adjust(self, **settings: float) -> None:
        """Set fields of the kernels' `SETTINGS`."""
        for name, value in settings.items():
            self.state.settings[name] = value

    def forbid_excess(self, scalarization: Scalarization) -> None:
        """Set penalties so high that no insertion exceeds a limit if it has a choice."""
        self._set_scale(self._direct_trip_objective(scalarization), PROHIBITIVE_PENALTY)

    def smooth_fleet(self, exponent: float) -> None:
        """Let a truck cost its share of the working days to this power. At 0 each costs in full."""
        self.state.truck_shares[1:] = (
            np.arange(1, self.instance.days + 1) / self.setup.working_days
        ) ** exponent

    def choose_disposal(self) -> None:
        if self.instance.centers["disposal"].any():
            starts.choose_disposal(self.instance, self.state)

    def run(self, budget: SearchBudget, start_level: float, *, locked: bool = False) -> Solution:
        """Anneal until the budget is spent, and return the best plan since `start`.

        `start_level` places the first temperature on a log scale: 1 is the start temperature of the
        parameters, and 0 their end temperature. `locked` keeps the open centers.
        """
        self.set_odds(locked=locked)
        parameters = self.setup.parameters
        expected, streams = budget.iterations_in(budget.size, self.per_second), len(self.instance.streams)
        self.adjust(
            removals=parameters.removals * _ruin_share(expected / streams),
            day_moves=DAY_MOVES * self.instance.days_are_free,
        )
        relaxes = expected >= max(RELAXING_RUN, RELAXING_RUN_PER_STREAM * streams)
        coldest = parameters.end_temperature * float(self.state.settings["scale"])
        span = parameters.start_temperature / parameters.end_temperature
        for iterations in self.calls(budget):
            level = start_level * (1 - budget.done)
            self.smooth_fleet(FLEET_SMOOTHING * level)
            self._relax_limits(level * relaxes)
            self.anneal(iterations, coldest * span**level)
        self._relax_limits(0.0)
        return self.finish()

    def anneal(self, iterations: int, temperature: float) -> None:
        """Make moves at one temperature. At minus infinity none is accepted, but each is archived."""
        anneal(self.instance, self.state, self.roulette, self.archive, self.rng, iterations, temperature)

    def set_odds(self, *, locked: bool) -> None:
        """Rule out operators that could change nothing, and scale the odds of those for centers."""
        self.adjust(centers_locked=locked)
        free = self.setup.chooses_centers and not locked
        for_centers = free * min(MOST_CENTER_ODDS, USUAL_STREAMS / len(self.instance.streams))
        self.roulette.operators["odds"] = [
            operator.odds
            * (for_centers if operator.changes_centers else 1.0)
            * (self.instance.days_are_free or not operator.frees_days)
            * (not operator.needs or getattr(self.setup, operator.needs))
            for operator in OPERATORS
        ]
        if self.state.settings["cost_share"] == 0:
            self.roulette.operators["odds"][:, OPEN_CENTER] *= FREE_OPENING

    def calls(
        self, budget: SearchBudget, longest: int = LONGEST_CALL, steps: float | None = None
    ) -> Iterator[int]:
        """Cut a budget into calls to a kernel, and yield the iterations of each.

        An empty budget gives one call of no iterations, which evaluates the plan.
        """
        whole = budget.iterations_in(budget.size, self.per_second or 100.0)
        if steps is None:
            steps = min(max(whole / SHORTEST_CALL, FEWEST_STEPS), MOST_STEPS)
        if not (left := budget.left):
            yield 0
        while left > 0:
            size = min(left, budget.size / steps)
            iterations = min(math.ceil(budget.iterations_in(size, self.per_second or 100.0)), longest)
            began = time.perf_counter() if budget.timed else 0.0
            yield iterations
            budget.count(iterations)
            if budget.timed:
                rate = iterations / (time.perf_counter() - began + 1e-7)
                self.per_second = updated_rate(self.per_second, rate)
            left = budget.left

    def finish(self) -> Solution:
        """Record and return the best plan since `start`."""
        best = self.archive.best
        self.results.append(self._stored(-1, best["cost"], best["risk"], best["violation"]))
        return self.results[-1]

    def found(self) -> list[Solution]:
        """The best plan of each run, and those in the archive."""
        points = self.archive.points[: self.archive.best["size"]].tolist()
        return self.results + [self._stored(slot, cost, risk, 0.0) for cost, risk, slot in points]

    def _relax_limits(self, level: float) -> None:
        """A hot chain mixes faster if it may stay past its limits; only a cool one has good plans."""
        highest = np.exp(np.interp(level, PENALTY_LEVELS, np.log(HIGHEST_PENALTIES)))
        share = HOT_FEASIBLE_SHARE + (1 - HOT_FEASIBLE_SHARE) * (1 - level) ** 2
        self.adjust(highest_penalty=highest, feasible_share=share * self.setup.parameters.feasible_share)

    def _stored(self, slot: int, cost: float, risk: float, violation: float) -> Solution:
        links, is_open = self.archive.links[slot].copy(), self.archive.is_open[slot].copy()
        return Solution(links, is_open, float(cost), max(float(risk), 0.0), float(violation))

    def _set_scale(self, scale: float, penalty: float) -> None:
        """Set the unit of temperature, and the penalties in proportion to it."""
        instance, limits = self.instance, self.state.limits
        self.adjust(scale=scale, truck_weight=TRUCK_TIE_BREAK * scale)
        limits["base_penalty"] = scale / (instance.streams["kg"].mean() / math.sqrt(instance.days))
        shortest_shift = instance.vehicles["shift_min"].min()
        limits["base_penalty"][SHIFT] = (
            scale * 10 / max(shortest_shift, 1.0) if shortest_shift < math.inf else 0
        )
        limits["base_penalty"][LATENESS] = scale * 10 / np.clip(shortest_shift, 1.0, WORKING_DAY_MIN)
        limits["base_penalty"][FLEET] = scale * TRUCK_PENALTY
        limits["penalty"] = penalty * limits["base_penalty"]

    def _objective_per_visit(self, scalarization: Scalarization) -> float:
        routes = self.state.routes[self.state.routes["size"] > 0]
        cost = routes["cost"].sum() + self.state.schedules["holding_cost"].sum()
        return float(
            (scalarization.cost_weight * cost + scalarization.risk_weight * routes["risk"].sum())
            / routes["size"].sum()
        )

    def _direct_trip_objective(self, scalarization: Scalarization) -> float:
        """A rough objective for a visit, for use before there are routes. It is never zero."""
        instance, vehicles = self.instance, self.instance.vehicles
        legs, kg = instance.legs[instance.centers["place"][0]], instance.streams["kg"].mean() / instance.days
        per_km = 2 * vehicles["cost_per_km"] + kg * vehicles["cost_per_kg_km"]
        minutes = 2 * instance.minutes[instance.centers["place"][0]].mean()
        truck = vehicles["cost_per_min"] * minutes + vehicles["fixed_cost"] / instance.days
        cost = (vehicles["cost_per_trip"] + per_km * legs["km"].mean() + truck).max()
        cost += kg * instance.treatments["cost_per_kg"].max() + instance.centers["fixed_cost"].mean() / len(
            instance.streams
        )
        risk = kg * (
            vehicles["risk_weight"].max() * legs["people"].mean() + instance.treatments["risk_per_kg"].mean()
        )
        return float(scalarization.cost_weight * cost + scalarization.risk_weight * risk) or 1.0


def _ruin_share(iterations_per_stream: float) -> float:
    """A short run gains more from many small moves than from fewer large ones."""
    effort = math.log1p(iterations_per_stream)
    return float(np.interp(effort, np.log(SHORT_AND_LONG_RUN), (SHORT_RUN_RUIN, 1.0)))


def anneal_from(
    chain: AnnealingChain,
    budget: SearchBudget,
    scalarization: Scalarization,
    origin: Solution,
    start_level: float,
) -> None:
    """A task that anneals one plan for all of its budget."""
    chain.start(scalarization, origin)
    chain.run(budget, start_level)
