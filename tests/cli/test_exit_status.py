"""Status 1 means that no plan exists, so no fault may leave with it."""

import os
import subprocess
import sys

import pytest

from medwaste.cli import main
from medwaste.cli.exiting import status_of_child


@pytest.mark.parametrize(
    "fault", [EOFError("Ran out of input"), SystemExit(1), SystemExit("no"), KeyError(3)]
)
def test_an_unexpected_fault_has_status_70(monkeypatch, capsys, fault):
    def fail(*_):
        raise fault

    monkeypatch.setattr(sys.modules["medwaste.cli.check"], "load", fail)
    assert main(["check", "anything"]) == 70
    assert "This is a fault in medwaste" in capsys.readouterr().err


def test_a_traceback_in_a_child_process_is_a_fault():
    assert [status_of_child(status) for status in (0, 1, 2, -9)] == [0, 70, 2, 137]


def test_a_damaged_install_has_status_70():
    code = "import sys; sys.modules['typer'] = None; from medwaste.__main__ import main; sys.exit(main())"
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert ended.returncode == 70 and "Install it again" in ended.stderr


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe as another error")
def test_output_that_nobody_reads_is_not_status_1():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "medwaste", "--version"]
    ended = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, b"")


def test_the_quick_end_keeps_the_status_the_output_and_other_exit_handlers():
    code = (
        "import atexit, medwaste.__main__ as command\n"
        "command.main = lambda: atexit.register(print, 'tidied', end='') and 3\n"
        "command.run()"
    )
    ended = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (3, "tidied")
