"""A cache that ends with its scenario. The plans of a front share most of their routes and stocks."""

from collections.abc import Callable
from typing import Any, TypeVar, cast
from weakref import WeakKeyDictionary

from medwaste.scenario.model import Scenario

Result = TypeVar("Result")

_MOST_PLANS, _MOST_FACILITIES_IN_PLANS = 200, 100_000

_last: WeakKeyDictionary[Scenario, dict[str, dict[Any, Any]]] = WeakKeyDictionary()


def scenario_cache(scenario: Scenario, topic: str, most: int = 10_000) -> dict[Any, Any]:
    """The dictionary for one topic's results, which must depend only on their key and on the scenario.

    It is dropped with the scenario. To bound the memory it is also emptied once it has over `most` entries,
    or when another scenario is asked about. Entries must not refer to the scenario, or they would keep it
    alive.
    """
    topics = _last.get(scenario)
    if topics is None:
        _last.clear()
        topics = _last[scenario] = {}
    if len(topics.setdefault(topic, {})) > most:
        topics[topic] = {}
    return topics[topic]


def once_for(scenario: Scenario, topic: str, routes: object, work: Callable[[], Result]) -> Result:
    """What `work` finds for a plan's routes, kept so that completing, verifying and writing it share it.

    Only a tuple is remembered, since it cannot change. It is known by its identity, which is quicker to hash.
    """
    if not isinstance(routes, tuple):
        return work()
    most = min(_MOST_PLANS, _MOST_FACILITIES_IN_PLANS // max(len(scenario.facilities), 1))
    known = scenario_cache(scenario, topic, most)
    if id(routes) not in known:
        known[id(routes)] = routes, work()  # with the routes, so that nothing else gets their identity
    return cast(Result, known[id(routes)][1])
