"""What a scenario's figures rest on, as sentences. They follow its tables, not the import that began them."""

from collections import Counter
from collections.abc import Iterator

import pandas as pd

from medwaste.checklist import findings
from medwaste.checklist.positions import SKIPPED_ROWS, odd_places
from medwaste.importer.assumed import own_assumptions
from medwaste.importer.tables.facilities import KG_PER_BED_DAY, KG_PER_BED_SOURCE
from medwaste.importer.tables.residue import residue_shares
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario import usual_figures as usual
from medwaste.scenario.invented import MARK, invented_figures
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.canonical import filled_cells
from medwaste.scenario.wording import amount, counted, figure, listed, named, spoken

_MOST_PRICED = 12  # a longer list of centers is no sentence
_CYCLES = {
    "empty": "Stores start and end the cycle empty.",
    "repeat": "The last night's stock opens the next cycle.",
}


def assumptions_of(scenario: Scenario) -> list[str]:
    """The cycle, the waste, the subjects of the checklist, exposure and CO2; then the planner's own notes."""
    settings = scenario.settings
    lines = [
        f"A cycle has {counted(settings.days, 'day')}, and a year {amount(cycles_per_year(scenario))} "
        f"cycles. {_CYCLES[settings.cycle]} {findings.working_days(scenario)}",
        " ".join(_waste(scenario)),
        " ".join([findings.storage(scenario), *_visits(scenario)]),
        findings.plants(scenario),
        _center_prices(scenario),
        " ".join(_residue(scenario)),
        findings.fleet(scenario),
        _truck_prices(scenario),
        " ".join(_margin(scenario)),
        findings.positions(scenario) if odd_places(scenario) else "",
        *_left_out(scenario),
        " ".join(_distances(scenario)),
        f"People within {amount(settings.exposure_radius_km)} km of a road or a center count as exposed. "
        + findings.population(scenario),
        findings.currency(scenario),
        *_co2(scenario),
        *own_assumptions(scenario.tables),
    ]
    return list(filter(None, lines))


def _waste(scenario: Scenario) -> Iterator[str]:
    facilities = scenario.facilities.values()
    totals = {key: sum(sum(facility.waste[key]) for facility in facilities) for key in scenario.waste_types}
    weights = {key: amount(waste_type.risk_weight) for key, waste_type in scenario.waste_types.items()}
    wastes = [
        f"{amount(kg)} kg of {spoken(key)} waste (risk weight {weights[key]})"
        for key, kg in totals.items()
        if kg
    ]
    sources = counted(len(facilities), "facility", "facilities")
    yield f"Waste per cycle, from {sources}: {listed(wastes) or 'none'}."
    yield from (
        f"There is no {spoken(key)} waste to collect." for key, kg in totals.items() if wastes and not kg
    )
    table, invented = scenario.tables["facilities"], invented_figures(scenario.tables, "facilities")
    if not {"waste_from", "hazardous_kg_day"} <= set(table):
        return
    figures = table.reindex(columns=["hazardous_kg_day", "beds"]).apply(pd.to_numeric, errors="coerce")
    per_bed = (figures["hazardous_kg_day"] / figures["beds"]).round(4)
    if MARK in table:
        estimated = table["id"].map(lambda key: "hazardous_kg_day" in invented.get(key, ()))
    else:  # an earlier import, which recorded no values
        estimated = per_bed == KG_PER_BED_DAY
    for rate, count in Counter(per_bed[estimated & (table["waste_from"] == "beds")].dropna()).most_common(1):
        yield f"At {count:,} of them hazardous waste is estimated as {rate:g} kg per bed and day."
        yield KG_PER_BED_SOURCE
    if count := int((estimated & (table["waste_from"] == "assumed")).sum()):
        yield f"At {count:,} it is a flat figure, for want of waste or beds in the list."
    if count := sum("non_hazardous_kg_day" in columns for columns in invented.values()):
        yield f"At {count:,} non-hazardous waste is estimated too."


