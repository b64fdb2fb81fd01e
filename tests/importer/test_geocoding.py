"""Rows without a position, placed by their town or postcode. The facilities and postcodes are invented."""

import numpy as np
import pytest
from lists import imported, listing, told
from spreadsheets import zipped

from medwaste.cli import main
from medwaste.errors import InputError
from medwaste.importer.geocoding.gazetteer import towns_named
from medwaste.importer.geocoding.locality import Locality, parse_locality
from medwaste.importer.geocoding.placing import Geocoding
from medwaste.importer.geocoding.postcodes import read_postcodes
from medwaste.importer.geocoding.questions import described
from medwaste.importer.geocoding.regions import region_codes
from medwaste.importer.tables.centers import import_centers
from medwaste.network.globe import distance_km
from medwaste.scenario.approximate import approximate_places, bases
from medwaste.scenario.files import load_scenario

MILAN, MONZA, BERGAMO = (9.19, 45.46), (9.27, 45.58), (9.67, 45.70)
SPRINGFIELD_MA, SPRINGFIELD_IL = (-72.59, 42.10), (-89.64, 39.80)
POSTAL = "".join(
    f"{country}\t{code}\t{place}\t\t\t\t\t\t\t{lat}\t{lon}\t4\n"
    for country, code, place, lat, lon in [
        ("IT", "20162", "Milano", 45.51, 9.18),
        ("IT", "20073", "Noverasco", 45.39, 9.21),
        ("IT", "20073", "Cascina", 45.36, 9.25),
        ("IT", "00161", "Roma", 41.91, 12.52),
        ("US", "20162", "Nowhere", 38.8, -77.5),
        ("US", "01103", "Springfield", 42.103, -72.588),
        ("GB", "LS1", "Leeds", 53.79, -1.55),
        ("BR", "90035-000", "Porto Alegre", -30.03, -51.21),
        ("DE", "80331", "München", 48.13, 11.57),
        ("NA", "10005", "Windhoek", -22.56, 17.07),
    ]
).encode()


def placed(header, *rows, **geocoding):
    lines = [f"name;{header}", *(f"Clinic {number};{row}" for number, row in enumerate(rows))]
    return imported("\n".join(lines), geocoding=Geocoding(**geocoding))


def assert_near(result, *positions):
    assert told(result.selection.faults) == ""
    assert distance_km(result.selection.positions, np.array(positions)).max() < 3


def test_towns_are_found_as_people_write_them():
    result = placed(
        "Comune", "MILANO", "20900 Monza (MB)", "bergamo", "CANTU'", "S. Donato Milanese", "Milano"
    )
    assert_near(result, MILAN, MONZA, BERGAMO, (9.13, 45.74), (9.27, 45.41), MILAN)
    assert bases(result.table)[:2] == ["the middle of Milan", "the middle of Monza"]
    notes = told(result.selection.notes)
    assert "taken to be in Italy" in notes
    assert "an earlier row's position" not in notes


@pytest.mark.parametrize(
    ("address", "expected"),
    [
        ("1 High St, Salem, MA 01970, USA", Locality(("Salem",), ("MA",), "01970", "US")),
        ("5000 Broadway New York NY 10034", Locality(("New York",), ("NY",), "10034")),
        ("Via Milano 12, 20090 Opera (MI)", Locality(("Opera",), ("MI",), "20090")),
        ("Via Roma 12 Milano", Locality(("Milano",))),
        ("Rua Santana, 100, Canoas - RS, 92010-000", Locality(("Canoas",), ("RS",), "92010-000")),
        ("Great George Street, Leeds LS1 3EX, UK", Locality(("Leeds",), (), "LS1 3EX", "GB")),
        ("Hauptstraße 5, D-80331 München", Locality(("München",), (), "D-80331")),
        ("서울특별시 성북구 고려대로 73", Locality(("서울특별시",))),
        ("CORDOBA 2351", Locality()),
        ("5000 Broadway", Locality()),
    ],
)
def test_an_address_gives_its_town_and_never_its_street(address, expected):
    assert parse_locality(address, is_address=True) == expected


