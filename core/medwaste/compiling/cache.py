"""Keep compiled kernels on disk, so that only the first run has to compile them.

This stands in for Numba's own cache, which notices a change only in an entry point's own file, fails on a
damaged file, adds 166 characters to a path that Windows limits to 260, and there retries for ever in a folder
that may not be written.
"""

import hashlib
import logging
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, compiler, serialize
from numba.core.runtime import rtsys

from medwaste.home import home

_CHECKSUM_BYTES = 32
_NAME_LENGTH = 10  # of each hash in a path

logger = logging.getLogger(__name__)


class KernelCache(caching.NullCache):  # type: ignore[misc]
    """One entry point's machine code: a file for each signature, which begins with its checksum."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        self._folders = cache_folders(_kernels_folder(Path(function.__code__.co_filename)))

    def has_files(self) -> bool:
        return any(map(_verified, self._matching(f"{self._name}-*.bin")))

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would `refresh` the context, which imports all that it needs to compile.
        rtsys.initialize(context)
        for path in self._matching(self._file_name(signature, context)):
            if content := _verified(path):
                return compiler.CompileResult._rebuild(context, *pickle.loads(content))
            logger.warning("%s is damaged, so its kernel is compiled again", path)
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        content = serialize.dumps(compiled._reduce())
        for folder in self._folders:
            path = folder / self._file_name(signature, compiled.target_context)
            try:
                folder.mkdir(parents=True, exist_ok=True)
                # In place, since a file that is cut short or written by two at once fails its checksum.
                path.write_bytes(hashlib.sha256(content).digest() + content)
            except OSError as error:
                logger.info("cannot keep a compiled kernel in %s: %s", folder, error)
            else:
                return

    def _matching(self, pattern: str) -> list[Path]:
        found: list[Path] = []
        for folder in self._folders:
            with suppress(OSError):
                found += folder.glob(pattern)
        return found

    def _file_name(self, signature: Any, context: Any) -> str:
        types = getattr(signature, "args", signature)
        key = repr(([str(each) for each in types], context.codegen().magic_tuple()))
        return f"{self._name}-{hashlib.sha256(key.encode()).hexdigest()[:_NAME_LENGTH]}.bin"


def _verified(path: Path) -> bytes | None:
    try:
        stored = path.read_bytes()
    except OSError:
        return None
    checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
    return content if hashlib.sha256(content).digest() == checksum else None


def _kernels_folder(source: Path) -> Path:
    return next((folder for folder in source.parents if folder.name == "kernels"), source.parent)


@cache
def cache_folders(sources: Path) -> tuple[Path, ...]:
    """Where the kernels under `sources` are kept: beside Python's bytecode, or else under the home folder.

    The last part of each path is a hash of all that the machine code depends on.
    """
    digest = hashlib.sha256(f"{numba.__version__} {sys.implementation.cache_tag}".encode())
    for path in [*sorted(Path(__file__).parent.glob("*.py")), *sorted(sources.rglob("*.py"))]:
        digest.update(path.read_bytes())
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    roots = [Path(chosen)] if chosen else [sources / "__pycache__", home() / "compiled"]
    return tuple(root / digest.hexdigest()[:_NAME_LENGTH] for root in roots)
