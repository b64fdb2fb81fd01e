"""What the evaluator, the proofs and the analyses share: stock, dominance and the cache."""

import gc
import subprocess
import sys
import weakref

import pytest

from medwaste import load_sample
from medwaste.plan.cache import scenario_cache
from medwaste.plan.pareto import dominates, nondominated, ties
from medwaste.plan.plan import Plan
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines
from medwaste.plan.stock import days_held, stock_since
from medwaste.scenario.build import build_scenario
from medwaste.scenario.edit import with_settings, with_table


@pytest.mark.parametrize(
    ("cycle", "first_days"), [("empty", [[1], [1, 2]]), ("repeat", [[1, 3, 4], [1, 2, 3, 4]])]
)
def test_a_store_holds_the_days_since_its_last_visit(cycle, first_days):
    tables = with_table(load_sample("tiny").tables, "daily_waste", None)
    scenario = build_scenario(with_settings(tables, days=4, cycle=cycle))
    assert days_held(scenario, (2,)) == [*first_days, [3], [3, 4]]


def test_stock_gathers_into_the_next_cycle():
    assert stock_since((1.0, 2.0, 4.0), 3) == (4.0, 5.0, 7.0)


@pytest.mark.parametrize(("extra", "tied"), [(5e-9, True), (5e-8, False)])
def test_a_front_and_a_comparison_agree_on_what_is_a_tie(extra, tied):
    def point(cost, risk):
        return PricedPlan(Plan((), ()), CostLines(cost, 0, 0, 0, 0), RiskLines(risk, 0))

    assert ties(point(1, 1), point(1 + extra, 1)) == tied
    assert dominates(point(1, 1), point(1 + extra, 1)) != tied
    assert len(nondominated([point(1, 1 + extra), point(1 + extra, 1)])) == (1 if tied else 2)


def test_the_cache_ends_with_its_scenario():
    scenario = build_scenario(load_sample("tiny").tables)
    entry = {"any result"}
    scenario_cache(scenario, "topic")["key"] = entry
    alive = weakref.ref(entry)
    del entry
    assert alive() is not None
    del scenario
    gc.collect()
    assert alive() is None


def test_shipping_residue_needs_no_pyomo():
    script = "import sys, medwaste.plan.residue, medwaste.highs; assert 'pyomo' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
