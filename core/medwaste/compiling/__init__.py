"""How Numba kernels are compiled."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from medwaste.compiling.cache import KernelCache
from medwaste.compiling.link_only import LinkOnlyCompiler
from medwaste.stopping import raise_if_stopped

Function = TypeVar("Function", bound=Callable[..., Any])

# Without reference counts a kernel cannot allocate, and passing it a tuple of arrays costs next to nothing.
_INNER = {
    "_nrt": False,
    "no_cpython_wrapper": True,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "pipeline_class": LinkOnlyCompiler,
}


def kernel(function: Function) -> Function:
    """Compile a function that only other compiled functions call. It cannot allocate."""
    return cast(Function, _widening(numba.njit(**_INNER)(function)))


def inlined(function: Function) -> Function:
    """A `kernel` so small that a call would cost more than its body."""
    return cast(Function, _widening(numba.njit(forceinline=True, **_INNER)(function)))


def summing(function: Function) -> Function:
    """A `kernel` that may add up its terms in any order, so that the processor works on several at once."""
    return cast(Function, _widening(numba.njit(fastmath={"reassoc", "nsz"}, **_INNER)(function)))


def _widening(dispatcher: Any) -> Any:
    """Compile once for 64-bit integers, and not again for each narrower type and each constant."""
    resolve = dispatcher.get_call_template

    def widened(argument: Any) -> Any:
        return numba.int64 if isinstance(argument, numba.types.Integer) else numba.types.unliteral(argument)

    dispatcher.get_call_template = lambda arguments, named: resolve(tuple(map(widened, arguments)), named)
    return dispatcher


def entry_point(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True, error_model="numpy")(function)
    dispatcher._cache = KernelCache(function)
    return cast(Function, dispatcher)


def is_cached(function: Callable[..., Any]) -> bool:
    """Whether an `entry_point` can run without being compiled first."""
    dispatcher = cast(Any, function)
    return bool(dispatcher.signatures or dispatcher._cache.has_files())


class _StopBetweenPasses(event.Listener):  # type: ignore[misc]
    def on_start(self, _: Any) -> None:
        raise_if_stopped()

    def on_end(self, _: Any) -> None:
        pass


def stoppable_compilation() -> AbstractContextManager[object]:
    """Within this, compiling heeds `stopping.stop_when`."""
    return cast(
        AbstractContextManager[object], event.install_listener("numba:run_pass", _StopBetweenPasses())
    )
