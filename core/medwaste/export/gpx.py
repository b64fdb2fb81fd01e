"""A truck's day as GPX 1.1, for a driver's navigation device."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from medwaste.errors import InputError
from medwaste.export.roads_taken import detours_among, follows_roads, trip_path, via_point
from medwaste.export.trucks import ScheduledTrip, addresses, numbered_steps, shifts_in_order
from medwaste.network.roads.stored import stored_roads
from medwaste.plan.front import Front
from medwaste.reading.names import fold, quoted
from medwaste.scenario.files import zip_bytes
from medwaste.scenario.model import Position, Scenario
from medwaste.scenario.parsing.times import clock
from medwaste.scenario.wording import amount, listed, spoken, weekdays_named

Shift = Sequence[ScheduledTrip]

NEEDS_DEGREES = "GPX needs lat and lon, and this scenario is planar (x and y)."

_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_LONGEST_STEM = 60


def truck_gpx(front: Front, plan: int, day: int | None = None, truck: str | None = None) -> bytes:
    """One truck's day as GPX 1.1: a waypoint for each stop and detour, and a track along the roads taken.

    `plan` is a plan's number and `day` a day of the cycle, both from 1. `truck` is named as in the schedule,
    such as `van 2`. Either may be left out where only one truck's day fits. Raises `InputError` if none or
    several do, or if the scenario is planar.
    """
    shifts = _shifts(front, plan, day, truck)
    if len(shifts) > 1:
        raise InputError(f"Name a day and a truck, since several fit. {_on_duty(shifts)}")
    return _document(front, plan, shifts[0])


def gpx_zip(front: Front, plan: int, day: int | None = None, truck: str | None = None) -> bytes:
    """A zip with a GPX file for each truck's day that fits."""
    files: dict[str, bytes] = {}
    for shift in _shifts(front, plan, day, truck):
        stem = file_stem(shift)
        while f"{stem}.gpx" in files:
            stem += "_"
        files[f"{stem}.gpx"] = _document(front, plan, shift)
    return zip_bytes(files.items())


def file_stem(shift: Shift) -> str:
    """Such as `day-2-van-1`, in letters that any file system takes."""
    truck = re.sub(r"[\W_]+", "-", shift[0].truck.lower()).strip("-")
    return f"day-{shift[0].route.day}-{truck[-_LONGEST_STEM:]}"


def shift_name(scenario: Scenario, shift: Shift) -> str:
    """Such as `Tuesday: van 1`, as its route sheet is headed."""
    weekday = weekdays_named([shift[0].route.day], len(scenario.days)).removeprefix("on ")
    return f"{weekday}: {spoken(shift[0].truck)}"


def _shifts(front: Front, plan: int, day: int | None, truck: str | None) -> list[list[ScheduledTrip]]:
    if front.scenario.planar:
        raise InputError(NEEDS_DEGREES)
    if plan not in range(1, len(front) + 1):
        raise InputError(f"There is no plan {plan}: the plans are numbered from 1 to {len(front)}.")
    shifts = shifts_in_order(front.scenario, front[plan - 1].plan.routes)
    found = [shift for shift in shifts if day in (None, shift[0].route.day)]
    if truck is not None:
        exact = [shift for shift in found if shift[0].truck == truck]
        found = exact or [shift for shift in found if fold(shift[0].truck) == fold(truck)]
    if not found:
        who, when = "No truck" + ("" if truck is None else f" {quoted(truck)}"), f" on day {day}"
        raise InputError(f"{who} drives{when * (day is not None)} in plan {plan}. {_on_duty(shifts)}".strip())
    return found


def _on_duty(shifts: Sequence[Shift]) -> str:
    days = groupby(shifts, key=lambda shift: shift[0].route.day)
    return " ".join(f"Day {day}: {listed([shift[0].truck for shift in own])}." for day, own in days)


def _document(front: Front, plan: int, shift: Shift) -> bytes:
    scenario, name = front.scenario, shift_name(front.scenario, shift)
    root = Element("gpx", version="1.1", creator="medwaste", xmlns=_NAMESPACE)
    about = f"{scenario.settings.name or 'Scenario'}, plan {plan}."
    metadata = _add(root, "metadata", name=name, desc=about)
    if stored_roads(scenario).fresh.any():
        credit = SubElement(metadata, "copyright", author="OpenStreetMap contributors")
        SubElement(credit, "license").text = "https://opendatacommons.org/licenses/odbl/"
    for position, kind, label, words in _waypoints(scenario, shift):
        _add(root, "wpt", position, name=label, desc=words, type=kind)
    track = _add(root, "trk", name=name, desc=_track_words(scenario, shift))
    for trip in shift:
        segment = SubElement(track, "trkseg")
        for position, _ in groupby(trip_path(scenario, trip.driven.stops)):
            _add(segment, "trkpt", position)
    indent(root, " ")
    document: bytes = tostring(root, "utf-8", xml_declaration=True)
    return document


def _waypoints(scenario: Scenario, shift: Shift) -> Iterator[tuple[Position, str, str, str]]:
    """The position, type, name and description of each, in driving order. Devices list them by name."""
    address, day = addresses(scenario), list(numbered_steps(shift))
    digits = len(str(day[-1].number))
    for number, doing, stop, trip, position in day:
        if stop.safe and (via := via_point(scenario, detours_among(scenario, trip.driven.stops)[position])):
            words = f"Pass here on the safer road to {stop.name}, although another is faster."
            yield via, "Detour", f"{number - 1:0{digits}}b Detour", words
        kg = {"Collect": stop.kg, "Unload": trip.driven.kg}.get(doing)
        words = f"{clock(stop.begins)} {doing}{'' if kg is None else f' {amount(kg)} kg'}."
        place = Position(*scenario.positions[stop.place].tolist())
        yield place, doing, f"{number:0{digits}} {stop.name}", f"{words} {address[stop.place]}".strip()


def _track_words(scenario: Scenario, shift: Shift) -> str:
    words = f"{amount(sum(trip.driven.km for trip in shift))} km, {clock(shift[0].starts)} to "
    words += f"{clock(shift[-1].ends)}."
    if not all(follows_roads(scenario, trip.driven.stops) for trip in shift):
        words += " Where no road is known, the track is a straight line that cannot be followed."
    return words


def _add(parent: Element, tag: str, position: Position | None = None, **children: str) -> Element:
    """Add an element whose `children` hold text. They must be given in the schema's order."""
    element = SubElement(parent, tag)
    if position is not None:
        longitude = (round(position.x, 6) + 180) % 360 - 180  # the schema allows -180, but not 180
        element.attrib = {"lat": f"{position.y:.6f}", "lon": f"{longitude:.6f}"}
    for child, text in children.items():
        SubElement(element, child).text = _NOT_IN_XML.sub(" ", text)
    return element
