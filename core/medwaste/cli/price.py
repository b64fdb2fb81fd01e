"""`medwaste price`."""

from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.options import load
from medwaste.cli.output import Status, say, warn


def price(
    source: Annotated[
        Path, typer.Argument(metavar="SCENARIO", help="A scenario, or a result to hold the schedule against.")
    ],
    schedule: Annotated[
        Path, typer.Argument(metavar="FILE", help="An exported schedule, or day, route, vehicle and stops.")
    ],
) -> None:
    """Price a schedule of your own, name the rules it breaks and the plans that beat it."""
    from medwaste.analysis.detours import plan_road_notes
    from medwaste.analysis.own_schedule.baseline_comparison import describe_baseline, describe_needs
    from medwaste.analysis.own_schedule.reading import read_schedules
    from medwaste.export.result import is_result, read_front
    from medwaste.reading.sources import read_file
    from medwaste.scenario.wording import figure

    front = read_front(source) if is_result(source) else None
    scenario = load(source) if front is None else front.scenario
    schedules = read_schedules(scenario, schedule.name, read_file(schedule))
    warn(dict.fromkeys(note for own in schedules for note in own.notes))
    for label, priced, _ in schedules:
        name = f"Plan {label}" if label else "The schedule"
        say(f"{name}: cost {figure(priced.cost)}, risk {figure(priced.risk)}.")
        say(f"  {describe_needs(scenario, priced)}")
        for note in plan_road_notes(scenario, priced):
            say(f"  {note}")
        for violation in priced.violations:
            say(f"  It breaks {violation}.")
        if front is not None:
            say(f"  {describe_baseline(front, priced)}")
    raise typer.Exit(Status.DONE if all(own.priced.feasible for own in schedules) else Status.NO_PLAN)
