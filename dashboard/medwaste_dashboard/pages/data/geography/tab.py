"""Roads and population: what the scenario has of each, and getting better ones."""

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from medwaste.network.defaults import MAX_SNAP_KM
from medwaste.network.roads.conditions import truck_of
from medwaste.network.roads.coverage import road_notes, unrouted
from medwaste.network.roads.routing import CREDIT
from medwaste.network.roads.stored import stored_roads
from medwaste.network.roads.truck_profile import NOT_MODELLED
from medwaste.network.safe_roads import safe_roads
from medwaste.network.settlements import COARSENESS
from medwaste.network.settlements import CREDIT as GEONAMES
from medwaste.scenario.edit import with_table
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape
from medwaste_dashboard.components import background
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.components.maps.risk import population_layer, roads_layer
from medwaste_dashboard.components.maps.towns import uses_geonames
from medwaste_dashboard.components.maps.view import show_map
from medwaste_dashboard.pages.data.geography import areas, distances
from medwaste_dashboard.pages.data.geography.jobs import Change, Upload, populate, route
from medwaste_dashboard.pages.data.importing import uploads
from medwaste_dashboard.state import session

_POPULATION, _ROADS = "population", "roads"
_MAP_FILE, _SERVER = "A map file", "My OSRM server"


def show() -> None:
    for job, label in ((_POPULATION, "Replace the population"), (_ROADS, "Route on roads")):
        _take_result(job, label)
    scenario = session.require_scenario()
    # Each job rewrites the legs, so one must not start from tables that the other is about to change.
    busy = any(job and job.active for job in map(background.find, (_POPULATION, _ROADS)))
    people, roads, picture = st.columns([3, 3, 5], gap="medium")
    with people:
        _population(scenario, busy)
        distances.upload(busy=busy)
    with roads:
        _roads(scenario, busy)
    with picture, st.container(key="stage-map"):
        layers = [population_layer(scenario), roads_layer(scenario)]
        show_map(scenario, key=f"geography:{session.current().id}", layers=layers)


def _take_result(key: str, label: str) -> None:
    job = background.find(key)
    if job and job.state == "done":
        change: Change = job.result
        tables = session.current().tables
        for name, table in change.tables.items():
            tables = with_table(tables, name, table)
        if change.tables:
            session.save_tables(tables, label)
        st.session_state[_outcome_key(key)] = change.summary, change.notes, change.failure
        background.forget(key)
        st.rerun()


def _outcome_key(key: str) -> str:
    return f"outcome:{key}:{session.current().id}"


def _progress_or_outcome(key: str, said: list[str]) -> None:
    """Leaves out the notes that the page has `said` already."""
    if background.watch(key) is None and (outcome := st.session_state.get(_outcome_key(key))):
        summary, notes, failure = outcome
        if failure:
            st.error(escape.markdown(f"{summary} {failure}"), icon=":material/error:")
        else:
            st.success(escape.markdown(summary), icon=":material/check:")
        for note in notes:
            if note not in said:
                st.caption(escape.markdown(note))


