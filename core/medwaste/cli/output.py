"""What commands print, and how they end."""

import io
import re
import sys
from collections.abc import Iterable, Sequence
from enum import IntEnum

import typer

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_FIGURE = re.compile(r"[-+−<>]?[\d.,]+%?")
_MOST_LINES = 20


class Status(IntEnum):
    """The exit statuses of the commands."""

    DONE = 0
    NO_PLAN = 1  # none exists, or one fails `check`
    BAD_INPUT = 2
    NONE_FOUND = 3
    FAULT = 70
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141  # as a shell reports SIGPIPE


def prepare_streams() -> None:
    """Set up the output so that a letter which the terminal's encoding lacks cannot end a command."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def say(text: object = "") -> None:
    """Print a result on standard output. Users' text stays text: it cannot steer the terminal."""
    typer.echo(_CONTROL.sub(" ", str(text)))


def complain(text: object) -> None:
    """Print an error or a warning on standard error."""
    typer.echo(_CONTROL.sub(" ", str(text)), err=True)


def warn(warnings: Iterable[object]) -> None:
    lines = list(warnings)
    for line in lines[:_MOST_LINES]:
        complain(f"Warning: {line}")
    if len(lines) > _MOST_LINES:
        complain(f"Warning: there are {len(lines) - _MOST_LINES} more warnings.")


def say_indented(lines: Sequence[str]) -> None:
    for line in lines[:_MOST_LINES]:
        say(f"  {line}")
    if len(lines) > _MOST_LINES:
        say(f"  and {len(lines) - _MOST_LINES} more")


def say_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of figures are aligned to the right, and columns of words to the left."""
    lines = [list(header), *([str(cell) for cell in row] for row in rows)]
    columns = []
    for column in zip(*lines, strict=True):
        align = str.rjust if any(map(_FIGURE.fullmatch, column[1:])) else str.ljust
        width = max(map(len, column))
        columns.append([align(cell, width) for cell in column])
    for line in zip(*columns, strict=True):
        say("  ".join(line).rstrip())
