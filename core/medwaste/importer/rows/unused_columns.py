"""Notes on the columns that are not used, though they could have filled a role."""

from medwaste.importer.columns.roles import ROLES, ListKind, candidates, headers_of
from medwaste.importer.lists.headings import column_headed
from medwaste.importer.lists.vocabulary import first_match, match
from medwaste.importer.rows.selection import Selection
from medwaste.reading.names import quoted
from medwaste.reading.numbers import readings
from medwaste.scenario.wording import listed

_MOST_NAMED = 12
_NO_AMOUNT = ("id", "code_or_date", "lat", "lon")


def with_facility_alternatives(selection: Selection) -> Selection:
    """Warn of unused columns that might hold the facilities' waste, beds or positions."""
    selection = _with_rivals(_with_other_positions(selection), "facilities", "beds")
    if unused := _unused(selection, "waste") + _unused(selection, "general_waste"):
        selection = selection.with_warnings(
            f"these may be waste too, and are not used: {_named(unused)}; several columns can be added up "
            "(--column 'waste=A + B')"
        )
    waste = selection.columns.get("waste", "")
    if match(waste, "total") and not match(waste, "hazardous") and "general_waste" in selection.columns:
        selection = selection.with_warnings(
            f"{quoted(waste)} is taken for hazardous waste; if it includes the non-hazardous waste, "
            "that is counted twice"
        )
    lacks_amounts = not selection.columns.keys() & {"beds", "waste"}
    if lacks_amounts and (figures := _unused_figures(selection, "facilities")):
        selection = selection.with_warnings(
            f"no column is taken for beds or hazardous waste, but there are numbers in {_named(figures)}; "
            "if these are beds or waste, choose the column (--column beds=HEADER or waste=HEADER)"
        )
    return selection


def with_center_alternatives(selection: Selection) -> Selection:
    """Warn of unused columns that might hold the centers' figures or positions."""
    selection = _with_other_positions(selection)
    roles = ("capacity", "fixed_cost_day", "cost_per_kg")
    for role in roles:
        selection = _with_rivals(selection, "centers", role)
    lacking = [role for role in roles if role not in selection.columns]
    if lacking and (figures := _unused_figures(selection, "centers")):
        what = listed([ROLES["centers"][role].lower() for role in lacking], last="or")
        options = listed([f"{role}=HEADER" for role in lacking], last="or")
        selection = selection.with_warnings(
            f"no column is taken for {what}, but there are numbers in {_named(figures)}; if one is meant, "
            f"choose it (--centers-column {options})"
        )
    return selection


def _with_other_positions(selection: Selection) -> Selection:
    used, listing = _used(selection), selection.listing
    others = [
        h for h in listing.frame.columns if h not in used and match(h, "lat") > 1.5 and listing.sample(h)
    ]
    if "lat" not in selection.columns or not others:
        return selection
    return selection.noting(
        f"{quoted(selection.columns['lat'])} is taken for latitude, and not {_named(others, 'or')}"
    )


def _with_rivals(selection: Selection, kind: ListKind, role: str) -> Selection:
    if role not in selection.columns or not (others := _unused(selection, role)):
        return selection
    option = "--column" if kind == "facilities" else "--centers-column"
    return selection.with_warnings(
        f"{quoted(selection.columns[role])} is taken for {ROLES[kind][role].lower()}, and not "
        f"{_named(others, 'or')}; you can choose otherwise ({option} {role}=HEADER)"
    )


def _used(selection: Selection) -> set[str]:
    columns = {**selection.columns, **(selection.geocoded.columns if selection.geocoded else {})}
    return {header for chosen in columns.values() for header in headers_of(selection.listing, chosen)}


def _unused(selection: Selection, role: str) -> list[str]:
    used = _used(selection)
    return [header for header in candidates(selection.listing, role) if header not in used]


def _unused_figures(selection: Selection, kind: ListKind) -> list[str]:
    """The columns of numbers that nothing reads, but for codes and dates."""
    listing, used, found = selection.listing, _used(selection), []
    for header in listing.frame.columns:
        is_other = first_match(header, _NO_AMOUNT) and not first_match(header, ("beds", "waste", "count_of"))
        if header in used or column_headed(header, kind) or is_other:
            continue
        cells = listing.sample(header)
        if sum(bool(readings(cell)) for cell in cells) > len(cells) / 2:
            found.append(header)
    return found


def _named(headers: list[str], last: str = "and") -> str:
    return listed([quoted(header) for header in headers], _MOST_NAMED, last)
