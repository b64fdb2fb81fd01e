"""Finding the places that a schedule names, by id or by name."""

import re

from medwaste.reading.names import fold, quoted, suggestion
from medwaste.scenario.model import PlaceKind, Scenario

Place = tuple[PlaceKind, str]

_SEPARATORS = (r"->|[>→|;\n]", r"->|[>→|;\n,]", r"\s[-–/]\s", r"[\s,;]+", r"[-–/]")


class PlaceFinder:
    """Finds a place by exact id, then by exact name, then by either whatever its case and accents."""

    def __init__(self, scenario: Scenario) -> None:
        self._ids: dict[str, list[Place]] = {}
        self._names: dict[str, list[Place]] = {}
        self._folded: dict[str, list[Place]] = {}
        groups = (scenario.facilities, scenario.centers, scenario.depots)
        names = [place.name for group in groups for place in group.values()]
        for (kind, key), name in zip(scenario.places, names, strict=True):
            for index, texts in (
                (self._ids, {key, f"{kind}:{key}"}),
                (self._names, {name}),
                (self._folded, {fold(key), fold(name), fold(f"{kind}:{key}")}),
            ):
                for text in texts:
                    index.setdefault(text, []).append((kind, key))

    def one(self, text: str, kind: str = "") -> Place:
        """Raises ValueError with the cause."""
        found = self._matches(text, kind)
        if len(found) == 1:
            return found[0]
        if found:
            options = " or ".join(f"{kind}:{key}" for kind, key in found[:4])
            raise ValueError(f"{quoted(text)} names {len(found)} places; write {options}")
        hint = suggestion(text, [known for known in (*self._ids, *self._names) if self._matches(known, kind)])
        raise ValueError(f"{quoted(text)} is no {kind or 'facility, center or depot'} of this scenario{hint}")

    def split(self, cell: str) -> list[str]:
        """The places in a cell, cut at whichever usual separator leaves most of them known."""
        if self._matches(cell, "", exact=True):
            return [cell]
        cuts = [[part.strip() for part in re.split(at, cell) if part.strip()] for at in _SEPARATORS]
        return max(
            cuts, key=lambda parts: sum(bool(self._matches(p, "")) for p in parts) / max(len(parts), 1)
        )

    def is_facility(self, text: str) -> bool:
        return bool(self._matches(text, "facility"))

    def _matches(self, text: str, kind: str, *, exact: bool = False) -> list[Place]:
        options = [self._ids.get(text, []), self._names.get(text, [])]
        if not exact:
            options.append(self._folded.get(fold(text), []))
        for places in options:
            if found := [place for place in places if kind in ("", place[0])]:
                return found
        return []
