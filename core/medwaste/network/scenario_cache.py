"""Results that scenarios can reuse from one another, kept only while a scenario that has them exists."""

from threading import Lock
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from medwaste.scenario.model import Scenario

Value = TypeVar("Value")


class ScenarioCache(Generic[Value]):
    """One value for each scenario, dropped with it. Threads may share the cache."""

    def __init__(self) -> None:
        self._values: WeakKeyDictionary[Scenario, Value] = WeakKeyDictionary()
        self._lock = Lock()

    def values(self) -> list[Value]:
        with self._lock:
            return list(self._values.values())

    def keep(self, scenario: Scenario, value: Value) -> None:
        with self._lock:
            self._values[scenario] = value

    def share(self, original: Scenario, copy: Scenario) -> None:
        """Keep the original's value for as long as its edited copy exists too."""
        with self._lock:
            if original in self._values:
                self._values[copy] = self._values[original]
