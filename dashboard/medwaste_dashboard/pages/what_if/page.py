"""What if? Changes, sweeps and comparisons."""

from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.what_if import change, own_schedule, sweep, two_plans


def show() -> None:
    show_tabs(
        {
            "Try a change": change.show,
            "Sweep a figure": sweep.show,
            "Two plans": two_plans.show,
            "Today's schedule": own_schedule.show,
        }
    )
