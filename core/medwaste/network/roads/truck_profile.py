"""What OpenStreetMap's tags mean for a truck with dangerous goods: where it may drive, and how fast."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

Tags = Mapping[str, str]

NOT_MODELLED = (
    "turn bans, limits that hold only at certain times, width, length and axle load, tunnel categories, "
    "tolls, traffic, and ferries' timetables and queues"
)


class RoadClass(NamedTuple):
    """`kmh` holds where no limit is mapped. In choosing a road, a minute on it counts `reluctance` times."""

    kmh: float
    reluctance: float
    is_main: bool


ROAD_CLASSES = {
    "motorway": RoadClass(80, 1.0, True),
    "motorway_link": RoadClass(45, 1.0, True),
    "trunk": RoadClass(70, 1.0, True),
    "trunk_link": RoadClass(40, 1.0, True),
    "primary": RoadClass(55, 1.0, True),
    "primary_link": RoadClass(30, 1.0, True),
    "secondary": RoadClass(48, 1.0, True),
    "secondary_link": RoadClass(25, 1.0, True),
    "tertiary": RoadClass(38, 1.0, True),
    "tertiary_link": RoadClass(20, 1.0, True),
    "unclassified": RoadClass(28, 1.1, False),
    "road": RoadClass(20, 1.2, False),
    "residential": RoadClass(24, 1.2, False),
    "living_street": RoadClass(10, 1.5, False),
    "service": RoadClass(14, 2.0, False),
}
FERRY_ROUTES = ("ferry", "shuttle_train")

_FERRY = RoadClass(10, 1.0, True)
_TOP_KMH = 80.0
_SHARE_OF_LIMIT = 0.8
_LIGHT_TONNES = 3.5  # `hgv` tags are for heavier vehicles
_HEIGHTS = ((_LIGHT_TONNES, 2.6), (12.0, 3.4), (math.inf, 3.9))  # metres, up to each weight
_SURFACE_KMH = {
    **dict.fromkeys(("sett", "cobblestone", "unhewn_cobblestone", "unpaved", "gravel", "pebblestone"), 30.0),
    **dict.fromkeys(("dirt", "earth", "ground", "grass", "sand", "mud"), 15.0),
}
_CLOSED = frozenset(("no", "agricultural", "forestry", "emergency", "military", "psv", "bus", "taxi"))
_FOR_ACCESS = frozenset(("destination", "delivery", "private", "customers", "permit", "residents"))
_GATES = frozenset(("gate", "lift_gate", "swing_gate", "sliding_gate", "toll_booth", "border_control"))
_PASSABLE = _GATES | {"no", "entrance", "cattle_grid", "height_restrictor", "sally_port", "arch", "kerb"}
_GATE_MINUTES, _SIGNAL_MINUTES = 0.5, 0.1

_KMH = {"": 1.0, "km/h": 1.0, "kmh": 1.0, "kph": 1.0, "mph": 1.609344, "knots": 1.852}
_TONNES = {"": 1.0, "t": 1.0, "kg": 0.001, "st": 0.90718, "lt": 1.01605, "lbs": 0.00045359}
_METRES = {"": 1.0, "m": 1.0, "ft": 0.3048, "'": 0.3048}
_QUANTITY = re.compile(r"\s*(\d+(?:[.,]\d+)?)\s*([a-z/']*)\s*(?:(\d+)\")?", re.ASCII)
_CLOCK = re.compile(r"(?:(\d{1,3}):)?(\d{1,4})(?::(\d\d))?", re.ASCII)
_ISO_DURATION = re.compile(r"PT(?:(\d{1,3})H)?(?:(\d{1,4})M)?(?:(\d{1,6})S)?", re.ASCII)


class WayRules(NamedTuple):
    """How a truck may use a way. A direction's speed is 0 if it is closed.

    A way `for_access` is used only to reach a place on it. `crossing_minutes` is a ferry's mapped time, or 0.
    No place has its entrance on a way that is `sealed`: a motorway, a tunnel or a ferry.
    """

    forward_kmh: float
    backward_kmh: float
    reluctance: float
    for_access: bool
    sealed: bool
    is_ferry: bool
    crossing_minutes: float
    is_main: bool


class NodeRules(NamedTuple):
    """What a barrier or a traffic light does to a truck."""

    closed: bool
    for_access: bool
    minutes: float


def way_rules(tags: Tags, tonnes: float) -> WayRules | None:
    """None if the way is no road for a truck of this gross weight."""
    highway, is_ferry = tags.get("highway", ""), tags.get("route") in FERRY_ROUTES
    kind = _FERRY if is_ferry else ROAD_CLASSES.get(highway)
    unusable = tags.get("area") == "yes" or tags.get("smoothness") == "impassable"
    if kind is None or unusable or tags.get("service") == "emergency_access":
        return None
    speeds, for_access = [], False
    for side, is_allowed in zip((":forward", ":backward"), _directions(tags, tonnes), strict=True):
        closed, restricted = _access(tags, tonnes, side)
        speeds.append(_speed(tags, kind, tonnes, side) if is_allowed and not closed else 0.0)
        for_access |= restricted
    if not any(speeds):
        return None
    sealed = is_ferry or highway.startswith("motorway") or tags.get("tunnel") == "yes"
    crossing = _minutes(tags.get("duration", "")) if is_ferry else 0.0
    return WayRules(
        speeds[0], speeds[1], kind.reluctance, for_access, sealed, is_ferry, crossing, kind.is_main
    )


def node_rules(tags: Tags, tonnes: float) -> NodeRules:
    barrier = tags.get("barrier")
    if barrier is None:
        return NodeRules(False, False, _SIGNAL_MINUTES * (tags.get("highway") == "traffic_signals"))
    closed, for_access = _access(tags, tonnes, "")
    # A bollard that sinks, or a chain that is unlocked, is mapped with the vehicles that may pass.
    blocks = barrier not in _PASSABLE and not _first(tags, _vehicle_keys(tonnes), "")
    return NodeRules(closed or blocks, for_access, _GATE_MINUTES * (barrier in _GATES))


def _vehicle_keys(tonnes: float) -> tuple[str, ...]:
    """From the most specific, which overrides the others."""
    return ("hgv" if tonnes > _LIGHT_TONNES else "goods", "motorcar", "motor_vehicle", "vehicle", "access")


def _first(tags: Tags, keys: tuple[str, ...], side: str) -> str:
    return next((value for key in keys if (value := tags.get(key + side) or tags.get(key))), "")


def _access(tags: Tags, tonnes: float, side: str) -> tuple[bool, bool]:
    """Whether the truck is banned, and whether it may enter only to reach a place."""
    said = [
        set(_first(tags, keys, side).replace(" ", "").split(";"))
        for keys in (_vehicle_keys(tonnes), ("hazmat",))
    ]
    closed = any(values <= _CLOSED for values in said)
    for_access = any(values <= _CLOSED | _FOR_ACCESS for values in said)
    heavy = ("maxweight:hgv", "maxweightrating:hgv") if tonnes > _LIGHT_TONNES else ()
    for key in ("maxweight", "maxweightrating", *heavy):
        if _quantity(_first(tags, (key,), side), _TONNES) < tonnes:
            exception = tags.get(f"{key}:conditional", "")
            if exception.startswith("none") and ("destination" in exception or "delivery" in exception):
                for_access = True
            else:
                closed = True
    height = next(metres for most, metres in _HEIGHTS if tonnes <= most)
    closed |= _quantity(tags.get("maxheight", ""), _METRES) < height
    return closed, for_access and not closed


def _directions(tags: Tags, tonnes: float) -> tuple[bool, bool]:
    implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
    keys = (f"oneway:{_vehicle_keys(tonnes)[0]}", "oneway:motor_vehicle", "oneway")
    oneway = _first(tags, keys, "") or ("yes" if implied else "no")
    if oneway == "reversible":  # by the time of day
        return False, False
    return oneway not in ("-1", "reverse"), oneway not in ("yes", "true", "1")


def _speed(tags: Tags, kind: RoadClass, tonnes: float, side: str) -> float:
    limit = _quantity(_first(tags, ("maxspeed",), side), _KMH)
    kmh = kind.kmh if limit == math.inf else _SHARE_OF_LIMIT * limit
    if not kind.is_main:  # a lane in the country may have the limit of a highway
        kmh = min(kmh, 1.5 * kind.kmh)
    if tonnes > _LIGHT_TONNES:
        kmh = min(kmh, _SHARE_OF_LIMIT * _quantity(_first(tags, ("maxspeed:hgv",), side), _KMH))
    return min(kmh, _TOP_KMH, _SURFACE_KMH.get(tags.get("surface", ""), math.inf))


def _quantity(text: str, units: Mapping[str, float]) -> float:
    """A limit such as `7.5`, `30 mph` or `12'6"`. Infinite if there is none, or it cannot be read."""
    found = _QUANTITY.match(text.lower()) if text else None
    if not found or found[2] not in units:
        return math.inf
    return (float(found[1].replace(",", ".")) + float(found[3] or 0) / 12) * units[found[2]] or math.inf


def _minutes(duration: str) -> float:
    """From `mm`, `hh:mm`, `hh:mm:ss` or ISO 8601's `PT1H30M`; 0 if it is none of them."""
    found = _CLOCK.fullmatch(duration.strip()) or _ISO_DURATION.fullmatch(duration.strip())
    hours, minutes, seconds = (int(part or 0) for part in found.groups()) if found else (0, 0, 0)
    return 60 * hours + minutes + seconds / 60
