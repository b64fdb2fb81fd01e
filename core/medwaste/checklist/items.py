"""The checklist that leads from an import to figures of the planner's own. Each item tracks itself."""

import math
from collections.abc import Callable, Mapping
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

from medwaste.checklist import findings
from medwaste.checklist.positions import ITEM as POSITIONS
from medwaste.checklist.positions import odd_places
from medwaste.errors import InputError
from medwaste.reading.names import quoted, suggestion
from medwaste.scenario.invented import invented_figures, rows_that_move_costs
from medwaste.scenario.model import Scenario, Tables
from medwaste.scenario.ticks import unticked, with_tick

State = Literal["open", "ticked", "done"]

_WHOLE = ("",)  # what an item that is not about single rows has to accept


class Item(NamedTuple):
    """One thing to settle before the plans can be relied on.

    It is `done` once the tables hold the planner's own figures, and `ticked` if they were accepted as they
    are. `finding` says how things stand, `advice` what to do, and `ids` which rows a tick would accept.
    """

    key: str
    title: str
    state: State
    finding: str
    advice: str
    ids: tuple[str, ...]


class _Check(NamedTuple):
    title: str
    unsettled: Callable[[Scenario], tuple[str, ...]]
    finding: Callable[[Scenario], str]
    advice: str


def _drives_at_weekends(scenario: Scenario) -> bool:
    """Whether it does so only because nobody has said otherwise."""
    return scenario.settings.days > 5 and findings.has_default_days(scenario)


def _storage_is_guessed(scenario: Scenario) -> bool:
    unlimited = findings.unlimited_stores(scenario)
    if unlimited and invented_figures(scenario.tables, "waste_types"):
        return True
    times = (
        scenario.max_storage_days(facility, kind)
        for facility in scenario.facilities.values()
        for kind in scenario.waste_types
    )
    return unlimited == len(scenario.facilities) and all(map(math.isinf, times))


_CHECKS: Mapping[str, _Check] = {
    "currency": _Check(
        "Currency",
        lambda scenario: _WHOLE * (not scenario.settings.currency),
        findings.currency,
        "Name the currency in which you give prices. Nothing is converted.",
    ),
    "working-days": _Check(
        "Working days",
        lambda scenario: _WHOLE * _drives_at_weekends(scenario),
        findings.working_days,
        "Set the pickup days, if trucks do not drive at weekends.",
    ),
    "plants": _Check(
        "Plants",
        lambda scenario: rows_that_move_costs(scenario.tables, "centers"),
        findings.plants,
        "Import a list of your plants and landfills, or type over the invented figures.",
    ),
    "fleet": _Check(
        "Fleet",
        lambda scenario: rows_that_move_costs(scenario.tables, "vehicles"),
        findings.fleet,
        "Type in what your trucks carry and cost, and how many there are.",
    ),
    "storage": _Check(
        "Storage",
        lambda scenario: _WHOLE * _storage_is_guessed(scenario),
        findings.storage,
        "Give the storage time that your rules allow, or what each store holds.",
    ),
    POSITIONS: _Check(
        "Doubtful positions",
        lambda scenario: tuple(place.id for place in odd_places(scenario)),
        findings.positions,
        "Move each to where it is, or leave it out.",
    ),
    "roads": _Check(
        "Roads",
        lambda scenario: _WHOLE * findings.has_straight_legs(scenario),
        findings.roads,
        "Add roads from a map file, or your own distances.",
    ),
    "population": _Check(
        "Population",
        lambda scenario: _WHOLE * findings.lacks_fine_population(scenario),
        findings.population,
        "Add a population grid.",
    ),
}
KEYS = tuple(_CHECKS)

_lists: WeakKeyDictionary[Scenario, tuple[Item, ...]] = WeakKeyDictionary()


def checklist(scenario: Scenario) -> tuple[Item, ...]:
    """Every item, as the scenario's tables stand now."""
    if scenario not in _lists:
        _lists[scenario] = tuple(item_of(scenario, key) for key in KEYS)
    return _lists[scenario]


def open_items(scenario: Scenario) -> list[Item]:
    return [item for item in checklist(scenario) if item.state == "open"]


def item_of(scenario: Scenario, key: str) -> Item:
    """One item, or an `InputError` that lists the choices."""
    if key not in _CHECKS:
        hint = suggestion(key, KEYS) or "."
        raise InputError(f"{quoted(key)} is not on the checklist{hint} Choose from: {', '.join(KEYS)}.")
    check = _CHECKS[key]
    ids = check.unsettled(scenario)
    state: State = "open" if unticked(scenario.tables, key, ids) else "ticked" if ids else "done"
    return Item(key, check.title, state, check.finding(scenario), check.advice, ids)


def ticked(tables: Tables, item: Item) -> Tables:
    """The tables with all that the item finds accepted. Their plans, and their fingerprint, stay the same."""
    return with_tick(tables, item.key, item.ids) if item.state == "open" else tables
