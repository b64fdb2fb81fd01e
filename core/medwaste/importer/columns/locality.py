"""The columns that say in which town, region, postcode and country a row is."""

from medwaste.importer.columns.address import address_headers, has_words, may_be_address
from medwaste.importer.columns.roles import LOCALITY_ROLES, Columns, headers_of
from medwaste.importer.lists.listing import Listing
from medwaste.importer.lists.vocabulary import WHOLE_HEADER, first_match, match
from medwaste.importer.positions.coordinates import parse_point


def locality_columns(listing: Listing, chosen: Columns) -> Columns:
    """The columns for each role of the locality: the user's choice, or else the detected ones."""
    own = {
        role: " + ".join(map(listing.header, headers_of(listing, chosen[role])))
        for role in LOCALITY_ROLES
        if role in chosen
    }
    columns = _detected(listing, chosen.get("address")) | own
    return {role: columns[role] for role in LOCALITY_ROLES if columns.get(role)}


def _detected(listing: Listing, address: str | None) -> dict[str, str]:
    samples = {h: cells for h in listing.frame.columns if may_be_address(h) and (cells := listing.sample(h))}
    worded = [h for h, cells in samples.items() if has_words(cells)]

    def best(topic: str, headers: list[str], most: int = 1) -> list[str]:
        """The likeliest column, and after it those whose whole header names the topic."""
        ranked = sorted((h for h in headers if match(h, topic) > 1.5), key=lambda h: -match(h, topic))
        return ranked[:1] + [h for h in ranked[1:most] if match(h, topic) > WHOLE_HEADER]

    postcode = best("postcode", [h for h, cells in samples.items() if len(max(cells, key=len)) > 2])
    towns = best("town", [h for h in worded if not first_match(h, ("id", "hospital"))], 2)
    towns[1:] = [h for h in towns[1:] if not any(map(str.isdigit, samples[h][0]))]  # a numbered ward
    if not towns:
        parts = [listing.header(h) for h in headers_of(listing, address)] or address_headers(listing, samples)
        towns = [h for h in parts if h in worded] or [
            h
            for h in best("point", worded)
            if not any(map(parse_point, samples[h]))  # such as `Location`
        ]
    others = [h for h in worded if h not in towns and not match(h, "hospital")]
    found = {
        "town": towns,
        "region": best("region", others, 2),
        "postcode": postcode,
        "country": best("country", others),
    }
    return {role: " + ".join(headers) for role, headers in found.items()}
