"""How each subject of the checklist stands, in sentences that suit the checklist and a report alike."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from medwaste.checklist.positions import doubtful_places, odd_places
from medwaste.network.settlements import CREDIT
from medwaste.network.straight_legs import straight_legs
from medwaste.scenario.invented import POSITION, PRICES, invented_figures
from medwaste.scenario.model import Scenario, Vehicle
from medwaste.scenario.parsing.canonical import filled_cells, setting_cells
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.ticks import unticked
from medwaste.scenario.wording import amount, counted, figure, listed, named, spoken, weekdays_named

_MOST_NAMED = 4
_WORDS = {
    "lat": "position",
    "capacity_kg": "capacity",
    "fixed_cost_day": "fixed cost",
    "cost_per_kg": "processing cost",
    "cost_per_trip": "cost per trip",
    "cost_per_km": "cost per km",
    "cost_per_hour": "cost per hour",
    "max_trips": "trips a day",
    "max_shift_min": "shift",
    "earliest_start": "working hours",
    "latest_end": "working hours",
    "unload_min": "unloading time",
    "residue_share": "residue share",
}


def currency(scenario: Scenario) -> str:
    name = scenario.settings.currency
    return f"Costs are in {name}." if name else "Costs are in no named currency."


def has_default_days(scenario: Scenario) -> bool:
    """Whether some facility may be visited on any day because neither it nor the settings name days."""
    own = scenario.tables["facilities"].get("pickup_days")
    return "pickup_days" not in setting_cells(scenario.tables) and (own is None or bool(own.eq("").any()))


def working_days(scenario: Scenario) -> str:
    settings = scenario.settings
    own = sum(facility.pickup_days != settings.pickup_days for facility in scenario.facilities.values())
    if own == len(scenario.facilities):
        return "Each facility has its own pickup days."
    days = weekdays_named(settings.pickup_days, settings.days)
    if settings.pickup_days == set(range(1, 6)) and settings.days <= 7:
        days = "from Monday to Friday"
    weekends = ", weekends included" * (days == "every day" and settings.days > 5)
    others = f" {counted(own, 'facility has', 'facilities have')} other days." * bool(own)
    return f"Trucks may call {days}{weekends}.{others}"


def plants(scenario: Scenario) -> str:
    usable = {key: center for key, center in scenario.centers.items() if center.status != "closed"}
    if not usable:
        return "No center may be used."
    kinds = Counter(spoken(center.technology) for center in usable.values())
    by_kind = listed([f"{count:,} for {kind}" for kind, count in kinds.items()])
    told = [f"Plans choose from {counted(len(usable), 'center')}: {by_kind}."]
    invented = {
        key: own for key, own in invented_figures(scenario.tables, "centers").items() if key in usable
    }
    sites = {key for key, own in invented.items() if own >= POSITION}
    if sites:
        verb = "is a proposed site, which is" if len(sites) == 1 else "are proposed sites, which are"
        told.append(
            f"{_some(len(sites), len(usable))} {verb} invented{_accepted(scenario, 'plants', sites)}."
        )
    others = {key: own for key, own in invented.items() if key not in sites}
    rows = {word: [key for key, own in others.items() if name in own] for name, word in _WORDS.items()}
    by_rows: dict[tuple[str, ...], list[str]] = {}
    for word, ids in rows.items():
        if ids:
            by_rows.setdefault(tuple(ids), []).append(word)
    if parts := [f"the {listed(words)} at {_centers(scenario, ids)}" for ids, words in by_rows.items()]:
        weighty = [key for key, own in others.items() if own & PRICES]
        told.append(f"Invented{_accepted(scenario, 'plants', weighty or [''])}: {'; '.join(parts)}.")
    unlimited = sum(math.isinf(center.capacity_kg_day) for center in usable.values())
    if unlimited == len(usable) > 1:
        told.append("None has a limit of capacity.")
    elif unlimited:
        told.append(f"Capacity is unlimited at {unlimited:,} of them.")
    return " ".join(told)


def _centers(scenario: Scenario, ids: Collection[str]) -> str:
    return listed([named(scenario.centers[key]) for key in ids]) if len(ids) <= 2 else f"{len(ids):,} centers"


def fleet(scenario: Scenario) -> str:
    trucks = [_truck(vehicle) for vehicle in scenario.vehicles.values() if vehicle.count]
    told = [f"The fleet is {listed(trucks) or 'empty'}."]
    for words, ids in _by_figures(invented_figures(scenario.tables, "vehicles")).items():
        whose = f" for {listed(list(map(spoken, ids)))}" * (len(ids) < len(scenario.vehicles))
        told.append(f"Invented{_accepted(scenario, 'fleet', ids)}{whose}: the {words}.")
    return " ".join([*told, *_blanks(scenario)])


def _blanks(scenario: Scenario) -> Iterator[str]:
    """What one kind of truck lacks and another has. A row that was added by hand often does."""
    given = {
        vehicle.id: {
            "limit to its working day": math.isfinite(min(vehicle.max_shift_min, vehicle.latest_end)),
            "fixed cost": vehicle.fixed_cost_day > 0,
            "cost per km": vehicle.cost_per_km > 0,
            "cost per hour": vehicle.cost_per_hour > 0,
            "CO2 per km": vehicle.co2_kg_per_km > 0,
        }
        for vehicle in scenario.vehicles.values()
        if vehicle.count
    }
    for key, own in given.items():
        if blank := [what for what in own if not own[what] and any(row[what] for row in given.values())]:
            yield f"Unlike other trucks, {spoken(key)} has no {listed(blank, last='or')}, which flatters it."


def _truck(vehicle: Vehicle) -> str:
    figures = ["as many as needed" if math.isinf(vehicle.count) else f"up to {figure(vehicle.count)}"]
    figures.append(f"{figure(vehicle.capacity_kg)} kg")
    if math.isfinite(vehicle.max_shift_min):
        figures.append(f"{amount(vehicle.max_shift_min / 60)} h a day")
    if math.isfinite(vehicle.latest_end):
        figures.append(f"{clock(vehicle.earliest_start or 0)} to {clock(vehicle.latest_end)}")
    return f"{spoken(vehicle.id)} ({', '.join(figures)})"


def unlimited_stores(scenario: Scenario) -> int:
    """How many facilities can keep any amount of waste."""
    return sum(
        math.isinf(min(facility.storage_kg, *facility.type_storage_kg.values()))
        for facility in scenario.facilities.values()
    )


def storage(scenario: Scenario) -> str:
    unlimited, invented = unlimited_stores(scenario), invented_figures(scenario.tables, "waste_types")
    told = ["Every store has a limit."]
    if unlimited == len(scenario.facilities):
        told = ["Stores hold any amount."]
    elif unlimited:
        told = [f"{unlimited:,} of the {len(scenario.facilities):,} stores may hold any amount."]
    for key, waste_type in scenario.waste_types.items():
        if math.isfinite(days := waste_type.max_storage_days):
            basis = f" (invented{_accepted(scenario, 'storage', [''])})" * (key in invented)
            told.append(
                f"{spoken(key).capitalize()} waste is fetched within {counted(int(days), 'day')}{basis}."
            )
    if own := sum(bool(facility.type_storage_days) for facility in scenario.facilities.values()):
        told.append(f"The storage time is another at {counted(own, 'facility', 'facilities')}.")
    return " ".join(told)


def positions(scenario: Scenario) -> str:
    if not (odd := odd_places(scenario)):
        return "No position looks doubtful."
    shown = doubtful_places(scenario) or odd
    far = [f"{place.name} {place.reason}" for place in shown if place.km_away]
    told = [f"{line}." for line in far[: _MOST_NAMED if len(far) <= _MOST_NAMED else _MOST_NAMED - 1]]
    if len(far) > len(told):
        told.append(f"So do {len(far) - len(told):,} more.")
    if near := [place for place in shown if not place.km_away]:
        names = listed([place.name for place in near], most=_MOST_NAMED)
        where = near[0].reason if len(near) == 1 else "stand at the middle of their town or postcode"
        told.append(f"{names} {where}.")
    return " ".join(told + ["That was checked and accepted."] * (shown is odd))


def has_straight_legs(scenario: Scenario) -> bool:
    return straight_legs(scenario).extent != "none"


def roads(scenario: Scenario) -> str:
    if scenario.planar:
        return "The places lie in a plane, which has no roads."
    return straight_legs(scenario).summary or "Every leg has a road or a given distance."


def has_coarse_population(scenario: Scenario) -> bool:
    """Whether its people are GeoNames' settlements. Earlier imports said so only among their assumptions."""
    tables = scenario.tables
    sources = filled_cells(tables, "population", "source") or filled_cells(
        tables, "assumptions", "assumption"
    )
    return bool(len(scenario.population.people)) and any(CREDIT in cell for cell in sources)


