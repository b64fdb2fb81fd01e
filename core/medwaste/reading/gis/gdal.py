"""Running GDAL on a dataset's bytes, and what it gives back."""

import logging
import os
import pickle
import re
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from medwaste.errors import InputError, Problem
from medwaste.extras import how_to_install
from medwaste.reading.limits import MAX_CELLS, MAX_WORKBOOK_MEMORY_MB, MAX_WORKBOOK_SECONDS, MEGABYTE

_SCRIPT = Path(__file__).with_name("gdal_process.py")
_ENVIRONMENT = {"PROJ_NETWORK": "OFF", "OPENBLAS_NUM_THREADS": "1"}  # each thread would reserve memory
_FILE_IN_A_SYSTEM = re.compile(
    r"(init|grids?|file|model)\s*=(?!\s*@null\b(?!,))|PARAMETERFILE|_GRIDS|GEOIDMODEL", re.I
)

_log = logging.getLogger(__name__)


class Field(NamedTuple):
    """A column of a layer's attributes."""

    header: str
    cells: list[str]
    is_numeric: bool = False


class Layer(NamedTuple):
    """The features of one layer. `system` is an EPSG code or WKT, and `shapes` are WKB."""

    name: str
    system: str | None
    fields: list[Field]
    shapes: list[bytes | None]
    notes: tuple[str, ...] = ()


def refusal(name: str, cause: str) -> InputError:
    return InputError([Problem(cause, name)])


def damaged(name: str) -> InputError:
    return refusal(name, "it is damaged or incomplete; copy it again, or export it anew from its source")


def names_a_file(system: str) -> bool:
    """Whether the definition of a coordinate system would make PROJ open a file that it names."""
    return bool(_FILE_IN_A_SYSTEM.search(system))


def read_datasets(
    name: str, driver: str, datasets: Sequence[bytes], *, encoding: str | None = None
) -> list[list[Layer]]:
    """The layers of each dataset, as this one driver reads them."""
    if find_spec("pyogrio") is None:
        raise refusal(name, _needs_extra())
    command = [sys.executable, "-P", str(_SCRIPT), str(MAX_CELLS), str(MAX_WORKBOOK_MEMORY_MB * MEGABYTE)]
    try:
        done = subprocess.run(
            command,
            input=pickle.dumps((driver, encoding, list(datasets))),
            capture_output=True,
            timeout=MAX_WORKBOOK_SECONDS,
            env=os.environ | _ENVIRONMENT,
        )
    except subprocess.TimeoutExpired:
        cause = (
            f"it was not read in the limit of {MAX_WORKBOOK_SECONDS} s; export only the layer that you need"
        )
        raise refusal(name, cause) from None
    if done.returncode:
        complaint = done.stderr.decode(errors="replace")
        _log.debug("GDAL on %s: %s", name, complaint)
        if re.search("^(medwaste: no driver|ImportError|ModuleNotFoundError)", complaint, re.M):
            raise refusal(name, _needs_extra())
        if re.search("^medwaste: past the limit|MemoryError", complaint, re.M):
            raise refusal(name, f"it is damaged, or has more than the limit of {MAX_CELLS:,} cells")
        raise damaged(name)
    return [
        [Layer(title, system, [Field(*f) for f in fields], shapes) for title, system, fields, shapes in found]
        for found in pickle.loads(done.stdout)
    ]


def _needs_extra() -> str:
    return (
        f"shapefiles, GeoPackages and KML need the extra gis: {how_to_install('gis')}, or export the layer "
        "as GeoJSON or CSV"
    )
