"""The columns that stand beside cost and risk wherever a command lists plans."""

from collections.abc import Sequence

from medwaste.analysis.choose import co2_tonnes_per_year
from medwaste.analysis.summary import trucks_with_fixed_bases
from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount


def co2_and_trucks(plans: Sequence[tuple[Scenario, PricedPlan]]) -> tuple[list[str], list[list[str]]]:
    """Headings, and the cells of each plan. CO2 and fixed bases are left out where they would say nothing."""
    co2 = [co2_tonnes_per_year(*each) for each in plans]
    trucks = [priced.trucks for _, priced in plans]
    based = [trucks_with_fixed_bases(*each) for each in plans]
    columns = {}
    if any(tonnes is not None for tonnes in co2):
        columns["t CO2 a year"] = [amount(tonnes or 0) for tonnes in co2]
    columns["trucks"] = list(map(str, trucks))
    if based != trucks:
        columns["with fixed bases"] = list(map(str, based))
    return list(columns), [list(cells) for cells in zip(*columns.values(), strict=True)]
