from dataclasses import replace

import pandas as pd
import pytest
from tiny_plans import ROUTES, TOWN_ROUTES, edited, front_of, priced, tiny

from medwaste.analysis.compare import compare_plans
from medwaste.analysis.what_if.changes import force_center, keep_centers, scale_storage, scale_waste
from medwaste.analysis.what_if.edits import edits_between, undo_edit
from medwaste.analysis.what_if.effect import effect_of
from medwaste.analysis.what_if.plan_transfer import carry_over, transfer_plans
from medwaste.plan.front import Front
from medwaste.plan.run import Budget, Run
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells, with_settings, with_table, without_orphans


def points(front):
    return [(plan.cost, plan.risk) for plan in front]


def town(scenario):
    return priced(scenario, TOWN_ROUTES, "SRX")


def test_two_plans_side_by_side():
    comparison = compare_plans(tiny(), town(tiny()), priced(tiny()))
    assert comparison.opens == {"I": "Moor incinerator"}
    assert list(comparison.closes) == ["S", "R"]
    assert [change[2:] for change in comparison.pickups] == [
        ("hazardous", (2,), (1, 2)),
        ("non_hazardous", (2,), (1, 2)),
    ]
    figures = comparison.figures.set_index("figure")
    assert figures.loc["Cost: keeping centers open"].tolist() == [160, 220, 60]
    assert figures.loc["Trucks: van"].tolist() == [2, 1, -1]
    assert comparison.sentence().endswith(
        "It opens Moor incinerator; does without Town sterilizer and Recycling yard; needs 1 truck fewer; "
        "changes the pickup days of 1 facility."
    )


def test_an_identical_scenario_shows_no_saving_however_lucky_its_search():
    twin = build_scenario(with_settings(tiny().tables, name="A copy"))
    unlucky, lucky = front_of(tiny(), priced(tiny())), front_of(twin, town(twin))
    assert lucky[0].cost < unlucky[0].cost
    effect = effect_of(unlucky, lucky)
    assert len(effect.before) == 2 and points(effect.before) == points(effect.after)
    assert effect.sentence(unlucky[0].risk).startswith("No effect")


def test_a_loosened_limit_never_looks_worse_however_unlucky_its_search():
    loose = build_scenario(scale_storage(tiny(), 2))
    poor = priced(loose, ROUTES, "IXR")
    effect = effect_of(front_of(tiny()), front_of(loose, poor))
    for cost, risk in points(effect.before):
        assert any(other <= cost and safer <= risk for other, safer in points(effect.after))


def test_a_plan_that_breaks_the_tighter_limit_stays_out_of_it():
    tight = edited("vehicles", "van", count=1)
    effect = effect_of(front_of(tiny()), front_of(tight))
    assert (len(effect.before), len(effect.after)) == (2, 1)
    dearer = priced(tiny()).cost - town(tiny()).cost
    assert f"dearer ({dearer * 365 / 2:,.0f} a year), and the safest has the same risk" in effect.sentence()
    assert effect.sentence(priced(tiny()).risk).endswith("Staying as safe as the picked plan costs the same.")


def test_a_loss_after_a_shorter_search_is_flagged():
    def searched(scenario, seconds):
        return Front(scenario, front_of(scenario).plans, Run(budget=Budget(seconds)))

    tight = edited("vehicles", "van", count=1)
    assert "may be overstated" in effect_of(searched(tiny(), 60), searched(tight, 3)).caveat()
    assert not effect_of(searched(tiny(), 60), searched(tight, 60)).caveat()
    assert not effect_of(searched(tight, 60), searched(tiny(), 3)).caveat()


def test_cycles_of_different_lengths_are_compared_over_the_same_time():
    longer = build_scenario(with_settings(tiny().tables, days=4))
    twice = priced(longer, [*ROUTES, *(replace(route, day=route.day + 2) for route in ROUTES)])
    assert twice.cost == pytest.approx(2 * priced(tiny()).cost)
    assert effect_of(front_of(tiny(), priced(tiny())), front_of(longer, twice)).changes_nothing


