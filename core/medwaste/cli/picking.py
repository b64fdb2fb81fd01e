"""What the commands that work on a result share: naming one of its plans, and running a study."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import check_one_budget
from medwaste.cli.output import Status
from medwaste.cli.running import stop_on_ctrl_c, task_bar
from medwaste.errors import InputError
from medwaste.stopping import stop_when

if TYPE_CHECKING:
    from medwaste.analysis.replan import Effort, Watch
    from medwaste.plan.front import Front

ResultPath = Annotated[Path, typer.Argument(metavar="DIR", help="A result of solve: a folder or a zip.")]
PlanName = Annotated[
    str, typer.Option("--plan", metavar="PLAN", help="A plan's number, or cheapest, knee or safest.")
]


def plan_number(front: "Front", name: str) -> int:
    """The number of the plan that the user names."""
    from medwaste.analysis import choose

    return choose.plan_number(front, name)


def check_out_file(out: Path, source: Path) -> None:
    """Refuse to write over the result or scenario that is being read, or one of its files.

    Also refuses a place that cannot be written, so that no work is done in vain.
    """
    from medwaste.export.result_reading import SCENARIO_FILE
    from medwaste.scenario.formats.table_matching import RESULT_TABLES
    from medwaste.scenario.schema import TABLES
    from medwaste.writing.folders import try_writing
    from medwaste.writing.replacing import explained

    is_ours = out.stem.lower() in (*RESULT_TABLES, *TABLES) or out.name.lower() in ("run.json", SCENARIO_FILE)
    inside = is_ours and out.resolve().parent == source.resolve()
    if out.exists() and (inside or out.resolve() == source.resolve()):
        raise InputError(f"{out} is part of what is being read; write to another file.")
    if out.is_dir():
        raise InputError(f"{out} is a folder; name a file.")
    with explained(f"{out} cannot be written"):
        try_writing(out.parent)


def effort_of(
    seconds: float | None, iterations: int | None, seed: int, workers: int | None, like: "Front | None" = None
) -> "Effort":
    """The search budget that a study's options ask for."""
    from medwaste.analysis.replan import effort_for

    check_one_budget(seconds, iterations)
    return effort_for(seconds, iterations, seed, workers, like=like)


@contextmanager
def watched() -> Iterator["Watch"]:
    """A progress bar for a study. After a Ctrl-C the block reports what it has, and the status is 130."""
    from medwaste.analysis.replan import Watch

    with stop_on_ctrl_c() as should_stop:
        with task_bar() as show, stop_when(should_stop):
            yield Watch(show, should_stop)
        if should_stop():
            raise typer.Exit(Status.INTERRUPTED)
