"""`python -m medwaste_dashboard`: the command that `medwaste [SCENARIO]` runs."""

import argparse
import sys

from medwaste.errors import MedwasteError


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m medwaste_dashboard", description="Open the dashboard.")
    add = parser.add_argument
    add("scenario", nargs="?", help="a scenario, the name of a sample, or a folder written by medwaste solve")
    add("--port", type=int, help="by default the first free one from 8501")
    add("--no-browser", action="store_true", help="do not open a browser")
    add("--no-tiles", action="store_true", help="never ask openstreetmap.org for street tiles")
    add("--listen", default="127.0.0.1", metavar="ADDRESS", help="anyone who can reach it can use it")
    add("--allow-host", action="append", default=[], metavar="NAME", help="a further host name to answer to")
    add("--until-stdin-closes", action="store_true", help="end when the program that started it does")
    return parser.parse_args()


def _address_of(scenario: str) -> str:
    from medwaste_dashboard.state import intake
    from medwaste_dashboard.store import DamagedStoreError

    print(f"Reading and checking {scenario}…", flush=True)
    try:
        return f"?scenario={intake.add_path(scenario)}"
    except DamagedStoreError as error:
        raise MedwasteError(f"{error} Start medwaste without a scenario to recover it.") from error


def main() -> int:
    arguments = _arguments()
    try:
        print("Starting medwaste…", flush=True)
        from medwaste_dashboard.server import web

        port = web.free_port(arguments.listen, arguments.port)
        web.serve(
            arguments.listen,
            port,
            more_hosts=arguments.allow_host,
            path=_address_of(arguments.scenario) if arguments.scenario else "",
            open_browser=not arguments.no_browser and sys.stdout.isatty(),
            street_tiles=not arguments.no_tiles,
            until_stdin_closes=arguments.until_stdin_closes,
        )
    except MedwasteError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
