"""Contingency plans: what to do with a picked plan after an outage or a surge of waste."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import filterfalse

from medwaste.analysis.replan import Effort, ReplanResult, Watch, replan
from medwaste.analysis.summary import fleet_of
from medwaste.analysis.what_if.changes import with_margin
from medwaste.analysis.what_if.plan_transfer import carry_over
from medwaste.analysis.wording import cost_change, risk_change, sentence
from medwaste.plan.evaluate import evaluate
from medwaste.plan.front import Front
from medwaste.plan.pareto import at_most
from medwaste.plan.plan import Plan, Route
from medwaste.plan.priced import PricedPlan
from medwaste.plan.residue import complete_plan
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.wording import counted, listed, spoken


@dataclass(frozen=True)
class Contingency:
    """The response to one `event`, with the picked plan's centers if they are enough.

    `plan` is the picked plan itself if it still `holds`, else the new plan nearest to it in cost and risk.
    Where those centers are not enough, `outcome` says why, and `plan` may open the further centers `opens`
    (names by id). It is `hopeless` if it is proved that they would not help either. `sunk_cost` is the fixed
    cost of a lost center or truck, which is still paid. It `uses_spares` if only trucks that the picked
    plan leaves idle make up for a lost one.
    """

    event: str
    picked: PricedPlan
    outcome: ReplanResult
    plan: PricedPlan | None
    holds: bool = False
    opens: Mapping[str, str] = field(default_factory=dict)
    sunk_cost: float = 0.0
    hopeless: bool = False
    uses_spares: bool = False

    @property
    def enough(self) -> bool:
        return self.outcome.verdict == "solved"

    @property
    def cost(self) -> float | None:
        return self.plan.cost + self.sunk_cost if self.plan else None

    def fleet_changes(self) -> dict[str, int]:
        """By row of `vehicles`, how many more trucks drive than in the picked plan, where that differs."""
        if self.plan is None:
            return {}
        before, after = (
            fleet_of(self.outcome.front.scenario, each.plan) for each in (self.picked, self.plan)
        )
        return {key: after[key] - before[key] for key in after if after[key] != before[key]}

    def measure(self) -> str:
        """What it takes to cope, or that nothing does."""
        if self.enough and self.holds:
            return "A spare truck steps in" if self.uses_spares else "The plan holds as it is"
        if self.enough:
            return "New routes cope" + ", with spare trucks of another kind" * self.uses_spares
        proved = self.outcome.verdict == "impossible"
        lead = "New routes alone cannot cope" if proved else "No routes that cope were found in the time"
        if self.plan:
            return f"{lead}. Opening {listed(list(self.opens.values()))} would do"
        return f"{lead}. Nor can further centers" if self.hopeless else lead

    def figures(self) -> tuple[str, ...]:
        """Cost and risk against the picked plan, and the trucks; nothing if there is no plan."""
        if self.plan is None:
            return ()
        cost, risk = self.plan.cost + self.sunk_cost, self.plan.risk
        changes = {
            key: f"{abs(by):,} {'more' if by > 0 else 'fewer'}" for key, by in self.fleet_changes().items()
        }
        is_mixed = len({route.vehicle for each in (self.picked, self.plan) for route in each.plan.routes}) > 1
        told = "; ".join(f"{spoken(key)}: " * is_mixed + words for key, words in changes.items())
        trucks = counted(self.plan.trucks, "truck") + f" ({told})" * bool(told)
        # A disruption cannot help: a plan that is better on both counts is due to the further search.
        if at_most(cost, self.picked.cost) and at_most(risk, self.picked.risk):
            return "no dearer", "no riskier", trucks
        return cost_change(self.picked.cost, cost), risk_change(self.picked.risk, risk), trucks

    def answer(self) -> str:
        return f"{self.measure()}: {', '.join(self.figures())}." if self.plan else f"{self.measure()}."

    def reason(self) -> str:
        """Why the rest is not enough: a proof, or a limit that the nearest plan breaks."""
        if not self.outcome.reasons:
            return ""
        first = self.outcome.reasons[0].rstrip(".")
        return sentence(first if self.outcome.verdict == "impossible" else f"in the nearest plan, {first}")

    def sentence(self) -> str:
        return f"{self.event}. {self.answer()}"


def plan_contingency(
    event: str,
    picked: PricedPlan,
    tables: Tables,
    effort: Effort,
    watch: Watch,
    *,
    standby: list[str],
    sunk_cost: float = 0.0,
    untouched: Collection[str] = (),
) -> Contingency:
    """Plan for the disrupted `tables`, in which each center is forced open or closed.

    If that fails, let the `standby` centers open too. The safety margin is there for such events, so the
    plans may use it up: they are held against the true limits. The `untouched` waste types keep their
    routes, where those fit beside the new ones.
    """
    disrupted = build_scenario(with_margin(tables, 0))
    carried = carry_over(disrupted, picked.plan)
    if carried.feasible:
        return Contingency(
            event, picked, ReplanResult(Front(disrupted, (carried,))), carried, True, {}, sunk_cost
        )
    # The old routes' own cost and risk are the fair target only if nothing that they pay for is lost.
    drivable = all(disrupted.centers[route.center].status == "open" for route in picked.plan.routes)
    intact = drivable and not sunk_cost
    target = (carried.cost, carried.risk) if intact else (picked.cost - sunk_cost, picked.risk)
    outcome = replan(disrupted, [picked.plan], effort, watch.part(0, 2, event))
    if outcome.verdict == "solved":
        plan = _nearest(_keeping(outcome.front.scenario, outcome.front, picked.plan, untouched), *target)
        return Contingency(event, picked, outcome, plan, sunk_cost=sunk_cost)
    if standby and not outcome.interrupted:
        freed = build_scenario(with_cells(disrupted.tables, "centers", standby, status="candidate"))
        wider = replan(freed, [picked.plan], effort, watch.part(1, 2, event))
        if wider.verdict == "solved":
            fewest = min(len(priced.plan.open_centers) for priced in wider.front)
            lean = tuple(priced for priced in wider.front if len(priced.plan.open_centers) == fewest)
            plan = _nearest(_keeping(freed, lean, picked.plan, untouched), *target)
            opens = {key: disrupted.centers[key].name for key in plan.plan.open_centers if key in standby}
            return Contingency(event, picked, outcome if opens else wider, plan, False, opens, sunk_cost)
        if wider.verdict == "impossible":
            return Contingency(event, picked, wider, None, sunk_cost=sunk_cost, hopeless=True)
    return Contingency(event, picked, outcome, None, sunk_cost=sunk_cost)


def standby_centers(scenario: Scenario, picked: PricedPlan) -> list[str]:
    """Candidates at sites that the picked plan leaves unused."""
    taken = {scenario.centers[key].site for key in picked.plan.open_centers}
    return [c.id for c in scenario.centers.values() if c.status == "candidate" and c.site not in taken]


def _keeping(
    scenario: Scenario, plans: Iterable[PricedPlan], picked: Plan, waste_types: Collection[str]
) -> list[PricedPlan]:
    """The plans with the picked plan's routes for these waste types; as they are, if none holds so."""

    def is_kept(route: Route) -> bool:
        return scenario.vehicles[route.vehicle].waste_type in waste_types

    plans, kept = list(plans), list(filter(is_kept, picked.routes))
    joined = (
        complete_plan(scenario, [*kept, *filterfalse(is_kept, each.plan.routes)], each.plan.open_centers)
        for each in (plans if kept else ())
    )
    return [priced for plan in joined if (priced := evaluate(scenario, plan)).feasible] or plans


def _nearest(plans: Iterable[PricedPlan], cost: float, risk: float) -> PricedPlan:
    return min(
        plans, key=lambda new: ((new.cost - cost) / (cost or 1)) ** 2 + ((new.risk - risk) / (risk or 1)) ** 2
    )
