"""The files through which the server and the worker talk about one job."""

import io
import os
import pickle
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType
from typing import Any, Literal, NamedTuple

from medwaste.errors import MedwasteError
from medwaste.writing.replacing import move

Part = Literal["title", "request", "report", "outcome"]


class JobProgress(NamedTuple):
    """How far a job is, from 0 to 1, and anything that its page can draw meanwhile."""

    done: float
    text: str
    data: Any = None


class Outcome(NamedTuple):
    result: Any = None
    error: MedwasteError | None = None


@dataclass(frozen=True)
class JobFolder:
    """Its pickles are written by this program alone, and are never exported or imported."""

    path: Path

    @property
    def stop_flag(self) -> Path:
        return self.path / "stop"

    def write(self, part: Part, value: object) -> None:
        content = io.BytesIO()
        _Pickler(content).dump(value)
        partial = self.path / f"{part}.{os.getpid()}.partial"
        try:
            partial.write_bytes(content.getbuffer())
            move(partial, self.path / part)
        finally:
            partial.unlink(missing_ok=True)

    def read(self, part: Part) -> Any:
        """None if it is not there, or if another version of the program wrote what this one cannot load."""
        with suppress(OSError, pickle.UnpicklingError, EOFError, AttributeError, ImportError, TypeError):
            return pickle.loads((self.path / part).read_bytes())
        return None

    def has(self, part: Part) -> bool:
        return (self.path / part).exists()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, MappingProxyType):
            return _read_only, (dict(value),)
        if isinstance(value, MedwasteError):  # by default its message would be passed to __init__
            return _error, (type(value), value.args, vars(value))
        return NotImplemented


def _read_only(mapping: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(mapping)


def _error(kind: type[MedwasteError], args: tuple[Any, ...], fields: dict[str, Any]) -> MedwasteError:
    error = kind.__new__(kind)
    error.args = args
    vars(error).update(fields)
    return error
