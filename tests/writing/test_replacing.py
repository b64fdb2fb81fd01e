"""Nothing is lost when a file will not give way, when two write at once, or after a kill."""

import errno
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from tiny_plans import edited, front_of, tiny

from medwaste import InputError, load_scenario, read_front, save_scenario, write_front
from medwaste.cli import main
from medwaste.export.result import reserved_for_result, result_files
from medwaste.scenario.formats.in_place import save_in_place
from medwaste.writing import locks, replacing
from medwaste.writing.folders import clear_leftovers, scratch_folder
from medwaste.writing.replacing import NotReplacedError, write_file, write_files

RESULT_FILES = ["front.csv", "schedule.csv", "inventory.csv", "run.json", "solved_scenario.zip"]


def contents(path):
    if path.is_file():
        return path.read_bytes()
    return {inner.name: contents(inner) for inner in path.iterdir()}


@pytest.fixture
def hold_open(monkeypatch):
    """Holds a file as Excel does. Only Windows refuses to move an open file, so elsewhere it is mimicked."""
    held, replace = {}, os.replace

    def refusing(source, target):
        if {Path(source), Path(target)} & held.keys():
            raise PermissionError(errno.EACCES, "Access is denied")
        replace(source, target)

    monkeypatch.setattr(replacing, "_PAUSES", ())
    if os.name != "nt":
        monkeypatch.setattr(Path, "replace", refusing)
    yield lambda path: held.update({path: path.open("rb")})
    for file in held.values():
        file.close()


@pytest.fixture(params=["the folder itself", "a lock file"])
def either_lock(request, monkeypatch):
    if request.param == "a lock file":
        monkeypatch.setattr(locks, "_lock_itself", lambda *_: False)


def two_fronts():
    return front_of(tiny()), front_of(tiny(), front_of(tiny())[1])


@pytest.mark.parametrize("name", RESULT_FILES)
def test_a_result_with_an_open_file_stays_whole_and_the_new_one_is_beside_it(tmp_path, hold_open, name):
    old, new = two_fronts()
    write_front(old, tmp_path / "out")
    hold_open(tmp_path / "out" / name)
    with pytest.raises(InputError, match=rf"(?s){name} cannot be replaced.*kept as .*out\.new\.$"):
        write_front(new, tmp_path / "out")
    assert contents(tmp_path) == {"out": dict(result_files(old)), "out.new": dict(result_files(new))}


@pytest.mark.parametrize(
    ("name", "held", "kept"),
    [("s", "s/centers.csv", "s.new"), ("s.zip", "s.zip", "s.new.zip"), ("s.xlsx", "s.xlsx", "s.new.xlsx")],
)
@pytest.mark.parametrize("in_place", [False, True])
def test_an_open_scenario_stays_and_a_whole_new_one_is_beside_it(
    tmp_path, hold_open, name, held, kept, in_place
):
    save_scenario(tiny(), path := tmp_path / name)
    before, new = contents(path), edited("centers", "I", name="Renamed")
    hold_open(tmp_path / held)
    with pytest.raises(NotReplacedError, match=kept):
        save_in_place(new.tables, ["centers"], path) if in_place else save_scenario(new, path)
    assert contents(path) == before and sorted(contents(tmp_path)) == sorted([name, kept])
    assert load_scenario(tmp_path / kept).fingerprint == new.fingerprint


def test_a_change_in_place_that_fails_in_its_second_step_is_taken_back(tmp_path, hold_open, monkeypatch):
    save_scenario(tiny(), folder := tmp_path / "s")
    (folder / "centers.csv").rename(folder / "Centres.csv")
    before, new = contents(folder), edited("centers", "I", name="Renamed")
    monkeypatch.setattr("medwaste.scenario.formats.in_place._reads_as", lambda *_: False)
    hold_open(folder / "vehicles.csv")
    with pytest.raises(NotReplacedError) as raised:
        save_in_place(new.tables, ["centers"], folder)
    assert contents(folder) == before
    assert load_scenario(raised.value.kept).fingerprint == new.fingerprint


def test_a_table_named_in_other_capitals_is_kept_as_a_backup(tmp_path):
    (tmp_path / "Facilities.csv").write_text("mine")
    save_scenario(tiny(), tmp_path)
    assert (tmp_path / "Facilities.csv.bak").read_text() == "mine"
    assert load_scenario(tmp_path).fingerprint == tiny().fingerprint


