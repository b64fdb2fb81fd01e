"""`medwaste compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.output import say, say_table
from medwaste.cli.picking import ResultPath, plan_number

if TYPE_CHECKING:
    from medwaste.analysis.compare import PlanComparison
    from medwaste.analysis.what_if.effect import Effect
    from medwaste.plan.front import Front
    from medwaste.scenario.model import Scenario


def compare(
    result: ResultPath,
    other: Annotated[
        Path | None, typer.Argument(metavar="[OTHER]", help="The result of a changed scenario.")
    ] = None,
    plans: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="A B", help="Compare these plans; B is OTHER's. [default: cheapest safest]"),
    ] = None,
) -> None:
    """Compare two plans, or tell the edits between two results and their effect."""
    from medwaste.analysis.compare import compare_plans
    from medwaste.analysis.what_if.effect import effect_of
    from medwaste.analysis.what_if.improved_original import with_kept_plans
    from medwaste.analysis.wording import signed
    from medwaste.export.result import read_front
    from medwaste.scenario.wording import amount

    first = read_front(result)
    second = read_front(other) if other else first
    if other:
        say_edits(first.scenario, second.scenario)
        effect = effect_of(with_kept_plans(first, other), with_kept_plans(second, result))
        say_effect(effect, first, plan_number(first, plans[0] if plans else "knee"))
        if plans is None:
            return
    one, two = (
        plan_number(front, name)
        for front, name in zip((first, second), plans or ("cheapest", "safest"), strict=True)
    )
    comparison = compare_plans(first.scenario, first[one - 1], second[two - 1], second.scenario)
    names = f"plan {one}", f"{'the other result’s ' if other else ''}plan {two}"
    say(comparison.sentence(*names))
    say_table(
        ["", *names, "difference"],
        (
            [label, amount(old), amount(new), signed(gap)]
            for label, old, new, gap in comparison.figures.to_numpy()
        ),
    )
    if comparison.pickups:
        say_pickups(comparison, names, max(len(front.scenario.days) for front in (first, second)))


def say_pickups(comparison: "PlanComparison", names: tuple[str, str], cycle_days: int) -> None:
    from medwaste.export.labels import day_names

    say()
    say_table(
        ["other pickup days", "waste", *names],
        (
            [
                change.name,
                change.waste_type,
                *(day_names(own, cycle_days) for own in (change.first, change.second)),
            ]
            for change in comparison.pickups
        ),
    )


def say_edits(before: "Scenario", after: "Scenario") -> None:
    from medwaste.analysis.what_if.edits import edits_between

    edits = edits_between(before.tables, after.tables)
    say("\n".join(edit.sentence for edit in edits) or "The scenarios do not differ.")


def say_effect(effect: "Effect", original: "Front", number: int) -> None:
    """The effect on both ends of the front, and at the risk of the `original`'s plan with this number."""
    say(f"{effect.sentence(original[number - 1].risk, f'plan {number}')} {effect.caveat()}".rstrip())
