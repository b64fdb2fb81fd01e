"""The command `medwaste`, and `python -m medwaste`."""

import atexit
import gc
import os
import sys
import threading
from contextlib import suppress

_FAULT, _INTERRUPTED = 70, 130  # as in `cli.output.Status`, which may be what fails to load
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000  # imports and plans make many objects, and next to no cycles


def main() -> int:
    try:
        from medwaste import cli
    except KeyboardInterrupt:  # while the command line is still loading
        return _INTERRUPTED
    except Exception as error:
        print(f"medwaste cannot start: {error}. Install it again.", file=sys.stderr)
        return _FAULT
    status = cli.main()
    if status == _INTERRUPTED and threading.active_count() > 1:
        # Python would wait for the step that was given up. All files are closed by now.
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    return status


def run() -> None:
    """Be the process. It ends without freeing every object first, which would take up to a second."""
    ending: list[int] = []

    def leave() -> None:
        if ending:
            with suppress(OSError, ValueError, AttributeError):  # closed, or never there
                sys.stdout.flush()
                sys.stderr.flush()
                os._exit(ending[0])

    atexit.register(leave)  # the first, so that it runs after all others
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    ending.append(main())
    sys.exit(ending[0])


if __name__ == "__main__":
    run()
