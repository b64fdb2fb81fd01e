"""Plans that leave room for more waste, and what that room costs."""

import math
from dataclasses import dataclass, replace

from medwaste.analysis.replan import DEFAULT_EFFORT, UNWATCHED, Effort, ReplanResult, Watch, replan_front
from medwaste.analysis.what_if.changes import scale_cells, scale_storage
from medwaste.analysis.what_if.effect import Effect
from medwaste.analysis.what_if.plan_transfer import carry_over, transfer_plans
from medwaste.analysis.wording import percent
from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.plan.pareto import nondominated
from medwaste.scenario.build import build_scenario


@dataclass(frozen=True)
class Margin:
    """The result of planning with room for `margin` more waste.

    `effect.after` is the front with the margin, evaluated on the real scenario.
    """

    margin: float
    outcome: ReplanResult
    effect: Effect | None

    @property
    def event(self) -> str:
        return f"A safety margin of {percent(self.margin)}"

    def sentence(self, risk_cap: float | None = None) -> str:
        return f"{self.event}. {self.answer(risk_cap)}"

    def answer(self, risk_cap: float | None = None) -> str:
        if self.effect is None:
            return f"It is out of reach. With every capacity cut to match: {self.outcome.failure}"
        if self.effect.changes_nothing:
            return "It costs nothing: every plan already has it."
        return f"{self.effect.sentence(risk_cap)} {self.effect.caveat()}".rstrip()


def solve_with_margin(
    front: Front, margin: float, effort: Effort = DEFAULT_EFFORT, watch: Watch = UNWATCHED
) -> Margin:
    """Find plans that still hold with `margin` more waste (0.15 is 15%), going on from `front`.

    Capacities shrink rather than waste growing, so that the search weighs the real costs and risks.
    """
    if not 0 < margin < math.inf:
        raise InputError("A safety margin must be more than 0%.")
    scenario, factor = front.scenario, 1 / (1 + margin)
    tables = scale_cells(scale_storage(scenario, factor), "vehicles", ["capacity_kg"], factor)
    tight = build_scenario(scale_cells(tables, "centers", ["capacity_kg_day"], factor))
    doing = f"Planning with a margin of {percent(margin)}"
    outcome = replan_front(tight, front, effort, watch.part(0, 1, doing))
    plain, guarded = transfer_plans([front, outcome.front])
    if not len(guarded):
        return Margin(margin, outcome, None)
    plans = nondominated(carry_over(scenario, priced.plan) for priced in guarded)
    note = f"Every plan still holds with {percent(margin)} more waste."
    real = Front(scenario, plans, replace(guarded.run, notes=(*guarded.run.notes, note)))
    return Margin(margin, outcome.with_front(real), Effect(plain, real))
