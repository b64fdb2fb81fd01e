"""`medwaste import` and `medwaste template`."""

import re
import shlex
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from medwaste.cli.output import complain, say
from medwaste.errors import InputError

if TYPE_CHECKING:
    from medwaste.importer.columns.roles import ListKind
    from medwaste.importer.geocoding.placing import Geocoding
    from medwaste.importer.geocoding.questions import Question
    from medwaste.importer.rows.selection import Choices
    from medwaste.importer.tables.facilities import ImportedTable

_MOST_ROWS_SHOWN = 50
_MOST_QUESTIONS = 25
_MOST_OPTIONS = 6


def _option(metavar: str, text: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, show_default=False)


_FILE = "A list of facilities: CSV, a workbook, GeoJSON, a shapefile, a GeoPackage, KML, or a zip of one."
_WHERE = "Keep the rows with STATE=MA|RI, id=*-30???-*, status!=closed or beds>=100. May be repeated."
_COLUMN = (
    "Say which column is id, name, lat, lon, point, beds, waste, general_waste, address, opens, closes, "
    "hours, town, region, postcode or country, as beds=Posti. With beds= none is; with 'beds=A + B' two are "
    "added up, or joined for an address. May be repeated."
)
_CENTERS_COLUMN = (
    "As --column; the roles include technology, capacity, fixed_cost_day, cost_per_kg and residue_share."
)
_GEOCODE = "Place rows without a position at their town or postcode, and mark them as approximate."
_PLACE = "Say where a town is, as 'Salem=42.52,-70.90' or 'Noverasco=Opera'. May be repeated."
_UNIT = "The unit of the waste column, as kg/week or t/year. [default: as its header says]"
_PER_BED = "Hazardous kg per bed and day, where a row gives no waste. [default: the WHO's figure]"
_FLAT = "Hazardous kg a day, where a row gives neither waste nor beds. [default: the others' median]"


