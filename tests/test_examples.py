"""The examples run, and print what they promise."""

import re
import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"
PRINTED = {
    "check_your_own_plan.py": "A daily round costs 72 and breaks 0 rules; the best costs 56",
    "close_a_center.py": r"Without .+, the cheapest plan costs [\d,]+, not [\d,]+",
    "price_of_less_risk.py": r"0% less risk costs 0.0% more.*\n10% less risk costs",
    "what_an_edit_costs.py": r"Plan \d+ .+ Replanning .+\nTo be told of other days:.*\n.+first to overflow",
}


@pytest.mark.parametrize("example", sorted(path.name for path in EXAMPLES.glob("*.py")))
def test_an_example_runs(example, capsys):
    runpy.run_path(str(EXAMPLES / example))
    assert re.match(PRINTED[example], capsys.readouterr().out)
