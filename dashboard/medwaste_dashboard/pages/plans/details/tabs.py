"""The tabs that go into the picked plan. The map stays beside them."""

import importlib
from functools import partial

from medwaste_dashboard.components.controls.tabs import show_tabs
from medwaste_dashboard.pages.plans.view import View

# Each is a module of this package with a function `show(view)`.
_TABS = {
    "Overview": "overview",
    "Pickups": "pickups",
    "Routes": "routes",
    "Where the risk is": "risk",
    "All plans": "all_plans",
    "Advanced": "advanced",
}


def show(view: View) -> None:
    show_tabs(
        {title: partial(_tab, name, view) for title, name in _TABS.items()}, key="details", in_address=False
    )


def _tab(name: str, view: View) -> None:
    """It is imported only now, so the first screen need not wait for Plotly."""
    importlib.import_module(f"{__package__}.{name}").show(view)
