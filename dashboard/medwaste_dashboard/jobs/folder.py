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

Part = Literal["title", "request", "report", "preview", "outcome"]


class JobProgress(NamedTuple):
    """How far a job is, from 0 to 1, and anything that its page can draw meanwhile."""

    done: float
    text: str
    data: Any = None


class Outcome(NamedTuple):
    """How a job ended: with a result, or with an error for the user."""

    result: Any = None
    error: MedwasteError | None = None


@dataclass(frozen=True)
class JobFolder:
    """One job's files. They are pickles that only this program writes, and are never exported or imported."""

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
        """A part's value, or None if it is missing or was written by a version that this one cannot load."""
        with suppress(OSError, pickle.UnpicklingError, EOFError, AttributeError, ImportError, TypeError):
            return pickle.loads((self.path / part).read_bytes())
        return None

    def has(self, part: Part) -> bool:
        return (self.path / part).exists()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, MappingProxyType):
            return _read_only, (dict(value),)
        return NotImplemented


def _read_only(mapping: dict[Any, Any]) -> MappingProxyType[Any, Any]:
    return MappingProxyType(mapping)
