"""The plans of a front share most of their routes and stores, so each is worked out once."""

from typing import Any
from weakref import WeakKeyDictionary

from medwaste.scenario.model import Scenario

_MOST_ANSWERS = 10_000

_last: WeakKeyDictionary[Scenario, dict[str, dict[Any, Any]]] = WeakKeyDictionary()


def remembered(scenario: Scenario, topic: str) -> dict[Any, Any]:
    """A place for answers that depend only on their key and on the scenario.

    It is emptied once it is full or another scenario is asked about, which bounds the memory.
    """
    topics = _last.get(scenario)
    if topics is None:
        _last.clear()
        topics = _last[scenario] = {}
    if len(topics.setdefault(topic, {})) > _MOST_ANSWERS:
        topics[topic] = {}
    return topics[topic]
