"""`medwaste [SCENARIO]`: the dashboard, as a process of its own."""

import subprocess
import sys
from pathlib import Path
from typing import Annotated

import typer

from medwaste.cli.exiting import status_of_child
from medwaste.cli.output import Status
from medwaste.errors import InputError
from medwaste.reading.names import suggestion

_SECONDS_TO_CLOSE = 15


def dashboard(
    scenario: Annotated[
        Path | None, typer.Argument(metavar="SCENARIO", help="A scenario, or a result of solve, to open.")
    ] = None,
    port: Annotated[int | None, typer.Option(min=1, max=65535, metavar="N", help="The port to use.")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Do not open a browser.")] = False,
    no_tiles: Annotated[
        bool, typer.Option("--no-tiles", help="Never ask the internet for street tiles.")
    ] = False,
    listen: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Listen here, and not only on this computer.")
    ] = None,
    allow_host: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Accept this host name too; may be repeated.")
    ] = None,
) -> None:
    """Open the dashboard. This is what medwaste does when no command is given."""
    if scenario is not None and not scenario.exists():
        raise InputError(f"{scenario} does not exist.")
    valued = [("--port", port), ("--listen", listen), *(("--allow-host", name) for name in allow_host or ())]
    flags = [f"{flag}={value}" for flag, value in valued if value is not None]
    flags += [flag for flag, given in (("--no-browser", no_browser), ("--no-tiles", no_tiles)) if given]
    opened = [] if scenario is None else [str(scenario.absolute())]
    # The server watches its standard input, so it ends with this process however that ends.
    command = [sys.executable, "-P", "-m", "medwaste_dashboard", *opened, *flags, "--until-stdin-closes"]
    with subprocess.Popen(command, stdin=subprocess.PIPE) as server:
        try:
            status = server.wait()
        except KeyboardInterrupt:
            status = Status.INTERRUPTED
            try:
                server.communicate(timeout=_SECONDS_TO_CLOSE)
            except (subprocess.TimeoutExpired, KeyboardInterrupt):
                server.kill()
    raise typer.Exit(status_of_child(status))


def refuse_misspelt_command(word: str, commands: list[str]) -> None:
    """A first argument that is no command names a scenario, unless it is plainly a command gone wrong."""
    if not word.startswith("-") and not Path(word).exists() and (hint := suggestion(word, commands)):
        raise InputError(f"{word} is no command, file or folder{hint}")
