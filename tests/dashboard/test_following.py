"""What is saved after a search that went on from earlier plans."""

from tiny_plans import ROUTES, edited, front_of, priced, tiny

from medwaste.analysis.replan import UNWATCHED, Watch
from medwaste.analysis.what_if.effect import effect_of
from medwaste.analysis.wording import percent
from medwaste.solving import solve
from medwaste_dashboard.jobs.following import Findings, save_following
from medwaste_dashboard.store import Store


def solved_copy(front, picked, changed, watch=UNWATCHED):
    """The original's runs, and the run and picked plan of a copy that was changed and solved."""
    store = Store()
    original = store.add_scenario("County", front.scenario.tables)
    store.add_run(original, front, picked=picked)
    copy = store.copy_scenario(original, "Copy")
    store.save_tables(copy, changed.tables, "An edit", revision=store.scenario(copy).revision)
    found = solve(changed, iterations=2000, workers=1, start=front)
    run = store.run(save_following(copy, found, "Search", store.runs(copy)[0], front, watch))
    return store.runs(original), run, store.front(run.id)[run.picked - 1]


def test_the_pick_stays_and_the_original_gains_a_run_that_gives_the_same_answer():
    front = solve(tiny(), iterations=2000, workers=1, max_plans=2)
    (improved, first), run, picked = solved_copy(front, 2, edited("facilities", "H", storage_kg=401))
    store, found = Store(), Findings.of(run)
    assert picked.plan == front[1].plan == store.front(improved.id)[improved.picked - 1].plan
    assert store.front(first.id).plans == front.plans and first.picked == 2
    saved = [[(each.cost, each.risk) for each in store.front(key).plans] for key in (improved.id, run.id)]
    assert len(saved[0]) > 2 and saved[0] == saved[1]
    assert effect_of(store.front(improved.id), store.front(run.id)).changes_nothing
    assert found.edit.startswith("Plan 2 still keeps the rules")
    assert found.replanning.endswith(f"It stays picked, as plan {run.picked}.")
    assert found.gain.endswith("saved as a further run of “County”.")


def test_a_pick_that_is_clearly_beaten_has_a_successor():
    wasteful = front_of(tiny(), priced(tiny(), ROUTES, "SIRX"))
    _, run, picked = solved_copy(wasteful, None, edited("facilities", "C", storage_kg=20))
    assert picked.cost < wasteful[0].cost
    found = Findings.of(run)
    assert "no longer keeps" in found.edit and "That plan is now picked" in found.replanning


def test_a_stopped_search_is_saved_at_once_with_a_pick():
    stopped = Watch(should_stop=lambda: True)
    runs, run, picked = solved_copy(front_of(tiny()), 2, edited("centers", "I", status="closed"), stopped)
    assert len(runs) == 1 and "I" not in picked.plan.open_centers and Findings.of(run) == Findings(run.id)


def test_a_saving_that_the_change_did_not_cause_is_credited_to_the_search():
    harmless = edited("facilities", "H", storage_kg=401)
    wasteful = front_of(tiny(), priced(tiny(), ROUTES, "SIRX"))
    _, run, picked = solved_copy(wasteful, None, harmless)
    told = Findings.of(run).at_equal_risk
    assert "costs the same." in told
    assert f"The search saved {percent(1 - picked.cost / wasteful[0].cost)}, with or without" in told

    _, run, _ = solved_copy(solve(tiny(), iterations=2000, workers=1), 1, harmless)
    assert Findings.of(run).at_equal_risk.endswith("costs the same.")