def test_region_and_country_tell_namesakes_apart():
    rows = (
        "Springfield;MA;",
        "Springfield;Illinois;",
        "Perth;WA;",
        "Perth;;GBR",
        "San Juan;PR;USA",
        "Roma;;Italia",
    )
    elsewhere = (115.86, -31.95), (-3.43, 56.40), (-66.11, 18.47), (12.51, 41.89)
    assert_near(placed("City;State;Country", *rows), SPRINGFIELD_MA, SPRINGFIELD_IL, *elsewhere)
    assert_near(placed("City", "Cambridge", country="New Zealand"), (175.45, -37.88))


@pytest.mark.parametrize(
    ("region", "town"),
    [
        *[("NSW", "Sydney"), ("Tasmania", "Hobart"), ("RS", "Porto Alegre"), ("Tocantins", "Araguaína")],
        *[("Québec", "Montréal"), ("YT", "Whitehorse"), ("Bayern", "München"), ("Sachsen", "Dresden")],
        *[("Puglia", "Bari"), ("Veneto", "Verona"), ("Wales", "Cardiff"), ("Texas", "Houston")],
    ],
)
def test_regions_have_the_codes_of_their_cities(region, town):
    city = towns_named(town)[0]
    assert region_codes(region)[city.country] == city.region


def test_the_other_rows_show_where_an_unknown_region_is():
    rows = ["Bergamo;BG", "Clusone;BG", "Castro;BG", "Lecce;LE", "Otranto;LE", "Castro;LE"]
    result = placed("Comune;Provincia", *rows)
    assert result.selection.positions[[2, 5], 1] == pytest.approx([45.80, 40.01], abs=0.02)
    assert "is taken for 'Castro, BG' (row 4) and 'Castro, LE' (row 7)" in told(result.selection.notes)


def test_only_rows_without_a_position_are_placed_and_the_others_settle_their_town():
    rows = (
        "Springfield;42.12;-72.60",
        "Springfield;;",
        "Springfield;0;0",
        "Springfield;n/a;n/a",
        "Springfield;x1;2",
    )
    result = placed("city;lat;lon", *rows)
    assert result.selection.positions == pytest.approx(
        np.array([(-72.6, 42.12), *[SPRINGFIELD_MA] * 3]), abs=0.01
    )
    assert bases(result.table) == ["", *["the middle of Springfield"] * 3]
    assert "is not a position" in told(result.selection.faults)
    text = "name,city,lat,lon\nA,Monza,45.58,9.27\nB,Monza,,"
    assert len(imported(text, geocoding=None).table) == 1


def test_what_stays_in_doubt_is_asked_and_answered():
    rows = "Springfield;", "Worcester;MA", "Bostonn;MA", "SPRINGFIELD;", "Paris;MA"
    result = placed("City;State", *rows, country="US")
    asked = {question.label: question for question in result.selection.geocoded.questions}
    assert asked["Springfield, US"].rows == (2, 5)
    assert described(asked["Bostonn, MA, US"].options[0]).startswith("Boston, Massachusetts, United States (")
    assert described(towns_named("Stradella")[0]).endswith(" km from Pavia)")
    assert asked["Paris, MA, US"].options == (), "a namesake in another state is not it"
    assert [fault.row for fault in result.selection.faults] == [2, 4, 5, 6]

    answers = {
        "springfield": "Springfield, IL",
        "Bostonn, MA, US": "Boston",
        "Paris": "42,3; -72,1",
        "X": "Y",
    }
    result = placed("City;State", *rows, country="US", answers=answers)
    assert_near(result, SPRINGFIELD_IL, (-71.80, 42.26), (-71.06, 42.36), SPRINGFIELD_IL, (-72.1, 42.3))
    assert all(bases(result.table))
    assert "no row without a position is in 'X'" in told(result.selection.notes)
    wrong = placed("City", "Springfield", answers={"Springfield": "Salem"})
    assert "the answer 'Salem' for 'Springfield' could be several towns" in told(wrong.selection.faults)


