"""What the user is asked about a town that is ambiguous or unknown."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from medwaste.importer.geocoding.gazetteer import Town, towns_like, towns_named
from medwaste.importer.geocoding.locality import Locality
from medwaste.importer.geocoding.namesakes import Context, Doubt, Match
from medwaste.importer.geocoding.regions import US_TERRITORIES, country_name, region_codes, region_name
from medwaste.network.geonames import Settlements, all_settlements
from medwaste.network.globe import distance_km
from medwaste.reading.names import quoted

_MOST_OPTIONS = 30
_CITY_PEOPLE = 50_000


class Question(NamedTuple):
    """A locality that could not be placed, its rows, why not, and the towns that it may be.

    `is_settled` says that the user's `answer` has placed it.
    """

    label: str
    rows: tuple[int, ...]
    cause: str
    options: tuple[Town, ...]
    answer: str = ""
    is_settled: bool = False


def question_about(
    locality: Locality, rows: Sequence[int], match: Match, usual_country: str, context: Context
) -> Question:
    label, options = str(locality), match.towns
    if match.doubt is Doubt.POSTCODE:
        cause = f"the town of {quoted(label)} {match.doubt.value}"
    elif len(options) > 1:
        cause = f"{quoted(label)} could be any of {len(options)} places"
    elif match.doubt and options:
        cause = f"the only town that fits {quoted(label)} {match.doubt.value}"
    elif locality.names:
        cause = f"GeoNames has no town of 500 people or more that fits {quoted(label)}"
    else:
        cause = f"it has no town, and its postcode {quoted(locality.postcode)} is in no postal file"
    if not options or match.doubt:
        similar = context.plausible(locality, _similar(locality, locality.country or usual_country))
        options = tuple({town._replace(is_alias=False): None for town in (*options, *similar)})
    return Question(label, tuple(rows), cause, options[:_MOST_OPTIONS])


def described(town: Town) -> str:
    """Such as "Stradella, Lombardia, Italy (10,785 people; 17 km from Pavia)"."""
    facts = [f"{town.people:,} people"] if town.people else []
    if town.people < _CITY_PEOPLE:
        km = distance_km(_cities().position, np.array([town.lon, town.lat]))
        facts.append(f"{km.min():,.0f} km from {_cities().name[km.argmin()].decode()}")
    where = (town.name, region_name(town.country, town.region), country_name(town.country))
    return f"{', '.join(filter(None, where))} ({'; '.join(facts)})"


@cache
def _cities() -> Settlements:
    return all_settlements().only(all_settlements().people >= _CITY_PEOPLE)


def as_answer(town: Town) -> str:
    return f"{town.lat:.4f},{town.lon:.4f}"


def _similar(locality: Locality, country: str) -> list[Town]:
    """Towns of a like name, or of a part of it, as Berlin is of `Berlin-Buch`."""
    if country == "US":
        country = next((each for each in locality.regions if each in US_TERRITORIES), country)
    region = next((code for each in locality.regions if (code := region_codes(each).get(country))), None)
    found = []
    for name in locality.names[:2]:
        words = name.replace("-", " ").split()[:6]
        parts = [" ".join(part) for cut in range(1, len(words)) for part in (words[:-cut], words[cut:])]
        found += towns_like(name, country, region) if country else []
        found += [
            town
            for part in parts
            for town in towns_named(part)
            if town.country == country and region in (None, town.region) and len(part) > 3
        ][:2]
    return found