def _visits(scenario: Scenario) -> Iterator[str]:
    invented = invented_figures(scenario.tables, "facilities")
    if ids := [key for key, columns in invented.items() if "service_min" in columns]:
        where = f" at {len(ids):,} of the facilities" * (len(ids) < len(scenario.facilities))
        yield f"A visit takes {figure(scenario.facilities[ids[0]].service_min)} minutes{where} (invented)."


def _center_prices(scenario: Scenario) -> str:
    usable = [center for center in scenario.centers.values() if center.status != "closed"]
    if len(usable) > _MOST_PRICED:
        return ""
    days = scenario.settings.days * cycles_per_year(scenario)
    prices = [
        (named(each), {"a year": days * each.fixed_cost_day, "a tonne": 1000 * each.cost_per_kg})
        for each in usable
    ]
    return _prices(scenario, "centers", prices)


def _truck_prices(scenario: Scenario) -> str:
    prices = [
        (
            spoken(each.id),
            {
                "a day": each.fixed_cost_day,
                "an hour": each.cost_per_hour,
                "a trip": each.cost_per_trip,
                "a km": each.cost_per_km,
                "a tonne and km": 1000 * each.cost_per_kg_km,
            },
        )
        for each in scenario.vehicles.values()
        if each.count
    ]
    return _prices(scenario, "trucks", prices)


def _prices(scenario: Scenario, what: str, rows: list[tuple[str, dict[str, float]]]) -> str:
    """One sentence, from each row's name and its prices by unit."""
    parts = [
        f"{name}, {listed([f'{_price(price)} {unit}' for unit, price in own.items() if price]) or 'nothing'}"
        for name, own in rows
    ]
    currency = f", in {scenario.settings.currency}" * bool(scenario.settings.currency)
    return f"What the {what} cost{currency}: {'; '.join(parts)}." * bool(parts)


def _price(value: float) -> str:
    return amount(value) if value >= 1000 else figure(value)


def _residue(scenario: Scenario) -> Iterator[str]:
    if shares := residue_shares(scenario):
        yield shares
        if cost := scenario.settings.residue_cost_per_kg_km:
            basis = _basis(scenario, "residue_cost_per_kg_km")
            paid = f"{amount(1000 * cost)} {scenario.settings.currency}".strip()
            yield f"Taking it there costs {paid} for a tonne and km{basis}."


def _margin(scenario: Scenario) -> Iterator[str]:
    if margin := scenario.settings.margin_percent:
        basis = _basis(scenario, "margin_percent")
        yield f"Stores, trucks and centers keep room for {amount(margin)}% more waste{basis}."


def _basis(scenario: Scenario, setting: str) -> str:
    return " (invented)" * (setting in invented_figures(scenario.tables, "settings"))


def _left_out(scenario: Scenario) -> Iterator[str]:
    if reasons := filled_cells(scenario.tables, SKIPPED_ROWS, "reason"):
        lead = counted(len(scenario.tables[SKIPPED_ROWS]), "row of the lists was", "rows of the lists were")
        yield f"{lead} set aside: {'; '.join(reasons[:3])}{'; and so on' * (len(reasons) > 3)}."


def _distances(scenario: Scenario) -> Iterator[str]:
    settings = scenario.settings
    if not scenario.planar:
        yield findings.roads(scenario)
    if scenario.planar:
        factor = amount(settings.detour_factor)
        yield f"Where the scenario gives no distance, it is {factor} times the straight line."
    yield f"Where the scenario gives no time, trucks drive at {amount(settings.speed_kmh)} km/h."


def _co2(scenario: Scenario) -> Iterator[str]:
    """The sources of the usual factors, while some truck or center has one."""
    of_trucks = {size.co2_kg_per_km for size in usual.TRUCK_SIZES}
    if any(vehicle.co2_kg_per_km in of_trucks for vehicle in scenario.vehicles.values()):
        yield usual.TRUCK_CO2_SOURCE
    if any(
        usual.CO2_KG_PER_KG.get(each.technology) == each.co2_kg_per_kg for each in scenario.centers.values()
    ):
        yield usual.CENTER_CO2_SOURCE
    if price := scenario.settings.carbon_price:
        paid = f"{amount(price)} {scenario.settings.currency}".strip()
        yield f"Costs include {paid} for each tonne of CO2 from trucks and centers."