def import_(
    file: Annotated[Path, typer.Argument(help=_FILE)],
    out: Annotated[Path, _option("DIR", "The folder of the new scenario, or a .zip or .xlsx.")],
    skip_bad_rows: Annotated[bool, _option("", "Go on without unusable rows.", "--skip-bad-rows")] = False,
    where: Annotated[list[str] | None, _option("FILTER", _WHERE)] = None,
    area: Annotated[
        str | None, _option("AREA", "Keep the rows in LAT,LON,KM or SOUTH,WEST,NORTH,EAST.")
    ] = None,
    column: Annotated[list[str] | None, _option("ROLE=HEADER", _COLUMN)] = None,
    sheet: Annotated[
        str | None, _option("NAME", "The sheet or layer that holds the list.", "--sheet", "--layer")
    ] = None,
    encoding: Annotated[
        str | None, _option("NAME", "The code page of files not in Unicode, as cp1250.")
    ] = None,
    epsg: Annotated[int | None, _option("CODE", "The system of projected coordinates.")] = None,
    swap: Annotated[bool | None, _option("", "Whether latitude and longitude have changed places.")] = None,
    waste_unit: Annotated[str | None, _option("UNIT", _UNIT)] = None,
    kg_per_bed: Annotated[float | None, _option("KG", _PER_BED)] = None,
    general_kg_per_bed: Annotated[float, _option("KG", "Non-hazardous kg per bed and day. [default: 0]")] = 0,
    flat_kg: Annotated[float | None, _option("KG", _FLAT)] = None,
    centers: Annotated[
        Path | None, _option("FILE", "A list of plants or landfills. [default: propose some]")
    ] = None,
    centers_where: Annotated[list[str] | None, _option("FILTER", "As --where, for the centers.")] = None,
    centers_column: Annotated[list[str] | None, _option("ROLE=HEADER", _CENTERS_COLUMN)] = None,
    centers_sheet: Annotated[
        str | None, _option("NAME", "As --sheet, for the centers.", "--centers-sheet", "--centers-layer")
    ] = None,
    centers_epsg: Annotated[
        int | None, _option("CODE", "As --epsg, for the centers. [default: the same]")
    ] = None,
    centers_within: Annotated[float | None, _option("KM", "Keep the centers this near a facility.")] = None,
    technology: Annotated[str | None, _option("NAME", "The technology of centers that name none.")] = None,
    population: Annotated[bool, _option("", "Fill the population table from GeoNames.")] = True,
    name: Annotated[str | None, _option("TEXT", "The scenario's name. [default: the file's]")] = None,
    force: Annotated[bool, _option("", "Replace a scenario that is in DIR already.", "--force")] = False,
    skip_hidden_rows: Annotated[
        bool, _option("", "Leave out the rows that a workbook hides.", "--skip-hidden-rows")
    ] = False,
    allow_huge: Annotated[
        bool, _option("", "Accept more waste than any hospital has.", "--allow-huge")
    ] = False,
    geocode: Annotated[bool, _option("", _GEOCODE)] = True,
    country: Annotated[
        str | None, _option("NAME", "The country of such rows. [default: as the list suggests]")
    ] = None,
    postcodes: Annotated[Path | None, _option("FILE", "A GeoNames postal file, such as IT.zip.")] = None,
    place: Annotated[list[str] | None, _option("TOWN=WHERE", _PLACE)] = None,
) -> None:
    """Turn a list of facilities into a scenario that is ready to solve."""
    from medwaste.importer.assembly import assemble
    from medwaste.importer.lists.listing import read_listing
    from medwaste.importer.lists.units import parse_unit
    from medwaste.importer.tables.centers import WITHIN_KM, import_centers
    from medwaste.importer.tables.facilities import KG_PER_BED_DAY, WasteRates, import_facilities
    from medwaste.reading.gis.files import read_with_siblings
    from medwaste.scenario.files import save_scenario

    _check_out(out, [file, *([centers] if centers else [])], force)
    if not centers and (centers_where or centers_column or centers_sheet or technology or centers_within):
        raise InputError("The options for centers need a list of them: give --centers FILE.")
    per_bed = KG_PER_BED_DAY if kg_per_bed is None else kg_per_bed
    unit = parse_unit(waste_unit) if waste_unit else None
    rates = WasteRates(per_bed, general_kg_per_bed, flat_kg, unit, allow_huge)
    listing = read_listing(file.name, read_with_siblings(file), sheet=sheet, encoding=encoding)
    if not geocode and (country or postcodes or place):
        raise InputError("With --no-geocode, --country, --postcodes and --place have nothing to do.")
    geocoding = _geocoding(country, postcodes, place) if geocode else None
    choices = _choices(column, where, area, epsg, swap, skip_hidden_rows, geocoding)
    facilities, plants = import_facilities(listing, choices, rates), None
    _show(facilities, "facilities")
    if centers and len(facilities.table):
        plants = import_centers(
            read_listing(
                centers.name,
                read_with_siblings(centers),
                sheet=centers_sheet,
                encoding=encoding,
                subject="centers",
            ),
            facilities.selection.positions,
            _choices(
                centers_column, centers_where, None, centers_epsg or epsg, None, skip_hidden_rows, geocoding
            ),
            technology=technology,
            within_km=WITHIN_KM if centers_within is None else centers_within,
        )
        _show(plants, "centers")

    bad = sum(len(imported.selection.faults) for imported in (facilities, plants) if imported)
    if bad and len(facilities.table) and not skip_bad_rows:
        raise InputError(
            f"Nothing was written. Mend these rows ({bad:,}), or add --skip-bad-rows to go on without them."
        )
    draft = assemble(facilities, plants, name=name, skip_bad_rows=True, population=population)
    save_scenario(draft.finished(), out)

    say("Assumptions, which are also in the table assumptions:")
    for assumption in draft.assumptions:
        say(f"  - {assumption}")
    for warning in draft.warnings:
        complain(f"Warning: {warning}")
    say(f"Wrote {out}: {draft.summary}")
    if bad:
        say(f"The rows that were skipped ({bad:,}) are in the table skipped_rows.")
    say(f"See what is left to settle with: medwaste check {shlex.quote(out.as_posix())}")
    say(f"Open it with: medwaste {shlex.quote(out.as_posix())}")


def _choices(
    columns: list[str] | None,
    where: list[str] | None,
    area: str | None,
    epsg: int | None,
    swap: bool | None,
    skip_hidden: bool,
    geocoding: "Geocoding | None",
) -> "Choices":
    from medwaste.importer.rows.filters import Condition, parse_area
    from medwaste.importer.rows.selection import Choices

    chosen = {}
    for text in columns or ():
        role, equals, header = text.partition("=")
        if not equals:
            raise InputError(f"Write --column {text} as ROLE=HEADER, such as beds={text}.")
        chosen[role.strip().lower()] = header.strip()
    conditions = [Condition.parse(text) for text in where or ()]
    return Choices(chosen, conditions, parse_area(area) if area else None, epsg, swap, skip_hidden, geocoding)


