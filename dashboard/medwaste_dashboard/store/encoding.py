"""Tables and fronts as JSON, and JSON as the bytes that are stored."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd

from medwaste.export.run_record import run_from_record, run_record
from medwaste.plan.front import Front
from medwaste.plan.plan import Plan, Route, Shipment
from medwaste.plan.priced import CostLines, PricedPlan, RiskLines
from medwaste.scenario.model import Scenario
from medwaste_dashboard.store.database import DamagedStoreError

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
            "routes": [(route.day, route.vehicle, route.stops, route.center) for route in priced.plan.routes],
            "shipments": [(each.day, each.source, each.target, each.kg) for each in priced.plan.shipments],
            "cost": priced.cost_lines,
            "risk": priced.risk_lines,
        }
        for priced in front
    ]
    return _json({"plans": plans, "run": run_record(front.run)})


def front_from_json(text: bytes, scenario: Scenario) -> Front:
    with _as_damage():
        record = json.loads(text)
        return Front(scenario, tuple(map(_priced, record["plans"])), run_from_record(record["run"]))


def _priced(record: dict[str, Any]) -> PricedPlan:
    plan = Plan(
        tuple(record["open"]),
        tuple(Route(day, vehicle, tuple(stops), center) for day, vehicle, stops, center in record["routes"]),
        tuple(Shipment(*shipment) for shipment in record["shipments"]),
    )
    return PricedPlan(plan, CostLines(*record["cost"]), RiskLines(*record["risk"]))


def _json(record: object) -> bytes:
    return json.dumps(record, separators=(",", ":"), default=lambda number: number.item()).encode()


@contextmanager
def _as_damage() -> Iterator[None]:
    try:
        yield
    except (zlib.error, ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        raise DamagedStoreError(error) from error
