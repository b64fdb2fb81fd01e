"""The trucks of each kind, and the safety margin."""

from medwaste.analysis.summary import fleet_of
from medwaste.scenario.model import Scenario
from medwaste_dashboard import labels
from medwaste_dashboard.pages.plans.panel import form
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state.workspace import Workspace

_MAIN = ("count", "capacity_kg")
_MORE = ("max_trips", "max_shift_min", "fixed_cost_day", "cost_per_km", "cost_per_hour", "cost_per_trip")


def show(workspace: Workspace, scenario: Scenario, view: View | None) -> None:
    used = fleet_of(view.scenario, view.plan) if view else {}
    main, more = {"": [form.setting(scenario, "margin_percent")]}, {}
    for key in scenario.vehicles:
        name = labels.words(key)
        name += f" ({key})" * (name in more)
        heading = f"{name}: this plan uses {used[key] or 'none'}" if key in used else name
        main[heading] = form.fields(scenario, "vehicles", key, _MAIN)
        more[name] = form.fields(scenario, "vehicles", key, _MORE)
    form.show(workspace, scenario, main, more)
