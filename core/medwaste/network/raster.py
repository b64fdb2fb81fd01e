"""People from a GeoTIFF such as WorldPop's or GHSL's. Only the window around the places is read."""

import math
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.extras import how_to_install
from medwaste.network.area import Box
from medwaste.network.globe import in_space, wrapped
from medwaste.network.no_data import LEAST_SUSPECT, LargeValues, marks_note, undeclared_marks
from medwaste.reading.limits import MAX_PIXELS, MAX_PIXELS_ACROSS
from medwaste.scenario.model import Population

_MOST_BLOCKS = 1_000_000
_PIXELS_AT_ONCE = 8_000_000
_LATTICE = 41
_MOST_PEOPLE = 1e9  # in one pixel; the largest value of a type, such as 2**31 - 1, often marks no data
_MOST_VALUES = 1_000_000
_DENSEST_CITY_PER_KM2, _CITY_KM2 = 75_000, 100


class _Window(NamedTuple):
    """What was read of one window. `cells` is (4, cells), as the fields of `Population`."""

    cells: NDArray[np.float64]
    large: LargeValues
    pixel_km2: float


def is_tiff(opening: bytes) -> bool:
    return opening[:4] in (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")


def raster_cells(
    path: Path, box: Box, *, density: bool = False, notes: list[str] | None = None
) -> Population:
    """The first band's cells in `box`. Its values are people per cell or, with `density`, per km².

    Values that were taken for "no data", though undeclared, are told in `notes`.
    """
    if find_spec("rasterio") is None:
        raise InputError(f"A GeoTIFF needs the raster extra: {how_to_install('raster')}.")
    import pyproj
    import rasterio

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            rasterio.open(path.resolve(), driver="GTiff") as raster,
        ):
            if raster.crs is None or raster.transform.is_identity:
                raise InputError(f"{path.name} does not say where it lies: it has no coordinate system.")
            if not _is_invertible(raster.transform):
                raise InputError(f"{path.name} is damaged: its pixels have no usable size or position.")
            if raster.count > 1:
                raise InputError(f"{path.name} has {raster.count} bands; it must have one, of people.")
            to_degrees = pyproj.Transformer.from_crs(raster.crs.to_wkt(), 4326, always_xy=True)
            windows = _windows(raster, to_degrees, box)
            for rows, columns in windows:
                _check_size(path.name, rows, columns)
            parts = [_cells(raster, to_degrees, window, density, np.empty(0)) for window in windows]
            large = _joined_values([part.large for part in parts])
            if (marked := _marked(path.name, raster, large, parts, density)).any():
                marks = large.stored[marked]
                parts = [_cells(raster, to_degrees, window, density, marks) for window in windows]
                if notes is not None:
                    notes.append(marks_note(large, marked))
    except (rasterio.errors.RasterioError, pyproj.exceptions.ProjError, ValueError) as error:
        raise InputError(f"{path.name} cannot be read as a GeoTIFF; it is damaged or cut short.") from error
    cells = Population(*np.hstack([np.empty((4, 0)), *(part.cells for part in parts)]))
    km2 = float(np.pi * (cells.radius_km**2).sum())
    if cells.people.sum() > _DENSEST_CITY_PER_KM2 * max(km2, _CITY_KM2):
        raise _too_many(path.name, f"{cells.people.sum():,.0f} would live on {km2:,.0f} km²", density)
    return cells


def _marked(
    name: str, raster: Any, large: LargeValues, parts: list[_Window], density: bool
) -> NDArray[np.bool_]:
    pixel_km2 = max((part.pixel_km2 for part in parts), default=0.0)
    people = (large.stored * raster.scales[0] + raster.offsets[0]) * (pixel_km2 if density else 1)
    try:
        return undeclared_marks(large, people, pixel_km2, one_byte=np.dtype(raster.dtypes[0]).itemsize == 1)
    except ValueError as error:
        raise _too_many(name, str(error), density) from None


def _too_many(name: str, cause: str, density: bool) -> InputError:
    advice = "" if density else " If its values are people per km², say so (--density)."
    return InputError(
        f"{name} has more people than any city: {cause}.{advice} "
        'If a value stands for "no data", declare it in the file.'
    )


def _joined_values(parts: list[LargeValues]) -> LargeValues:
    stored, pixels = np.hstack([np.empty((2, 0)), *parts])
    distinct, which = np.unique(stored, return_inverse=True)
    counts = np.bincount(which, pixels).astype(float)
    return LargeValues(distinct[-_MOST_VALUES:], counts[-_MOST_VALUES:])


