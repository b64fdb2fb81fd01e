"""`medwaste roads`, `population` and `generate`."""

import pytest
from osrm_server import free_port
from road_map import at, town, write_map

from medwaste.cli import main
from medwaste.network.legs import legs_of
from medwaste.network.roads import server
from medwaste.samples.generator import generate
from medwaste.scenario.files import load_scenario, save_scenario


def run(*arguments):
    return main([str(argument) for argument in arguments])


@pytest.mark.parametrize("name", ["town", "town.xlsx"])
def test_roads_then_population_in_place(tmp_path, capsys, name):
    save_scenario(town({"Far": (50, 0)}, population=None), path := tmp_path / name)
    assert run("roads", path, "--osm", write_map(tmp_path / "town.osm")) == 0
    said = capsys.readouterr()
    assert "Routed 2 legs." in said.out
    assert "not routed: Far at 43" in said.err
    routed = path.is_file() and path.read_bytes()
    (tmp_path / "cells.csv").write_text("lat,lon,people\n{lat},{lon},60\n".format(**at(2, 3)))
    assert run("population", path, tmp_path / "cells.csv") == 0
    assert "No safe road has been sought for 1 leg" in "".join(capsys.readouterr())
    assert load_scenario(path).tables["legs"]["people"].tolist() == ["60", "0"]
    assert (tmp_path / "town.xlsx.bak").exists() == path.is_file()
    assert not routed or (tmp_path / "town.xlsx.2.bak").read_bytes() == routed


@pytest.mark.parametrize("old", ["population.csv", "Population.txt"])
def test_a_change_in_place_leaves_the_other_files_as_their_author_saved_them(tmp_path, old):
    save_scenario(town(population=None), folder := tmp_path / "town")
    listed = (folder / "facilities.csv").read_text().replace(",", ";").replace(".", ",")
    (folder / "facilities.csv").write_text(f"Survey of 2024\n{listed}")
    (folder / old).write_text("lat,lon,people\n{lat},{lon},5\n".format(**at(0, 0)))
    (tmp_path / "cells.csv").write_text("lat,lon,people\n{lat},{lon},60\n".format(**at(2, 3)))
    before = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert run("population", folder, tmp_path / "cells.csv") == 0
    before[f"{old}.bak"] = before.pop(old)
    assert {name: (folder / name).read_bytes() for name in before} == before
    assert load_scenario(folder).population.people.tolist() == [60]


@pytest.mark.parametrize("inner", ["town.xlsx", "town"])
def test_a_change_in_place_is_read_though_the_folder_only_holds_the_scenario(tmp_path, inner):
    save_scenario(town(population=None), tmp_path / inner)
    (tmp_path / "population.csv").write_text(cells := "lat;lon;people\n{lat};{lon};60\n".format(**at(2, 3)))
    assert run("population", tmp_path, tmp_path / "population.csv") == 0
    assert load_scenario(tmp_path).population.people.tolist() == [60]
    assert (tmp_path / "population.csv.bak").read_text() == cells


def test_a_change_in_place_keeps_a_figure_that_was_settled_by_the_replaced_file(tmp_path):
    save_scenario(town(), folder := tmp_path / "town")
    (folder / "vehicles.csv").write_text("id;waste_type;capacity_kg\nvan;hazardous;1.500\n")
    (folder / "population.csv").write_text("lat;lon;people\n{lat};{lon};5,5\n".format(**at(0, 0)))
    (tmp_path / "cells.csv").write_text("lat,lon,people\n{lat},{lon},60\n".format(**at(2, 3)))
    assert load_scenario(folder).vehicles["van"].capacity_kg == 1500
    assert run("population", folder, tmp_path / "cells.csv") == 0
    assert load_scenario(folder).vehicles["van"].capacity_kg == 1500


def test_a_server_that_is_down_changes_nothing(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(server.time, "sleep", lambda _: None)
    save_scenario(town(), tmp_path)
    assert run("roads", tmp_path, "--osrm", f"http://127.0.0.1:{free_port()}") == 2
    assert "cannot be reached" in capsys.readouterr().err
    assert load_scenario(tmp_path).fingerprint == town().fingerprint


def test_geonames_into_a_copy(tmp_path, capsys):
    save_scenario(town(), tmp_path / "town")
    assert run("population", tmp_path / "town") == 2
    assert run("population", tmp_path / "town", "--geonames", "--out", tmp_path / "copy.zip") == 0
    assert "GeoNames" in capsys.readouterr().out
    assert load_scenario(tmp_path / "town").fingerprint == town().fingerprint
    copy = load_scenario(tmp_path / "copy.zip")
    assert len(copy.population.people) > 3
    assert legs_of(copy).notes == ()


def test_generate(tmp_path, capsys):
    options = ["--facilities", 7, "--sites", 4, "--seed", 3, "--cycle", "repeat", "--limited-fleet"]
    assert run("generate", "fleet", *options, "--out", tmp_path) == 0
    expected = generate("fleet", facilities=7, sites=4, seed=3, cycle="repeat", limited_fleet=True)
    assert load_scenario(tmp_path).fingerprint == expected.fingerprint
    assert run("generate", "paper", "--out", tmp_path) == 2
    assert run("generate", "city", "--around", "Vienna", "--out", tmp_path / "city") == 2
    errors = capsys.readouterr().err
    assert "already exists" in errors
    assert "a latitude and a longitude" in errors
