"""All that a script may rely on, a line each. Run this file to print a release's `interface.txt`."""

import inspect
from dataclasses import fields

import typer

import medwaste
from medwaste.cli import COMMANDS
from medwaste.errors import Problem
from medwaste.plan.priced import Violation
from medwaste.plan.run import Progress, Run
from medwaste.scenario import model

BUILT_BY_USERS = (medwaste.Plan, medwaste.Route, medwaste.Shipment, medwaste.SearchParameters)
READ_BY_USERS = (
    *(medwaste.Front, medwaste.PricedPlan, Problem, Violation, Progress, Run),
    *(model.Facility, model.Center, model.Vehicle, model.Depot, model.WasteType, model.Settings),
)


def interface():
    for name, command in COMMANDS.items():
        application = typer.Typer(add_completion=False)
        application.command()(command)
        parameters = typer.main.get_command(application).params
        arguments = [each for each in parameters if not each.opts[0].startswith("--")]
        yield from (f"medwaste {name}, argument {at + 1}" for at in range(len(arguments)))
        for option in (each for each in parameters if each not in arguments):
            yield from (f"medwaste {name} {flag}" for flag in (*option.opts, *option.secondary_opts))
    named = (getattr(medwaste, name) for name in medwaste.__all__)
    for called in (*filter(inspect.isfunction, named), *BUILT_BY_USERS):
        for at, parameter in enumerate(inspect.signature(called).parameters.values(), 1):
            is_positional = parameter.kind <= parameter.POSITIONAL_OR_KEYWORD
            yield f"{called.__name__}({parameter.name})" + f", argument {at}" * is_positional
    yield from (f"{record.__name__}.{field.name}" for record in READ_BY_USERS for field in fields(record))


if __name__ == "__main__":
    print(*interface(), sep="\n")
