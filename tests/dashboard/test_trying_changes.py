"""What is typed into the panel, what a change is measured against, and the solve that answers it."""

import pytest
from tiny_plans import edited, front_of, tiny

from medwaste.analysis.plan_changes import plan_changes
from medwaste.errors import InputError, NoPlanFoundError
from medwaste.plan.evaluate import evaluate
from medwaste.scenario.build import build_scenario
from medwaste_dashboard.components.maps.differences import altered_places, altered_routes
from medwaste_dashboard.handouts.report import Extras, report_html
from medwaste_dashboard.jobs.context import JobContext
from medwaste_dashboard.jobs.folder import JobFolder
from medwaste_dashboard.jobs.following import Findings, save_repaired
from medwaste_dashboard.jobs.solving import solve_and_save
from medwaste_dashboard.pages.plans import change_card
from medwaste_dashboard.pages.plans.panel import form
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state import baseline
from medwaste_dashboard.state.workspace import Workspace, built
from medwaste_dashboard.state.workspace import front_of as saved_front
from medwaste_dashboard.store import Store


def typed(table, row, column, text):
    (field,) = form.fields(tiny(), table, row, [column])
    return build_scenario(form.edited(tiny(), {field: text}))


@pytest.mark.parametrize(
    ("text", "kg"),
    [("250", 250), ("250,5", 250.5), ("-25%", 300), ("−25 %", 300), ("+10%", 440), ("50%", 200)]
    + [("+233.33%", 1333.3)]
    + [(text, float("inf")) for text in ("", "Unlimited")],
)
def test_a_field_takes_an_amount_a_change_or_a_share(text, kg):
    assert typed("facilities", "H", "storage_kg", text).facilities["H"].storage_kg == kg


@pytest.mark.parametrize(
    ("table", "row", "column", "text", "cause"),
    [
        ("facilities", "H", "storage_kg", "-5", "Storage: .*0 or more"),
        ("facilities", "H", "storage_kg", "1,250", "Storage: .*1250"),
        ("facilities", "H", "storage_kg", "%", "Storage: .*not a number"),
        ("facilities", "H", "storage_kg", "-120%", "Storage: .*-100"),
        ("facilities", "H", "max_visits", "-10%", "Most visits: it is unlimited now"),
        ("facilities", "H", "closes", "teatime", "Closes: .*not a time"),
        ("vehicles", "van", "capacity_kg", "", "Capacity: it needs a value"),
    ],
)
def test_a_field_at_fault_is_named(table, row, column, text, cause):
    with pytest.raises(InputError, match=cause):
        typed(table, row, column, text)


def test_the_margin_is_a_percentage_and_untouched_fields_change_nothing():
    margin, others = form.setting(tiny(), "margin_percent"), form.fields(tiny(), "centers", "I", ["status"])
    untouched = {field: field.text for field in (margin, *others)}
    assert form.edited(tiny(), untouched) is tiny().tables
    assert build_scenario(form.edited(tiny(), {margin: "15%"})).settings.margin_percent == 15


def workspace(key, picked=1):
    store = Store()
    saved, run = store.scenario(key), store.runs(key)[0]
    return Workspace(saved, *built(saved.snapshot), run, saved_front(run.id), picked)


def edit(key, scenario, picked=1):
    baseline.mark(workspace(key, picked))
    Store().save_tables(key, scenario.tables, "An edit", revision=Store().scenario(key).revision)


def saved_tiny():
    key = Store().add_scenario("Tiny", tiny().tables)
    return key, Store().add_run(key, front_of(tiny()))


def test_the_baseline_holds_through_further_edits_until_the_change_is_kept_or_undone():
    (key, first), store = saved_tiny(), Store()
    assert baseline.of(workspace(key)) is None
    for storage in (401, 402):
        changed = edited("facilities", "H", storage_kg=storage)
        edit(key, changed, picked=2)
        store.add_run(key, front_of(changed))
        assert (baseline.of(workspace(key)).run.id, baseline.of(workspace(key)).number) == (first, 2)
    baseline.clear(key)
    assert baseline.of(workspace(key)) is None

    second = store.runs(key)[0].id
    edit(key, tiny())
    assert baseline.of(workspace(key)).run.id == second
    store.undo(store.scenario(key))
    assert baseline.of(workspace(key)) is None


def solved(key, start, scenario, folder):
    options = {"iterations": 2000, "workers": 1}
    arguments = {"scenario_id": key, "scenario": scenario, "name": "Search", "options": options}
    job = JobContext(JobFolder(folder))
    return Store().run(solve_and_save(job, start_run_id=start, baseline_run_id=start, **arguments))


def test_a_solve_after_an_edit_first_offers_the_repaired_plan(tmp_path):
    (key, first), closed = saved_tiny(), edited("centers", "I", status="closed")
    edit(key, closed, picked=2)
    JobFolder(tmp_path).write("title", "Solving")
    run = solved(key, first, closed, tmp_path)
    repair, before = JobFolder(tmp_path).read("preview"), front_of(tiny())[1]
    assert evaluate(closed, repair.priced.plan) == repair.priced and repair.priced.feasible
    assert repair.sentence == Findings.of(run).edit != ""
    assert Findings.of(run).at_equal_risk == "No plan was found that is as safe as before."

    save_repaired(run, saved_front(run.id), repair.priced)
    kept = Store().runs(key)[0]
    assert saved_front(kept.id)[kept.picked - 1].plan == repair.priced.plan

    changes = plan_changes(tiny(), before, closed, repair.priced)
    marks = {each["changed"]: each["shape"] for each in altered_places(tiny(), closed, changes).features}
    assert marks["I"] == "pin" and {marks[center] for center in changes.opens} == {"ring"}
    lines = altered_routes(tiny(), before.plan, closed, repair.priced.plan, lambda route: True).features
    gone = [each["points"][-1] for each in lines if each["style"] == "dotted"]
    assert gone == [tiny().centers["I"].position] * len(before.plan.routes)


def test_a_solve_that_a_later_edit_has_replaced_saves_nothing(tmp_path):
    (key, first), roomier = saved_tiny(), edited("facilities", "H", storage_kg=401)
    with pytest.raises(NoPlanFoundError):
        solved(key, first, roomier, tmp_path)  # a folder that is left, with no title
    assert [run.id for run in Store().runs(key)] == [first]


def test_the_report_states_a_change_until_it_is_kept():
    def report():
        now = workspace(key)
        return report_html(now.front, 1, Extras(what_if=change_card.for_report(now, View(key, now.front, 1))))

    (key, _), changed = saved_tiny(), edited("facilities", "H", storage_kg=401)
    edit(key, changed)
    assert "follows a what-if" not in report(), "the plans on show are still those from before"
    Store().add_run(key, front_of(changed))
    section = report().partition("follows a what-if")[2].partition("</section>")[0]
    assert all(part in section for part in ("400", "401", "Cost a year", "→", "Plan 1 before"))
    baseline.clear(key)
    assert "follows a what-if" not in report()