def test_an_export_to_an_open_file_overwrites_no_earlier_one_either(tmp_path, hold_open, capsys):
    write_front(front_of(tiny()), tmp_path / "result")
    for name in ("plan.csv", "plan.new.csv"):
        (tmp_path / name).write_text("mine")
    hold_open(tmp_path / "plan.csv")
    assert main(["export", str(tmp_path / "result"), str(tmp_path / "plan.csv")]) == 2
    assert "plan.new.2.csv" in capsys.readouterr().err
    found = contents(tmp_path)
    assert found["plan.csv"] == found["plan.new.csv"] == b"mine" and len(found) == 4
    assert found["plan.new.2.csv"].startswith(b"plan,day,")


@pytest.mark.parametrize("moves", range(1, 5))
def test_ctrl_c_after_any_move_leaves_the_old_files_or_the_new(tmp_path, monkeypatch, moves):
    write_files(tmp_path, [("a", b"old a"), ("b", b"old b")])
    made = []

    def interrupted(source, target):
        made.append(source.replace(target))
        if len(made) == moves:
            raise KeyboardInterrupt

    monkeypatch.setattr(replacing, "move", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_files(tmp_path, [("a", b"new a"), ("b", b"new b")])
    age = b"new" if moves == 4 else b"old"
    assert [contents(tmp_path / name) for name in "ab"] == [age + b" a", age + b" b"]


def test_writers_to_one_folder_take_turns(tmp_path, either_lock):
    fronts = two_fronts()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda front: write_front(front, tmp_path), fronts * 4))
    assert contents(tmp_path) in [dict(result_files(front)) for front in fronts]


def test_a_reserved_folder_is_refused_to_others_and_goes_if_it_stays_empty(tmp_path, either_lock):
    out = tmp_path / "new" / "out"
    with reserved_for_result(out), ThreadPoolExecutor(1) as pool:
        refusal = pool.submit(reserved_for_result(out).__enter__).exception()
        assert isinstance(refusal, InputError) and "another run of medwaste" in str(refusal)
    assert contents(tmp_path) == {}


def test_a_drive_without_locks_can_be_written(tmp_path, monkeypatch):
    def unsupported(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(locks, "lock_descriptor", unsupported)
    monkeypatch.setattr(locks, "FileLock", unsupported)
    write_front(front_of(tiny()), tmp_path)
    assert len(read_front(tmp_path)) == 2


def test_a_scratch_folder_is_cleared_once_its_process_is_killed(tmp_path):
    script = (
        "import sys, pathlib; from medwaste.writing.folders import scratch_folder\n"
        "with scratch_folder(pathlib.Path(sys.argv[1])) as folder:\n"
        "    (folder / 'half').touch(); print(flush=True); input()"
    )
    command = [sys.executable, "-c", script, tmp_path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        clear_leftovers(tmp_path)
        assert len(list(tmp_path.glob("*/half"))) == 1
        process.kill()
        process.wait()
    write_file(tmp_path / "next", b"whole")
    assert contents(tmp_path) == {"next": b"whole"}


def test_a_scratch_folder_is_as_open_as_any_other(tmp_path):
    """On Windows, a file keeps the access list of the folder that it was made in."""
    (usual := tmp_path / "usual").mkdir()
    with scratch_folder(tmp_path) as scratch:
        assert scratch.stat().st_mode == usual.stat().st_mode


@pytest.mark.parametrize(
    "line", ["solve s --out closed/r", "export r closed/plan.csv", "population s --geonames --out closed/s"]
)
def test_a_folder_closed_by_an_access_list_is_refused_at_once(tmp_path, monkeypatch, capsys, line):
    """As on Windows, `os.access` calls the folder writable, and only trying shows that it is not."""
    monkeypatch.chdir(tmp_path)
    save_scenario(tiny(), "s")
    write_front(front_of(tiny()), "r")
    Path("closed").mkdir()
    tries, mkdir = [], Path.mkdir

    def denied(path, *arguments, **options):
        if path.parent.name == "closed":
            tries.append(path)
            raise PermissionError(errno.EACCES, "Access is denied")
        mkdir(path, *arguments, **options)

    monkeypatch.setattr(Path, "mkdir", denied)
    assert main(line.split()) == 2
    assert "Access is denied" in capsys.readouterr().err and len(tries) == 1
