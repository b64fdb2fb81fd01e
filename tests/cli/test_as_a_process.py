"""What only a real process shows: signals, a terminal, a limit on the disk, and a fresh hash seed."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import threading
from pathlib import Path

import psutil
import pytest
from tiny_plans import front_of, tiny

from medwaste import InputError, generate, read_front, save_scenario, write_front
from medwaste.export.result import is_result, result_files

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and terminals")

MEDWASTE = [sys.executable, "-m", "medwaste"]


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def discard(screen):
    """A terminal that nobody reads would fill up and block the process."""
    with contextlib.suppress(OSError), os.fdopen(screen, "rb") as unread:
        unread.read()


@contextlib.contextmanager
def solving_on_a_terminal(*arguments):
    """Yields the process once its progress bar counts some plans."""
    screen, terminal = os.openpty()
    command = [*MEDWASTE, "solve", *arguments, "--out", "result", "--time", "100"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=terminal, env=environment, text=True
    ) as process:
        os.close(terminal)
        try:
            shown = b""
            while not re.search(rb"plans so far: \d", shown):
                shown += os.read(screen, 65536)
            threading.Thread(target=discard, args=[os.dup(screen)], daemon=True).start()
            yield process
        finally:
            process.kill()
            os.close(screen)


@pytest.mark.parametrize(
    "arguments", [("tiny",), (Path(__file__).parents[1] / "cases/rules/scenario", "--method", "exact")]
)
def test_ctrl_c_writes_the_plans_so_far(run, arguments):
    with solving_on_a_terminal(*arguments) as process:
        process.send_signal(signal.SIGINT)
        assert "Interrupted. Wrote" in process.communicate()[0]
    assert process.returncode == 130
    assert read_front("result").run.interrupted


def test_a_killed_solve_leaves_the_earlier_result_and_no_process(run):
    write_front(front_of(tiny()), "result")
    before = contents("result")
    with solving_on_a_terminal("tiny") as process:
        assert psutil.Process(process.pid).children() == []
    assert process.returncode == -signal.SIGKILL
    assert contents("result") == before


def test_a_second_solve_to_the_same_folder_is_refused_before_it_starts(run):
    with solving_on_a_terminal("tiny") as process:
        assert "another run of medwaste" in run("solve tiny --out result --time 100", status=2).err
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert sorted(contents("result")) == sorted(dict(result_files(read_front("result"))))


def test_a_kill_at_any_step_of_writing_leaves_one_whole_result_or_none(tmp_path):
    """A copy of the folder before each file operation is what a kill there would leave."""
    folder, states = tmp_path / "result", []
    old, new = front_of(tiny()), front_of(tiny(), front_of(tiny())[1])
    write_front(old, folder)

    def snapshot(frame, event, function):
        if event == "c_call" and function in (os.fsync, os.replace, os.unlink, os.rmdir):
            states.append({path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()})

    sys.setprofile(snapshot)
    try:
        write_front(new, folder)
    finally:
        sys.setprofile(None)
    whole = [dict(result_files(front)) for front in (old, new)]
    assert len(states) > 2 * len(whole[0]) and any("front.csv" not in state for state in states)
    loading = [{name: state.get(name) for name in whole[0]} for state in states if "front.csv" in state]
    assert all(state in whole for state in loading)
    for state in states:  # until the new result is whole, the old one is all there, if only as .bak files
        assert any(set(result.values()) <= set(state.values()) for result in whole)
    assert contents(folder) == whole[1]


def test_what_a_killed_write_left_is_no_result_and_is_cleared_by_the_next(tmp_path):
    write_front(front_of(tiny()), tmp_path / ".unfinished")
    (tmp_path / ".unfinished" / "front.csv").write_text("plan,co")
    assert not is_result(tmp_path)
    with pytest.raises(InputError, match="no whole result"):
        read_front(tmp_path)
    write_front(front_of(tiny()), tmp_path)
    assert len(read_front(tmp_path)) == 2 and not (tmp_path / ".unfinished").exists()


def test_a_full_disk_is_told_and_the_earlier_result_stays(run):
    write_front(front_of(tiny()), "result")
    before = contents("result")
    cramped = (
        "import resource, sys; from medwaste.cli import main; sys.dont_write_bytecode = True;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)); sys.exit(main())"
    )
    arguments = ["solve", "tiny", "--out", "result", "--method", "exact", "--max-plans", "2"]
    ended = subprocess.run([sys.executable, "-c", cramped, *arguments], capture_output=True, text=True)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert ended.stderr == "The result cannot be written to result: File too large.\n"
    assert contents("result") == before


def test_the_same_seed_gives_the_same_files_in_another_process(run):
    save_scenario(generate("fleet", facilities=15, sites=9, cycle="repeat", limited_fleet=True), "fleet")
    line = "solve fleet --iterations 8000 --workers 2 --seed {} --out {}"
    run(line.format(5, "here"))
    run(line.format(6, "other"))
    subprocess.run(
        [*MEDWASTE, *line.format(5, "there").split()], env=os.environ | {"PYTHONHASHSEED": "1"}, check=True
    )
    here, there, other = (contents(name) | {"run.json": b""} for name in ("here", "there", "other"))
    assert here == there
    assert here["schedule.csv"] != other["schedule.csv"]
