from dataclasses import replace

import pytest
from dashboard_driver import case_front

from medwaste.plan.route_costs import evaluate_routes
from medwaste.plan.stock import plan_stock
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_cells
from medwaste_dashboard import labels
from medwaste_dashboard.handouts.sheets import route_sheets_html


@pytest.mark.parametrize(("cells", "ending"), [({}, ["Unload", "Return"]), ({"depot": None}, ["Unload"])])
def test_a_truck_unloads_once_and_returns_only_to_a_depot(cells, ending):
    front = case_front("paper")
    front = replace(
        front, scenario=build_scenario(with_cells(front.scenario.tables, "vehicles", None, **cells))
    )
    routes = front[0].plan.routes
    stops = evaluate_routes(front.scenario, routes, plan_stock(front.scenario, routes))[0].stops
    assert [doing for doing, _ in labels.steps(stops)] == [
        "Start",
        *["Collect"] * len(routes[0].stops),
        *ending,
    ]
    assert route_sheets_html(front, 1).count("<td>Unload<br>") == len(routes)


def test_columns_go_by_their_headings_and_other_words_stay():
    sentence = "St_Mary is above its hazardous_storage_kg and its max_shift_min."
    plain = labels.plain(sentence, case_front("fleet").scenario.tables)
    assert plain == "St_Mary is above its hazardous storage and its longest shift."
    plain = labels.plain("its max_trips is 2; lower margin_percent", case_front("fleet").scenario.tables)
    assert plain == "its daily limit of trips is 2; lower safety margin"