def test_forcing_an_idle_center_open_costs_just_its_fixed_cost():
    forced = build_scenario(force_center(tiny(), "R", "open"))
    effect = effect_of(front_of(tiny(), town(tiny())), front_of(forced, priced(forced, ROUTES, "IXR")))
    old, new = effect.costs_at(priced(tiny()).risk)
    assert new - old == pytest.approx(2 * 20)


def test_a_scenario_whose_search_found_nothing_gains_the_others_plans():
    _, gained = transfer_plans([front_of(tiny()), Front(edited("vehicles", "van", count=3), ())])
    assert points(gained) == points(front_of(tiny()))


def test_a_plan_is_carried_past_a_facility_that_has_no_waste_there():
    carried = carry_over(edited("facilities", "C", hazardous_kg_day=0), priced(tiny()).plan)
    assert carried.feasible and carried.plan.routes[2] == replace(ROUTES[2], stops=("H", "L"))


def test_forcing_a_center_open_releases_its_rival_at_the_site():
    rivals = edited("centers", "S", edited("centers", ["S", "I"], site="one"), status="open")
    forced = build_scenario(force_center(rivals, "I", "open"))
    assert [forced.centers[key].status for key in "SI"] == ["candidate", "open"]


def test_keeping_a_plans_centers_closes_the_rest():
    kept = build_scenario(keep_centers(tiny(), priced(tiny()).plan))
    assert [center.status for center in kept.centers.values()] == ["closed", "open", "closed", "open"]
    (edit,) = edits_between(tiny().tables, kept.tables)
    assert edit.sentence.startswith("Set status to closed (2) or open (2) for Town sterilizer")


def test_scaling_waste_scales_its_exceptional_days_too():
    daily = pd.DataFrame([{"facility": "C", "waste_type": "hazardous", "day": 2, "kg": 5}])
    scenario = build_scenario(with_table(tiny().tables, "daily_waste", daily))
    scaled = build_scenario(scale_waste(scenario, 1.1, ["C"]))
    assert [scaled.facilities[key].waste["hazardous"] for key in "CL"] == [(22, 5.5), (10, 10)]


def test_an_edit_reads_with_grouped_digits_and_a_trucks_name_in_words():
    def with_truck(kg):
        trucks = tiny().tables["vehicles"][:1].assign(id="non_hazardous_van", capacity_kg=kg)
        return with_table(tiny().tables, "vehicles", trucks)

    (edit,) = edits_between(with_truck("1850"), with_truck("1239.5"))
    assert edit.sentence == "Changed capacity from 1,850 to 1,239.5 kg for non-hazardous van."


def much_edited():
    tables = scale_storage(tiny(), 0.5)
    tables = with_cells(tables, "centers", "S", status="closed")
    tables = with_cells(tables, "vehicles", "van", count=None)
    tables = with_settings(tables, name="Another name", speed_kmh=30, cycle="repeat")
    depots = pd.DataFrame([{"id": "D", "name": "Depot", "x": 0, "y": 0}, {"id": "E", "x": 1, "y": 1}])
    tables = with_table(tables, "depots", depots)
    return without_orphans(with_table(tables, "centers", tables["centers"].query("id != 'R'")))


def test_edits_are_told_in_the_planners_words():
    assert [edit.sentence for edit in edits_between(tiny().tables, much_edited())] == [
        "Lowered storage by 50% for Hospital, Clinic and Laboratory.",
        "Removed Recycling yard from the centers table.",
        "Changed status from candidate to closed for Town sterilizer.",
        "Changed trucks from 2 to unlimited for van.",
        "Added E to the depots table.",
        "Changed speed from 60 to 30 km/h.",
        "Changed cycle from empty to repeat.",
        "Changed the legs table, from 28 to 21 rows.",
    ]


def test_order_spelling_and_written_out_defaults_are_no_edits():
    tables = with_cells(tiny().tables, "centers", None, status="Candidate")
    tables = with_cells(tables, "facilities", "H", storage_kg="400.0")
    tables = with_cells(tables, "waste_types", None)
    assert edits_between(tiny().tables, with_table(tables, "facilities", tables["facilities"][::-1])) == ()


def test_each_edit_can_be_undone_alone():
    before, after = tiny().tables, much_edited()
    edits = edits_between(before, after)
    for edit in edits:
        assert edits_between(before, undo_edit(before, after, edit)) == tuple(e for e in edits if e != edit)
