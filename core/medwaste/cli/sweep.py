"""`medwaste sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.options import Iterations, ScenarioPath, Seconds, Seed, Workers, load
from medwaste.cli.output import say, say_table
from medwaste.cli.picking import check_out_file, effort_of, plan_number, watched
from medwaste.errors import InputError


def sweep(
    scenario: ScenarioPath,
    figure: Annotated[
        str, typer.Argument(metavar="FIGURE", help="waste, storage, or TABLE.COLUMN such as vehicles.count.")
    ],
    values: Annotated[
        list[str],
        typer.Argument(metavar="VALUE...", help="Amounts (2 3 4), shares (50% 150%) or times (12:00 14:00)."),
    ],
    rows: Annotated[
        list[str] | None, typer.Option("--row", metavar="ID", help="Change only this row; may be repeated.")
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table here, as CSV.")] = None,
    seconds: Seconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
    plan: Annotated[
        str | None,
        typer.Option(
            "--plan",
            metavar="PLAN",
            help="Of a result: the plan whose trade-off is followed. [default: knee]",
        ),
    ] = None,
) -> None:
    """Solve at each value of one figure. --time is for each value."""
    from medwaste.analysis.what_if import sweep as sweeping
    from medwaste.analysis.what_if.parameters import parameter_named
    from medwaste.cli.plan_columns import co2_and_trucks
    from medwaste.export.result import is_result, read_front
    from medwaste.scenario.formats.csv_text import csv_bytes
    from medwaste.scenario.wording import amount
    from medwaste.writing.replacing import write_file

    effort = effort_of(seconds, iterations, seed, workers)
    if out:
        check_out_file(out, scenario)
    start = read_front(scenario) if is_result(scenario) else None
    loaded = load(scenario) if start is None else start.scenario
    if plan and start is None:
        raise InputError("--plan needs a result, and this is a scenario. Solve it first.")
    picked = plan_number(start, plan or "knee") if start else None
    swept = parameter_named(loaded, figure)
    steps = [swept.read(value) for value in values]
    with watched() as watch:
        done = sweeping.sweep(
            loaded, swept, steps, rows=rows or (), start=start, picked=picked, effort=effort, watch=watch
        )
        fronts = {value: outcome.front for value, outcome in done.points if len(outcome.front)}
        more, cells = co2_and_trucks([(front.scenario, front[0]) for front in fronts.values()])
        headings, figures = ["cheapest: cost", "risk", *more, "safest: cost", "risk"], {}
        headings += ["picked: cost", "risk", "centers"] * bool(done.trade_off)
        for (value, front), own in zip(fronts.items(), cells, strict=True):
            cheapest, safest = ([amount(end.cost), amount(end.risk)] for end in (front[0], front[-1]))
            figures[value] = [*cheapest, *own, *safest]
            if done.trade_off:
                like = done.trade_off.on(front)
                figures[value] += [amount(like.cost), amount(like.risk), str(len(like.plan.open_centers))]
        say_table(
            [figure, "", *headings],
            (
                [value, outcome.verdict, *figures.get(value, [""] * len(headings))]
                for value, outcome in done.points
            ),
        )
        say(done.sentence())
        for value, outcome in done.points:
            if outcome.verdict != "solved":
                say(f"{value}: {outcome.failure}")
        if out:
            write_file(out, csv_bytes(done.table()))
