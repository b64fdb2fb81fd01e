"""`medwaste solve`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import Iterations, ScenarioPath, Seconds, Seed, Workers, check_one_budget, load
from medwaste.cli.output import Status, complain, say, say_table
from medwaste.cli.running import progress_bar, stop_on_ctrl_c
from medwaste.cli.straight_lines import note_straight_legs
from medwaste.errors import ImpossibleError, InputError, NoPlanFoundError
from medwaste.plan.run import Method, Objective

if TYPE_CHECKING:
    from medwaste.plan.front import Front

_PLANS_SHOWN = 12


def solve(
    scenario: ScenarioPath,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the result files.")],
    seconds: Seconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    method: Annotated[Method, typer.Option(help="exact is for a handful of facilities.")] = "boalns",
    objective: Annotated[Objective, typer.Option(help="The whole front, or one end of it.")] = "both",
    start: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Go on from an earlier result, also of an edited scenario."),
    ] = None,
    max_plans: Annotated[
        int | None,
        typer.Option(min=1, max=100_000, metavar="N", help="The most plans to keep; by default up to 100."),
    ] = None,
    one_period: Annotated[
        bool, typer.Option("--one-period", help="Plain location-routing: the cycle's waste in one day.")
    ] = False,
) -> None:
    """Find the plans on the cost-risk front, and write them to a folder.

    Unless --time or --iterations is given, the search takes 10 s and the exact method runs to its proofs.
    Ctrl-C writes the plans found so far.
    """
    check_one_budget(seconds, iterations)
    from medwaste.analysis.one_period import as_one_period
    from medwaste.export.result import is_result, reserved_for_result, write_front
    from medwaste.export.result_reading import SCENARIO_FILE
    from medwaste.export.result_validation import read_plans
    from medwaste.solving import solve as solve_scenario

    loaded = as_one_period(load(scenario)) if one_period else load(scenario)
    if scenario.is_file() and scenario.name != SCENARIO_FILE and scenario.resolve().parent == out.resolve():
        raise InputError(f"{out} holds a scenario ({scenario.name}); write the result to another folder.")
    earlier = None if start is None else read_plans(start)
    with reserved_for_result(out), stop_on_ctrl_c() as should_stop:
        try:
            with progress_bar() as on_progress:
                front = solve_scenario(
                    loaded,
                    seconds=seconds,
                    iterations=iterations,
                    seed=seed,
                    workers=workers,
                    method=method,
                    objective=objective,
                    max_plans=max_plans,
                    start=earlier,
                    on_progress=on_progress,
                    should_stop=should_stop,
                )
        except (ImpossibleError, NoPlanFoundError) as error:
            if is_result(out):
                error.add_note(f"Nothing was written: what {out} holds is from an earlier run.")
            if not should_stop():
                error.add_note("`medwaste why` on the scenario looks for the least change that would help.")
            raise
        write_front(front, out)
    _report(front, out)
    raise typer.Exit(Status.INTERRUPTED if front.run.interrupted else Status.DONE)


def _report(front: "Front", out: Path) -> None:
    from medwaste.analysis.choose import landmarks
    from medwaste.analysis.detours import detours
    from medwaste.cli.plan_columns import co2_and_trucks

    said = set(map(str, front.scenario.warnings))
    note_straight_legs(front.scenario)
    for note in front.run.notes:
        if note not in said:
            complain(f"Note: {note}")
    shown = sorted({round(step * (len(front) - 1) / (_PLANS_SHOWN - 1)) for step in range(_PLANS_SHOWN)})
    rows = []
    headings, cells = co2_and_trucks([(front.scenario, front[index]) for index in shown])
    for index, own in zip(shown, cells, strict=True):
        priced = front[index]
        row = [index + 1, f"{priced.cost:,.2f}", f"{priced.risk:,.0f}", *own, len(priced.plan.open_centers)]
        for proof in front.run.proofs[index : index + 1]:
            row.append("yes" if proof.proven else "no" if proof.gap is None else f"gap {proof.gap:.2%}")
        rows.append(row)
    say_table(["plan", "cost", "risk", *headings, "centers", *(["proven"] if front.run.proofs else [])], rows)
    for number in dict.fromkeys(landmarks(front).values()):
        if taken := detours(front.scenario, front[number - 1]):
            say(f"Plan {number}: {taken.sentence}")
    lead = "Interrupted. Wrote" if front.run.interrupted else "Wrote"
    say(f"{lead} {len(front)} {'plan' if len(front) == 1 else 'plans'} to {out}.")
