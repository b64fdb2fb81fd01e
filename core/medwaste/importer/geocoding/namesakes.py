"""Which of the towns of one name a row means: by its country and region, and by where the others lie."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from medwaste.importer.geocoding.gazetteer import Town, name_key, towns_named
from medwaste.importer.geocoding.locality import Locality
from medwaste.importer.geocoding.regions import US_TERRITORIES, region_codes
from medwaste.network.globe import distance_km, in_space

_SAME_PLACE_KM = 10.0
_NEARBY_KM = 50.0
_ONE_LAND_KM = 500.0
_WELL_KNOWN_PEOPLE = 15_000
_SEAT_PEOPLE, _SEAT_KM = 50_000, 150.0  # a city that gives its name to a province, and how far that reaches
_DOMINANCE = 30  # times the people of any namesake
_ALIAS_DOMINANCE = 5
_ENOUGH_TO_DOUBT = 5  # other towns of a group
_STRAY = 10  # times as far out as most rows of its group
_WHOLE_LIST = ("list", "")
_WIDE = ("list", "country")  # groups whose extent a row or two do not show

Group = tuple[str, str]
"""What rows have in common: a town, a region, a country or the start of a postcode."""


class Doubt(Enum):
    """Why the user is asked about a town that has no rival."""

    APART = "lies far from the rows most like it"
    ABROAD = "lies in another country than the rest"
    NO_COUNTRY = "lies far from the rest, and the country is not known (--country)"
    RENAMED = "is known by another name"
    POSTCODE = "lies far from its postcode"


class Match(NamedTuple):
    """The towns that a row may mean.

    `is_inferred` says that namesakes were ruled out by the rest of the list or by size, and not by the row.
    """

    towns: tuple[Town, ...]
    doubt: Doubt | None = None
    is_inferred: bool = False

    @property
    def town(self) -> Town | None:
        return self.towns[0] if len(self.towns) == 1 and not self.doubt else None


def km_between(first: Town, second: Town) -> float:
    return float(distance_km(np.array([first.lon, first.lat]), np.array([second.lon, second.lat])))


def likely_country(localities: Iterable[Locality]) -> str:
    """The country that most of the towns are evidently in, or nothing.

    Each name has one vote, which its namesakes share by their people.
    """
    votes, found = defaultdict[str, float](float), Counter[str]()
    distinct = {locality._replace(postcode="") for locality in localities}
    for locality in distinct:
        towns = [town for name in locality.names for town in _as_the_row_says(name, locality)]
        towns = [town for town in towns if _is_in_named_region(town, locality)] or towns
        people = sum(town.people + 1 for town in towns)
        for town in towns:
            votes[town.country] += (town.people + 1) / people
        found.update({town.country for town in towns})
    first, second, *_ = [*sorted(votes.values(), reverse=True), 0, 0]
    best = max(votes, key=votes.__getitem__, default="")
    is_clear = first >= 2 * second and 2 * first >= sum(votes.values()) and found[best] >= 2
    return best if is_clear and found[best] >= 0.9 * max(found.values()) else ""


def by_own_cells(locality: Locality, usual_country: str) -> Match:
    """The towns that fit the row's names, region and country. With no country, the list's is preferred."""
    options = {name: _as_the_row_says(name, locality) for name in locality.names}

    def narrow(fits: Callable[[Town], bool]) -> bool:
        fitting = {name: list(filter(fits, towns)) for name, towns in options.items()}
        if has_some := any(fitting.values()):
            options.update(fitting)
        return has_some

    home = locality.country or usual_country
    at_home = bool(home) and narrow(lambda town: town.country == home)
    in_region = narrow(lambda town: _is_in_named_region(town, locality))
    if not (at_home or in_region) and any(home in _codes(region) for region in locality.regions):
        return Match(())
    found = [towns for name, towns in options.items() if towns and name not in locality.regions]
    towns = _most_specific([_without_lesser_aliases(own) for own in found or options.values() if own])
    for region in locality.regions:
        seats = [] if region_codes(region) else [s for s in towns_named(region) if s.people >= _SEAT_PEOPLE]
        near = [t for t in towns if any(_in_one_region(t, s) and km_between(t, s) < _SEAT_KM for s in seats)]
        towns = near or towns
    doubt = None if at_home or in_region else Doubt.ABROAD if home else Doubt.NO_COUNTRY
    if towns and all(_is_renamed(town, locality.names) for town in towns):
        doubt = Doubt.RENAMED
    return Match(_distinct(towns), doubt)


def _is_renamed(town: Town, names: Sequence[str]) -> bool:
    """Whether a small town fits only by an alias that is unlike its name, perhaps an old one."""
    own = name_key(town.name)
    return (town.is_alias and town.people < _WELL_KNOWN_PEOPLE) and not any(
        not key.isascii() or key in own or own in key or SequenceMatcher(None, key, own).ratio() > 0.5
        for key in map(name_key, names)
    )


def _codes(region: str) -> Mapping[str, str]:
    return region_codes(region) | ({"US": region} if region in US_TERRITORIES else {})


def _as_the_row_says(name: str, locality: Locality) -> list[Town]:
    codes = [_codes(region) for region in locality.regions]

    def fits(town: Town) -> bool:
        if locality.country not in ("", town.country):
            return locality.country == "US" and town.country in {*US_TERRITORIES} & {*locality.regions}
        # Of two columns the first decides: a county may bear the name of another state.
        return next((own[town.country] for own in codes if town.country in own), town.region) == town.region

    return list(filter(fits, towns_named(name)))


def _without_lesser_aliases(towns: Sequence[Town]) -> list[Town]:
    """Many an alias is a former name. It counts where no town has that name now, or for a far larger one."""
    main = max((town.people for town in towns if not town.is_alias), default=-1)
    return [town for town in towns if not town.is_alias or town.people > _ALIAS_DOMINANCE * main]


def _is_in_named_region(town: Town, locality: Locality) -> bool:
    return any(
        region_codes(region).get(town.country) == town.region or region == town.country in US_TERRITORIES
        for region in locality.regions
    )


def _in_one_region(first: Town, second: Town) -> bool:
    return (first.country, first.region) == (second.country, second.region)


def _most_specific(options: Sequence[list[Town]]) -> list[Town]:
    """From the towns of each of a row's names: the largest place's, or those of a smaller one beside it."""
    if not options:
        return []
    largest, *others = sorted(options, key=lambda towns: -towns[0].people)
    smaller = [town for towns in others[-1:] for town in towns]
    beside = [town for town in smaller if any(km_between(town, city) < _NEARBY_KM for city in largest)]
    return beside or largest + [town for town in smaller if _in_one_region(town, largest[0])]


def _distinct(towns: Sequence[Town]) -> tuple[Town, ...]:
    """Without those that are the same place as an earlier one. A main name goes before an alias."""
    kept: list[Town] = []
    for town in sorted(towns, key=lambda town: town.is_alias):
        if not any(abs(town.lat - own.lat) < 0.1 and km_between(town, own) < _SAME_PLACE_KM for own in kept):
            kept.append(town)
    return tuple(sorted(kept, key=lambda town: -town.people))


class _Extent(NamedTuple):
    """Where the rows of a group lie. `radius_km` holds nine tenths of them, unless those include strays."""

    tree: KDTree
    middle: NDArray[np.float64]
    radius_km: float

    def km_from_middle(self, town: Town) -> float:
        return float(np.linalg.norm(in_space(np.array([town.lon, town.lat])) - self.middle))

    def km_to(self, town: Town, *, besides_itself: bool = False) -> float:
        km = self.tree.query(in_space(np.array([town.lon, town.lat])), 2)[0]
        return float(km[1] if besides_itself and km[0] < 1e-6 else km[0])


class Context:
    """Where a list's regions and postcodes lie, as its rows with a position or with only one town show."""

    def __init__(
        self, placed: Iterable[tuple[Locality, Sequence[float]]], sure: Mapping[Locality, Town]
    ) -> None:
        self._positions = defaultdict[Group, set[tuple[float, ...]]](set)
        self._regions = defaultdict[str, set[Town]](set)
        self._extents: dict[Group, _Extent] = {}
        for locality, position in placed:
            for group in (("town", str(locality._replace(postcode=""))), *_groups(locality)):
                self._positions[group].add(tuple(position))
        for locality, town in sure.items():
            for group in _groups(locality):
                self._positions[group].add((town.lon, town.lat))
            for region in locality.regions[:1]:
                self._regions[region].add(town)

    def settled(self, locality: Locality, match: Match) -> Match:
        """The match without the towns that lie apart from the rows of the same postcode, region or list."""
        towns, own_town = list(match.towns), ("town", str(locality._replace(postcode="")))
        groups = [group for group in (own_town, *_groups(locality)) if group in self._positions]
        if len(towns) > 1 and (usual := self._usual_region(locality)):
            towns = [town for town in towns if (town.country, town.region) == usual] or towns
        for group in groups:
            if len(towns) > 1 and (group[0] not in _WIDE or len(self._positions[group]) > 2):
                towns = [town for town in towns if self._is_among(town, group)] or towns
        if len(towns) > 1 and towns[0].people >= _DOMINANCE * max(towns[1].people, 500):
            towns = towns[:1]
        is_known = len(towns) == 1 and own_town in groups and self._is_among(towns[0], own_town)
        doubt = self._doubt(locality, towns[0], match.doubt) if len(towns) == 1 and not is_known else None
        return Match(tuple(towns), doubt, len(towns) < len(match.towns))

    def _doubt(self, locality: Locality, town: Town, own: Doubt | None) -> Doubt | None:
        whole = self._extent(_WHOLE_LIST) if _WHOLE_LIST in self._positions else None
        if own is Doubt.ABROAD and whole and whole.km_to(town) < _NEARBY_KM:  # just across a border
            own = None
        if own is Doubt.NO_COUNTRY and (not whole or whole.km_from_middle(town) < _ONE_LAND_KM):
            own = None
        return own or (None if self.plausible(locality, [town]) else Doubt.APART)

    def plausible(self, locality: Locality, towns: Iterable[Town]) -> list[Town]:
        """Those that lie among the rows most like this one, if there are enough such rows to tell."""
        # A list may span countries and states, so the whole of it says little about a row that names its own.
        names_its_own = locality.country or any(map(_codes, locality.regions))
        groups = [group for group in _groups(locality) if group != _WHOLE_LIST or not names_its_own]
        group = next((g for g in groups if len(self._positions.get(g, ())) > _ENOUGH_TO_DOUBT), None)
        return [town for town in towns if not group or self._is_among(town, group, besides_itself=True)]

    def _usual_region(self, locality: Locality) -> tuple[str, str] | None:
        towns = self._regions.get(locality.regions[0], ()) if locality.regions else ()
        counts = Counter((town.country, town.region) for town in towns).most_common(1)
        return counts[0][0] if counts and counts[0][1] >= max(0.8 * len(towns), 2) else None

    def _is_among(self, town: Town, group: Group, *, besides_itself: bool = False) -> bool:
        extent = self._extent(group)
        reach = max(extent.radius_km, _NEARBY_KM) * (2 if besides_itself or group[0] in _WIDE else 1)
        return extent.km_to(town, besides_itself=besides_itself) <= reach

    def _extent(self, group: Group) -> _Extent:
        if group not in self._extents:
            points: NDArray[np.float64] = in_space(np.array(list(self._positions[group])))
            km = np.linalg.norm(points - (middle := np.median(points, axis=0)), axis=1)
            many, most = np.quantile(km, [0.7, 0.9], method="lower").tolist()
            self._extents[group] = _Extent(KDTree(points), middle, min(most, _STRAY * many))
        return self._extents[group]


def _groups(locality: Locality) -> Iterator[Group]:
    """The groups that a row is in, the narrowest first."""
    code = name_key(locality.postcode)
    if code:
        yield from (("postcode", f"{locality.country} {code[:length]}") for length in (None, 3, 2))
    for count in range(len(locality.regions), 0, -1):
        yield "region", name_key(" ".join([locality.country, *locality.regions[:count]]))
    if locality.country and not any(map(_codes, locality.regions)):
        yield "country", locality.country
    yield _WHOLE_LIST
