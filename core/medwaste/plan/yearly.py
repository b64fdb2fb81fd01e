"""From figures per cycle to figures per year."""

from medwaste.plan.priced import PricedPlan
from medwaste.scenario.model import Scenario

_DAYS_PER_YEAR = 365
_WORKING_WEEKS = (5, 6)


def period_days(scenario: Scenario) -> int:
    """After how many days a plan repeats. Five or six days are a working week; other cycles have no break."""
    days = scenario.settings.days
    return 7 if days in _WORKING_WEEKS else days


def cycles_per_year(scenario: Scenario) -> float:
    """How many cycles a year has."""
    return _DAYS_PER_YEAR / period_days(scenario)


def co2_tonnes_per_year(scenario: Scenario, priced: PricedPlan) -> float | None:
    """What a plan emits in a year, or None if the scenario gives no CO2 figures."""
    given = any(row.co2_kg_per_km for row in scenario.vehicles.values()) or any(
        center.co2_kg_per_kg for center in scenario.centers.values()
    )
    return priced.co2_kg / 1000 * cycles_per_year(scenario) if given else None
