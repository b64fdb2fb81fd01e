"""`medwaste roads`."""

from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.options import ScenarioPath, load
from medwaste.cli.output import Status, complain, say, warn
from medwaste.cli.running import stop_on_ctrl_c, task_bar
from medwaste.cli.saving import Copy, check_target, save_changed
from medwaste.errors import InputError
from medwaste.network.defaults import MAX_SHAPES, MAX_SNAP_KM, TIMEOUT_SECONDS


def roads(
    scenario: ScenarioPath,
    osm: Annotated[
        Path | None,
        typer.Option(metavar="FILE.pbf", help="An OpenStreetMap extract, routed on this machine."),
    ] = None,
    osrm: Annotated[
        str | None, typer.Option(metavar="URL", help="Your own OSRM server, which is sent the positions.")
    ] = None,
    out: Copy = None,
    again: Annotated[
        bool, typer.Option("--again", help="Route every leg, as after a change of map.")
    ] = False,
    avoid: Annotated[
        Path | None,
        typer.Option(metavar="FILE.geojson", help="Areas that loaded trucks must avoid, from now on."),
    ] = None,
    avoid_nothing: Annotated[
        bool, typer.Option("--avoid-nothing", help="Forget the areas that were given to --avoid.")
    ] = False,
    truck_weight: Annotated[
        float | None,
        typer.Option(metavar="TONNES", help="The gross weight, for limits on roads. [default: by the fleet]"),
    ] = None,
    max_snap: Annotated[
        float, typer.Option(metavar="KM", help="A place farther from any road keeps its estimates.")
    ] = MAX_SNAP_KM,
    max_shapes: Annotated[
        int, typer.Option(min=0, metavar="N", help="The most legs whose road is stored, nearest first.")
    ] = MAX_SHAPES,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="How long to wait for each answer of a server.")
    ] = TIMEOUT_SECONDS,
) -> None:
    """Put a scenario's legs on real roads, and find safer ones. Legs that still hold are kept."""
    from medwaste.network.roads.area_file import read_areas
    from medwaste.network.roads.router import StoppedError
    from medwaste.network.roads.routing import CREDIT, add_roads
    from medwaste.network.roads.truck_profile import NOT_MODELLED
    from medwaste.reading.sources import read_file
    from medwaste.scenario.schema import AVOIDED_AREAS

    if avoid and avoid_nothing:
        raise InputError("Give either --avoid or --avoid-nothing.")
    loaded = load(scenario)
    check_target(scenario, out)
    areas, left_out = read_areas(avoid.name, read_file(avoid), loaded) if avoid else ([], [])
    new_areas = bool(avoid or avoid_nothing)
    try:
        with task_bar() as show, stop_on_ctrl_c() as should_stop:
            routed = add_roads(
                loaded,
                osm=osm,
                osrm=osrm,
                again=again,
                avoid=areas if new_areas else None,
                truck_tonnes=truck_weight,
                max_snap_km=max_snap,
                max_shapes=max_shapes,
                timeout=timeout,
                on_progress=show,
                should_stop=should_stop,
            )
    except StoppedError as stop:
        complain(f"{stop} Nothing was changed.")
        raise typer.Exit(Status.INTERRUPTED) from None
    say(f"{routed.summary} {CREDIT}")
    if osm is not None and routed.legs:
        say(f"Not modelled: {NOT_MODELLED}.")
    warn((*left_out, *routed.notes))
    if out or routed.scenario.fingerprint != loaded.fingerprint:
        save_changed(routed.scenario, ("legs", AVOIDED_AREAS) if new_areas else ("legs",), scenario, out)
    if routed.failure:
        complain(f"{routed.failure} The finished legs are saved; route {out or scenario} again for the rest.")
        raise typer.Exit(Status.INTERRUPTED if isinstance(routed.failure, StoppedError) else Status.BAD_INPUT)
