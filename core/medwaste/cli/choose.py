"""`medwaste choose`."""

from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.output import Status, complain, say, say_table
from medwaste.cli.picking import ResultPath

if TYPE_CHECKING:
    from medwaste.plan.front import Front


def choose(
    result: ResultPath,
    budget: Annotated[
        float | None,
        typer.Option(min=0, metavar="COST", help="Pick the safest plan within this cost per cycle."),
    ] = None,
    risk_cap: Annotated[
        float | None, typer.Option(min=0, metavar="RISK", help="Pick the cheapest plan within this risk.")
    ] = None,
    number_only: Annotated[
        bool, typer.Option("--number", help="Print only the picked plan's number.")
    ] = False,
) -> None:
    """Show what each step down in risk costs, or pick a plan by budget or risk cap."""
    from medwaste.analysis.choose import choose as chosen
    from medwaste.analysis.choose import co2_tonnes_per_year
    from medwaste.analysis.detours import plan_road_notes
    from medwaste.analysis.summary import describe_plan
    from medwaste.export.result import read_front
    from medwaste.scenario.wording import amount

    front = read_front(result)
    picked = chosen(front, budget=budget, risk_cap=risk_cap)
    if picked is None:
        complain(
            f"No plan is within that. Costs run from {amount(front[0].cost)} to {amount(front[-1].cost)}, "
            f"while risks fall from {amount(front[0].risk)} to {amount(front[-1].risk)}."
        )
        raise typer.Exit(Status.NO_PLAN)
    if number_only:
        return say(picked)
    if budget is None and risk_cap is None:
        _overview(front)
    plan = front[picked - 1]
    figures = f"cost {amount(plan.cost)}, risk {amount(plan.risk)}"
    if (co2 := co2_tonnes_per_year(front.scenario, plan)) is not None:
        figures += f", {amount(co2)} t of CO2 a year"
    notes = plan_road_notes(front.scenario, plan)
    return say("\n".join([f"Plan {picked}: {figures}. {describe_plan(front, picked)}", *notes]))


def _overview(front: "Front") -> None:
    from medwaste.analysis.choose import center_verdicts, landmarks, steps
    from medwaste.analysis.options import leading_options
    from medwaste.analysis.summary import describe_plan
    from medwaste.analysis.wording import percent
    from medwaste.cli.plan_columns import co2_and_trucks
    from medwaste.scenario.wording import amount, listed, named

    marks = {number: name for name, number in landmarks(front).items()}
    prices = {
        step.plan: [amount(step.extra_cost), amount(step.extra_cost_per_year), percent(step.risk_share)]
        for step in steps(front)
    }
    headings, cells = co2_and_trucks([(front.scenario, plan) for plan in front])
    say_table(
        ["plan", "cost", "risk", *headings, "step: per cycle", "per year", "less risk", ""],
        (
            [
                number,
                amount(plan.cost),
                amount(plan.risk),
                *cells[number - 1],
                *prices.get(number, [""] * 3),
                marks.get(number, ""),
            ]
            for number, plan in enumerate(front, 1)
        ),
    )
    verdicts = center_verdicts(front)
    say()
    for label, keys in (
        ("every plan", verdicts.every),
        ("some plans", verdicts.some),
        ("no plan", verdicts.none),
    ):
        names = [named(front.scenario.centers[key]) for key in keys]
        say(f"Open in {label}: {listed(names, most=12) or 'none'}.")
    say()
    for option in leading_options(front) if len(front) > 1 else ():
        builds = f" Against the option before, it {option.builds(most=4)}." * bool(option.builds())
        say(f"Option {option.letter}, plan {option.number}. {describe_plan(front, option.number)}{builds}")
    say()
