"""run.json: how a result was found."""

import json
from collections.abc import Mapping
from dataclasses import asdict, fields
from importlib.metadata import version
from types import UnionType
from typing import Any, Literal, cast, get_args, get_origin

from medwaste.errors import InputError
from medwaste.plan.front import Front
from medwaste.plan.run import Budget, HistoryPoint, OperatorUse, PickupSchedule, Proof, Run
from medwaste.reading.names import quoted

FORMAT_VERSION = 1
MODEL_VERSION = 2
"""Which columns of the scenario counted. Release 0.1 did not write it."""

_ROWS = {"history": HistoryPoint, "operators": OperatorUse, "proofs": Proof}
_RECORDS = (Run, Budget, PickupSchedule, *_ROWS.values())
_LARGEST = 1e300


def run_json(front: Front) -> bytes:
    """The content of run.json."""
    record = {
        "format_version": FORMAT_VERSION,
        "version": version("medwaste"),
        "scenario_hash": front.scenario.fingerprint,
        "model_version": MODEL_VERSION,
        "plans": len(front),
        **run_record(front.run),
    }
    return (json.dumps(record, indent=1, ensure_ascii=False, default=_plain) + "\n").encode(errors="replace")


def run_record(run: Run) -> dict[str, Any]:
    """The run as JSON values; `run_from_record` is the inverse."""
    record = {field.name: getattr(run, field.name) for field in fields(run)}
    record["budget"] = asdict(run.budget)
    record["pickup_schedule"] = run.pickup_schedule and dict(vars(run.pickup_schedule))
    record["stage_seconds"] = dict(run.stage_seconds)
    for name in _ROWS:
        record[name] = [row._asdict() for row in record[name]]
    return record


def run_from_record(record: Mapping[str, Any]) -> Run:
    """Unknown keys are passed over, and missing ones take their defaults."""
    return cast(Run, _typed(record, Run, "the run"))


def _typed(value: Any, kind: Any, name: str) -> Any:
    """A JSON value as the type that its field declares. Raises TypeError if it is of another."""
    origin, parts = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return None if value is None else _typed(value, parts[0], name)
    if origin is tuple and isinstance(value, list | tuple):
        return tuple(_typed(item, parts[0], name) for item in value)
    if origin is Mapping and isinstance(value, Mapping):
        return {key: _typed(item, parts[1], name) for key, item in value.items()}
    if kind in _RECORDS and isinstance(value, Mapping):
        known = (key for key in kind.__annotations__ if key in value)
        return kind(**{key: _typed(value[key], kind.__annotations__[key], key) for key in known})
    if kind in (int, float) and type(value) in (int, float) and not abs(value) > _LARGEST:
        return kind(value)
    if type(value) is (str if origin is Literal else kind):  # a later release may have more methods
        return value
    raise TypeError(f"{name} cannot be {quoted(str(value))}")


def read_run_json(data: bytes) -> tuple[Run, str]:
    """The run, and the hash of the scenario that it solved."""
    try:
        record = json.loads(data)
        if record["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"run.json has format_version {record['format_version']}, and this medwaste reads up to "
                f"{FORMAT_VERSION}. Open the result with a newer medwaste."
            )
        return run_from_record(record), str(record.get("scenario_hash", ""))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"run.json is damaged: {cause}") from error


def is_of_first_release(data: bytes) -> bool:
    """Whether release 0.1 wrote this run.json."""
    try:
        return "model_version" not in json.loads(data)
    except (ValueError, TypeError, RecursionError):
        return False


def _plain(value: Any) -> Any:
    """Mappings that are not dicts, and NumPy's scalars."""
    return dict(value) if isinstance(value, Mapping) else value.item()
