"""What a row says about where it is, from its cells or from an address on one line."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from medwaste.importer.columns.address import one_line
from medwaste.importer.columns.roles import Columns, headers_of
from medwaste.importer.geocoding.gazetteer import towns_named
from medwaste.importer.geocoding.regions import country_code, region_codes
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import match

_POSTCODE = re.compile(
    r"(?i)\b(?:[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}|[A-Z]\d[A-Z] ?\d[A-Z]\d|[A-Z]\d{4}[A-Z]{3}"
    r"|\d{2,5}-\d{3,4}|\d{3} \d\d(?= [^\W\d])|(?:[A-Z]{1,2}-)?\d{4,6})\b"
)
_DIVIDER = re.compile(r"[,;()/]| [-–] ")
_NOT_THE_NAME = re.compile(r"(?i)\bcedex\b.*|^(?:г|м|loc|fraz)\.|^(?:city|town|village) of ")
_EAST_ASIAN = re.compile("[\u3040-\ud7ff]")
_EAST_ASIAN_PART = re.compile(r"[^\W\d]{2,}?[市区町村都府県省]|[^\W\d]+")
_MOST_WORDS = 4  # of a town's or a region's name
_LONGEST_CELL = 300


class Locality(NamedTuple):
    """Where a row says that it is. `names` may be towns, or parts of one; `country` is an ISO code."""

    names: tuple[str, ...] = ()
    regions: tuple[str, ...] = ()
    postcode: str = ""
    country: str = ""

    def __str__(self) -> str:
        return ", ".join(
            dict.fromkeys(filter(None, (*self.names, *self.regions, self.postcode, self.country)))
        )


def localities(listing: Listing, columns: Columns) -> list[Locality]:
    """Each row's locality, from the columns with the roles town, region, postcode and country."""
    headers = {
        role: headers_of(listing, columns.get(role)) for role in ("town", "region", "postcode", "country")
    }
    is_address = [_holds_addresses(listing, header) for header in headers["town"]]
    rows = zip(*(map(tuple, listing.frame[own].to_numpy().tolist()) for own in headers.values()), strict=True)
    known: dict[object, Locality] = {}
    return [
        known[row]
        if row in known
        else known.setdefault(row, _of_row(dict(zip(headers, row, strict=True)), is_address))
        for row in rows
    ]


def _holds_addresses(listing: Listing, header: str) -> bool:
    cells = listing.sample(header)
    numbered = sum(bool(re.search(r"\d", cell)) for cell in cells) > len(cells) / 2
    return not match(header, "town") and (numbered or bool(match(header, "street")))


def _of_row(row: Mapping[str, Sequence[str]], is_address: Sequence[bool]) -> Locality:
    cells = {role: [one_line(cell[:_LONGEST_CELL]) for cell in own] for role, own in row.items()}
    parts = [
        parse_locality(cell, is_address=flag) for cell, flag in zip(cells["town"], is_address, strict=True)
    ]
    countries = [*map(country_code, cells["country"]), *(part.country for part in parts)]
    regions = [*cells["region"], *(region for part in parts for region in part.regions)]
    return Locality(
        tuple(dict.fromkeys(name for part in parts for name in part.names)),
        tuple(dict.fromkeys(filter(None, regions))),
        next(filter(None, [*cells["postcode"], *(part.postcode for part in parts)]), ""),
        next(filter(None, countries), ""),
    )


def parse_locality(text: str, *, is_address: bool = False) -> Locality:
    """Read `Opera (MI)`, `20090 Opera` or, as an address, `1 High St, Salem, MA 01970, USA`.

    Streets are often named after towns, so nothing beside a house number is taken for one.
    """
    if not text or (not re.search(r"\d", text) and towns_named(text)):
        return Locality((text,) if text else ())
    text, postcode = _without_postcode(text, is_address)
    if _EAST_ASIAN.search(text):
        parts = _EAST_ASIAN_PART.findall(text)
        return Locality(tuple(filter(towns_named, parts)) or tuple(parts[:2]), (), postcode)
    pieces = [
        bare for piece in _DIVIDER.split(text) if (bare := _NOT_THE_NAME.sub("", piece.strip()).strip())
    ]
    country = region = ""
    if len(pieces) > 1 + is_address and not region_codes(last := pieces[-1]):
        # Two letters are more often a province, as in `Como (CO)`.
        country = country_code(last) or "" if len(last) > 2 or last in ("UK", "US") else ""
        pieces = pieces[:-1] if country else pieces
    if pieces:
        pieces[-1], region = _without_region(pieces[-1], stands_alone=len(pieces) > 1)
    pieces = list(filter(None, pieces))
    if is_address:
        names = _beside_the_street(pieces, is_complete=bool(postcode or region))
        names = [*filter(towns_named, names[:-1]), *names[-1:]]  # the others are buildings and streets
    else:
        names = [re.sub(r"\s+\d+\w{0,3}$", "", piece) for piece in pieces]  # as in Praha 5
    return Locality(tuple(filter(None, names)), (region,) if region else (), postcode, country)


def _without_postcode(text: str, is_address: bool) -> tuple[str, str]:
    for found in reversed(list(_POSTCODE.finditer(text))):
        is_house_number = is_address and not re.search(r"[\d,]", text[: found.start()])
        if not is_house_number or re.fullmatch(r"\d{6}", found[0]):
            return f"{text[: found.start()]},{text[found.end() :]}", found[0]
    return text, ""


def _without_region(piece: str, *, stands_alone: bool) -> tuple[str, str]:
    """The last piece of an address, and the region at its end. `Berlin` may be both a region and the town."""
    if stands_alone and len(piece) <= 3 and piece.isalpha() and (piece.isupper() or region_codes(piece)):
        return "", piece
    if stands_alone and region_codes(piece):
        return piece if towns_named(piece) else "", piece
    words = piece.split()
    for at in range(max(len(words) - _MOST_WORDS, 1), len(words)):
        rest, region = " ".join(words[:at]), " ".join(words[at:])
        is_abbreviated = region.isupper() and len(region) <= 3 and region != "ST"
        if region_codes(region) and (is_abbreviated or towns_named(rest)) and not towns_named(piece):
            return rest, region
    return piece, ""


def _beside_the_street(pieces: list[str], *, is_complete: bool) -> list[str]:
    names = []
    for piece, following in zip(pieces, [*pieces[1:], ""], strict=True):
        if not re.search(r"\d", piece):
            is_street = re.fullmatch(r"\d+\w?", following) or match(piece, "street") > 1.5
            names += [] if is_street else [piece]
        elif after := re.fullmatch(r"\D{3,}\d+\w? ([^\W\d]\D{2,})", piece):  # Via Roma 12 Milano
            names += [after[1]] if len(pieces) == 1 else []
        elif is_complete and len(pieces) == 1 and piece[0].isdigit():  # 1 High St Salem MA 01970
            words = piece.split()[2:][-_MOST_WORDS:]
            names += [end for at in range(len(words)) if towns_named(end := " ".join(words[at:]))][:1]
    return names
