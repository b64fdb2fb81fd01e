"""A facility's address, from one column or from its street, house number, postcode and town."""

import re
from collections.abc import Mapping, Sequence

from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import WHOLE_HEADER, match, words_of
from medwaste.reading.names import fold

_ONLY_ALONE = {"cap", "cp", "via"}
"""`CAP` is a postcode and `Via` a street, but `cap_beds` and `Referred via` are not."""
_UNKNOWN = ("", "not_available", "n_a", "na", "null", "none", "unknown")


def address_headers(listing: Listing, samples: Mapping[str, list[str]]) -> list[str]:
    """The columns that make up the address, in the order of writing. There are none without a street.

    Whether the number or the postcode comes first differs by country, so each pair keeps the list's order.
    """
    order = list(listing.frame.columns)
    free = list(filter(may_be_address, samples))
    streets = [
        header
        for header in free
        if not (match(header, "house_number") or _is_locality(header)) and has_words(samples[header])
    ]
    if not (street := _best(streets, "street")):
        return []
    beside = [header for header in free if abs(order.index(header) - order.index(street)) == 1]
    number = _best(free, "house_number") or _best(
        [header for header in beside if order.index(header) > 0], "number", WHOLE_HEADER
    )
    stem = words_of(street)[:-1] if words_of(street)[-1] == "1" else words_of(street)
    more_lines = [header for header in streets if words_of(header) in ([*stem, "2"], [*stem, "3"])]
    postcode = _best([header for header in free if len(max(samples[header], key=len)) > 2], "postcode")
    town = _best([header for header in free if header != postcode and has_words(samples[header])], "town")
    first, last = (
        sorted(filter(None, pair), key=order.index) for pair in ((street, number), (postcode, town))
    )
    return list(dict.fromkeys([*first, *more_lines, *last]))


def may_be_address(header: str) -> bool:
    """Whether a column could be a part of the place's own address."""
    words = words_of(header)
    return not match(header, "not_address") and (len(words) == 1 or _ONLY_ALONE.isdisjoint(words))


def is_house_number(listing: Listing, header: str) -> bool:
    """Whether a column is plainly the house number, and so no id. A bare `Nr` is, after the street."""
    order = list(listing.frame.columns)
    follows_street = (at := order.index(header)) > 0 and match(order[at - 1], "street") > WHOLE_HEADER
    return bool(match(header, "house_number")) or (follows_street and match(header, "number") > WHOLE_HEADER)


def addresses(listing: Listing, headers: Sequence[str]) -> list[str]:
    """Each row's address on one line, such as `Via Roma 12, 20090 Opera`."""
    is_number = [bool(match(h, "house_number") or match(h, "number") > WHOLE_HEADER) for h in headers]
    is_locality = [_is_locality(header) for header in headers]
    lines: list[list[int]] = []
    for at in range(len(headers)):
        follows = at and (is_number[at] or is_number[at - 1] or (is_locality[at] and is_locality[at - 1]))
        if follows and is_locality[at] == is_locality[at - 1]:
            lines[-1].append(at)
        else:
            lines.append([at])
    found = []
    for row in listing.frame[list(headers)].to_numpy().tolist():
        cells = [one_line(cell) for cell in row]
        street = ", ".join(
            cell for at, cell in enumerate(cells) if cell and not (is_number[at] or is_locality[at])
        )
        for at, cell in enumerate(cells):
            if (is_number[at] or is_locality[at]) and _says(street, cell, is_number[at]):
                cells[at] = ""
        found.append(", ".join(filter(None, (" ".join(cells[at] for at in line).strip() for line in lines))))
    return found


def _best(headers: Sequence[str], topic: str, least: float = 0) -> str | None:
    return max((h for h in headers if match(h, topic) > least), key=lambda h: match(h, topic), default=None)


def _is_locality(header: str) -> bool:
    return bool(match(header, "postcode") or match(header, "town"))


def has_words(cells: list[str]) -> bool:
    """Whether most cells are text, and no mail or web addresses."""
    is_text = [bool(re.search(r"[^\W\d]", cell)) and not re.search(r"@|://|www\.", cell) for cell in cells]
    return sum(is_text) > len(cells) / 2


def one_line(cell: str) -> str:
    """A cell's lines joined by commas; nothing if it only says that it is unknown."""
    text = ", ".join(filter(None, (" ".join(line.split()).strip(" ,") for line in cell.splitlines())))
    return "" if fold(text) in _UNKNOWN or re.fullmatch(r"-\d*|\W+", text) else text


def _says(street: str, part: str, is_number: bool) -> bool:
    """Whether the street's cell has this part already. `Via Milano 3` does not say that it is in Milano."""
    rest = street if is_number else street.partition(",")[2]
    return bool(rest) and f"_{fold(part)}_" in f"_{fold(rest)}_"
