"""Where commands that change a scenario put it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.output import say
from medwaste.errors import InputError

if TYPE_CHECKING:
    from medwaste.scenario.model import Scenario

Copy = Annotated[
    Path | None,
    typer.Option("--out", metavar="PATH", help="A new folder, .zip or .xlsx. [default: change SCENARIO]"),
]


def refuse_to_overwrite(out: Path) -> None:
    from medwaste.writing.folders import is_leftover

    if out.is_file() or (out.is_dir() and not all(map(is_leftover, out.iterdir()))):
        raise InputError(f"{out} already exists. Name a new or empty folder, or a new file.")


def check_target(source: Path, out: Path | None) -> None:
    """Refuse a place where the scenario cannot be saved, before any work is done."""
    from medwaste.export.result import is_result
    from medwaste.writing.folders import try_writing

    target = out or source
    if out is not None:
        refuse_to_overwrite(out)
    elif is_result(source):
        raise InputError(
            f"{source} is a result, which is not changed. Name a place for the scenario with --out."
        )
    if not target.is_dir() and target.suffix.lower() in (".xls", ".xlsm", ".xlsb", ".ods", ".csv"):
        raise InputError(f"{target} cannot be written in that form. Name a folder, .zip or .xlsx with --out.")
    try:
        try_writing(target if target.is_dir() else target.parent)
    except OSError as error:
        raise InputError(
            f"{target} cannot be written: {error.strerror}. Name another place with --out."
        ) from error


def save_changed(scenario: "Scenario", changed: tuple[str, ...], source: Path, out: Path | None) -> None:
    """Save a changed scenario, in place or where the user asked."""
    from medwaste.scenario.files import save_scenario
    from medwaste.scenario.formats.in_place import save_in_place

    if out is None:
        for backup in save_in_place(scenario.tables, changed, source):
            say(f"The file as it was is kept as {backup}.")
    else:
        save_scenario(scenario, out)
    say(f"Saved {out or source}.")
