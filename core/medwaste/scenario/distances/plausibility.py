"""Warnings of given legs that cannot be right, judged against the straight line between their ends."""

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import Problem
from medwaste.scenario.model import Scenario
from medwaste.scenario.straight_line import distance_km
from medwaste.scenario.wording import amount, counted, listed, place_names

_Numbers = NDArray[np.float64]
_Rows = NDArray[np.bool_]

_NO_ROAD_MARKS = [
    *(10.0**digits - less for digits in range(3, 16) for less in (0, 0.01, 0.1, 1)),
    *(2.0**bits - 1 for bits in (15, 16, 31, 32)),
]
_METRES_PER_STRAIGHT_KM = (700, 5_000)
_USUAL_DETOURS = (0.9, 3)
_SHORTEST_SHARE, _ROUNDING_KM = 0.95, 0.5
_LONGEST_DETOUR, _LONG_WAY_ROUND_KM = 5, 100
_SLOWEST_KMH, _FASTEST_KMH = 4, 200
_LONG_WAIT_MIN, _ROUNDING_MIN = 120, 1
_LEAST_TELLING_KM = 0.3  # nearer places say little, since positions are rough
_LEGS_NAMED = 3

_LEAD = "In legs, "
_IF_UNKNOWN = "Leave a cell empty if its figure is unknown."
_NO_ROAD = 'If that stands for "no road", it is still driven and paid for: give the real figure.'


def leg_warnings(scenario: Scenario) -> list[str]:
    """Warn of km and minutes that the user gave and that cannot be right.

    At most one sentence for each kind of fault. Rows that a router wrote are not judged.
    """
    legs = _OwnLegs(scenario)
    rated = (legs.straight > _LEAST_TELLING_KM) & (legs.km > 0) & ~np.isin(legs.km, _NO_ROAD_MARKS)
    ratio = _median(legs.km, legs.straight, rated)
    times = f"km is about {_roughly(ratio)} times the straight distance"
    warnings, scale, is_rescaled = [], 1.0, False
    if _METRES_PER_STRAIGHT_KM[0] <= ratio <= _METRES_PER_STRAIGHT_KM[1]:
        scale = 1000
        warnings.append(
            f"{times}, so it is probably in metres: {legs.examples(rated, 'km')}. "
            "If so, write metres in its header."
        )
    elif scenario.planar and not _USUAL_DETOURS[0] <= ratio <= _USUAL_DETOURS[1]:
        # A plane may be drawn to any scale. Then only zeros and placeholder values can be seen to be wrong.
        scale, is_rescaled = ratio, True
        warnings.append(
            f"{times} between x and y: {legs.examples(rated, 'km')}. Legs that it does not give are "
            "estimated without that factor."
        )

    km = legs.km / scale
    short = km < _SHORTEST_SHARE * legs.straight - _ROUNDING_KM
    long = np.isin(legs.km, _NO_ROAD_MARKS) & (km > 2 * legs.straight + _LONG_WAY_ROUND_KM / scale)
    warnings += legs.fault(
        short & (km == 0),
        "km",
        "0 km, shorter than the straight line",
        f"Trucks drive there for free. {_IF_UNKNOWN}",
    )
    if not is_rescaled:
        long |= (km > _LONGEST_DETOUR * legs.straight + _LONG_WAY_ROUND_KM) & (legs.straight > 0)
        advice = "Check the positions; if these are miles, write miles in the header."
        warnings += legs.fault(short & (km > 0), "km", "shorter than the straight line", advice)
    warnings += legs.fault(long, "km", "far longer than the straight line", f"{_NO_ROAD} Or is it in metres?")
    if not is_rescaled:
        driven = np.where(np.isnan(km) | short | long, legs.straight * scenario.settings.detour_factor, km)
        warnings += _time_warnings(legs, driven, named=short | long)
    return [_LEAD + warning for warning in warnings]


def is_leg_warning(problem: Problem) -> bool:
    return problem.table is None and problem.cause.startswith(_LEAD)