def _population(scenario: Scenario, busy: bool) -> None:
    st.subheader("Population", anchor=False)
    people, said = scenario.population.people, []
    if len(people):
        source = " ".join(filter(None, scenario.tables["population"].get("source", [""])[:1]))
        st.write(f"{people.sum():,.0f} people in {counted(len(people), 'cell')}.")
        said = (
            [COARSENESS, GEONAMES] if uses_geonames(scenario.tables) else [f"From {source}."] * bool(source)
        )
        st.caption(escape.markdown(" ".join(said)))
    else:
        st.warning("There is none, so risk rests on the legs' own figures, or is only kg × km.")
    _progress_or_outcome(_POPULATION, said)
    file = uploads.upload(
        "population",
        "A table of cells, a GIS layer or a GeoTIFF",
        "Cells or census areas with their people, as a table, GeoJSON, GeoPackage, KML or all files of a "
        "shapefile; or a WorldPop or GHSL raster.",
    )
    with number_field.checked() as fields, st.expander("How to read the file"):
        layer = st.text_input("Layer or sheet", placeholder="The one with people")
        column = st.text_input("Column of people", placeholder="Found from the headers")
        radius_km = number_field.number(
            "Radius of a cell (km)", None, 0, 1000, placeholder="From their area or spacing"
        )
        epsg = number_field.whole_number("EPSG code of projected positions", None, 1, 999_999)
        density = st.checkbox("The values are people per km²")
    with st.container(horizontal=True):
        ready = file is not None and not fields.faults
        if st.button("Use this file", type="primary", disabled=busy or not ready) and ready:
            options = {
                "column": column.strip() or None,
                "radius_km": radius_km,
                "epsg": epsg,
                "density": density,
                "layer": layer.strip() or None,
            }
            cells = file and (file.name, file.content)
            background.start(_POPULATION, "Population", populate, scenario=scenario, cells=cells, **options)
            st.rerun()
        if st.button(
            "Use GeoNames", disabled=busy or scenario.planar, help="Built in and offline, but coarse."
        ):
            background.start(_POPULATION, "Population", populate, scenario=scenario, cells=None)
            st.rerun()


def _roads(scenario: Scenario, busy: bool) -> None:
    st.subheader("Roads", anchor=False)
    if scenario.planar:
        st.write("Roads need lat and lon, and this scenario is planar.")
        return
    on_roads, notes = int(stored_roads(scenario).fresh.sum()), road_notes(scenario)
    if on_roads:
        safe = len(safe_roads(scenario))
        st.write(
            f"{on_roads:,} of {on_roads + int(unrouted(scenario).sum()):,} legs follow real roads."
            + f" A plan may take a safe road, past fewer people, on {safe:,} of them." * bool(safe)
        )
        st.caption(escape.markdown(CREDIT))
    else:
        st.write(
            f"Legs are straight lines, with {scenario.settings.detour_factor:g} times their length as km "
            "unless you give your own."
        )
    for note in notes:
        st.warning(escape.markdown(note))
    _progress_or_outcome(_ROADS, notes)
    source = st.segmented_control("Route on", (_MAP_FILE, _SERVER), default=_MAP_FILE, required=True)
    extract, server = None, None
    if source == _SERVER:
        server = st.text_input("The server's address", placeholder="http://localhost:5000").strip()
        st.caption(
            "The places' positions are sent to this address, and nowhere else. A server finds no safe roads."
        )
    else:
        advice = "Nothing leaves this machine. For a larger file, use the command medwaste roads."
        extract = st.file_uploader("An OpenStreetMap extract (.osm.pbf)", key="map-file", help=advice)
        st.caption(f"Trucks keep to one-way streets, bans and weight limits. Not modelled: {NOT_MODELLED}.")
        areas.show(scenario, busy)
    with number_field.checked() as fields, st.expander("Options"):
        advice = "A place that is farther from any road is named, and keeps its estimates."
        max_snap_km = number_field.number(
            "Greatest distance from a road (km)", MAX_SNAP_KM, 0.01, 100, help=advice
        )
        tonnes = None
        if source == _MAP_FILE:
            advice = "Roads with a lower limit are not used. Bans on heavy goods vehicles hold above 3.5 t."
            usual = f"{truck_of(scenario).tonnes:g}"
            tonnes = number_field.number(
                "The loaded truck's weight (t)", None, 0.1, 200, placeholder=usual, help=advice
            )
        again = st.checkbox("Route every leg again", help="Otherwise only new and moved places are routed.")
    # A typed address reaches the page only with the click, so the button cannot wait for it.
    ready = (source == _SERVER or extract is not None) and not fields.faults
    if st.button("Route", type="primary", disabled=busy or not ready) and ready:
        arguments = {
            "extract": _upload(extract),
            "server": server,
            "again": again,
            "max_snap_km": max_snap_km,
            "truck_tonnes": tonnes,
        }
        background.start(_ROADS, "Roads", route, scenario=scenario, **arguments)
        st.rerun()


def _upload(file: UploadedFile | None) -> Upload | None:
    return None if file is None else (file.name, file.getvalue())
