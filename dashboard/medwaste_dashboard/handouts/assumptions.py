"""What a report's figures rest on: assumptions and sources, as sentences."""

from medwaste.analysis.assumptions import assumptions_of
from medwaste.checklist.findings import has_coarse_population
from medwaste.checklist.positions import doubtful_places
from medwaste.network.legs import legs_of
from medwaste.network.roads.routing import CREDIT as ROADS_CREDIT
from medwaste.network.roads.stored import stored_roads
from medwaste.network.settlements import CREDIT as PEOPLE_CREDIT
from medwaste.network.straight_legs import straight_legs
from medwaste.plan.front import Front
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.canonical import filled_cells
from medwaste.scenario.validation.warnings import placeholder_warning
from medwaste.scenario.wording import amount, counted, listed


def assumptions(front: Front) -> list[str]:
    """What the scenario assumes, and how plans were found."""
    lines = [
        *assumptions_of(front.scenario),
        *legs_of(front.scenario).notes,
        *front.run.notes,
        _method(front),
    ]
    return list(dict.fromkeys(lines))


def caveats(scenario: Scenario) -> list[str]:
    """What a reader must know before trusting the figures, each with the step that mends it."""
    told = [placeholder_warning(scenario)]
    if doubtful := doubtful_places(scenario):
        names = listed([place.name for place in doubtful], most=4)
        told.append(f"{counted(len(doubtful), 'position is', 'positions are')} doubtful: {names}.")
    if any(told):
        told.append("Settle this under Your data → Checklist.")
    lines = [" ".join(filter(None, told))]
    if straight := straight_legs(scenario).summary:
        lines.append(f"{straight} Add roads under Your data → Roads and population, or with medwaste roads.")
    return list(filter(None, lines))


def sources(scenario: Scenario) -> list[str]:
    """Where the data and the model come from."""
    name = f" “{scenario.settings.name}”" if scenario.settings.name else ""
    lines = [f"Facilities, centers, vehicles and costs: the tables of the scenario{name}."]
    if places := len(scenario.population.people):
        people = amount(scenario.population.people.sum())
        lines.append(f"Population: {people} people in {counted(places, 'area')}.")
        lines += filled_cells(scenario.tables, "population", "source") or [
            PEOPLE_CREDIT
        ] * has_coarse_population(scenario)
    if legs := len(scenario.given_legs.start):
        lines.append(f"Distances, times or people are given for {counted(legs, 'leg')}.")
    if stored_roads(scenario).fresh.any():
        lines.append(ROADS_CREDIT)
    if not scenario.planar:
        lines.append("Coasts and borders: Natural Earth.")
    return [
        *lines,
        "The model follows Aydemir-Karadag (2022), with the changes that medwaste's manual lists.",
    ]


def _method(front: Front) -> str:
    run = front.run
    if run.proofs:
        proven = sum(proof.proven for proof in run.proofs)
        return f"The exact method proved {proven} of the {len(front)} plans the cheapest at their risk."
    stopped = " that was stopped early" if run.interrupted else ""
    return (
        f"The plans come from a search{stopped}. Each was checked against "
        "every rule, but better ones may exist."
    )
