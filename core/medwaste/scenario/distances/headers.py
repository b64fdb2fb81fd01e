"""What the headers and names of distance tables mean: which end, which figure, and in which unit."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from medwaste.reading.names import fold

_Meaning = TypeVar("_Meaning")


class Measure(NamedTuple):
    """What a header measures: a column of `legs`, and the factor to that column's unit.

    `unit` is empty if the header gives none.
    """

    figure: str
    unit: str = ""
    factor: float = 1.0


def _by_word(meanings: dict[_Meaning, str]) -> dict[str, _Meaning]:
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


_ENDS = _by_word({
    "from": "from origin origins orig source src start input von de da desde origen origem origine depart",
    "to": "to destination destinations dest dst target end nach ziel a hasta para destino destinazione "
    "arrivee",
})  # fmt: skip
_FIGURES = _by_word({
    "km": "distance distances dist length mileage entfernung entfernungen distanz distanzen strecke distanza "
    "distanze distancia distancias afstand",
    "minutes": "time times duration durations traveltime traveltimes drivetime dauer zeit zeiten fahrzeit "
    "fahrzeiten tempo tempi tempos durata tiempo tiempos duracion duracao duree temps reistijd",
})  # fmt: skip
_UNITS = _by_word({
    Measure("km", "km"): "km kms kilometre kilometres kilometer kilometers kilometros chilometri",
    Measure("km", "metres", 1e-3): "m metre metres meter meters metri metros",
    Measure("km", "miles", 1.609344): "mi mile miles",
    Measure("km", "feet", 0.0003048): "ft feet",
    Measure("minutes", "minutes"): "min mins minute minutes minuten minuti minutos",
    Measure("minutes", "seconds", 1 / 60): "s sec secs second seconds sekunden secondi secondes segundos",
    Measure("minutes", "hours", 60): "h hr hrs hour hours stunden ore heures horas",
})  # fmt: skip
_END_EXTRAS = {"id", "name", "code", "place", "site", "node", "point", "location", "facility"}
_FIGURE_EXTRAS = {
    *("road", "route", "drive", "driving", "driven", "travel", "trip", "leg", "network", "truck", "car"),
    *("total", "mean", "average", "avg", "estimated", "value", "text", "in", "en", "by", "hh", "mm", "ss"),
}
_TABLE_WORDS = {"legs", "matrix", "matrice", "matriz", "od", "osrm", "roads", "routes", "links", "edges"}
_NEUTRAL_WORDS = _TABLE_WORDS | _FIGURE_EXTRAS | {"sheet", "table", "square", "from", "to", "id", "name"}
_PUT_ASIDE = {"old", "backup", "bak", "copy", "draft", "unused", "previous", "alt"}


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:200])))


def end_of(header: str) -> str | None:
    """`from` or `to`, for a header such as `Origin ID`."""
    words = [word for word in _words(header) if word not in _END_EXTRAS]
    return _ENDS.get(words[0]) if len(words) == 1 else None


def measure_of(header: str) -> Measure | None:
    """The figure and unit that a header names, if any.

    Every word of the header must fit, so that `cost per km` and `departure time` are no figure.
    """
    words = [word for word in _words(header) if word not in _FIGURE_EXTRAS]
    if words == ["people"]:
        return Measure("people", "people")
    if not all(word in _FIGURES or word in _UNITS for word in words):
        return None
    measure = _measure(words)
    return (
        measure if measure and all(_FIGURES.get(w, measure.figure) == measure.figure for w in words) else None
    )


def _measure(words: list[str]) -> Measure | None:
    figures = {_FIGURES[word] for word in words if word in _FIGURES}
    if figures == {"minutes"}:
        words = ["min" if word == "m" else word for word in words]
    units = {
        _UNITS[word]
        for word in words
        # Among other words, a single letter may be anything: the s of "St Mary's".
        if word in _UNITS and (len(word) > 1 or _UNITS[word].figure in figures or len(words) == 1)
    }
    if "h" in words and "km" in words:
        return None
    if units:
        return units.pop() if len(units) == 1 else None
    return Measure(figures.pop()) if len(figures) == 1 else None


def measure_named(captions: Iterable[str]) -> Measure | None:
    """What a square table holds, by its corner, title and name. The first caption that tells decides."""
    found = [measure for caption in captions if (measure := _measure(_words(caption)))]
    alike = [measure for measure in found if measure.figure == found[0].figure]
    return max(alike, key=lambda measure: bool(measure.unit), default=None)


def is_neutral(caption: str) -> bool:
    """Whether a name such as `matrix` leaves open what the table holds, as `toll matrix` does not."""
    return set(_words(caption)) <= _NEUTRAL_WORDS


def suggests_distances(name: str) -> bool:
    """Whether a file or sheet of this name may hold the legs. `distances old` was put aside."""
    words = set(_words(name))
    telling = _TABLE_WORDS | _FIGURES.keys() | {word for word in _UNITS if len(word) > 1}
    return bool(words & telling) and not words & _PUT_ASIDE
