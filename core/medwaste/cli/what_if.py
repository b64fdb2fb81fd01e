"""`medwaste what-if`."""

from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.compare import say_edits, say_effect, say_pickups
from medwaste.cli.options import Iterations, Seconds, Seed, Workers
from medwaste.cli.output import say
from medwaste.cli.picking import ResultPath, effort_of, plan_number, watched
from medwaste.errors import InputError

if TYPE_CHECKING:
    from medwaste.analysis.what_if.answer import WhatIf
    from medwaste.analysis.what_if.repair import Repair
    from medwaste.plan.front import Front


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
    repair: Annotated[
        str | None,
        typer.Option(metavar="PLAN", help="Do not search: change only this plan, and as little as possible."),
    ] = None,
    plan: Annotated[
        str | None,
        typer.Option("--plan", metavar="PLAN", help="Tell the effect on this plan. [default: knee]"),
    ] = None,
    update_original: Annotated[
        bool,
        typer.Option("--update-original", help="Save better plans for the original in its own folder."),
    ] = False,
) -> None:
    """Change a result's scenario, solve again from its plans, and tell the effect.

    It searches as long as the result did, unless --time or --iterations is given. With --repair, those limit
    only the search that is needed if no plan is found near that one.
    """
    from medwaste.analysis.what_if.answer import try_change
    from medwaste.analysis.what_if.changes import force_center, keep_centers, with_margin
    from medwaste.analysis.what_if.parameters import assigned
    from medwaste.analysis.what_if.repair import LAST_RESORT, repair_plan
    from medwaste.export.result import read_front, reserved_for_result
    from medwaste.scenario.build import build_scenario

    if not (settings or opened or closed or keep) and margin is None:
        raise InputError("Give a change: --set, --open, --close, --keep-centers or --margin.")
    if both := set(opened or ()) & set(closed or ()):
        raise InputError(f"{min(both)} cannot be forced both open and closed.")
    if repair is not None and (plan is not None or update_original):
        raise InputError(
            "--repair searches for no new plans, so it takes neither --plan nor --update-original."
        )
    if update_original and result.is_file():
        raise InputError(f"--update-original needs a result folder; unpack {result} first.")
    front = read_front(result)
    number = plan_number(front, next(name for name in (repair, plan, "knee") if name is not None))
    if repair is not None and seconds is None and iterations is None:
        iterations, workers = LAST_RESORT.iterations, workers or LAST_RESORT.workers
    effort = effort_of(seconds, iterations, seed, workers, like=front)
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

    with ExitStack() as stack:
        for folder in filter(None, [out, result if update_original else None]):
            stack.enter_context(reserved_for_result(folder))
        watch = stack.enter_context(watched())
        if repair is not None:
            _tell_repair(front, repair_plan(front, number, scenario, effort, watch), out)
        else:
            answer = try_change(front, number, scenario, effort, watch)
            _tell_answer(front, answer, out)
            if answer.gain:
                say(f"\n{answer.gain} {_save_gain(answer.original, result, out, update_original)}")


def _tell_repair(front: "Front", repair: "Repair", out: Path | None) -> None:
    from medwaste.analysis.compare import compare_plans

    scenario = repair.front.scenario
    say_edits(front.scenario, scenario)
    say(repair.sentence())
    if repair.changes.facilities:
        comparison = compare_plans(front.scenario, front[repair.number - 1], repair.plan, scenario)
        say_pickups(comparison, ("before", "after"), len(scenario.days))
    _write(repair.front, out, None)


def _tell_answer(front: "Front", answer: "WhatIf", out: Path | None) -> None:
    number = answer.repair.number
    say_edits(front.scenario, answer.front.scenario)
    say_effect(answer.effect, front, number)
    say(f"\n{answer.repair.sentence()}")
    place = f" That is plan {answer.number} of the new result." if out and answer.number else ""
    say(answer.replanning_sentence() + place * bool(answer.replanning))
    _write(answer.front, out, answer.original if answer.gain else None)


def _write(front: "Front", out: Path | None, improved_original: "Front | None") -> None:
    from medwaste.analysis.what_if.improved_original import keep_beside
    from medwaste.export.result import write_front
    from medwaste.scenario.wording import counted

    if out:
        write_front(front, out)
        keep_beside(out, improved_original)
        say(f"Wrote {counted(len(front), 'plan')} to {out}.")


def _save_gain(improved: "Front", result: Path, out: Path | None, update: bool) -> str:
    """Plans are known by their numbers, so the original is rewritten only on request."""
    from medwaste.analysis.what_if.improved_original import IMPROVED_ORIGINAL, update_result

    if update:
        backup = update_result(result, improved)
        return f"{result} now has them, and new plan numbers. Its earlier files are in {backup}."
    if out:
        return (
            f"The original's front with them is saved as {out / IMPROVED_ORIGINAL}, which compare uses. "
            f"{result} is unchanged; --update-original saves them there."
        )
    return "To keep them, give --out or --update-original."
