"""OSRM in this process, on an OpenStreetMap extract that is prepared once and kept under the home folder."""

import hashlib
import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from medwaste.errors import InputError
from medwaste.extras import how_to_install
from medwaste.home import home
from medwaste.network.roads.router import Point, RefusalError, Report, Router, RouterError, StoppedError
from medwaste.writing.folders import clear_leftovers, is_leftover, scratch_folder

NEEDS_EXTRA = (
    f"Routing on a map file needs the roads extra: {how_to_install('roads')} "
    "(Python 3.12 or later; Linux or macOS). An OSRM server of your own works without it."
)

_KEPT_MAPS = 3
_EARLIER_SCRATCH = "draft-"  # how version 0.1 named a map under way


class LocalRouter(Router):
    """A router that runs in this process, on a prepared map."""

    table_size = 250
    threads = 1

    def __init__(self, prepared: Path) -> None:
        import osrm

        self._osrm = osrm
        try:
            self._engine = osrm.OSRM(storage_config=str(prepared), algorithm="MLD", use_shared_memory=False)
        except RuntimeError as error:
            raise RouterError(
                f"The prepared map is damaged. Delete {prepared.parent} and try again."
            ) from error

    def ask(self, service: str, points: Sequence[Point], **options: Any) -> Any:
        parameters = getattr(self._osrm, f"{service.title()}Parameters")
        try:
            return getattr(self._engine, service.title())(
                parameters(coordinates=list(points), generate_hints=False, **options)
            )
        except RuntimeError as error:
            raise RefusalError(str(error).partition(" - ")[0]) from error


def has_roads_extra() -> bool:
    return find_spec("osrm") is not None


def prepare_map(
    extract: Path, report: Report = lambda *_: None, should_stop: Callable[[], bool] = lambda: False
) -> Path:
    """The routing data for a `.osm.pbf`, `.osm`, `.osm.bz2` or `.osm.gz` file, with OSRM's car profile.

    It is made for the multi-level algorithm, which prepares many times faster than contraction.
    """
    if not has_roads_extra():
        raise InputError(NEEDS_EXTRA)
    try:
        with extract.open("rb") as file:
            suffix = _format(extract.name, file.read(64))
            file.seek(0)
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{extract} cannot be read: {error.strerror}.") from error
    maps = home() / "roads"
    folder = maps / f"{digest[:16]}-{version('osrm-bindings')}"
    if not folder.is_dir():
        maps.mkdir(parents=True, exist_ok=True)
        with scratch_folder(maps) as draft:
            (made := draft / "map").mkdir()
            copy = Path(shutil.copyfile(extract, made / f"map{suffix}"))  # OSRM goes by the name's ending
            _run_tools(copy, extract.name, report, should_stop)
            copy.unlink()
            if not folder.is_dir():  # another process may have been quicker
                made.rename(folder)
    folder.touch()
    _clear_out(maps)
    return folder / "map.osrm"


def _clear_out(maps: Path) -> None:
    """Keep the maps used last. What a killed process left may be gigabytes too."""
    clear_leftovers(maps)
    clear_leftovers(maps, _EARLIER_SCRATCH)
    last_used = {}
    for folder in maps.iterdir():
        if not (is_leftover(folder) or folder.name.startswith(_EARLIER_SCRATCH)):
            with suppress(FileNotFoundError):  # another process may be clearing out too
                last_used[folder] = folder.stat().st_mtime
    for folder in sorted(last_used, key=last_used.__getitem__)[:-_KEPT_MAPS]:
        shutil.rmtree(folder, ignore_errors=True)


def _format(name: str, opening: bytes) -> str:
    if b"OSMHeader" in opening:
        return ".osm.pbf"
    for magic, suffix in ((b"<", ".osm"), (b"BZh", ".osm.bz2"), (b"\x1f\x8b", ".osm.gz")):
        if opening.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(magic):
            return suffix
    raise InputError(f"{name} is not an OpenStreetMap extract (.osm.pbf, .osm, .osm.bz2 or .osm.gz).")


def _run_tools(extract: Path, name: str, report: Report, should_stop: Callable[[], bool]) -> None:
    import osrm

    package, log = Path(osrm.__file__).parent, extract.parent.with_name("log.txt")
    steps = (
        ("extract", ["-p", str(package / "share" / "profiles" / "car.lua"), "-o", "map", extract.name]),
        ("partition", ["map.osrm"]),
        ("customize", ["map.osrm"]),
    )
    for number, (tool, arguments) in enumerate(steps):
        report(number / len(steps), "Preparing the map (once for each file)")
        command = [str(package / "bin" / f"osrm-{tool}"), "-l", "ERROR", *arguments]
        with log.open("wb") as out:
            process = subprocess.Popen(
                command, cwd=extract.parent, stdin=subprocess.DEVNULL, stdout=out, stderr=out
            )
            status = _wait(process, should_stop)
        if status:
            # The cause comes last: after OSRM's own tag, or after that of a C++ exception.
            said = re.split(r"\[error\]|what\(\):", log.read_text(errors="replace"))[-1].strip()[:200]
            raise InputError(
                f"OSRM could not prepare {name}. It may be damaged or cut short, hold no roads, or need "
                f"more memory than there is (osrm-{tool}: {said or f'status {status}'})."
            )


def _wait(process: "subprocess.Popen[bytes]", should_stop: Callable[[], bool]) -> int:
    try:
        while not should_stop():
            try:
                return process.wait(0.1)
            except subprocess.TimeoutExpired:
                continue
        raise StoppedError("Stopped while the map was being prepared.")
    finally:
        process.kill()
        process.wait()
