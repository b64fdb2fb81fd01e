import zipfile

import pytest
from tiny_plans import awkward, front_of, tiny

from medwaste.cli import main
from medwaste.export.result import read_front, write_front

QUICK = ["--iterations", "2000", "--workers", "1"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command beside the folder `result`, which holds the two tiny plans."""
    monkeypatch.chdir(tmp_path)
    write_front(front_of(tiny()), "result")

    def command(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status, capsys.readouterr().err
        return "".join(capsys.readouterr())

    return command


def test_choose(run):
    cheap, safe = front_of(tiny())
    assert "Open in every plan: Landfill." in (overview := run("choose", "result"))
    assert "Option B, plan 2." in overview and "it adds Moor incinerator" in overview
    assert run("choose", "result", "--budget", safe.cost - 1, "--number") == "1\n"
    assert run("choose", "result", "--risk-cap", cheap.risk - 1).startswith("Plan 2:")
    assert "No plan is within" in run(
        "choose", "result", "--budget", cheap.cost, "--risk-cap", safe.risk, status=1
    )


def test_compare_two_plans(run):
    assert "It opens Moor incinerator" in run("compare", "result")
    assert "There is no plan 3" in run("compare", "result", "--plans", 1, 3, status=2)


def test_what_if_writes_a_result_that_compare_explains(run):
    told = run("what-if", "result", "--close", "S", "--set", "vehicles.count@van=1", "--out", "other", *QUICK)
    assert "status from candidate to closed for Town sterilizer" in told and "dearer" in told
    assert all("S" not in priced.plan.open_centers for priced in read_front("other"))
    assert "trucks from 2 to 1 for van" in run("compare", "result", "other")
    assert "No effect" in run("compare", "other", "other")


def test_what_if_repairs_one_plan(run):
    told = run("what-if", "result", "--set", "facilities.storage_kg@C=20", "--repair", 2, "--out", "repaired")
    assert "Its repair changes the pickup days of 1 facility; alters 1 route." in told
    (repaired,) = read_front("repaired")
    assert repaired.plan.open_centers == ("I", "X")
    assert "The repaired plan: opens 2 centers" in run("choose", "repaired")
    assert "still keeps" in run("what-if", "result", "--set", "storage=200%", "--repair", 1, "--out", "same")
    assert read_front("same")[0].plan == read_front("result")[0].plan
    assert "No plan exists" in run("what-if", "result", "--set", "storage=50%", "--repair", 1, status=1)
    assert "There is no plan 3" in run("what-if", "result", "--close", "S", "--repair", 3, status=2)
    assert "neither" in run("what-if", "result", "--close", "S", "--repair", 1, "--plan", 1, status=2)


def test_a_gain_of_the_search_is_kept_for_the_original_and_nothing_of_it_is_lost(run, tmp_path):
    def files():
        return {path.name: path.read_bytes() for path in (tmp_path / "result").glob("*.*")}

    stored, change = files(), ("what-if", "result", "--set", "storage=200%", *QUICK)
    told = run(*change, "--out", "roomy")
    assert "That gain is the search's, not the edit's." in told and files() == stored
    assert told.startswith(run("compare", "result", "roomy"))
    improved = read_front("roomy/improved_original.zip")
    assert improved.scenario.fingerprint == tiny().fingerprint and len(improved) > 2

    assert "before_update_1.zip" in run(*change, "--update-original")
    assert [priced.plan.routes for priced in read_front("result")] == [each.plan.routes for each in improved]
    with zipfile.ZipFile("result/before_update_1.zip") as backup:
        assert {name: backup.read(name) for name in backup.namelist()} == stored
    assert len(read_front("result/before_update_1.zip")) == 2
    run("what-if", "result", "--close", "S", "--repair", 1, "--out", "roomy")
    assert not (tmp_path / "roomy" / "improved_original.zip").exists()


def test_what_if_with_a_margin_kept_centers_or_no_plan(run):
    run("what-if", "result", "--margin", 30, "--out", "guarded", *QUICK)
    assert "Plans that pass" in run("check", "result", "guarded")
    run("what-if", "guarded", "--set", "vehicles.cost_per_km=110%", "--out", "again", *QUICK)
    assert read_front("again").scenario.settings.margin_percent == 30
    run("what-if", "result", "--keep-centers", "safest", "--out", "kept", *QUICK)
    assert {priced.plan.open_centers for priced in read_front("kept")} == {("I", "X")}
    assert "Laboratory" in run("what-if", "result", "--set", "storage=50%", *QUICK, status=1)
    run("what-if", "result", status=2)
    assert "both open and closed" in run("what-if", "result", "--open", "S", "--close", "S", status=2)
    assert "did you mean 'S'" in run("what-if", "result", "--open", "s", status=2)
    assert "another folder" in run("what-if", "result", "--close", "S", "--out", "result", status=2)


@pytest.mark.parametrize("arguments", [["plan.csv"], ["plan.csv", "--as", "csv-semicolon"], ["plan.xlsx"]])
def test_an_exported_plan_is_priced_the_same(run, arguments):
    write_front(front_of(awkward()), "result")
    run("export", "result", *arguments, "--plan", "safest")
    assert "It has the cost and risk of plan 2." in run("price", "result", arguments[0])


def test_price_names_broken_rules(run, tmp_path):
    (tmp_path / "today.csv").write_text("day,vehicle,stops\n2,van,C H L I\n2,truck,H I")
    assert "It breaks rule 5" in run("price", "result", "today.csv", status=1)


def test_no_output_replaces_the_result_and_export_needs_a_form(run):
    for name in ("schedule.csv", "run.json", "solved_scenario.zip"):
        assert "another file" in run("export", "result", f"result/{name}", "--as", "csv", status=2)
    assert "another file" in run(
        "sweep", "result", "waste", "1%", "2%", "--out", "result/front.csv", status=2
    )
    assert "--as" in run("export", "result", "plan.pdf", status=2)


def test_export_writes_the_report(run, tmp_path):
    run("export", "result", "report.html", "--plan", 2)
    assert "Waste can grow by 25%" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_stress(run):
    told = run("stress", "result", "--plan", 2, "--surge", 30, "--outages", *QUICK)
    for part in (
        "Waste can grow by 25%",
        "simulated cycles",
        "30% more waste. New routes cope",
        "Without Landfill",
    ):
        assert part in told


def test_a_sweep_repeats_with_iterations(run, tmp_path):
    for name in ("one.csv", "two.csv"):
        told = run("sweep", "result", "vehicles.count", 0, 1, 2, "--row", "van", "--out", name, *QUICK)
    assert "No plan exists at 0." in told
    assert (tmp_path / "one.csv").read_text() == (tmp_path / "two.csv").read_text()
