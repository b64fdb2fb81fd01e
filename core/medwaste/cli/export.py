"""`medwaste export`."""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.exiting import status_of_child
from medwaste.cli.output import say
from medwaste.cli.picking import PlanName, ResultPath, check_out_file, plan_number
from medwaste.errors import InputError

_FORMS = ("csv", "csv-semicolon", "xlsx", "geojson", "report", "route-sheets", "calendars")
_BY_SUFFIX = {".csv": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".json": "geojson", ".html": "report"}


def export(
    result: ResultPath,
    out: Annotated[Path, typer.Argument(metavar="FILE", help="A .csv, .xlsx, .geojson or .html file.")],
    plan: PlanName = "knee",
    form: Annotated[
        str | None, typer.Option("--as", metavar="FORM", help=f"{', '.join(_FORMS)}. [default: by suffix]")
    ] = None,
    outages: Annotated[bool, typer.Option("--outages", help="Test outages for the report.")] = False,
) -> None:
    """Write one plan as a table, a workbook, GeoJSON, a report, route sheets or pickup calendars."""
    from medwaste.analysis.summary import describe_plan
    from medwaste.export.geojson import plan_geojson
    from medwaste.export.result import read_front
    from medwaste.export.tables import schedule_table
    from medwaste.export.workbook import plan_workbook
    from medwaste.scenario.formats.csv_text import csv_bytes
    from medwaste.writing.replacing import write_file

    form = form or _BY_SUFFIX.get(out.suffix.lower())
    if form not in _FORMS:
        raise InputError(
            f"Name a .csv, .xlsx, .geojson or .html file, or give --as with one of {', '.join(_FORMS)}."
        )
    if outages and form != "report":
        raise InputError("--outages is for the report only.")
    front = read_front(result)
    check_out_file(out, result)
    number = plan_number(front, plan)
    if form in ("csv", "csv-semicolon"):
        write_file(
            out, csv_bytes(schedule_table(front, [number]), dialect="comma" if form == "csv" else "semicolon")
        )
    elif form == "xlsx":
        write_file(out, plan_workbook(front, number, [describe_plan(front, number)]))
    elif form == "geojson":
        write_file(out, plan_geojson(front, number))
    else:  # pages need the dashboard's charts and maps, which the core does not import
        arguments = [form, str(result.absolute()), str(number), str(out.absolute())] + ["--outages"] * outages
        if status := subprocess.call([sys.executable, "-P", "-m", "medwaste_dashboard.handouts", *arguments]):
            raise typer.Exit(status_of_child(status))
    say(f"Wrote plan {number} to {out}.")
