"""Which place a label in a distance table stands for."""

import re
from collections import Counter, defaultdict

import pandas as pd

from medwaste.reading.names import fold
from medwaste.scenario.model import Tables
from medwaste.scenario.places import PLACE_TABLES, place_indices, place_keys


class PlaceLabels:
    """Finds a place by its id, else by its name, in any case. A label that fits two places fits none."""

    def __init__(self, tables: Tables) -> None:
        self._keys = place_keys(tables)
        uses = Counter(key for _, key in self._keys)
        self._ids = [key if uses[key] == 1 else f"{kind}:{key}" for kind, key in self._keys]
        names = {
            (kind, key): name
            for kind, table in PLACE_TABLES.items()
            if {"id", "name"} <= set(tables.get(table, ()))
            for key, name in zip(tables[table]["id"].tolist(), tables[table]["name"].tolist(), strict=True)
        }
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        for (kind, key), own in zip(self._keys, self._ids, strict=True):
            name = names.get((kind, key))
            for label in (key, name, f"{name} ({key})", f"{key} {name}") if name else (key,):
                self._exact[label].add(own)
                self._loose[_loosely(label)].add(own)

    def ids(self, labels: "pd.Series[str]") -> "pd.Series[str]":
        """Each label as `legs` names its place, or empty."""
        distinct = pd.Series(labels.unique(), dtype="str")
        found = {
            label: self._ids[index] if index >= 0 else self._by_name(label)
            for label, index in zip(distinct.tolist(), place_indices(distinct, self._keys), strict=True)
        }
        return labels.map(found).astype("str")

    def _by_name(self, label: str) -> str:
        fitting = self._exact.get(label) or self._loose.get(_loosely(label), set())
        return next(iter(fitting)) if len(fitting) == 1 else ""


def _loosely(label: str) -> str:
    """A label in a form that survives being saved as a number.

    A spreadsheet turns the id 007 into 7, and a data frame into 7.0.
    """
    number = re.fullmatch(r"(\d+)(?:\.0)?", label)
    return number[1].lstrip("0") or "0" if number else fold(label)