def lacks_fine_population(scenario: Scenario) -> bool:
    return has_coarse_population(scenario) or not (len(scenario.population.people) or _gives_people(scenario))


def population(scenario: Scenario) -> str:
    if has_coarse_population(scenario):
        return (
            "The population is coarse: settlements are spread evenly over discs, and people in the "
            "countryside are missing. It tells town from country, not one street from another."
        )
    if len(people := scenario.population.people):
        return f"The population is {amount(people.sum())} people in {counted(len(people), 'area')}."
    if _gives_people(scenario):
        return "The people along the roads are given for each leg."
    return "There is no population table, so risk is only kg times km."


def _gives_people(scenario: Scenario) -> bool:
    return bool((scenario.given_legs.people >= 0).any())


def _by_figures(invented: dict[str, frozenset[str]]) -> dict[str, list[str]]:
    """The ids of rows, by the words for their invented figures."""
    groups: dict[str, list[str]] = {}
    for key, columns in invented.items():
        if words := _figure_words(columns):
            groups.setdefault(listed(words, most=len(words)), []).append(key)
    return groups


def _figure_words(columns: Collection[str]) -> list[str]:
    together = len(PRICES.intersection(columns)) > 2
    words = (
        "prices" if together and name in PRICES else word for name, word in _WORDS.items() if name in columns
    )
    return list(dict.fromkeys(words))


def _accepted(scenario: Scenario, item: str, ids: Iterable[str]) -> str:
    return "" if unticked(scenario.tables, item, ids) else " but accepted"


def _some(part: int, whole: int) -> str:
    return "It" if whole == 1 else "All" if part == whole else f"{part:,} of them"
