"""What `medwaste export` runs for a page: `FORM RESULT PLAN FILE [--outages]`."""

import sys
from pathlib import Path

from medwaste.analysis.stress.outage import outages
from medwaste.cli.output import Status, complain
from medwaste.errors import MedwasteError
from medwaste.export.result import read_front
from medwaste.writing.replacing import write_file
from medwaste_dashboard.handouts.report import Extras, report_html
from medwaste_dashboard.handouts.sheets import calendars_html, route_sheets_html
from medwaste_dashboard.state.studies import Trial


def main(form: str, result: str, plan: str, out: str, *flags: str) -> Status:
    try:
        front, number = read_front(result), int(plan)
        if form == "report":
            tested = outages(front.scenario, front[number - 1]) if "--outages" in flags else ()
            page = report_html(
                front, number, Extras(trials={"outages": [Trial.of(each, front.scenario) for each in tested]})
            )
        else:
            page = (calendars_html if form == "calendars" else route_sheets_html)(front, number)
        write_file(Path(out), page.encode(errors="replace"))
    except MedwasteError as error:
        complain(error)
        return Status.BAD_INPUT
    except KeyboardInterrupt:
        return Status.INTERRUPTED
    return Status.DONE


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
