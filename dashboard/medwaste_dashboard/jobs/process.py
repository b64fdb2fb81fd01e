"""The server's handle on the worker's process."""

import json
import os
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO


def kill_with_children(leader: int) -> None:
    """Ends a worker and any program that it has started, such as the reader of workbooks."""
    if sys.platform == "win32":
        import psutil  # taskkill may be forbidden on a managed computer

        with suppress(psutil.Error):
            worker = psutil.Process(leader)
            for process in (*worker.children(recursive=True), worker):  # the worker may be the caller
                with suppress(psutil.Error):
                    process.kill()
    else:
        with suppress(OSError):
            os.killpg(leader, signal.SIGKILL)


class WorkerProcess:
    """Starts the worker, gives it one job at a time, and ends it."""

    def __init__(self, log: Path) -> None:
        self._log = log
        self._process: subprocess.Popen[bytes] | None = None

    def ensure_started(self) -> None:
        """Starts the worker unless it is running. If that fails, the next job fails as if it had died."""
        if self._process and self._process.poll() is None:
            return
        with suppress(OSError), ExitStack() as stack:
            if self._process:
                stack.enter_context(self._process)  # closes its pipes
            log: IO[bytes] | int = subprocess.DEVNULL
            with suppress(OSError):
                self._log.parent.mkdir(parents=True, exist_ok=True)
                log = stack.enter_context(self._log.open("ab"))
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "medwaste_dashboard.jobs.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                bufsize=0,
                # Ctrl-C in the terminal is for the server, which then lets the worker save.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )

    def run(self, job: Path) -> None:
        """Gives the worker a job, and returns when it has answered or has died."""
        process = self._process
        if process and process.stdin and process.stdout:
            with suppress(OSError, ValueError):
                process.stdin.write(json.dumps(str(job)).encode() + b"\n")
                if process.stdout.readline():
                    return
            self.kill()
            process.wait()

    def kill(self) -> None:
        if self._process and self._process.returncode is None:  # once reaped, its number may be another's
            kill_with_children(self._process.pid)

    def close(self) -> None:
        if self._process and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()
            self._process.wait()
