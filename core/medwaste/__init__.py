"""Plan healthcare waste collection on the cost–risk front.

The names here are the public API. They load on first use, so that the command line starts at once.
"""

import logging
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from medwaste.analysis.api import compare as compare
    from medwaste.analysis.api import compare_fronts as compare_fronts
    from medwaste.analysis.api import repair as repair
    from medwaste.analysis.api import stress as stress
    from medwaste.analysis.api import what_if as what_if
    from medwaste.analysis.choose import choose as choose
    from medwaste.analysis.detours import detours as detours
    from medwaste.errors import ImpossibleError as ImpossibleError
    from medwaste.errors import InputError as InputError
    from medwaste.errors import MedwasteError as MedwasteError
    from medwaste.errors import NoPlanFoundError as NoPlanFoundError
    from medwaste.export.gpx import truck_gpx as truck_gpx
    from medwaste.export.result import read_front as read_front
    from medwaste.export.result import result_tables as result_tables
    from medwaste.export.result import write_front as write_front
    from medwaste.making import edit as edit
    from medwaste.making import make_scenario as make_scenario
    from medwaste.plan.evaluate import evaluate as evaluate
    from medwaste.plan.front import Front as Front
    from medwaste.plan.plan import Plan as Plan
    from medwaste.plan.plan import Route as Route
    from medwaste.plan.plan import Shipment as Shipment
    from medwaste.plan.priced import PricedPlan as PricedPlan
    from medwaste.samples import load_sample as load_sample
    from medwaste.samples.generator import generate as generate
    from medwaste.scenario.files import load_scenario as load_scenario
    from medwaste.scenario.files import save_scenario as save_scenario
    from medwaste.scenario.model import Scenario as Scenario
    from medwaste.search.parameters import SearchParameters as SearchParameters
    from medwaste.solving import solve as solve

_HOMES = {
    "Front": "plan.front",
    "ImpossibleError": "errors",
    "InputError": "errors",
    "MedwasteError": "errors",
    "NoPlanFoundError": "errors",
    "Plan": "plan.plan",
    "PricedPlan": "plan.priced",
    "Route": "plan.plan",
    "Scenario": "scenario.model",
    "SearchParameters": "search.parameters",
    "Shipment": "plan.plan",
    "choose": "analysis.choose",
    "compare": "analysis.api",
    "compare_fronts": "analysis.api",
    "detours": "analysis.detours",
    "edit": "making",
    "evaluate": "plan.evaluate",
    "generate": "samples.generator",
    "load_sample": "samples",
    "load_scenario": "scenario.files",
    "make_scenario": "making",
    "read_front": "export.result",
    "repair": "analysis.api",
    "result_tables": "export.result",
    "save_scenario": "scenario.files",
    "solve": "solving",
    "stress": "analysis.api",
    "truck_gpx": "export.gpx",
    "what_if": "analysis.api",
    "write_front": "export.result",
}
__all__ = list(_HOMES)

logging.getLogger(__name__).addHandler(logging.NullHandler())


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'medwaste' has no attribute {name!r}")
    return getattr(import_module(f"medwaste.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