def _time_warnings(legs: "_OwnLegs", driven_km: _Numbers, named: _Rows) -> list[str]:
    """Warn of implausible minutes.

    Legs that are `named` for their km are not named again.
    """
    warnings, minutes, marked = [], legs.minutes, np.isin(legs.minutes, _NO_ROAD_MARKS)
    timed = (driven_km > _LEAST_TELLING_KM) & (minutes > 0) & ~marked
    kmh = _median(driven_km * 60, minutes, timed, otherwise=_SLOWEST_KMH)
    for unit, factor in (("seconds", 1 / 60), ("hours", 60)):
        if not _is_a_speed(kmh) and _is_a_speed(kmh / factor):
            minutes = minutes * factor
            warnings.append(
                f"minutes gives a speed of about {_roughly(kmh)} km/h, so it is probably in {unit}: "
                f"{legs.examples(timed, 'minutes')}. If so, write {unit} in its header."
            )
    quick = minutes < legs.straight / _FASTEST_KMH * 60 - _ROUNDING_MIN
    quick |= (minutes == 0) & (driven_km > 1)
    crawl = driven_km / _SLOWEST_KMH * 60
    slow = ((minutes > crawl + _LONG_WAIT_MIN) & (driven_km > 0)) | (marked & (minutes > crawl / 4))
    warnings += legs.fault(quick & ~named, "minutes", "quicker than any truck", _IF_UNKNOWN)
    advice = f"{_NO_ROAD} Or is it in seconds?"
    return warnings + legs.fault(slow & ~named, "minutes", "far slower than any truck", advice)


def _is_a_speed(kmh: float) -> bool:
    return _SLOWEST_KMH <= kmh <= _FASTEST_KMH


def _roughly(value: float) -> str:
    return amount(float(f"{value:.2g}"))


def _median(above: _Numbers, below: _Numbers, rows: _Rows, otherwise: float = 1.0) -> float:
    """The lower median of the ratios, so that one wild figure of two does not set the scale."""
    if not rows.any():
        return otherwise
    with np.errstate(over="ignore"):
        return float(np.quantile(above[rows] / below[rows], 0.5, method="lower").clip(1e-9, 1e30))


class _OwnLegs:
    """The rows of `legs` in which the user gave km or minutes; each array is (rows,)."""

    def __init__(self, scenario: Scenario) -> None:
        given, table = scenario.given_legs, scenario.tables.get("legs")
        own = (given.start != given.end) & ~(np.isnan(given.km) & np.isnan(given.minutes))
        if table is not None and "routed_for" in table:
            own &= table["routed_for"].eq("").to_numpy()
        self._scenario, self._start, self._end = scenario, given.start[own], given.end[own]
        self.km, self.minutes = given.km[own], given.minutes[own]
        positions = scenario.positions
        self.straight = distance_km(positions[self._start], positions[self._end], scenario.planar)

    def fault(self, rows: _Rows, figure: str, fault: str, advice: str) -> list[str]:
        """A warning that names these rows, if there are any."""
        if not (count := int(rows.sum())):
            return []
        subject = f"{counted(count, 'leg')} at {self._places_behind(rows)} {'is' if count == 1 else 'are'}"
        return [f"{subject} {fault}: {self.examples(rows, figure)}. {advice}"]

    def examples(self, rows: _Rows, figure: str) -> str:
        names, values = place_names(self._scenario), self.km if figure == "km" else self.minutes
        first = [
            f"{names[self._start[row]]} to {names[self._end[row]]} has {amount(values[row])} {figure} for "
            f"{amount(self.straight[row])} km straight"
            for row in np.flatnonzero(rows)[:_LEGS_NAMED]
        ]
        return "; ".join(first) + ("; and so on" if rows.sum() > _LEGS_NAMED else "")

    def _places_behind(self, rows: _Rows) -> str:
        """The few places that account for these legs, those with the most first."""
        names, keys = place_names(self._scenario), list(self._scenario.places)
        ends, found = np.stack([self._start[rows], self._end[rows]]), list[str]()
        while ends.size and len(found) < _LEGS_NAMED:
            place = int(np.bincount(ends.ravel()).argmax())
            found.append(f"{keys[place][0]} {names[place]}")
            ends = ends[:, (ends != place).all(axis=0)]
        return listed(found + ["others"] * bool(ends.size))
