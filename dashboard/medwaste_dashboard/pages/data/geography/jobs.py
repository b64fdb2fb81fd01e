"""Roads and population as jobs."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from medwaste.importer.tables.population import CHANGED_TABLES, add_population
from medwaste.network.roads.routing import add_roads
from medwaste.scenario.model import Scenario
from medwaste_dashboard.jobs.context import JobContext

Upload = tuple[str, bytes]


@dataclass(frozen=True)
class Change:
    """A job's result: only the tables that changed (None: gone), so that edits to the others survive."""

    tables: dict[str, pd.DataFrame | None]
    summary: str
    notes: tuple[str, ...]
    failure: str = ""


def route(
    job: JobContext,
    scenario: Scenario,
    extract: Upload | None,
    server: str | None,
    again: bool,
    max_snap_km: float,
    truck_tonnes: float | None = None,
) -> Change:
    """Routes the legs on roads, from an OpenStreetMap extract or an OSRM server."""
    job.report(0, "Starting")
    routed = add_roads(
        scenario,
        osm=_as_file(job, extract),
        osrm=server,
        again=again,
        truck_tonnes=truck_tonnes,
        max_snap_km=max_snap_km,
        on_progress=job.report,
        should_stop=job.should_stop,
    )
    failure = (
        f"{routed.failure} The finished legs are kept; route again for the rest." if routed.failure else ""
    )
    return Change({"legs": routed.scenario.tables.get("legs")}, routed.summary, routed.notes, failure)


def populate(
    job: JobContext,
    scenario: Scenario,
    cells: Upload | None,
    column: str | None = None,
    radius_km: float | None = None,
    epsg: int | None = None,
    density: bool = False,
    layer: str | None = None,
) -> Change:
    """Replaces the population with that of an uploaded file, or with GeoNames' if there is none."""
    job.report(0, "Reading the people")
    file = _as_file(job, cells)
    peopled = add_population(
        scenario, file, column=column, radius_km=radius_km, epsg=epsg, density=density, layer=layer
    )
    if job.should_stop():
        return Change({}, "Stopped; the population is as it was.", ())
    before, after = scenario.tables, peopled.scenario.tables
    changed = [name for name in CHANGED_TABLES if not after.get(name, _NONE).equals(before.get(name, _NONE))]
    return Change({name: after.get(name) for name in changed}, peopled.summary, peopled.notes)


_NONE = pd.DataFrame()


def _as_file(job: JobContext, upload: Upload | None) -> Path | None:
    """In the job's folder, which goes when the job does. The name is kept for messages and its ending."""
    if upload is None:
        return None
    name = "".join(letter if letter.isalnum() or letter in "-_. " else "_" for letter in upload[0])
    path = job.folder.path / "upload" / (name.strip(". ")[-60:] or "file")
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(upload[1])
    return path
