"""`medwaste what-if`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.compare import say_effect
from medwaste.cli.options import Iterations, Seconds, Seed, Workers
from medwaste.cli.output import say
from medwaste.cli.picking import ResultPath, effort_of, plan_number, watched
from medwaste.errors import InputError


def what_if(
    result: ResultPath,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the new result here.")] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="FIGURE=VALUE",
            help="Such as storage=50%, vehicles.count@van=3 or facilities.closes=12:00.",
        ),
    ] = None,
    opened: Annotated[
        list[str] | None, typer.Option("--open", metavar="ID", help="Force a center open.")
    ] = None,
    closed: Annotated[
        list[str] | None, typer.Option("--close", metavar="ID", help="Force a center closed.")
    ] = None,
    keep: Annotated[
        str | None, typer.Option("--keep-centers", metavar="PLAN", help="Keep this plan's centers.")
    ] = None,
    margin: Annotated[
        float | None,
        typer.Option(metavar="PERCENT", help="Set margin_percent: room for this much more waste."),
    ] = None,
    seconds: Seconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
) -> None:
    """Change a result's scenario, solve again from its plans, and tell the effect.

    It searches as long as the result did, unless --time or --iterations is given.
    """
    from medwaste.analysis.replan import replan_front
    from medwaste.analysis.what_if.changes import force_center, keep_centers, with_margin
    from medwaste.analysis.what_if.parameters import assigned
    from medwaste.analysis.what_if.plan_transfer import transfer_plans
    from medwaste.export.result import read_front, reserved_for_result, write_front
    from medwaste.scenario.build import build_scenario
    from medwaste.scenario.wording import counted

    if not (settings or opened or closed or keep) and margin is None:
        raise InputError("Give a change: --set, --open, --close, --keep-centers or --margin.")
    if both := set(opened or ()) & set(closed or ()):
        raise InputError(f"{min(both)} cannot be forced both open and closed.")
    front = read_front(result)
    if seconds is None and iterations is None and front.run.method != "exact":
        seconds, iterations = front.run.budget.seconds, front.run.budget.iterations
    effort = effort_of(seconds, iterations, seed, workers)
    if out and out.resolve() == result.resolve():
        raise InputError(f"{out} is the result that the change is compared with; name another folder.")
    scenario = front.scenario
    if keep:
        scenario = build_scenario(keep_centers(scenario, front[plan_number(front, keep) - 1].plan))
    for status, centers in (("open", opened), ("closed", closed)):
        for center in centers or ():
            scenario = build_scenario(force_center(scenario, center, status))
    for setting in settings or ():
        scenario = build_scenario(assigned(scenario, setting))
    if margin is not None:
        scenario = build_scenario(with_margin(scenario.tables, margin))

    with reserved_for_result(out) if out else nullcontext(), watched() as watch:
        outcome = replan_front(scenario, front, effort, watch.part(0, 1, "Solving"))
        front, offered = transfer_plans([front, outcome.front])
        after = outcome.with_front(offered).solved()
        say_effect(front, after)
        if out:
            write_front(after, out)
            say(f"Wrote {counted(len(after), 'plan')} to {out}.")
