"""Turn whatever ends a command into a message and an exit status. A crash never gives status 1."""

import logging
import os
import sys
from collections.abc import Callable

from medwaste.cli.output import Status, complain
from medwaste.errors import ImpossibleError, MedwasteError, NoPlanFoundError


def exit_status(command: Callable[[], int]) -> int:
    """Run `command`, and explain any exception on standard error."""
    if os.environ.get("MEDWASTE_DEBUG"):
        logging.basicConfig(format="%(name)s: %(message)s")
        logging.getLogger("medwaste").setLevel(logging.DEBUG)
    try:
        status = command()
        sys.stdout.flush()
    except KeyboardInterrupt:
        complain("Stopped.")
        return Status.INTERRUPTED
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.OUTPUT_CLOSED
    except (Exception, SystemExit) as error:
        if os.environ.get("MEDWASTE_DEBUG"):
            raise
        message, status = _explained(error)
        complain("\n".join([message, *getattr(error, "__notes__", ())]))
    return status


def status_of_child(status: int) -> int:
    """The exit status to pass on from a child process.

    A process of ours never means "no plan", so its status 1 is Python's own for a traceback.
    """
    if status < 0:
        return 128 - status
    return Status.FAULT if status == 1 else status


def _explained(error: BaseException) -> tuple[str, Status]:
    match error:
        case ImpossibleError():
            return str(error), Status.NO_PLAN
        case NoPlanFoundError():
            return str(error), Status.INTERRUPTED if error.interrupted else Status.NONE_FOUND
        case MedwasteError():
            return str(error), Status.BAD_INPUT
        case OSError():
            where = f"{error.filename}: " if error.filename else ""
            return f"{where}{error.strerror or error}.", Status.BAD_INPUT
        case MemoryError():
            return "There is not enough memory for a scenario of this size.", Status.BAD_INPUT
    hint = "Set MEDWASTE_DEBUG=1 to see where it arose."
    return f"This is a fault in medwaste: {type(error).__name__}: {error}\n{hint}", Status.FAULT
