"""`medwaste compare`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.output import say, say_table
from medwaste.cli.picking import ResultPath, plan_number

if TYPE_CHECKING:
    from medwaste.plan.front import Front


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
    from medwaste.analysis.wording import signed
    from medwaste.export.labels import day_names
    from medwaste.export.result import read_front
    from medwaste.scenario.wording import amount

    first = read_front(result)
    second = read_front(other) if other else first
    if other:
        say_effect(first, second)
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
        cycle = max(len(front.scenario.days) for front in (first, second))
        say()
        say_table(
            ["other pickup days", "waste", *names],
            (
                [
                    change.name,
                    change.waste_type,
                    day_names(change.first, cycle),
                    day_names(change.second, cycle),
                ]
                for change in comparison.pickups
            ),
        )


def say_effect(before: "Front", after: "Front") -> None:
    from medwaste.analysis.what_if.edits import edits_between
    from medwaste.analysis.what_if.effect import effect_of

    edits = edits_between(before.scenario.tables, after.scenario.tables)
    say("\n".join(edit.sentence for edit in edits) or "The scenarios do not differ.")
    effect = effect_of(before, after)
    say(f"{effect.sentence()} {effect.caveat()}".rstrip())
