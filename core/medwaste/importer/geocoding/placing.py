"""Positions for the rows of a list that have none, and questions about those that stay in doubt."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.errors import InputError
from medwaste.importer.columns.roles import Columns
from medwaste.importer.geocoding.gazetteer import Town, name_key, towns_named
from medwaste.importer.geocoding.locality import Locality, localities, parse_locality
from medwaste.importer.geocoding.namesakes import (
    Context,
    Doubt,
    Match,
    by_own_cells,
    km_between,
    likely_country,
)
from medwaste.importer.geocoding.postcodes import SOURCE, Postcodes
from medwaste.importer.geocoding.questions import Question, question_about
from medwaste.importer.geocoding.regions import country_code, country_name
from medwaste.importer.lists.listing import Listing
from medwaste.importer.positions.coordinates import parse_point
from medwaste.importer.positions.locate import NO_POSITION
from medwaste.reading.names import quoted
from medwaste.scenario.wording import counted, listed

_AGREEING_KM = 40.0
_VILLAGE_PEOPLE = 20_000


@dataclass(frozen=True)
class Geocoding:
    """What the user says about placing rows. `country` is for rows that name none.

    `answers` are by a question's label or by a town's name alone. Each is `LAT,LON` or another town.
    """

    country: str | None = None
    postcodes: Postcodes | None = None
    answers: Mapping[str, str] = field(default_factory=dict)


class Placement(NamedTuple):
    """Where a row stands. `basis` says so in words, for the mark on it."""

    lon: float
    lat: float
    basis: str


@dataclass(frozen=True)
class Geocoded:
    """What became of the rows without a position, by their numbers. `questions` include the answered."""

    columns: Columns
    placed: Mapping[int, Placement]
    faults: Mapping[int, str]
    questions: tuple[Question, ...]
    notes: tuple[str, ...]


def geocode(
    listing: Listing, columns: Columns, lonlat: NDArray[np.float64], rows: Collection[int], given: Geocoding
) -> Geocoded:
    """Place these `rows` by the `columns` of their locality. `lonlat` has the positions of the others."""
    country = country_code(given.country) if given.country else ""
    if country is None:
        raise InputError(f"{quoted(given.country or '')} is not a country; give its code, such as IT or US.")
    every = [each._replace(country=each.country or country) for each in localities(listing, columns)]
    spelling: dict[str, Locality] = {}  # so that `SALEM` and `Salem` are one question
    every = [spelling.setdefault(name_key(str(each).replace(",", "\n")), each) for each in every]
    rows_of: dict[Locality, list[int]] = {}
    for row, locality in zip(listing.frame.index.tolist(), every, strict=True):
        if row in rows and (locality.names or locality.postcode):
            rows_of.setdefault(locality, []).append(row)
    known = [pair for pair in zip(every, lonlat.tolist(), strict=True) if not np.isnan(pair[1][0])]
    finder = _Finder(every if rows_of else [], rows_of, known, given.postcodes)
    answers = {name_key(label): (label, answer) for label, answer in given.answers.items()}

    placed, faults, questions, inferred, used = dict[int, Placement](), dict[int, str](), [], [], set()
    for locality, own in rows_of.items():
        match = finder.match(locality)
        key = next((k for k in map(name_key, (str(locality), *locality.names)) if k in answers), None)
        if match.town and key is None:
            placed |= dict.fromkeys(own, _at(match.town))
            inferred += [f"{quoted(str(locality))} (row {own[0]})"] * match.is_inferred
            continue
        question = question_about(locality, own, match, finder.usual_country, finder.context)
        if key is not None:
            used.add(key)
            question = question._replace(answer=answers[key][1])
            try:
                placed |= dict.fromkeys(own, finder.answered(locality, question))
                question = question._replace(is_settled=True)
            except InputError as error:
                question = question._replace(cause=str(error))
        questions.append(question)
        faults |= {} if question.is_settled else dict.fromkeys(own, f"{NO_POSITION}, and {question.cause}")

    notes = _notes(placed, finder.usual_country, inferred)
    if not given.postcodes and any(
        locality.postcode and own[0] in faults for locality, own in rows_of.items()
    ):
        notes.append(f"postcodes may place more rows: give your country's file from {SOURCE} (--postcodes)")
    if given.postcodes and (lacking := given.postcodes.unusable):
        notes.append(
            f"{counted(lacking, 'line')} of {given.postcodes.source} without a position cannot be used"
        )
    if unused := [quoted(label) for key, (label, _) in answers.items() if key not in used]:
        notes.append(
            f"no row without a position is in {listed(unused, last='or')}, so that answer is not used"
        )
    questions.sort(key=lambda question: (not question.options, -len(question.rows)))
    return Geocoded(columns, placed, faults, tuple(questions), tuple(notes))


class _Finder:
    """Finds the town or postcode of each locality of one list."""

    def __init__(
        self,
        every: Sequence[Locality],
        wanted: Collection[Locality],
        known: Sequence[tuple[Locality, Sequence[float]]],
        postcodes: Postcodes | None,
    ) -> None:
        self._postcodes = postcodes
        self.usual_country = likely_country(every) if any(not each.country for each in wanted) else ""
        self._matches = {locality: self._by_own_cells(locality) for locality in wanted}
        sure = {
            locality: match.towns[0]
            for locality, match in self._matches.items()
            if len(match.towns) == 1 and match.doubt in (None, Doubt.NO_COUNTRY)
        }
        self.context = Context(known, sure)

    def match(self, locality: Locality) -> Match:
        own = self._matches.get(locality) or self._by_own_cells(locality)
        if any(map(_is_postcode, own.towns)) and (len(own.towns) == 1 or own.doubt):
            return own
        return self.context.settled(locality, own)

    def answered(self, locality: Locality, question: Question) -> Placement:
        """Where the user's answer puts a locality. Raises `InputError` if it does not say."""
        answer = question.answer
        lead = f"the answer {quoted(answer)} for {quoted(str(locality))}"
        if point := parse_point(answer.strip()):
            if abs(point.north) > 90 or abs(point.east) > 180:
                raise InputError(f"{lead} is not on the globe; write the latitude first")
            there = Town("", "", "", point.east, point.north)
            offered = (*question.options, *(town for name in locality.names for town in towns_named(name)))
            town = next((town for town in offered if km_between(town, there) < 0.1), None)
            return _at(town) if town else Placement(there.lon, there.lat, f"the point given for {locality}")
        other = parse_locality(answer.strip())
        other = other._replace(country=other.country or locality.country)
        for each in (other._replace(regions=other.regions or locality.regions), other):
            if len(towns := self.match(each).towns) == 1:
                return _at(towns[0])
        cause = "could be several towns; add its region, or" if towns else "is no town that GeoNames has;"
        raise InputError(f"{lead} {cause} give a position as latitude, longitude")

    def _by_own_cells(self, locality: Locality) -> Match:
        by_name = by_own_cells(locality, self.usual_country)
        areas = self._postcodes.places(locality.postcode) if self._postcodes else {}
        if country := locality.country or self.usual_country:
            areas = {code: area for code, area in areas.items() if code == country}
        names, middles = set(map(name_key, locality.names)), []
        for code, places in areas.values():
            if named := [place for place in places if name_key(place.name) in names]:
                return Match((_middle(code, named),))
            middles.append(middle := _middle(code, places))
            if near := [town for town in by_name.towns if km_between(town, middle) < _AGREEING_KM]:
                # A postcode is finer than a city, and coarser than one of the villages that share it.
                is_village = len(places) > 1 and near[0].people < _VILLAGE_PEOPLE and len(near) == 1
                return Match((near[0] if is_village else middle,))
        if middles and by_name.towns and not by_name.doubt:  # they disagree
            return Match((*middles, *by_name.towns), Doubt.POSTCODE)
        return Match(tuple(middles)) if middles else by_name


