"""What a report's figures rest on: assumptions and sources, as sentences."""

from collections.abc import Iterator

from medwaste.analysis.choose import cycles_per_year
from medwaste.network.legs import legs_of
from medwaste.network.roads.routing import CREDIT as ROADS_CREDIT
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario
from medwaste.scenario.wording import amount, counted, listed, spoken, weekdays_named

_CYCLES = {
    "empty": "Stores start and end the cycle empty.",
    "repeat": "The last night's stock opens the next cycle.",
}


def assumptions(front: Front) -> list[str]:
    """What was assumed about the cycle, the waste, exposure and distances, and how plans were found."""
    scenario, settings = front.scenario, front.scenario.settings
    wastes = [
        f"{amount(sum(sum(facility.waste[key]) for facility in scenario.facilities.values()))} kg of "
        f"{spoken(key)} waste (risk weight {amount(waste_type.risk_weight)})"
        for key, waste_type in scenario.waste_types.items()
    ]
    yearly = amount(cycles_per_year(scenario))
    facilities = counted(len(scenario.facilities), "facility", "facilities")
    lines = [
        f"A cycle has {counted(settings.days, 'day')}, and a year {yearly} cycles. "
        f"{_CYCLES[settings.cycle]} Unless a facility has its own days, trucks may call "
        f"{weekdays_named(settings.pickup_days, settings.days)}.",
        f"Waste per cycle, from {facilities}: {listed(wastes)}.",
        f"People within {amount(settings.exposure_radius_km)} km of a road or a center count as exposed.",
        f"Where the scenario gives no distance, it is {amount(settings.detour_factor)} times the straight "
        f"line; where it gives no time, trucks drive at {amount(settings.speed_kmh)} km/h.",
        *_margin_and_co2(scenario),
        *legs_of(scenario).notes,
        *_cells(scenario, "assumptions", "assumption"),
        *front.run.notes,
        _method(front),
    ]
    return list(dict.fromkeys(lines))


def sources(scenario: Scenario) -> list[str]:
    """Where the data and the model come from."""
    name = f" “{scenario.settings.name}”" if scenario.settings.name else ""
    lines = [
        f"Facilities, centers, vehicles and costs: the tables of the scenario{name}, whose hash begins "
        f"{scenario.fingerprint[:12]}."
    ]
    if places := len(scenario.population.people):
        people = amount(scenario.population.people.sum())
        lines.append(f"Population: {people} people in {counted(places, 'area')}.")
        lines += _cells(scenario, "population", "source")
    if legs := len(scenario.given_legs.start):
        lines.append(f"Distances, times or people are given for {counted(legs, 'leg')}.")
    if _cells(scenario, "legs", "routed_for"):
        lines.append(ROADS_CREDIT)
    if not scenario.planar:
        lines.append("Coasts and borders: Natural Earth.")
    return [
        *lines,
        "The model follows Aydemir-Karadag (2022), with the changes that medwaste's manual lists.",
    ]


def _margin_and_co2(scenario: Scenario) -> Iterator[str]:
    settings = scenario.settings
    if settings.margin_percent:
        yield f"Stores, trucks and centers keep room for {amount(settings.margin_percent)}% more waste."
    if settings.carbon_price:
        price = f"{amount(settings.carbon_price)} {settings.currency}".strip()
        yield f"Costs include {price} for each tonne of CO2 from trucks and centers."


def _method(front: Front) -> str:
    run = front.run
    if run.proofs:
        proven = sum(proof.proven for proof in run.proofs)
        return f"The exact method proved {proven} of the {len(front)} plans the cheapest at their risk."
    stopped = ", stopped early" if run.interrupted else ""
    return (
        f"The plans come from a search ({run.method}, seed {run.seed}{stopped}). Each was checked against "
        "every rule, but better ones may exist."
    )


def _cells(scenario: Scenario, table: str, column: str) -> list[str]:
    frame = scenario.tables.get(table)
    return [] if frame is None or column not in frame else [cell for cell in frame[column].unique() if cell]
