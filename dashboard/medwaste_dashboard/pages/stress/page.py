"""Will it hold? The picked plan under more waste, outages and varying waste."""

from functools import partial

from medwaste_dashboard.components.controls import study
from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.stress import outages, surge, variation
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import StressResults

OUTAGES = "Outages"


def show() -> None:
    front, number = study.picked_plan()
    results = StressResults(session.current().id, front.scenario, front[number - 1])
    show_tabs(
        {
            "More waste": partial(surge.show, results),
            OUTAGES: partial(outages.show, results),
            "Varying waste": partial(variation.show, results, front),
        }
    )