def _geocoding(country: str | None, postal_file: Path | None, places: list[str] | None) -> "Geocoding":
    from medwaste.importer.geocoding.placing import Geocoding
    from medwaste.importer.geocoding.postcodes import read_postcodes
    from medwaste.reading.sources import read_file

    answers = {}
    for text in places or ():
        town, _, where = (part.strip() for part in text.rpartition("="))
        if not town or not where:
            raise InputError(f"Write --place {text} as TOWN=LAT,LON or as TOWN=OTHER TOWN.")
        answers[town] = where
    postcodes = read_postcodes(postal_file.name, read_file(postal_file)) if postal_file else None
    return Geocoding(country, postcodes, answers)


def _show(imported: "ImportedTable", kind: "ListKind") -> None:
    from medwaste.importer.columns.roles import LOCALITY_ROLES, ROLES
    from medwaste.scenario.wording import counted

    selection = imported.selection
    found = counted(len(selection.places), "facility" if kind == "facilities" else "center", kind)
    say(f"{selection.listing.source}: {found} from {counted(selection.total, 'row')}")
    labels, geocoded = {**ROLES[kind], **LOCALITY_ROLES}, selection.geocoded
    for role, header in {**selection.columns, **(geocoded.columns if geocoded else {})}.items():
        say(f"  {labels[role]} ({role}): {header}")
    for note in selection.notes:
        complain(f"Note: {note}")
    for fault in selection.faults[:_MOST_ROWS_SHOWN]:
        complain(f"Unusable: {fault}")
    if (more := len(selection.faults) - _MOST_ROWS_SHOWN) > 0:
        complain(f"Unusable: {more:,} more rows; --skip-bad-rows lists them all in the table skipped_rows.")
    if geocoded:
        _ask([question for question in geocoded.questions if not question.is_settled])


def _ask(questions: list["Question"]) -> None:
    """Name each town in doubt, with the option that settles it for each of its candidates."""
    from medwaste.importer.geocoding.questions import as_answer, described
    from medwaste.importer.rows.selection import some_rows

    for question in questions[:_MOST_QUESTIONS]:
        complain(f"Where is {question.label} ({some_rows(question.rows)})? Add one of:")
        label = re.sub(r"[^\w ,.'/-]+", " ", question.label)  # signs are ignored, and a shell might run them
        for town in question.options[:_MOST_OPTIONS]:
            complain(f'  --place "{label}={as_answer(town)}"  for {described(town)}')
        complain(f'  --place "{label}=LAT,LON", or with the name of a town nearby')
    if (more := len(questions) - _MOST_QUESTIONS) > 0:
        complain(f"{more:,} more towns are in doubt. A column of regions, or --postcodes, may settle them.")


def _check_out(out: Path, sources: list[Path], force: bool) -> None:
    from medwaste.reading.sources import stem
    from medwaste.scenario.formats.table_matching import table_names

    files = (
        [path for path in out.iterdir() if path.suffix != ".bak"] if out.is_dir() else [out] * out.exists()
    )
    tables = table_names(stem(path.name) for path in files)
    in_the_way = [path for path in files if path == out or stem(path.name) in tables]
    if any(path.resolve() == source.resolve() for path in in_the_way for source in sources):
        raise InputError(f"Writing to {out} would replace the list itself; choose another --out.")
    if in_the_way and not force:
        raise InputError(
            f"{in_the_way[0]} exists already; choose another --out, or add --force to replace it."
        )


def template(
    file: Annotated[Path, typer.Argument(help="The .xlsx workbook to write.")],
    scenario: Annotated[
        Path | None, _option("SCENARIO", "Fill it with this scenario's tables.", "--from")
    ] = None,
) -> None:
    """Write a workbook with every table and column, their help and drop-down lists."""
    from medwaste.scenario.files import read_tables, save_scenario
    from medwaste.scenario.formats.template import template_tables

    if file.suffix.lower() != ".xlsx":
        raise InputError(f"The template is a workbook; name it {file.stem or 'template'}.xlsx.")
    if file.exists():
        raise InputError(f"{file} exists already; choose another name.")
    save_scenario(template_tables(read_tables(scenario) if scenario else {}), file)
    say(f"Wrote {file}. Fill in at least facilities, centers and vehicles.")
