"""Tables and fronts as JSON, and JSON as the bytes that are stored."""

import json
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd

from medwaste.export.run_record import run_from_record, run_record
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines
from medwaste.plan.truck_days import fleets, truck_days
from medwaste.scenario.model import Scenario
from medwaste_dashboard.store.errors import DamagedStoreError

_MOST_UNPACKED_BYTES = 1 << 30


def packed(text: bytes) -> bytes:
    """Compresses JSON for storing."""
    return zlib.compress(text, 3)


def unpacked(content: bytes) -> bytes:
    """The inverse of `packed`. Raises DamagedStoreError."""
    with _as_damage():
        stream = zlib.decompressobj()
        text = stream.decompress(content, _MOST_UNPACKED_BYTES)
        if not stream.eof:
            raise ValueError("an entry is cut short, or far too large")
        return text


def table_json(table: pd.DataFrame) -> bytes:
    return _json({"rows": table.index.tolist(), "columns": {name: table[name].tolist() for name in table}})


def table_from_json(text: bytes) -> pd.DataFrame:
    with _as_damage():
        record = json.loads(text)
        return pd.DataFrame(record["columns"], index=pd.Index(record["rows"], dtype="int64"), dtype=str)


def front_json(front: Front) -> bytes:
    plans = [
        {
            "open": priced.plan.open_centers,
            "routes": list(map(route_record, priced.plan.routes)),
            "shipments": [(each.day, each.source, each.target, each.kg) for each in priced.plan.shipments],
            "cost": priced.cost_lines,
            "risk": priced.risk_lines,
            "trucks": priced.trucks,
            "co2_kg": priced.co2_kg,
        }
        for priced in front
    ]
    return _json({"plans": plans, "run": run_record(front.run)})


def front_from_json(text: bytes, scenario: Scenario) -> Front:
    with _as_damage():
        record = json.loads(text)
        plans = tuple(_priced(plan, scenario) for plan in record["plans"])
        return Front(scenario, plans, run_from_record(record["run"]))


def route_record(route: Route) -> tuple[object, ...]:
    """A route as JSON values. One that is a truck's whole day has four, as in release 0.1."""
    record = (route.day, route.vehicle, route.stops, route.center)
    if route.safe_legs:
        return (*record, route.truck, route.trip, route.safe_legs)
    return (*record, route.truck, route.trip) if route.truck or route.trip != 1 else record


def route_from_record(record: Sequence[Any]) -> Route:
    day, vehicle, stops, center, *rest = record
    truck, trip = rest[:2] or ("", 1)
    return Route(day, vehicle, tuple(stops), center, truck, trip, tuple(rest[2]) if rest[2:] else ())


def _priced(record: dict[str, Any], scenario: Scenario) -> PricedPlan:
    plan = Plan(
        tuple(record["open"]),
        tuple(map(route_from_record, record["routes"])),
        tuple(Shipment(*shipment) for shipment in record["shipments"]),
    )
    trucks = record.get("trucks")
    if trucks is None:  # release 0.1 did not keep it
        trucks = sum(fleets(scenario, truck_days(scenario, plan.routes)).values())
    lines = CostLines(*record["cost"]), RiskLines(*record["risk"])
    return PricedPlan(plan, *lines, trucks=trucks, co2_kg=record.get("co2_kg", 0.0))


def _json(record: object) -> bytes:
    return json.dumps(record, separators=(",", ":"), default=lambda number: number.item()).encode()


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise DamagedStoreError(error) from error