def _middle(code: str, places: Sequence[Town]) -> Town:
    """The one of a postcode's places that is nearest to the middle of them all."""
    lon, lat = np.median([(place.lon, place.lat) for place in places], axis=0).tolist()
    central = min(places, key=lambda place: abs(place.lon - lon) + abs(place.lat - lat))
    return central._replace(name=f"postcode {code}")


def _is_postcode(town: Town) -> bool:
    return town.name.startswith("postcode ")


def _at(town: Town) -> Placement:
    return Placement(town.lon, town.lat, f"the middle of {town.name}")


def _notes(placed: Mapping[int, Placement], usual_country: str, inferred: Sequence[str]) -> list[str]:
    notes = []
    if placed:
        by_code = sum(each.basis.startswith("the middle of postcode ") for each in placed.values())
        what = "postcode" if by_code == len(placed) else "town or postcode" if by_code else "town"
        notes.append(
            f"{counted(len(placed), 'row has', 'rows have')} no position; each stands at the middle of its "
            f"{what} (GeoNames, CC BY 4.0), and is marked as approximate until you move it"
        )
    if usual_country:
        notes.append(
            f"by their names, its towns are taken to be in {country_name(usual_country)}; if not, "
            "give the country (--country)"
        )
    if inferred:
        notes.append(
            "of several towns of one name, the one among the other rows, or by far the largest, is taken "
            f"for {listed(inferred, 4)}"
        )
    return notes
