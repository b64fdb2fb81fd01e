"""Reading OpenStreetMap files: their forms, their faults, and only the area that is needed."""

import bz2
import gzip
import random

import numpy as np
import osmium
import pytest
from road_map import ROADS, at, town, write_map

from medwaste.errors import InputError
from medwaste.home import home
from medwaste.network.legs import legs_of
from medwaste.network.roads import map_file, streets
from medwaste.network.roads.router import StoppedError
from medwaste.network.roads.routing import add_roads

KM = np.array([[0, 9], [5, 0]])


@pytest.fixture(scope="module")
def xml(tmp_path_factory):
    return write_map(tmp_path_factory.mktemp("maps") / "town.osm").read_bytes()


@pytest.fixture(scope="module")
def pbf(tmp_path_factory, xml):
    path = tmp_path_factory.mktemp("maps") / "town.osm.pbf"
    with osmium.SimpleWriter(path) as writer:
        osmium.apply(osmium.io.FileBuffer(xml, "osm"), writer)
    return path.read_bytes()


def routed_km(folder, content, **options):
    (path := folder / "-José's map.dat").write_bytes(content)
    return legs_of(add_roads(town(), osm=path, **options).scenario).km


def ways_first(xml):
    lines = xml.splitlines()
    return b"\n".join([*lines[:2], *sorted(lines[2:-1], reverse=True), lines[-1]])


FORMS = {
    "pbf": lambda xml, pbf: pbf,
    "gzip": lambda xml, pbf: gzip.compress(xml),
    "bzip2 in several streams": lambda xml, pbf: bz2.compress(xml[:5000]) + bz2.compress(xml[5000:]),
    "saved on Windows": lambda xml, pbf: b"\xef\xbb\xbf" + xml.replace(b"\n", b"\r\n"),
    "unsorted, as from Overpass": lambda xml, pbf: ways_first(xml),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_alike_in_small_pieces_whatever_its_name(tmp_path, monkeypatch, xml, pbf, form):
    monkeypatch.setattr(map_file, "PIECE_BYTES", 100 if form == "pbf" else 3000)
    steps = []
    km = routed_km(tmp_path, FORMS[form](xml, pbf), on_progress=lambda *step: steps.append(step))
    assert km == pytest.approx(KM, abs=0.01)
    shares = [done for done, stage in steps if stage == "Reading the map"]
    assert shares == sorted(shares)
    assert (shares[0], len(shares) > 2, shares[-1] <= 1) == (0, True, True)


def test_a_large_file_has_its_index_on_disk_and_gives_the_space_back(tmp_path, monkeypatch, pbf):
    monkeypatch.setattr(streets, "INDEX_ON_DISK_FROM", 0)
    seen = []
    km = routed_km(tmp_path, pbf, on_progress=lambda *_: seen.extend(home().glob("*/nodes")))
    assert km == pytest.approx(KM, abs=0.01)
    assert seen
    assert not any(path.stat().st_size for path in home().glob("*/nodes"))


def test_a_home_that_osmium_cannot_open_is_no_obstacle(tmp_path, monkeypatch, pbf):
    monkeypatch.setattr(streets, "INDEX_ON_DISK_FROM", 0)
    for name in ("José 서울", "Smith, J"):
        monkeypatch.setenv("MEDWASTE_HOME", str(tmp_path / name))
        assert routed_km(tmp_path, pbf) == pytest.approx(KM, abs=0.01)


def test_reading_can_be_stopped(tmp_path, pbf):
    with pytest.raises(StoppedError, match="while the map was being read"):
        routed_km(tmp_path, pbf, should_stop=lambda: True)


def test_streets_are_read_near_the_places_and_main_roads_farther_out(tmp_path):
    def read(north, highway):
        extract = write_map(tmp_path / "a.osm", [([(0, north), (1, north)], {"highway": highway})])
        return len(streets.read_streets(extract, town().positions, 7.5, lambda *_: None, bool).way)

    assert [read(north, "residential") for north in (8, 30)] == [10, 0]
    assert [read(north, "primary") for north in (8, 30, 80)] == [10, 10, 0]


def test_a_way_that_lacks_nodes_is_cut_there(tmp_path, xml):
    missing = '"{lon}" lat="{lat}"'.format(**at(2, 0)).encode()
    cut = b"\n".join(line for line in xml.splitlines() if missing not in line)
    assert routed_km(tmp_path, cut) == pytest.approx(np.array([[0, 9], [9, 0]]), abs=0.01)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "not an OpenStreetMap extract"),
        (b"id,lat,lon", "not an OpenStreetMap extract"),
        (b'<?xml version="1.0"?><gpx version="1.1"></gpx>', "not an OpenStreetMap extract"),
        (b'<osmChange version="0.6"></osmChange>', "not an OpenStreetMap extract"),
        (gzip.compress(b"id,lat,lon"), "not an OpenStreetMap extract"),
        (b"PK\3\4", "Unpack it first"),
        (b'<?xml version="1.0"?><osm version="0.6"></osm>', "hold no roads"),
        (
            b'<osm version="0.6"><way id="1"><nd ref="1"/><nd ref="2"/>'
            b'<tag k="highway" v="primary"/></way></osm>',
            "lacks their nodes",
        ),
        (b"\0\0\0\x0d\x0a\x09OSMHeader\x18\x7f cut", "cut short"),
        (b"BZh9 and no more", "damaged or cut short"),
        (b'<osm version="0.6"><node id="1" lat="north" lon="9"/></osm>', r"damaged.*'north'"),
    ],
)
def test_foreign_and_damaged_files(tmp_path, content, words):
    with pytest.raises(InputError, match=f"^-José's map.dat .*{words}"):
        routed_km(tmp_path, content)


def test_a_missing_file_and_a_folder(tmp_path):
    for path in (tmp_path / "absent.pbf", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            add_roads(town(), osm=path)


def test_a_download_that_broke_off_is_never_taken_for_a_smaller_map(tmp_path, xml, pbf):
    for whole in (pbf, xml, gzip.compress(xml), bz2.compress(xml)):
        for share in (0.3, 0.6, 0.999):
            with pytest.raises(InputError, match="cut short"):
                routed_km(tmp_path, whole[: int(share * len(whole))])


def test_random_damage_is_named_or_harmless(tmp_path, pbf):
    rng, refused = random.Random(0), 0
    for _ in range(30):
        damaged = bytearray(pbf)
        damaged[rng.randrange(len(pbf))] ^= 1 << rng.randrange(8)
        try:
            assert routed_km(tmp_path, damaged) == pytest.approx(KM, abs=0.01)
        except InputError:
            refused += 1
    assert refused > 25


def test_a_map_of_another_country(tmp_path):
    elsewhere = [([(east, north + 500) for east, north in corners], tags) for corners, tags in ROADS]
    with pytest.raises(InputError, match=r"No place is within 2 km of a road.*another area"):
        add_roads(town(), osm=write_map(tmp_path / "a.osm", elsewhere))
