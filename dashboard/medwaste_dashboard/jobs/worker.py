"""The subprocess that runs jobs: it reads a job's folder from each line of its input, and answers when done.

In a process of its own, a job can be ended by force, cannot crash the server, and does not slow the pages.
"""

import importlib
import json
import logging
import os
import queue
import threading
from contextlib import suppress
from pathlib import Path

from medwaste.errors import MedwasteError
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.jobs.folder import JobFolder, Outcome
from medwaste_dashboard.jobs.process import kill_with_children
from medwaste_dashboard.jobs.standard_input import take_standard_input

# How long a job may go on after the server has gone, to save what it has found.
_GRACE_S = 10.0
_log = logging.getLogger(__name__)


def main() -> None:
    # Private copies of the pipes: nothing that a library prints or starts can touch them.
    orders, answers = take_standard_input(), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    logging.basicConfig(format="%(asctime)s %(name)s: %(message)s")  # standard error is worker.log
    waiting: queue.SimpleQueue[Path] = queue.SimpleQueue()
    server_gone, working = threading.Event(), threading.Lock()

    def listen() -> None:
        for line in orders:
            waiting.put(Path(json.loads(line)))
        server_gone.set()
        working.acquire(timeout=_GRACE_S)
        kill_with_children(os.getpid())
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    _warm_up()
    while True:
        folder = JobFolder(waiting.get())
        with working, suppress(OSError):  # the server says so when there is no outcome
            if folder.has("request") and (error := _run(JobContext(folder, server_gone))):
                folder.write("outcome", Outcome(error=error))
        with suppress(OSError):
            answers.write(b"\n")


def _warm_up() -> None:
    try:
        from medwaste.solving import warm_up

        warm_up()
        for module in ("medwaste.search.least_change.engine", "medwaste_dashboard.jobs.solving"):
            importlib.import_module(module)  # the first answer to an edit should not wait for them
    except Exception:  # a solve will meet the same fault and report it; other jobs can still run
        _log.exception("The solver could not be loaded")


def _run(job: JobContext) -> MedwasteError | None:
    try:
        job.report(0.0, "Starting")
        function, arguments = job.folder.read("request")
        job.folder.write("outcome", Outcome(result=function(job, **arguments)))
    except MedwasteError as error:
        return error
    except MemoryError:
        return MedwasteError("This computer ran out of memory. Nothing saved was lost.")
    except OSError as error:
        return MedwasteError(f"A file could not be read or written: {error}. Nothing saved was lost.")
    except Exception as error:
        _log.exception("A job failed")
        return MedwasteError(
            f"This failed through a fault in medwaste ({type(error).__name__}: {error}). "
            "Nothing saved was lost. The details are in worker.log, in the folder of saved work."
        )
    return None


if __name__ == "__main__":
    main()
