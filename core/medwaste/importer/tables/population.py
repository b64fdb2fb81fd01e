"""A scenario's population from GeoNames, a table or layer of cells, or a GeoTIFF."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.roles import choose_columns
from medwaste.importer.lists.listing import Listing, read_listing
from medwaste.importer.lists.vocabulary import match
from medwaste.importer.positions.locate import locate
from medwaste.network.area import MARGIN_KM, box_around, in_area
from medwaste.network.cells import merged, radius_from_spacing
from medwaste.network.defaults import MAX_CELLS
from medwaste.network.discs import population_table
from medwaste.network.globe import in_space
from medwaste.network.raster import is_tiff, raster_cells
from medwaste.network.roads.condition_notes import population_notes
from medwaste.network.roads.stored import stored_roads
from medwaste.network.settlements import COARSENESS, CREDIT, settlement_population
from medwaste.network.water.rows import with_current_legs
from medwaste.reading.gis.files import read_with_siblings
from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.names import fold, quoted
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Population, Scenario
from medwaste.scenario.wording import counted, listed, place_names

CHANGED_TABLES = ("population", "legs", "assumptions")

_DENSITY = re.compile(r"dens|dichte|km2|sq_?km")
_BARE_KM = 5.0
_LARGEST_RADIUS_KM = 1_000
_RADIUS_RULE = f"a cell's radius must be from 0 to {_LARGEST_RADIUS_KM:,} km"


@dataclass(frozen=True)
class Peopled:
    """A scenario with its new population, and what to tell the user about it."""

    scenario: Scenario
    notes: tuple[str, ...]

    @property
    def summary(self) -> str:
        people = self.scenario.population.people
        return f"The population is now {people.sum():,.0f} people in {counted(len(people), 'cell')}."


def add_population(
    scenario: Scenario,
    file: str | Path | None = None,
    *,
    column: str | None = None,
    radius_km: float | None = None,
    epsg: int | None = None,
    density: bool = False,
    max_cells: int = MAX_CELLS,
    layer: str | None = None,
) -> Peopled:
    """Replace the population by that of `file`, a table, a GIS layer or a GeoTIFF; with none, by GeoNames'.

    The `layer` or sheet, its `column` of people and its cells' `radius_km` are found if not given. `density`
    says that the values are people per km². Cells are merged down to `max_cells`. Stored roads are counted
    again.
    """
    if max_cells < 1 or not 0 <= (radius_km or 0) <= _LARGEST_RADIUS_KM:
        raise InputError(f"There must be at least one cell, and {_RADIUS_RULE}.")
    notes: list[str] = []
    if file is None:
        _need_degrees(scenario, "GeoNames")
        table, source = settlement_population(scenario.positions), CREDIT
        notes += [COARSENESS, CREDIT]
    else:
        path = Path(file).expanduser()
        if _is_raster(path):
            _need_degrees(scenario, "A GeoTIFF")
            cells = raster_cells(
                path, box_around(scenario.positions, MARGIN_KM), density=density, notes=notes
            )
            notes.append(f"Its values were read as people per {'km²' if density else 'cell'}.")
        else:
            listing = read_listing(path.name, read_with_siblings(path), sheet=layer, subject="population")
            cells = _table_cells(listing, scenario.planar, column, radius_km, epsg, density, notes)
        table, source = _near_places(scenario, cells, max_cells, notes), path.name
    if table.empty:
        raise InputError(f"{source if file else 'GeoNames'} has nobody near the scenario's places.")
    table["source"] = [source] + [""] * (len(table) - 1)
    tables = with_table(scenario.tables, "population", table)
    if file is not None and "assumptions" in tables:
        outdated = (
            tables["assumptions"].apply(lambda cells: cells.str.contains(CREDIT, regex=False)).any(axis=1)
        )
        tables = with_table(tables, "assumptions", tables["assumptions"][~outdated])
    peopled = with_current_legs(build_scenario(tables))
    return Peopled(peopled, (*notes, *_where_it_is_unused(peopled), *population_notes(peopled)))


def _need_degrees(scenario: Scenario, source: str) -> None:
    if scenario.planar:
        raise InputError(f"{source} needs lat and lon, and this scenario is planar (x and y).")


def _is_raster(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return is_tiff(file.read(4)) or path.suffix.lower() in (".tif", ".tiff")


def _table_cells(
    listing: Listing,
    planar: bool,
    column: str | None,
    radius_km: float | None,
    epsg: int | None,
    density: bool,
    notes: list[str],
) -> Population:
    column = listing.header(column) if column else _people_column(listing, density)
    people, rows = listing.numbers(column), listing.frame.index
    km2 = np.full(len(people), np.nan)
    if planar:
        points = np.column_stack([listing.numbers(listing.header(axis)) for axis in "xy"])
    else:
        located = locate(listing, choose_columns(listing), epsg=epsg)
        points, km2 = located.lonlat, located.km2()
        notes += map(str, located.notes)
    notes += map(str, listing.notes)
    placed = (np.abs(points) <= MAX_NUMBER).all(axis=1)
    usable = placed & (people >= 0) & (people <= MAX_NUMBER)
    if not usable.any():
        raise InputError(
            [Problem(f"no row has both a position and a number in {quoted(column)}", listing.source)]
        )
    if not usable.all():
        skipped = listed([str(row) for row in rows[~usable]])
        notes.append(f"Rows without a position or a number of people were left out: {skipped}.")

    radius = np.full(len(people), np.nan if radius_km is None else radius_km, float)
    own = [header for header in listing.frame.columns if fold(header) == "radius_km"]
    if own and radius_km is None:
        radius = listing.numbers(own[0])
        if len(huge := rows[usable & (radius > _LARGEST_RADIUS_KM)]):
            raise InputError([Problem(_RADIUS_RULE, listing.source, int(huge[0]), own[0])])
    size = ""
    if (outlined := usable & ~(radius >= 0) & (km2 > 0)).any():
        radius[outlined] = np.sqrt(km2[outlined] / np.pi).clip(max=_LARGEST_RADIUS_KM)
        size = (
            " Each polygon was taken as a disc of the same area, around a point inside it; their median "
            f"radius is {np.median(radius[outlined]):.3g} km."
        )
    if (unknown := usable & ~(radius >= 0)).any():
        radius[unknown] = guess = radius_from_spacing(points[placed], planar) or 0
        size += (
            f" Cells were taken as discs of {guess:.3g} km radius, from their spacing."
            if guess
            else " The cells lie on no grid and were taken as points; give a radius to spread them."
        )
    notes.append(f"People{' per km²' if density else ''} were read from the column {quoted(column)}.{size}")
    if density and not ((radius > 0) | (km2 > 0))[usable].all():
        cause = "people per km² need the size of the cells, and these have none; give their radius (--radius)"
        raise InputError([Problem(cause, listing.source)])
    if density:  # a polygon keeps its people, whatever radius it is given
        people = people * np.where(km2 > 0, km2, np.pi * radius**2)
    return Population(points[usable, 0], points[usable, 1], people[usable], radius[usable])


def _people_column(listing: Listing, density: bool) -> str:
    """The column of people. An exact header beats a partial one; then the largest sum wins."""

    def promise(header: str) -> tuple[bool, float]:
        return match(header, "people") > 2.5, float(np.nansum(listing.numbers(header).clip(0)))

    def fits(name: str) -> bool:
        return density if _DENSITY.search(name) else bool(match(name, "people"))

    headers = list(listing.frame.columns)
    if found := [header for header in headers if fits(fold(header)) and promise(header)[1] > 0]:
        return max(found, key=promise)
    cause = f"no column of people was found; name it (--column). It has {', '.join(headers[:40])}"
    raise InputError([Problem(cause, listing.source)])


def _near_places(scenario: Scenario, cells: Population, most: int, notes: list[str]) -> pd.DataFrame:
    """The cells near the scenario's places.

    A table that is small enough stays whole, for places that are added later.
    """
    cells = Population._make(column[cells.people > 0] for column in cells)
    if not scenario.planar:
        near = in_area(np.column_stack(cells[:2]), scenario.positions, MARGIN_KM)
        if not near.any() or (len(near) > most and not near.all()):
            cells = Population._make(column[near] for column in cells)
            notes.append(f"{(~near).sum():,} cells far from every place were left out.")
    fewer = merged(cells, most, scenario.planar)
    if len(fewer.people) < len(cells.people):
        notes.append(
            f"{len(cells.people):,} cells were merged into {len(fewer.people):,}, of about "
            f"{np.median(fewer.radius_km):.2g} km radius."
        )
    return population_table(fewer, planar=scenario.planar)


def _where_it_is_unused(scenario: Scenario) -> list[str]:
    def space(points: NDArray[np.float64]) -> NDArray[np.float64]:
        return points if scenario.planar else in_space(points)

    notes, names = [], place_names(scenario)
    km, cell = KDTree(space(np.column_stack(scenario.population[:2]))).query(space(scenario.positions))
    if bare := [names[k] for k in np.flatnonzero(km - scenario.population.radius_km[cell] > _BARE_KM)]:
        notes.append(f"It has nobody within {_BARE_KM:g} km of {listed(bare)}. Check that it covers them.")
    if own := int((~stored_roads(scenario).counted & ~np.isnan(scenario.given_legs.people)).sum()):
        notes.append(f"{own:,} rows of the legs table give their own people, which still hold.")
    if given := [center.name for center in scenario.centers.values() if center.people_exposed is not None]:
        notes.append(f"These centers keep their own people_exposed: {listed(given)}.")
    return notes
