"""A cache that ends with its scenario. The plans of a front share most of their routes and stocks."""

from typing import Any
from weakref import WeakKeyDictionary

from medwaste.scenario.model import Scenario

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
