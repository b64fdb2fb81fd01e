"""`medwaste check`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import ScenarioPath, load
from medwaste.cli.output import Status, say, say_indented, warn
from medwaste.cli.straight_lines import note_straight_legs
from medwaste.errors import ImpossibleError, InputError

if TYPE_CHECKING:
    from medwaste.scenario.model import Scenario


def check(
    scenario: ScenarioPath,
    result: Annotated[
        Path | None, typer.Argument(metavar="DIR", help="A result whose plans are to be verified.")
    ] = None,
    show_list: Annotated[
        bool, typer.Option("--checklist", help="Show the checklist even if the scenario was not imported.")
    ] = False,
    tick: Annotated[
        list[str] | None,
        typer.Option(metavar="ITEM", help="Accept an item of the checklist as it is; may be repeated."),
    ] = None,
) -> None:
    """Validate a scenario and show its checklist; with DIR, verify and re-price its plans."""
    from medwaste.plan.feasibility.checks import plain_causes
    from medwaste.scenario.invented import was_imported
    from medwaste.scenario.wording import counted

    if tick:
        _tick(scenario, tick)
    if result is not None:
        raise typer.Exit(_check_plans(scenario, result))
    loaded = load(scenario)
    facilities = counted(len(loaded.facilities), "facility", "facilities")
    say(f"The tables are valid: {facilities}, {counted(len(loaded.centers), 'center')}.")
    try:
        warn(_further_notes(loaded))
    except InputError as too_large_to_plan:
        warn([too_large_to_plan])
        return
    if show_list or tick or was_imported(loaded.tables):
        _say_checklist(loaded)
    note_straight_legs(loaded)
    if causes := plain_causes(loaded):
        raise ImpossibleError(causes)


def _say_checklist(scenario: "Scenario") -> None:
    from medwaste.checklist.items import checklist, open_items

    items, left = checklist(scenario), open_items(scenario)
    say(f"Checklist: {len(items) - len(left)} of {len(items)} settled.")
    for item in items:
        is_open = item.state == "open"
        say(f"  [{' ' if is_open else 'x'}] {item.key}: {item.finding}" + f" {item.advice}" * is_open)
    if left:
        say(f"To accept one as it is, add --tick {left[0].key}.")


def _tick(path: Path, keys: list[str]) -> None:
    from medwaste.checklist.items import item_of, ticked
    from medwaste.cli.saving import check_target, save_changed
    from medwaste.export.result import is_result
    from medwaste.scenario.build import build_scenario
    from medwaste.scenario.files import load_scenario
    from medwaste.scenario.ticks import TABLE

    if is_result(path):
        raise InputError(f"{path} is a result, which is not changed. Tick the scenario that it came from.")
    scenario = load_scenario(path)
    tables = scenario.tables
    for key in keys:
        tables = ticked(tables, item_of(scenario, key))
    if tables is not scenario.tables:
        check_target(path, None)
        save_changed(build_scenario(tables), (*(tables.keys() - scenario.tables.keys()), TABLE), path, None)


def _further_notes(scenario: "Scenario") -> list[str]:
    from medwaste.network.legs import legs_of

    said = set(map(str, scenario.warnings))
    return [note for note in legs_of(scenario).notes if note not in said]


def _as_solved(path: Path, solved_hash: str) -> "Scenario":
    """The scenario at `path`, as it was read when the result was solved.

    Release 0.1 passed over later columns, and distances in other headers and shapes. Its results were priced
    so, and they pass even if such a column would now be refused.
    """
    from medwaste.scenario.build import build_scenario
    from medwaste.scenario.files import read_tables

    read: Scenario | InputError
    try:
        read = load(path)
        warn(_further_notes(read))
        if solved_hash in ("", read.fingerprint):
            return read
    except InputError as error:
        read = error
    for verbatim in (False, True):
        with suppress(InputError):
            then = build_scenario(read_tables(path, verbatim=verbatim, released=True))
            if then.fingerprint == solved_hash:
                unused = "your distances" if verbatim else "the columns that medwaste has since come to read"
                warn([f"the result was solved without {unused}, and is checked so. Solve again to use them."])
                return then
    if isinstance(read, InputError):
        raise read
    warn(["the result was solved for another scenario, or before this one was edited."])
    return read


def _check_plans(path: Path, result: Path) -> Status:
    from medwaste.export.result_reading import files_of
    from medwaste.export.result_validation import faults, reported_plans, wrong_details
    from medwaste.export.run_record import read_run_json
    from medwaste.plan.evaluate import evaluate
    from medwaste.scenario.wording import figure

    files = files_of(result)
    solved_hash = read_run_json(files["run.json"])[1] if "run.json" in files else ""
    scenario = _as_solved(path, solved_hash)
    note_straight_legs(scenario)
    plans, failed = reported_plans(files), 0
    for reported in plans:
        priced = evaluate(scenario, reported.plan)
        found = list(faults(scenario, reported, priced))
        if not found and solved_hash in ("", scenario.fingerprint):  # an edit may move times harmlessly
            found = list(wrong_details(scenario, reported, priced))
        failed += bool(found)
        verdict = "FAILS" if found else "ok"
        say(f"plan {reported.number}: cost {figure(priced.cost)}, risk {figure(priced.risk)}: {verdict}")
        say_indented(found)
    say(f"Plans that pass: {len(plans) - failed} of {len(plans)}.")
    return Status.NO_PLAN if failed else Status.DONE
