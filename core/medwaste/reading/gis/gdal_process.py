"""Reads the datasets that are pickled on standard input, and pickles their layers to standard output.

This runs as a process of its own, so that a damaged file cannot crash or hang the caller, and so that GDAL's
other drivers can be switched off. It imports nothing of medwaste, to start quickly.
"""

import contextlib
import pickle
import sys
from typing import Any

_QGIS_STYLES = "layer_styles"


def _pyogrio(driver: str) -> Any:
    """pyogrio with this one driver. Others, such as VRT, open whatever a file tells them to."""
    for unneeded in ("geopandas", "pandas", "pyarrow", "pyproj", "shapely"):
        sys.modules[unneeded] = None  # type: ignore[assignment]  # pyogrio would spend a second loading them
    import pyogrio

    pyogrio.set_gdal_config_options({"GDAL_SKIP": ",".join(pyogrio.list_drivers().keys() - {driver}) + ","})
    pyogrio.core._register_drivers()  # GDAL heeds GDAL_SKIP only as it registers them
    if list(pyogrio.list_drivers()) != [driver]:
        sys.exit("medwaste: no driver")
    return pyogrio


def _text(value: Any) -> str:
    if value is None or isinstance(value, bytes) or value != value:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return str(int(value))  # a column of whole numbers comes as floats if one is missing
    return str(value)


def _layers(pyogrio: Any, data: bytes, encoding: str | None, most_cells: int) -> list[tuple[Any, ...]]:
    """Each layer's name, system, fields and geometries. Layers of lines count only if there are no others."""
    listed = [(name, kind or "") for name, kind in pyogrio.list_layers(data) if name != _QGIS_STYLES]
    wanted = [index for index, (_, kind) in enumerate(listed) if "LineString" not in kind]
    layers = []
    for index in wanted or range(len(listed)):
        name = listed[index][0]
        about, _, shapes, columns = pyogrio.raw.read(
            data, layer=index, encoding=encoding, force_2d=True, datetime_as_string=True
        )
        most_cells -= sum(map(len, columns))
        if most_cells < 0:
            sys.exit("medwaste: past the limit")
        fields = [
            (str(header), [_text(value) for value in column], column.dtype.kind in "iuf")
            for header, column in zip(about["fields"], columns, strict=True)
        ]
        layers.append((name, about["crs"], fields, [] if shapes is None else shapes.tolist()))
    return layers


def main() -> None:
    most_cells, most_bytes = map(int, sys.argv[1:])
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force, or the system has none
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    driver, encoding, datasets = pickle.load(sys.stdin.buffer)
    pyogrio = _pyogrio(driver)
    pickle.dump([_layers(pyogrio, data, encoding, most_cells) for data in datasets], sys.stdout.buffer)


if __name__ == "__main__":
    main()
