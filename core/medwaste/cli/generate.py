"""`medwaste generate`."""

from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.output import say
from medwaste.cli.saving import refuse_to_overwrite
from medwaste.errors import InputError


def generate(
    kind: Annotated[
        str, typer.Argument(metavar="KIND", help="paper or fleet (planar); city or region (real geography).")
    ],
    out: Annotated[Path, typer.Option(metavar="PATH", help="A new folder, .zip or .xlsx.")],
    facilities: Annotated[int | None, typer.Option(metavar="N", help="[default: by kind]")] = None,
    sites: Annotated[
        int | None, typer.Option(metavar="N", help="Candidate sites. [default: by kind]")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same scenario.")] = 0,
    days: Annotated[int, typer.Option(metavar="N", help="Days in the cycle.")] = 5,
    cycle: Annotated[str | None, typer.Option(metavar="empty|repeat", help="[default: by kind]")] = None,
    limited_fleet: Annotated[
        bool | None, typer.Option(help="Two sizes of truck, each with a count. [default: by kind]")
    ] = None,
    storage_limits: Annotated[
        bool | None, typer.Option(help="Limit the days that waste may wait. [default: by kind]")
    ] = None,
    truck_days: Annotated[
        bool | None,
        typer.Option(help="A priced fleet, several trips, hours, a margin and CO2. [default: by kind]"),
    ] = None,
    around: Annotated[
        str | None, typer.Option(metavar="LAT,LON", help="The middle of a city or region.")
    ] = None,
    radius: Annotated[float | None, typer.Option(metavar="KM", help="Half the area's width.")] = None,
    name: Annotated[str | None, typer.Option(metavar="TEXT", help="The scenario's name.")] = None,
) -> None:
    """Invent a scenario that is known to have a plan."""
    from medwaste.samples import generator
    from medwaste.scenario.files import save_scenario

    refuse_to_overwrite(out)
    scenario = generator.generate(
        kind.lower(),
        facilities=facilities,
        sites=sites,
        seed=seed,
        days=days,
        cycle=cycle,
        limited_fleet=limited_fleet,
        storage_limits=storage_limits,
        around=None if around is None else _position(around),
        radius_km=radius,
        name=name,
        truck_days=truck_days,
    )
    save_scenario(scenario, out)
    say(f"Wrote {scenario.settings.name} to {out}.")


def _position(text: str) -> tuple[float, float]:
    try:
        lat, lon = map(float, text.split(","))
    except ValueError:
        raise InputError("--around takes a latitude and a longitude, such as 48.21,16.38.") from None
    return lat, lon
