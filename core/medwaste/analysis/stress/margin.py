"""Plans that leave room for more waste, and what that room costs."""

from dataclasses import dataclass

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, ReplanResult, Watch, replan_front
from medwaste.analysis.what_if.changes import with_margin
from medwaste.analysis.what_if.effect import Effect, effect_of
from medwaste.analysis.wording import percent
from medwaste.plan.front import Front
from medwaste.scenario.build import build_scenario


@dataclass(frozen=True)
class Margin:
    """The result of planning with room for `margin` more waste.

    `effect.after` is the new front. Its scenario has the margin as its setting `margin_percent`.
    """

    margin: float
    outcome: ReplanResult
    effect: Effect | None

    @property
    def event(self) -> str:
        return f"A safety margin of {percent(self.margin)}"

    def answer(self, risk_cap: float | None = None) -> str:
        if self.effect is None:
            return f"It is out of reach. {self.outcome.failure}"
        if self.effect.changes_nothing:
            return "It costs nothing: every plan already has it."
        return f"{self.effect.sentence(risk_cap)} {self.effect.caveat()}".rstrip()


def solve_with_margin(
    front: Front, margin: float, effort: Effort = DEFAULT_EFFORT, watch: Watch = UNWATCHED
) -> Margin:
    """Find plans that still hold with `margin` more waste (0.15 is 15%), going on from `front`.

    The margin replaces any that the scenario has.
    """
    guarded = build_scenario(with_margin(front.scenario.tables, 100 * margin))
    doing = f"Planning with a margin of {percent(margin)}"
    outcome = replan_front(guarded, front, effort, watch.part(0, 1, doing))
    effect = effect_of(front, outcome.front)
    return Margin(margin, outcome.with_front(effect.after), effect if len(effect.after) else None)
