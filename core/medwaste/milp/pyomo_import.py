"""Import Pyomo without the parts of SciPy that it loads in passing. They take three times as long as it."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_UNUSED = ("scipy.stats", "scipy.integrate", "scipy.spatial")


class _Deferred(ModuleType):
    """Stands in for a module, and imports it if another thread needs it meanwhile."""

    def __getattr__(self, name: str) -> Any:
        self.withdraw()
        return getattr(import_module(self.__name__), name)

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            sys.modules.pop(self.__name__, None)


def import_pyomo() -> None:
    """Pyomo loses nothing by this: SciPy imports each of its parts when it is first named."""
    import_module("scipy")
    deferred = [_Deferred(name) for name in _UNUSED]
    for module in deferred:
        sys.modules.setdefault(module.__name__, module)
    try:
        import_module("pyomo.common.dependencies")
    finally:
        for module in deferred:
            module.withdraw()
