"""The parameters of a scenario that can be changed or swept, and its tables at one value of a parameter."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from medwaste.analysis.what_if.changes import scale_cells, scale_storage, scale_waste
from medwaste.analysis.wording import uncapitalised
from medwaste.errors import InputError, Problem
from medwaste.network.legs import legs_of
from medwaste.reading.limits import MAX_NUMBER
from medwaste.reading.names import quoted, suggestion
from medwaste.scenario.column import Kind
from medwaste.scenario.edit import with_cells, with_settings
from medwaste.scenario.model import Center, Facility, Scenario, Tables
from medwaste.scenario.parsing.times import parse_time, time_text
from medwaste.scenario.schema import SETTINGS, STORAGE_DAYS_SUFFIX, TABLES, columns_of, declared
from medwaste.scenario.wording import listed, named, spoken

_TABLES = ("facilities", "centers", "vehicles", "waste_types")
_POSITIONS = ("lat", "lon", "x", "y")
_SETTINGS = (
    "speed_kmh",
    "exposure_radius_km",
    "residue_cost_per_kg_km",
    "pickup_days",
    "truck_bases",
    "margin_percent",
    "carbon_price",
)
_ORDERED_KINDS = ("number", "integer", "time")
_KINDS = (*_ORDERED_KINDS, "days", "choice")
_SET_OTHERWISE = (*_POSITIONS, "status")  # a status has `force_center`, which minds a site's alternatives


class Value(NamedTuple):
    """An amount in the parameter's own unit or, if `relative`, a percentage of the current value.

    A time, a list of days or a choice has its cell as `text`. A time's `number` is in hours after midnight.
    """

    number: float
    relative: bool
    text: str = ""

    def __str__(self) -> str:
        return self.text or f"{self.number:.10g}{'%' if self.relative else ''}"

    @classmethod
    def time(cls, minutes: float) -> "Value":
        return cls(minutes / 60, False, time_text(minutes))

    @classmethod
    def parse(cls, text: str) -> "Value":
        try:
            number = float(text.strip().removesuffix("%"))
        except ValueError:
            number = math.nan
        if not 0 <= number <= MAX_NUMBER:
            raise InputError(
                f"{quoted(text)} is no value: write an amount such as 250, or a share such as 80%."
            )
        return cls(number, text.strip().endswith("%"))


@dataclass(frozen=True)
class Parameter:
    """Something to vary: a column, a setting, or (with no `column`) all `waste` or all `storage`."""

    name: str
    label: str
    table: str
    column: str | None = None
    unit: str = ""
    kind: Kind = "number"
    choices: tuple[str, ...] = ()

    @property
    def whole(self) -> bool:
        return self.kind == "integer"

    @property
    def takes_shares(self) -> bool:
        """Whether `80%` is a share of the current value. For a percentage, it is the new value itself."""
        return self.kind in ("number", "integer") and self.unit != "%"

    @property
    def is_ordered(self) -> bool:
        """Whether its values lie along a line, so that it can be swept."""
        return self.kind in _ORDERED_KINDS

    def row_names(self, scenario: Scenario, rows: Sequence[str]) -> list[str]:
        """What messages call the rows with these ids."""
        places: Mapping[str, Mapping[str, Facility | Center]] = {
            "facilities": scenario.facilities,
            "centers": scenario.centers,
        }
        own = places.get(self.table, {})
        return [named(own[row]) if row in own else spoken(row) for row in rows]

    def read(self, text: str) -> Value:
        """A value as the user wrote it. Days and choices are checked when the scenario is built."""
        if self.kind == "time":
            try:
                return Value.time(parse_time(text))
            except ValueError as error:
                raise InputError(f"{self.label}: {error}.") from None
        if self.is_ordered:
            value = Value.parse(text)
            return value if self.takes_shares else value._replace(relative=False)
        if not text.strip():
            raise InputError(f"{self.label} needs a value.")
        return Value(0, False, text.strip())

    def at(self, scenario: Scenario, value: Value, rows: Sequence[str] = ()) -> Tables:
        """The scenario's tables with this parameter at `value`, in the `rows` with these ids or in all."""
        tables, factor = scenario.tables, value.number / 100
        known = declared(self.table, tables) if self.table != "settings" else ()
        if unknown := [row for row in rows if row not in known]:
            raise InputError(
                Problem(f"no row has the id {quoted(row)}{suggestion(row, known)}", self.table)
                for row in unknown
            )
        if self.column is None:
            if not value.relative:
                raise InputError(
                    f"{self.label} spans several columns: give shares of the current value, such as 80%."
                )
            return (scale_waste if self.name == "waste" else scale_storage)(scenario, factor, rows or None)
        cell = value.text or value.number
        if self.table == "settings":
            today = getattr(scenario.settings, self.column)
            return with_settings(tables, **{self.column: today * factor if value.relative else cell})
        if not value.relative:
            return with_cells(tables, self.table, rows or None, **{self.column: cell})
        written_out = _written_out(scenario, self.table, self.column, rows)
        return scale_cells(written_out, self.table, [self.column], factor, rows or None, whole=self.whole)


