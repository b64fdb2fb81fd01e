"""`medwaste check`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import ScenarioPath, load
from medwaste.cli.output import Status, say, say_indented, warn
from medwaste.errors import ImpossibleError, InputError

if TYPE_CHECKING:
    from medwaste.scenario.model import Scenario


def check(
    scenario: ScenarioPath,
    result: Annotated[
        Path | None, typer.Argument(metavar="DIR", help="A result whose plans are to be verified.")
    ] = None,
) -> None:
    """Validate a scenario; with DIR, verify and re-price its plans."""
    from medwaste.plan.feasibility.checks import plain_causes
    from medwaste.scenario.wording import counted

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
    if causes := plain_causes(loaded):
        raise ImpossibleError(causes)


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
