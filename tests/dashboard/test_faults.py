"""What a planner sees when a process dies, the disk fills, the store is spoilt, or tabs compete."""

import sqlite3
from contextlib import closing

import psutil
import pytest
from dashboard_driver import SOLVE_PATIENCE_S, case_front, has_ended, wait_for

from medwaste.plan.evaluate import evaluate
from medwaste_dashboard.store.transfer import back_up

pytestmark = pytest.mark.browser

STORAGE = 3  # after the id and the two kinds of waste


def begin_a_long_solve(app):
    app.set_effort("Final")
    app.button("Solve").click()
    app.page.get_by_text("Found so far").filter(has_not_text=": 0").wait_for(timeout=SOLVE_PATIENCE_S * 1000)


def is_sound(front, case):
    same_tables = front.scenario.fingerprint == case_front(case).scenario.fingerprint
    return same_tables and all(evaluate(front.scenario, priced.plan).feasible for priced in front)


@pytest.mark.long
def test_tabs_solve_in_turn_and_stop_keeps_what_was_found(app):
    other = app.another_tab().open(case_front("rules").scenario)
    other.set_effort("Glance")
    begin_a_long_solve(app.open(case_front("fleet").scenario))
    other.button("Solve").click()
    other.see("Waiting for 1 earlier job")
    assert not other.page.get_by_text("Found so far").count()

    app.page.reload()
    app.button("Stop").click()
    mine, theirs = app.next_run(), other.next_run()
    other.close()
    assert (mine.name, theirs.name) == ("Search, 300 s, stopped early", "Search, 3 s")
    assert is_sound(app.store.front(mine.id), "fleet")
    assert is_sound(app.store.front(theirs.id), "rules")


@pytest.mark.long
def test_a_killed_solver_leaves_no_result_and_the_next_solve_works(app):
    begin_a_long_solve(app.open(case_front("fleet")))
    (before,) = app.store.runs(app.scenario_id)
    app.server.worker().kill()
    app.see("The solver ended unexpectedly")
    assert app.store.runs(app.scenario_id) == [before]

    app.click("Effort")
    app.fill("Most plans to keep", "4")
    app.page.keyboard.press("Escape")
    longer = app.store.front(app.solve("Search longer").id)
    assert (len(longer), longer.run.warm_started) == (4, True)
    app.click("Advanced")
    for text in ("started from earlier plans", "Hypervolume over time", "Operators"):
        app.see(text)


@pytest.mark.long
def test_a_killed_server_saves_the_search_so_far_and_leaves_no_process(own_app):
    app = own_app.open(case_front("fleet").scenario)
    begin_a_long_solve(app)
    worker = app.server.worker()
    app.server.kill()
    wait_for(lambda: has_ended(worker))

    app.server.start()
    run = app.open().next_run()
    assert run.name.endswith("stopped early")
    assert is_sound(app.store.front(run.id), "fleet")


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="only here can a process's files be capped")
@pytest.mark.long
def test_a_full_disk_is_named_and_work_goes_on_once_there_is_room(app):
    app.open(case_front("fleet"), page="data")
    app.server.worker()  # it must not inherit the cap
    server = psutil.Process(app.server.process.pid)
    usual = server.rlimit(psutil.RLIMIT_FSIZE)
    server.rlimit(psutil.RLIMIT_FSIZE, (0, usual[1]))
    try:
        app.edit_cell(0, STORAGE, "111")
        app.see("this change was not saved")
        app.click("Dismiss")
        app.click("Solve")
        app.see("is full or failing")
    finally:
        server.rlimit(psutil.RLIMIT_FSIZE, usual)
    app.open(page="data").edit_cell(1, STORAGE, "222")
    wait_for(lambda: app.cell("facilities", "F2", "storage_kg") == "222")
    assert app.cell("facilities", "F1", "storage_kg") == "200"


@pytest.mark.long
def test_a_newer_store_is_left_alone_and_a_damaged_one_is_recovered(own_app):
    app = own_app.open(case_front("fleet"), page="saved-work", name="Winter")
    back_up(app.store)
    with closing(sqlite3.connect(app.store.path)) as database:
        database.execute("PRAGMA user_version = 99")
    newer = app.store.path.read_bytes()
    app.go("Hand it on")
    app.see("comes from a newer medwaste")
    assert app.store.path.read_bytes() == newer
    assert not app.button("Recover saved work").count()

    app.store.path.write_bytes(b"ruined" * 1000)
    app.go("Saved work")
    app.see("from the backup of")
    app.click("Recover saved work")
    app.see("Recovered 1 scenario and 1 run")
    assert [saved.name for saved in app.store.scenarios()] == ["Winter"]