def test_a_namesake_far_from_the_rest_is_not_taken_unasked():
    lombardy = ["Milano", "Monza", "Bergamo", "Lecco", "Pavia", "Cremona", "Varese"]
    result = placed("town", *lombardy, "Taormina", "Chiasso", "Timbuktu")
    assert "Chiasso" in bases(result.table)[-1], "it is just across the border"
    far, abroad = result.selection.faults
    assert "'Taormina' lies far from the rows most like it" in far.cause
    assert "'Timbuktu' lies in another country" in abroad.cause


def test_postcodes_are_finer_than_a_city_and_find_villages():
    postcodes = read_postcodes("all.zip", zipped({"readme.txt": "About\tthe file", "all.txt": POSTAL}))
    rows = "Milano;20162", "Noverasco;20073", "Opera;20073", ";161", "Monza;99999", "Bergamo;00161"
    result = placed("Comune;CAP", *rows, postcodes=postcodes)
    assert [basis.removeprefix("the middle of ") for basis in bases(result.table)] == [
        *("postcode 20162", "postcode 20073", "Opera", "postcode 00161", "Monza")
    ]
    assert result.selection.positions[:2].tolist() == [[9.18, 45.51], [9.21, 45.39]]
    assert "the town of 'Bergamo, 00161' lies far from its postcode" in told(result.selection.faults)


@pytest.mark.parametrize(
    ("written", "code"),
    [
        *[("1103", "01103"), ("01103-1234", "01103"), ("1103.0", "01103"), ("ls1 3ex", "LS1")],
        *[("90035-903", "90035-000"), ("D-80331", "80331"), ("10005", "10005")],
    ],
)
def test_a_postcode_is_found_however_it_is_written(written, code):
    postcodes = read_postcodes("all.txt", POSTAL.replace(b"\t4\n", b"\r\n"))
    assert bases(placed("Postcode", written, postcodes=postcodes).table) == [f"the middle of postcode {code}"]


@pytest.mark.parametrize("separator", [";", "\t"])
def test_a_postal_file_may_have_been_through_a_spreadsheet(separator):
    lines = [line.replace(".", ",").split("\t") for line in f"{POSTAL.decode()}IT\t1\tLost".splitlines()]
    text = "\r\n".join(separator.join(f'"{cell}"' for cell in line) for line in lines)
    postcodes = read_postcodes("all.csv", text.encode("cp1252"))
    ((code, (place,)),) = postcodes.places("80331").values()
    assert (code, place.name, place.lat, place.lon, postcodes.unusable) == (
        "80331",
        "München",
        48.13,
        11.57,
        1,
    )


def test_bad_choices_are_named():
    with pytest.raises(InputError, match="is not a GeoNames postal file"):
        read_postcodes("codes.csv", b"zip,lat,lon\n01103,42.1,-72.6")
    with pytest.raises(InputError, match="'Atlantis' is not a country"):
        placed("City", "Salem", country="Atlantis")
    assert "give your country's file from" in told(placed("Postcode", "20162").selection.notes)


def test_figures_beside_a_town_are_not_taken_for_a_position():
    text = "name,city,CAP,gas,flared\nA,Monza,20900,0.174,0.123\nB,Bergamo,24121,1.251,0.875"
    centers = import_centers(listing(text), np.array([MILAN]))
    assert_near(centers, MONZA, BERGAMO)
    assert "there are numbers in 'gas' and 'flared';" in told(centers.selection.notes)


def test_the_command_asks_takes_its_own_answer_and_keeps_the_marks(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "list.csv").write_text(
        'name,address\nA,"1 High St, Worcester, MA"\nB,"2 Low St, Springfield"'
    )
    command = ["import", "list.csv", "--no-population", "--out", "out"]
    assert main(command) == 2
    asked = capsys.readouterr().err
    assert "Where is Springfield (row 3)?" in asked
    (line,) = (line for line in asked.splitlines() if "for Springfield, Massachusetts" in line)
    assert main([*command, "--place", line.split('"')[1]]) == 0
    marks = {("facility", "F2"): "the middle of Worcester", ("facility", "F3"): "the middle of Springfield"}
    assert approximate_places(load_scenario("out").tables) == marks
    assert main(["import", "out/facilities.csv", "--no-population", "--out", "again"]) == 0
    assert approximate_places(load_scenario("again").tables) == marks
