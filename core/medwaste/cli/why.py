"""`medwaste why`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import Iterations, ScenarioPath, Seconds, Seed, check_one_budget, load
from medwaste.cli.output import Status, say, say_indented
from medwaste.cli.running import stop_on_ctrl_c, task_bar
from medwaste.cli.saving import refuse_to_overwrite
from medwaste.errors import InputError
from medwaste.plan.run import Budget
from medwaste.stopping import Stopped, stoppable

if TYPE_CHECKING:
    from medwaste.analysis.remedies.diagnosis import Diagnosis
    from medwaste.scenario.model import Scenario

_STATUS = {"possible": Status.DONE, "impossible": Status.NO_PLAN, "unknown": Status.NONE_FOUND}


def why(
    scenario: ScenarioPath,
    seconds: Seconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", help="Write the scenario with a remedy applied: a new folder, zip or workbook."
        ),
    ] = None,
    remedy: Annotated[int, typer.Option(min=1, metavar="N", help="The remedy that --out applies.")] = 1,
) -> None:
    """Say why there is no plan, and what would help.

    If there is a plan, list the limits that it nearly fills. This takes up to 20 s unless --time or
    --iterations is given.
    """
    check_one_budget(seconds, iterations)
    if out is not None:
        refuse_to_overwrite(out)
    from medwaste.analysis.remedies.diagnosis import diagnose
    from medwaste.scenario.files import save_scenario

    loaded = load(scenario)
    with stop_on_ctrl_c() as should_stop, task_bar() as on_progress:
        budget = Budget(seconds, iterations)
        diagnosis = stoppable(
            lambda: diagnose(
                loaded, budget=budget, seed=seed, on_progress=on_progress, should_stop=should_stop
            ),
            should_stop,
        )
    if should_stop() and diagnosis.verdict == "unknown":
        raise Stopped
    _report(loaded, diagnosis)
    if should_stop():
        raise typer.Exit(Status.INTERRUPTED)
    if out is not None and diagnosis.remedies:
        if remedy > len(diagnosis.remedies):
            raise InputError(
                f"There is no remedy {remedy}: they are numbered from 1 to {len(diagnosis.remedies)}."
            )
        save_scenario(diagnosis.remedies[remedy - 1].apply(loaded.tables), out)
        say(f"Wrote the scenario with remedy {remedy} to {out}.")
    elif out is not None:
        say(f"There is no remedy to apply, so {out} was not written.")
    raise typer.Exit(_STATUS[diagnosis.verdict])


def _report(scenario: "Scenario", diagnosis: "Diagnosis") -> None:
    from medwaste.plan.binding import binding_limits

    say(diagnosis.headline)
    if diagnosis.plan is not None:
        limits = [limit.sentence for limit in binding_limits(scenario, diagnosis.plan)]
        say(f"The cheapest plan found is at or near {'these limits:' if limits else 'no limit.'}")
        say_indented(limits)
        return
    say_indented([*diagnosis.suspicions, *diagnosis.causes])
    if diagnosis.broken:
        say("The nearest plan breaks these limits:")
        say_indented(diagnosis.broken)
    say(
        "Any one of these makes a plan possible:"
        if diagnosis.remedies
        else "No change of limits was found that helps."
    )
    for number, remedy in enumerate(diagnosis.remedies, 1):
        say(f"  {number}. {remedy.sentence} {remedy.caution}".rstrip())
