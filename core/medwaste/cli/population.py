"""`medwaste population`."""

from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.options import ScenarioPath, load
from medwaste.cli.output import say
from medwaste.cli.saving import Copy, check_target, save_changed
from medwaste.errors import InputError
from medwaste.network.defaults import MAX_CELLS


def population(
    scenario: ScenarioPath,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="A table or GIS layer of people, or a GeoTIFF.")
    ] = None,
    geonames: Annotated[
        bool, typer.Option("--geonames", help="In place of FILE: the built-in settlements.")
    ] = False,
    out: Copy = None,
    column: Annotated[str | None, typer.Option(metavar="NAME", help="A table's column of people.")] = None,
    radius: Annotated[
        float | None,
        typer.Option(metavar="KM", help="The radius of a table's cells. [default: from area or spacing]"),
    ] = None,
    epsg: Annotated[
        int | None, typer.Option(metavar="CODE", help="For a table's projected positions.")
    ] = None,
    density: Annotated[bool, typer.Option("--density", help="The values are people per km².")] = False,
    max_cells: Annotated[int, typer.Option(min=1, metavar="N", help="More cells are merged.")] = MAX_CELLS,
    layer: Annotated[
        str | None, typer.Option("--layer", "--sheet", metavar="NAME", help="The layer or sheet of people.")
    ] = None,
) -> None:
    """Replace a scenario's population, and count people along its stored roads again."""
    from medwaste.importer.tables.population import CHANGED_TABLES, add_population

    if geonames == (file is not None):
        raise InputError("Name either a FILE of people or --geonames.")
    loaded = load(scenario)
    check_target(scenario, out)
    peopled = add_population(
        loaded,
        file,
        column=column,
        radius_km=radius,
        epsg=epsg,
        density=density,
        max_cells=max_cells,
        layer=layer,
    )
    for line in (peopled.summary, *peopled.notes):
        say(line)
    save_changed(peopled.scenario, CHANGED_TABLES, scenario, out)