def _is_invertible(affine: Any) -> bool:
    return not affine.is_degenerate and all(map(math.isfinite, [*affine[:6], *(~affine)[:6]]))


def _check_size(name: str, rows: range, columns: range) -> None:
    if len(rows) * len(columns) > MAX_PIXELS or max(len(rows), len(columns)) > MAX_PIXELS_ACROSS:
        raise InputError(
            f"{name} has {len(columns):,} by {len(rows):,} pixels around the places; the limit is "
            f"{MAX_PIXELS:,} in all and {MAX_PIXELS_ACROSS:,} across. Use a coarser grid."
        )


def _windows(raster: Any, to_degrees: Any, box: Box) -> list[tuple[range, range]]:
    """The rows and columns that cover the box: two sets where it crosses the raster's seam."""
    if raster.crs.is_geographic:  # its longitudes may run from -180 or from 0
        spans = [(box.west + lap, box.east + lap) for lap in (-360, 0, 360)]
    else:
        spans = [(box.west, min(box.east, 180))] + ([(-180, box.east - 360)] if box.east > 180 else [])
    windows: list[tuple[range, range]] = []
    for span in spans:
        lon, lat = np.meshgrid(np.linspace(*span, _LATTICE), np.linspace(box.south, box.north, _LATTICE))
        x, y = to_degrees.transform(lon.ravel(), lat.ravel(), direction="INVERSE")
        if (mapped := np.isfinite(x) & np.isfinite(y)).any():
            column, row = _apply(~raster.transform, x[mapped], y[mapped])
            rows, columns = _within(row, raster.height), _within(column, raster.width)
            if windows and max(columns.start, windows[0][1].start) < min(columns.stop, windows[0][1].stop):
                old_rows, old_columns = windows.pop()  # a projection with no seam here
                rows, columns = _joined(rows, old_rows), _joined(columns, old_columns)
            if rows and columns:
                windows.append((rows, columns))
    return windows


def _cells(
    raster: Any, to_degrees: Any, window: tuple[range, range], density: bool, marks: NDArray[np.float64]
) -> _Window:
    """Read one window as cells.

    Pixels are added up in square blocks, strip by strip, so that memory stays bounded.
    """
    rows, columns = window
    side = math.ceil(math.sqrt(len(rows) * len(columns) / _MOST_BLOCKS))
    height = side * max(_PIXELS_AT_ONCE // (side * len(columns)), 1)
    strips, large = [], _joined_values([])
    for top in rows[::height]:
        pixels = raster.read(
            1, window=((top, min(top + height, rows.stop)), (columns.start, columns.stop)), masked=True
        )
        stored = pixels.astype(float).filled(np.nan)
        values = stored * raster.scales[0] + raster.offsets[0]
        values[~((values > 0) & (values < _MOST_PEOPLE)) | np.isin(stored, marks)] = 0
        distinct, counts = np.unique(stored[(values > 0) & (stored >= LEAST_SUSPECT)], return_counts=True)
        large = _joined_values([large, LargeValues(distinct, counts.astype(float))])
        for axis in (0, 1):
            values = np.add.reduceat(values, np.arange(0, values.shape[axis], side), axis)
        strips.append(values)
    blocks = np.vstack(strips)
    row, column = np.nonzero(blocks)

    def degrees(right: float, down: float) -> NDArray[np.float64]:
        at = columns.start + (column + right) * side, rows.start + (row + down) * side
        return np.column_stack(to_degrees.transform(*_apply(raster.transform, *at)))

    middle, right, below = degrees(0.5, 0.5), degrees(1, 0.5), degrees(0.5, 1)
    half_sides = in_space(right) - in_space(middle), in_space(below) - in_space(middle)
    km2 = 4 * np.linalg.norm(np.cross(*half_sides), axis=1)
    people = blocks[row, column] * (km2 / side**2 if density else 1)
    cells = np.array([wrapped(middle[:, 0]), middle[:, 1], people, np.sqrt(km2 / np.pi)])
    mapped = np.isfinite(cells).all(axis=0)
    return _Window(cells[:, mapped], large, float(km2[mapped].max(initial=0)) / side**2)


def _apply(affine: Any, u: Any, v: Any) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    return affine.a * u + affine.b * v + affine.c, affine.d * u + affine.e * v + affine.f


def _within(pixels: NDArray[np.float64], size: int) -> range:
    pixels = pixels.clip(0, size)
    return range(math.floor(pixels.min()), math.ceil(pixels.max()))


def _joined(first: range, second: range) -> range:
    return range(min(first.start, second.start), max(first.stop, second.stop))
