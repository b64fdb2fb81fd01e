"""Whether amounts of waste could be a hospital's, and which unit makes them so.

The limits are wide on purpose: they catch a year taken for a day, or tonnes for kg, and no unusual hospital.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError, Problem
from medwaste.importer.columns.amounts import kg_per_day
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import Unit, unit_in
from medwaste.reading.names import quoted
from medwaste.scenario.wording import amount, listed

Floats = NDArray[np.float64]

_USUAL_PERIODS = ("day", "week", "month", "year")


class PlausibleAmounts(NamedTuple):
    """The amounts of one kind of waste that a hospital could produce.

    In kg a day: for each bed and for a facility, as medians of a list; and for any one facility.
    """

    per_bed: tuple[float, float]
    typical: tuple[float, float]
    most: float


HAZARDOUS = PlausibleAmounts(per_bed=(0.05, 10), typical=(0.01, 2_000), most=30_000)
GENERAL = PlausibleAmounts(per_bed=(0.2, 30), typical=(0.05, 10_000), most=150_000)


def oddity(kg_day: Floats, beds: Floats, limits: PlausibleAmounts) -> str:
    """What is implausible about a column as a whole; empty if nothing is."""
    if (with_beds := (kg_day > 0) & (beds > 0)).any():
        values, (low, high), each = kg_day[with_beds] / beds[with_beds], limits.per_bed, "bed"
    else:
        values, (low, high), each = kg_day[kg_day > 0], limits.typical, "facility"
    if not len(values) or low <= (median := float(np.median(values))) <= high:
        return ""
    return f"{amount(median)} kg a day for a typical {each}, where {low:,g} to {high:,g} is plausible"


def plausible_units(
    listing: Listing, headers: list[str], beds: Floats, limits: PlausibleAmounts
) -> tuple[dict[str, Unit], list[str]]:
    """The unit of each column that is added up, and warnings where the list gives only part of one.

    Kg and days are assumed where that is plausible, but an amount in tonnes is seldom a daily one. Otherwise
    the one plausible unit is taken; with none or several, `InputError` asks for it.
    """
    units, warnings = {header: unit_in(header) for header in headers}, []
    for written in dict.fromkeys(unit for unit in units.values() if not all(unit)):
        alike = [header for header in headers if unit_in(header) == written]  # only their sum can be judged
        unit, warning = _completed(listing, alike, written, beds, limits)
        units |= dict.fromkeys(alike, unit)
        warnings += [warning] if warning else []
    return units, warnings


def _completed(
    listing: Listing, headers: list[str], written: Unit, beds: Floats, limits: PlausibleAmounts
) -> tuple[Unit, str]:
    in_cells = {
        unit_in(cell).mass for header in headers for cell in listing.sample(header) if cell[0].isdigit()
    }
    written = written.otherwise(Unit(in_cells.pop(), None)) if len(in_cells) == 1 else written
    units = [
        Unit(mass, period)
        for mass in ([written.mass] if written.mass else ["kg", "t"])
        for period in ([written.period] if written.period else _USUAL_PERIODS)
    ]
    kg = {
        unit: np.nansum([kg_per_day(listing, header, unit)[0] for header in headers], axis=0)
        for unit in units
    }
    usual = units[0]
    if np.array_equal(kg[usual], kg[units[-1]]):  # the cells have units of their own
        return unit_in(headers[0]), ""
    fitting = [
        unit
        for unit in units
        if not oddity(kg[unit], beds, limits) and np.quantile(kg[unit], 0.9) <= limits.most / 3
    ]
    lack = f"the header {quoted(' + '.join(headers))} does not give the whole unit"
    advice = "if that is wrong, give the unit (--waste-unit)"
    if usual in fitting and usual.mass not in ("t", "short_ton"):
        return usual, f"{lack}, and {usual} is assumed; {advice}"
    if len(fitting) == 1:
        return fitting[0], f"{lack}, and only {fitting[0]} is plausible, so that is taken; {advice}"
    outcomes = [f"{amount(kg[unit].sum())} kg a day as {unit}" for unit in fitting or [usual]]
    verdict = "" if fitting else ", which is implausible"
    cause = (
        f"{lack}. In all, it would be {listed(outcomes, last='or')}{verdict}. "
        "Give the unit (--waste-unit, such as t/year or kg/week)"
    )
    raise InputError([Problem(cause, listing.source)])
