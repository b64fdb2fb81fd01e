"""Solving a changed scenario, where "no plan" is an answer rather than an error."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal

from medwaste.errors import ImpossibleError, InputError, NoPlanFoundError
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan
from medwaste.scenario.model import Scenario

_STUDY_PLANS = 30  # every plan is evaluated in each scenario of a study, so its fronts are kept short


@dataclass(frozen=True)
class Effort:
    """The budget of each solve in a study. With `iterations`, the study repeats exactly."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None


DEFAULT_EFFORT = Effort(seconds=3)


def effort_for(
    seconds: float | None,
    iterations: int | None,
    seed: int,
    workers: int | None,
    *,
    like: Front | None = None,
) -> Effort:
    """The effort that was asked for. With no budget, it is that of the search `like`, or else the default."""
    if seed < 0:
        raise InputError("The seed must not be negative.")
    if seconds is None and iterations is None and like is not None and like.run.method != "exact":
        seconds, iterations = like.run.budget.seconds, like.run.budget.iterations
    if seconds is None and iterations is None:
        seconds = DEFAULT_EFFORT.seconds
    return Effort(seconds, iterations, seed, workers)


@dataclass(frozen=True)
class Watch:
    """The progress and stop callbacks of a study.

    `on_progress` gets the share that is done and what is being worked on.
    """

    on_progress: Callable[[float, str], None] = lambda done, doing: None
    should_stop: Callable[[], bool] = lambda: False

    def part(self, index: int, parts: int, doing: str = "") -> "Watch":
        """The watch for one of several equal parts of the work."""
        return Watch(
            lambda done, own: self.on_progress((index + done) / parts, doing or own), self.should_stop
        )


UNWATCHED = Watch()


@dataclass(frozen=True)
class ReplanResult:
    """The front of a changed scenario, or why it has none.

    `front` is empty unless solved. `reasons` are the causes, or the limits that the nearest plan breaks.
    """

    front: Front
    verdict: Literal["solved", "impossible", "not found"] = "solved"
    reasons: tuple[str, ...] = ()
    interrupted: bool = False

    def with_front(self, front: Front) -> "ReplanResult":
        """This result with the front after plan transfer, which may have given it its first plan."""
        return ReplanResult(front, interrupted=self.interrupted) if len(front) else self

    def solved(self) -> Front:
        """The front, or the error that `solve` raised."""
        if self.verdict == "impossible":
            raise ImpossibleError(self.reasons)
        if self.verdict == "not found":
            raise NoPlanFoundError(self.reasons, interrupted=self.interrupted)
        return self.front

    @property
    def failure(self) -> str:
        """Why there is no plan, with the first reason."""
        lead = "No plan exists" if self.verdict == "impossible" else "No plan was found in the time"
        return f"{lead}: {self.reasons[0].rstrip('.')}." if self.reasons else f"{lead}."


def replan(
    scenario: Scenario,
    start: Iterable[Plan],
    effort: Effort,
    watch: Watch = UNWATCHED,
    *,
    max_plans: int = _STUDY_PLANS,
) -> ReplanResult:
    """Solve, going on from `start`, which may be another scenario's plans."""
    from medwaste.solving import solve

    watch.on_progress(0, "")
    try:
        front = solve(
            scenario,
            seconds=effort.seconds,
            iterations=effort.iterations,
            seed=effort.seed,
            workers=effort.workers,
            max_plans=max_plans,
            start=list(start) or None,
            on_progress=lambda now: watch.on_progress(now.done, "") if now.stage == "search" else None,
            should_stop=watch.should_stop,
        )
    except ImpossibleError as error:
        return ReplanResult(Front(scenario, ()), "impossible", error.causes)
    except NoPlanFoundError as error:
        return ReplanResult(Front(scenario, ()), "not found", error.broken, error.interrupted)
    return ReplanResult(front, interrupted=front.run.interrupted)


def replan_front(scenario: Scenario, front: Front, effort: Effort, watch: Watch = UNWATCHED) -> ReplanResult:
    """Solve `scenario` from `front`, keeping as many plans: a coarser front would look like a loss."""
    start = (priced.plan for priced in front)
    return replan(scenario, start, effort, watch, max_plans=max(len(front), _STUDY_PLANS))
