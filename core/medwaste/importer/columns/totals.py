"""Of several columns of beds or of waste, the one that holds the total."""

import numpy as np

from medwaste.importer.columns.amounts import bed_counts
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.units import unit_in
from medwaste.importer.lists.vocabulary import match

_MOST_ROWS = 0.9  # published tables have slips


def total_beds(listing: Listing, candidates: list[str]) -> str:
    """The column that holds all the beds.

    `candidates` are headed as beds, the likeliest first. A total is no less than any of its parts.
    """
    best, headers = candidates[0], list(listing.frame.columns)
    if match(best, "beds") > 2.5 and not any(match(header, "total") for header in candidates):
        return best
    beside = {headers.index(header) + step for header in candidates for step in (-1, 1)}
    if len(candidates) > 1:  # with departments, the total may stand anywhere
        beside = set(range(len(headers)))
    bare = [header for at, header in enumerate(headers) if at in beside and match(header, "total") > 2.5]
    counts = [header for header in candidates if not match(header, "not_beds")]
    if len({*bare, *counts, best}) == 1:
        return best
    beds = {header: np.nan_to_num(bed_counts(listing, header).values) for header in (*bare, *counts, best)}
    largest = np.max([beds[header] for header in (*counts, best)], axis=0)
    named = [header for header in counts if match(header, "total")]
    for header in (*named, *bare, *counts):
        if beds[header].any() and np.mean(beds[header] >= largest) >= _MOST_ROWS:
            return header
    return max(named or counts or [best], key=lambda header: beds[header].sum())


def total_waste(listing: Listing, candidates: list[str]) -> str:
    """The likeliest of `candidates`, unless the list itself adds up its kinds of hazardous waste."""
    parts = [header for header in candidates if match(header, "hazardous") and not match(header, "total")]
    if len(parts) > 1 and candidates[0] in parts:
        added = np.nansum([listing.numbers(header) for header in parts], axis=0)
        for header in listing.frame.columns:
            if not match(header, "total"):
                continue
            if np.mean(np.isclose(np.nan_to_num(listing.numbers(header)), added, rtol=0.02)) >= _MOST_ROWS:
                return header if unit_in(header) == unit_in(parts[0]) else " + ".join(parts)
    return candidates[0]
