"""What a change of scenario does to the front."""

from dataclasses import dataclass

from medwaste.analysis.choose import cheapest_below, co2_tonnes_per_year, cycles_per_year
from medwaste.analysis.what_if.plan_transfer import transfer_plans
from medwaste.analysis.wording import change, cost_change, money, risk_change
from medwaste.plan.front import Front
from medwaste.plan.pareto import at_most, same
from medwaste.scenario.wording import amount

_COSTS_THE_SAME = "costs the same."
_NOTABLE = 0.01


@dataclass(frozen=True)
class Effect:
    """The fronts before and after a change of scenario.

    Plans have been transferred between them, so their numbering may differ from the runs'.
    """

    before: Front
    after: Front

    @property
    def changes_nothing(self) -> bool:
        return len(self.before) == len(self.after) and all(
            same(old.cost, self._cycles * new.cost) and same(old.risk, self._cycles * new.risk)
            for old, new in zip(self.before, self.after, strict=True)
        )

    @property
    def _cycles(self) -> float:
        """How many new cycles take as long as one old cycle. Costs and risks are compared over that time."""
        return cycles_per_year(self.after.scenario) / cycles_per_year(self.before.scenario)

    def costs_at(self, risk_cap: float) -> tuple[float | None, float | None]:
        """The least cost within a risk cap, before and after; None where no plan is that safe."""
        old, new = (
            cycles * front[number - 1].cost if (number := cheapest_below(front, risk_cap / cycles)) else None
            for front, cycles in ((self.before, 1.0), (self.after, self._cycles))
        )
        return old, new

    def sentence(self, risk_cap: float | None = None, picked: str = "the picked plan") -> str:
        """The effect on both ends, and on the cost of staying within `risk_cap` (the `picked` plan's)."""
        co2 = self._co2_change()
        if not self.changes_nothing:
            return f"{self._cost_and_risk(risk_cap, picked)} {co2}".rstrip()
        if co2:
            return f"Cost and risk stay the same. {co2}"
        return "No effect: both scenarios have the same plans at the same cost and risk."

    def _co2_change(self) -> str:
        old, new = (co2_tonnes_per_year(front.scenario, front[0]) for front in (self.before, self.after))
        if old is None or new is None or same(old, new):
            return ""
        words = change(old, new, up="more", down="less", level="as much")
        return f"The cheapest plan emits {words} CO2 ({amount(abs(new - old))} t a year)."

    def _cost_and_risk(self, risk_cap: float | None, picked: str) -> str:
        old_cost, new_cost = self.before[0].cost, self._cycles * self.after[0].cost
        old_risk, new_risk = self.before[-1].risk, self._cycles * self.after[-1].risk
        cheapest = (
            "costs the same" if same(old_cost, new_cost) else f"is {self._cost_change(old_cost, new_cost)}"
        )
        words = f"The cheapest plan {cheapest}, and the safest has {risk_change(old_risk, new_risk)}."
        at_cap = None if risk_cap is None else self.at_cap(risk_cap, picked)
        level = same(old_cost, new_cost) and same(old_risk, new_risk)
        if level and (not at_cap or at_cap.endswith(_COSTS_THE_SAME)):
            return " ".join(filter(None, [words, at_cap, self._widest_gap()]))
        return f"{words} {at_cap}" if at_cap else words

    def caveat(self) -> str:
        """A warning if the new front looks worse but had the shorter search; else empty.

        Plan transfer cannot make up for that where the old plans break the new limits.
        """
        old, new = self.before.run.budget, self.after.run.budget
        shorter = any(
            first and second and second < first
            for first, second in ((old.seconds, new.seconds), (old.iterations, new.iterations))
        )
        if not shorter or not any(self._costs_more(plan.risk) for plan in self.before):
            return ""
        return "The new plans had the shorter search, so the loss may be overstated."

    def _costs_more(self, risk_cap: float) -> bool:
        old, new = self.costs_at(risk_cap)
        return old is not None and (new is None or not at_most(new, old))

    def _cost_change(self, old: float, new: float) -> str:
        scenario = self.before.scenario
        yearly = money(abs(new - old) * cycles_per_year(scenario), scenario.settings.currency)
        return f"{cost_change(old, new)} ({yearly} a year)"

    def at_cap(self, risk_cap: float, picked: str) -> str | None:
        """The effect on the cost of staying within `risk_cap`, or None if no earlier plan was that safe."""
        old, new = self.costs_at(risk_cap)
        if old is None:
            return None
        if new is None:
            return f"No plan was found that is as safe as {picked}."
        if same(old, new):
            return f"Staying as safe as {picked} {_COSTS_THE_SAME}"
        return f"Staying as safe as {picked} is {self._cost_change(old, new)}."

    def on_the_cheapest(self, risk_cap: float) -> str:
        """The effect on the cheapest plan, if the effect within `risk_cap` would hide it; else empty."""
        old, new = self.costs_at(risk_cap)
        least_old, least_new = self.before[0].cost, self._cycles * self.after[0].cost
        if old is None or new is None or abs(least_new - least_old) <= abs(new - old) + _NOTABLE * least_old:
            return ""
        return f"The cheapest plan is {self._cost_change(least_old, least_new)}."

    def _widest_gap(self) -> str:
        risks = [plan.risk for plan in self.before] + [self._cycles * plan.risk for plan in self.after]
        pairs = map(self.costs_at, risks)
        gaps = [
            (old, new) for old, new in pairs if old is not None and new is not None and not same(old, new)
        ]
        if not gaps:
            return ""
        old, new = max(gaps, key=lambda pair: abs(pair[1] - pair[0]))
        return f"Elsewhere on the front, the same risk is up to {self._cost_change(old, new)}."


def effect_of(before: Front, after: Front) -> Effect:
    """Compare two fronts fairly: each first gains the other's plans that are good in its scenario."""
    return Effect(*transfer_plans([before, after]))