def _written_out(scenario: Scenario, table: str, column: str, rows: Sequence[str]) -> Tables:
    """The tables with this column's defaults filled in, so that a percentage changes those rows too."""
    implied: Mapping[str, float] = {}
    if column == "risk_weight":
        implied = {key: waste_type.risk_weight for key, waste_type in scenario.waste_types.items()}
    elif column == "max_trips":
        implied = {key: vehicle.max_trips for key, vehicle in scenario.vehicles.items()}
    elif table == "facilities" and column.endswith(STORAGE_DAYS_SUFFIX):
        kind = column.removesuffix(STORAGE_DAYS_SUFFIX)
        implied = {key: scenario.max_storage_days(each, kind) for key, each in scenario.facilities.items()}
    elif column == "people_exposed":
        implied = legs_of(scenario).people_exposed
    elif column == "residue_share":
        centers = [scenario.centers[key] for key in rows or scenario.centers]
        shares = {each.id: {own.residue_share for own in each.accepts.values()} for each in centers}
        if mixed := [named(scenario.centers[key]) for key, own in shares.items() if len(own) > 1]:
            raise InputError(f"The residue_share of {listed(mixed)} differs by waste type: give an amount.")
        implied = {key: own.pop() for key, own in shares.items() if own}
    tables = with_cells(scenario.tables, table, None)
    for value in set(implied.values()) - {0}:
        keys = [key for key in rows or implied if implied.get(key) == value]
        tables = with_cells(tables, table, keys, **{column: value})
    return tables


def parameters_of(scenario: Scenario) -> dict[str, Parameter]:
    """What can be changed, by name: `waste`, `storage`, `TABLE.COLUMN` and `settings.KEY`."""
    parameters = [
        Parameter("waste", "All waste", "facilities"),
        Parameter("storage", "All storage", "facilities"),
    ]
    columns = [(table, column) for table in _TABLES for column in columns_of(table, scenario.tables)]
    columns += [("settings", SETTINGS[key]) for key in _SETTINGS]
    parameters += [
        Parameter(
            f"{table}.{column.name}",
            f"{TABLES[table].label}: {uncapitalised(column.label)}",
            table,
            column.name,
            column.unit,
            column.kind,
            column.choices,
        )
        for table, column in columns
        if column.kind in _KINDS and column.name not in _SET_OTHERWISE
    ]
    return {parameter.name: parameter for parameter in parameters}


def assigned(scenario: Scenario, assignment: str) -> Tables:
    """The tables after `FIGURE=VALUE`, or `FIGURE@ID=VALUE` for one row."""
    target, equals, text = assignment.rpartition("=")
    if not equals:
        raise InputError(f"{quoted(assignment)} has no value; write FIGURE=VALUE.")
    name, _, row = target.partition("@")
    parameter = parameter_named(scenario, name)
    return parameter.at(scenario, parameter.read(text), [row] if row else ())


def parameter_named(scenario: Scenario, name: str) -> Parameter:
    """The parameter of this name, or an `InputError` that lists the choices."""
    parameters = parameters_of(scenario)
    if name not in parameters:
        hint = suggestion(name, parameters) or "."
        raise InputError(f"{quoted(name)} is no figure to change{hint} Choose from: {', '.join(parameters)}.")
    return parameters[name]
