"""The command line. A command is a function in a file of its own, which imports what it needs as it runs."""

import sys
from collections.abc import Callable, Sequence
from importlib.metadata import version
from typing import Annotated, Any, cast

import typer

from medwaste.cli.check import check
from medwaste.cli.choose import choose
from medwaste.cli.coast import coast
from medwaste.cli.compare import compare
from medwaste.cli.dashboard import dashboard, refuse_misspelt_command
from medwaste.cli.exiting import exit_status
from medwaste.cli.export import export
from medwaste.cli.generate import generate
from medwaste.cli.import_ import import_, template
from medwaste.cli.output import Status, prepare_streams, say
from medwaste.cli.population import population
from medwaste.cli.price import price
from medwaste.cli.roads import roads
from medwaste.cli.solve import solve
from medwaste.cli.stress import stress
from medwaste.cli.sweep import sweep
from medwaste.cli.what_if import what_if
from medwaste.cli.why import why

COMMANDS: dict[str, Callable[..., None]] = {
    "dashboard": dashboard,
    "solve": solve,
    "check": check,
    "why": why,
    "choose": choose,
    "compare": compare,
    "price": price,
    "what-if": what_if,
    "sweep": sweep,
    "stress": stress,
    "export": export,
    "import": import_,
    "template": template,
    "roads": roads,
    "coast": coast,
    "population": population,
    "generate": generate,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status. Whatever goes wrong ends in a message, not a traceback."""
    prepare_streams()
    given = list(sys.argv[1:] if arguments is None else arguments)

    def run() -> int:
        if not given or given[0] not in (*COMMANDS, "--help", "-h", "--version"):
            refuse_misspelt_command(given[0] if given else "", list(COMMANDS))
            given.insert(0, "dashboard")
        # Not through the application's own `main`, which gives status 1 to any EOFError and broken pipe.
        command = typer.main.get_command(_application())
        try:
            with command.make_context("medwaste", given) as context:
                command.invoke(context)
        except typer.Exit as ending:
            return ending.exit_code
        except typer.TyperException as misuse:
            cast(Any, misuse).show()
            return Status.BAD_INPUT
        return Status.DONE

    return exit_status(run)


def _application() -> typer.Typer:
    application = typer.Typer(
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110},
    )
    application.callback()(_medwaste)
    for name, command in COMMANDS.items():
        application.command(name)(command)
    return application


def _show_version(asked: bool) -> None:
    if asked:
        say(f"medwaste {version('medwaste')}")
        raise typer.Exit


def _medwaste(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Plan healthcare waste collection on the cost-risk front.

    With no command, `medwaste [SCENARIO] [--port N]` opens the dashboard.

    Exit status: 0 done; 1 no plan exists, or a plan fails check; 2 bad input; 3 no plan found in the time;
    130 interrupted.
    """
