"""Rows without a position: how they are placed, and the questions about towns in doubt."""

import streamlit as st

from medwaste.analysis.wording import capitalised
from medwaste.errors import InputError
from medwaste.importer.columns.locality import locality_columns
from medwaste.importer.columns.roles import LOCALITY_ROLES, Columns
from medwaste.importer.geocoding.placing import Geocoding
from medwaste.importer.geocoding.postcodes import SOURCE, read_postcodes
from medwaste.importer.geocoding.questions import Question, as_answer, described
from medwaste.importer.geocoding.regions import country_names
from medwaste.importer.lists.listing import Listing
from medwaste.importer.positions.locate import locate
from medwaste.importer.rows.selection import some_rows
from medwaste.importer.tables.facilities import ImportedTable
from medwaste.scenario.approximate import bases
from medwaste.scenario.wording import counted
from medwaste_dashboard import escape
from medwaste_dashboard.pages.data.importing import columns, preview, uploads

_MOST_ASKED = 12
_HEIGHT = 300


def placing(listing: Listing, chosen: Columns, slot: str, key: str) -> tuple[Columns, Geocoding | None]:
    """Draws the fields for rows without a position, if there are any. Returns their columns and choices."""
    position = {role: chosen[role] for role in ("lat", "lon", "point") if chosen.get(role)}
    if position:
        if not uploads.remembered(f"{slot}:gaps", (listing, position), lambda: _has_gaps(listing, position)):
            return {}, None
        label = "Place rows without a position at their town"
        if not st.toggle(label, True, key=f"{key}:geocode", persist_state="session"):
            return {}, None
    detected = uploads.remembered(f"{slot}:locality", listing, lambda: locality_columns(listing, {}))
    own: dict[str, str] = {}
    for roles in (("town", "region"), ("postcode", "country")):
        own |= columns.fields({role: LOCALITY_ROLES[role] for role in roles}, listing, detected, key)
    country = None
    if not own["country"]:
        country = st.selectbox(
            "The rows are in",
            sorted(names := country_names(), key=names.__getitem__),
            None,
            names.__getitem__,
            key=f"{key}:usual-country",
            placeholder="The country that their towns suggest",
            persist_state="session",
        )
    advice = f"Postcodes tell the parts of a city apart, and find villages. Get your country's from {SOURCE}."
    file = uploads.upload(f"{slot}-postcodes", "A GeoNames postal file, if you have one", advice)
    postcodes = file and uploads.remembered(
        f"{slot}:postcodes", file.key, lambda: read_postcodes(file.name, file.content)
    )
    return own, Geocoding(country, postcodes, dict(_answers(key)))


def _has_gaps(listing: Listing, position: Columns) -> bool:
    try:
        return bool(locate(listing, position, swap=False).absent)
    except InputError:  # the positions are projected; the import itself says so
        return bool(listing.frame[list(position.values())].eq("").any(axis=None))


def _answers(key: str) -> dict[str, str]:
    answers: dict[str, str] = st.session_state.setdefault(f"{key}:answers", {})
    return answers


def ask(imported: ImportedTable, key: str) -> None:
    """Says how many positions are approximate, and draws a choice for each town in doubt."""
    if rough := sum(map(bool, bases(imported.table))):
        source = escape.markdown(imported.selection.listing.source)
        st.info(
            f"{counted(rough, 'position')} in {source} {'is' if rough == 1 else 'are'} approximate: the "
            "middle of the town or postcode. You can move each later, on the map under **Tables**.",
            icon=":material/location_searching:",
        )
    if not (geocoded := imported.selection.geocoded) or not geocoded.questions:
        return
    waiting = [question.label for question in geocoded.questions if not question.is_settled]
    shown = [each for each in geocoded.questions if each.answer or each.label in waiting[:_MOST_ASKED]]
    st.markdown(f"**Where are these?** {len(waiting):,} of {len(geocoded.questions):,} left")
    with st.container(height=_HEIGHT if len(shown) > 3 else "content", border=True):
        for question in shown:
            _question(question, key)
        if len(waiting) > _MOST_ASKED:
            st.caption("More follow as you answer. A column of regions, or a postal file, may settle them.")


def _question(question: Question, key: str) -> None:
    options = {as_answer(town): described(town) for town in question.options}
    if question.answer:
        options.setdefault(question.answer, question.answer)
    lead = "Choose. Or type" if options else "Not found. Type"
    field = f"{key}:where-is:{question.rows[0]}:{question.label}"
    st.selectbox(
        escape.markdown(f"{question.label} ({some_rows(question.rows)})"),
        options,
        list(options).index(question.answer) if question.answer else None,
        lambda answer: options.get(answer, answer),
        key=field,
        on_change=_keep,
        args=(_answers(key), question.label, field),
        placeholder=f"{lead} a town nearby, or latitude, longitude",
        help=escape.markdown(f"{capitalised(preview.for_the_page(question.cause))}."),
        accept_new_options=True,
    )
    if question.answer and not question.is_settled:
        st.error(escape.markdown(f"{capitalised(question.cause)}."))


def _keep(answers: dict[str, str], label: str, field: str) -> None:
    if answer := st.session_state[field]:
        answers[label] = answer
    else:
        answers.pop(label, None)
