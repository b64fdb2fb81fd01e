"""Addresses, as lists write them. All places are invented."""

import pytest
from lists import imported


def one_row(headers, cells, **choices):
    return imported(f"Name;lat;lon;{headers}\nSan Carlo;45.46;9.19;{cells}\n", **choices)


@pytest.mark.parametrize(
    ("headers", "cells", "address"),
    [
        ("Address", '"12 High St\nLeeds"', "12 High St, Leeds"),
        ("ADDRESS;CITY;STATE;ZIP;ZIP4", "9 ELM ST;SALEM;MA;01970;1234", "9 ELM ST, SALEM 01970"),
        ("Address 1;Address 2;Town", "Gate 2;Mill Lane;York", "Gate 2, Mill Lane, York"),
        ("Straße;Hausnummer;PLZ;Ort", "Ringweg;4a;01067;Dresden", "Ringweg 4a, 01067 Dresden"),
        ("Strasse;Nr;PLZ;Ort", "Ringweg;4;8001;Zürich", "Ringweg 4, 8001 Zürich"),
        ("Numéro de voie;Rue;Code postal;Ville", "3;rue Haute;69001;Lyon", "3 rue Haute, 69001 Lyon"),
        ("Indirizzo;CAP;Comune", "Via Milano 3;20121;Milano", "Via Milano 3, 20121 Milano"),
        ("Indirizzo;Civico;Comune", "Via Roma 3, Opera;3;OPERA", "Via Roma 3, Opera"),
        ("Calle;Altura;Localidad", "Pilar;950;Liniers", "Pilar 950, Liniers"),
        ("street;city;cap_rooms", "Via Roma 3;Opera;120", "Via Roma 3, Opera"),
        ("Address;City;Zip", "9 Elm St;NOT AVAILABLE;-999", "9 Elm St"),
        ("Email address;Street", "a@example.org;Mill Lane 2", "Mill Lane 2"),
        ("주소;Zipcode1", "서울 종로구 대학로 1;28", "서울 종로구 대학로 1"),
    ],
)
def test_an_address_is_put_on_one_line(headers, cells, address):
    assert one_row(headers, cells).table["address"].tolist() == [address]


@pytest.mark.parametrize(
    ("headers", "cells"), [("City", "Opera"), ("Web address", "www.example.org"), ("Referred via", "GP")]
)
def test_there_is_no_address_without_a_street(headers, cells):
    assert "address" not in one_row(headers, cells).table


def test_the_columns_of_the_address_can_be_chosen():
    headers, cells = "Where;Street;Gate", "Opera;Via Roma 3;North gate"
    chosen = one_row(headers, cells, columns={"address": "Gate + Street + Where"})
    assert chosen.table["address"].tolist() == ["North gate, Via Roma 3, Opera"]
    assert "address" not in one_row(headers, cells, columns={"address": ""}).table


def test_a_house_number_is_no_id_but_a_running_number_is():
    assert "id" not in one_row("Strasse;Nr", "Ringweg;4").selection.columns
    found = imported("Nr;Strasse;lat;lon\n7;Ringweg 4;45.46;9.19")
    assert found.table[["id", "address"]].to_numpy().tolist() == [["7", "Ringweg 4"]]
