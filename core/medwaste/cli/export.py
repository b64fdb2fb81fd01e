"""`medwaste export`."""

import subprocess
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.exiting import status_of_child
from medwaste.cli.output import say
from medwaste.cli.picking import PlanName, ResultPath, check_out_file, plan_number
from medwaste.cli.straight_lines import note_straight_legs
from medwaste.errors import InputError

if TYPE_CHECKING:
    from medwaste.scenario.model import Scenario

_FORMS = ("csv", "csv-semicolon", "xlsx", "geojson", "gpx", "report", "route-sheets", "calendars")
_BY_SUFFIX = {".csv": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".json": "geojson", ".html": "report"}
_BY_SUFFIX |= {".gpx": "gpx", ".zip": "gpx"}
_FILES = "a .csv, .xlsx, .geojson, .gpx or .html file"


def export(
    result: ResultPath,
    out: Annotated[Path, typer.Argument(metavar="FILE", help=f"Name {_FILES}, or a .zip for GPX files.")],
    plan: PlanName = "knee",
    form: Annotated[
        str | None, typer.Option("--as", metavar="FORM", help=f"{', '.join(_FORMS)}. [default: by suffix]")
    ] = None,
    outages: Annotated[bool, typer.Option("--outages", help="Test outages for the report.")] = False,
    day: Annotated[
        str | None, typer.Option("--day", metavar="DAY", help="For GPX: a day, as 2 or Tue.")
    ] = None,
    truck: Annotated[
        str | None, typer.Option(metavar="NAME", help="For GPX: a truck, as the schedule names it.")
    ] = None,
) -> None:
    """Write one plan as a table, a workbook, GeoJSON, GPX, a report, route sheets or pickup calendars."""
    from medwaste.analysis.detours import plan_road_notes
    from medwaste.analysis.summary import describe_plan
    from medwaste.export.geojson import plan_geojson
    from medwaste.export.gpx import gpx_zip, truck_gpx
    from medwaste.export.result import read_front
    from medwaste.export.tables import schedule_table
    from medwaste.export.workbook import plan_workbook
    from medwaste.scenario.formats.csv_text import csv_bytes
    from medwaste.writing.replacing import write_file

    form = form or _BY_SUFFIX.get(out.suffix.lower())
    if form not in _FORMS:
        raise InputError(f"Name {_FILES}, or give --as with one of {', '.join(_FORMS)}.")
    if outages and form != "report":
        raise InputError("--outages is for the report only.")
    if (day is not None or truck is not None) and form != "gpx":
        raise InputError("--day and --truck are for GPX only.")
    front = read_front(result)
    check_out_file(out, result)
    number = plan_number(front, plan)
    notes = plan_road_notes(front.scenario, front[number - 1])
    if form in ("csv", "csv-semicolon"):
        write_file(
            out, csv_bytes(schedule_table(front, [number]), dialect="comma" if form == "csv" else "semicolon")
        )
    elif form == "xlsx":
        write_file(out, plan_workbook(front, number, [describe_plan(front, number), *notes]))
    elif form == "geojson":
        write_file(out, plan_geojson(front, number))
    elif form == "gpx":
        make = gpx_zip if out.suffix.lower() == ".zip" else truck_gpx
        write_file(out, make(front, number, None if day is None else _day(day, front.scenario), truck))
        note_straight_legs(front.scenario)
    else:  # pages need the dashboard's charts and maps, which the core does not import
        arguments = [form, str(result.absolute()), str(number), str(out.absolute())] + ["--outages"] * outages
        if status := subprocess.call([sys.executable, "-P", "-m", "medwaste_dashboard.handouts", *arguments]):
            raise typer.Exit(status_of_child(status))
    say(f"Wrote plan {number} to {out}.")
    for note in notes:
        say(note)


def _day(text: str, scenario: "Scenario") -> int:
    from medwaste.export.labels import days_meant

    try:
        days = days_meant(text, scenario.settings.days)
    except ValueError as error:
        raise InputError(f"--day: {error}") from None
    if len(days) != 1:
        raise InputError("--day takes one day of the cycle, such as 2.")
    return days[0]
