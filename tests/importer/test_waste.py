import pytest
from lists import HOSPITALS, imported, told

from medwaste.errors import InputError
from medwaste.importer.lists.units import parse_unit
from medwaste.importer.tables.facilities import WasteRates


def with_column(header, *cells):
    return "\n".join([f"name\tlat\tlon\t{header}", *(f"A\t45.4642\t9.1903\t{cell}" for cell in cells)])


def hazardous(found):
    return found.table["hazardous_kg_day"].tolist()


@pytest.mark.parametrize(
    ("header", "cell", "kg_day"),
    [
        ("hazardous_kg_day", "12.5", 12.5),
        ("Waste (kg/week)", "70", 10),
        ("Abfall t/Jahr", "36,5", 100),
        ("DASRI tonnes par an", "1 095", 3000),
        ("Residuos (kg/mes)", "365", 12),
        ("Medical waste, lbs per day", "100", 45.35924),
        ("Waste (short tons/yr)", "365", 907.1847),
        ("Tıbbi atık (kg/gün)", "1.234,5", 1234.5),
        ("Déchets d'activités de soins (t/an)", "36,5", 100),
        ("Déchets d'activités de soins, tonnes par an", "36,5", 100),
        ("Tonnage annuel des déchets d'activités de soins", "36,5", 100),
        ("Odpady medyczne w kg/rok", "365", 1),
        ("Die Abfallmenge in kg pro Woche", "70", 10),
        ("Déchets par an (tonnes)", "36,5", 100),
        ("Waste on a usual day (kg/week)", "70", 10),
        ("Abfall (t/a)", "36,5", 100),
        ("Abfall [t/a] gesamt", "36,5", 100),
        ("waste_kg_d_2021", "5", 5),
        ("Waste", "36.5 t/y", 100),
        ("Waste per week", "0.7 t", 100),
        ("Waste", "14 kg/week", 2),
        ("Waste (kg per quarter)", "365", 4),
    ],
)
def test_units(header, cell, kg_day):
    assert hazardous(imported(with_column(header, cell))) == [kg_day]


@pytest.mark.parametrize(
    "header", ["Rifiuti a rischio infettivo (kg)", "Residuos peligrosos y cortantes (kg)"]
)
def test_a_common_word_is_no_period(header):
    found = imported(with_column(header, "73"))
    assert hazardous(found) == [73] and "does not give the whole unit" in told(found.assumptions)


@pytest.mark.parametrize("header", ["Waste (kg/bed/day)", "DASRI (kg/lit/jour)", "Residuos kg/cama/día"])
def test_a_rate_per_bed_is_taken_neither_for_waste_nor_for_beds(header):
    assert not imported(with_column(header, "0.8")).selection.columns.keys() & {"waste", "beds"}


def test_a_header_without_a_unit_is_warned_of_and_the_user_can_give_one():
    content = with_column("Waste", "73")
    assert "does not give the whole unit" in told(imported(content).assumptions)
    assert hazardous(imported(content, WasteRates(unit=parse_unit("t/year")))) == [200]


@pytest.mark.parametrize(
    ("cell", "reason"), [("1,234", "'1,234' is ambiguous"), ("3 bins", "'3 bins' is not an amount")]
)
def test_an_amount_that_cannot_be_read_refuses_its_row(cell, reason):
    found = imported(with_column("Waste kg/day", "5", cell))
    assert f"row 3: 'A': Waste kg/day: {reason}" in told(found.selection.faults)
    assert hazardous(found) == [5]


@pytest.mark.parametrize(
    ("cell", "beds"),
    [
        ("1,200", 1200),
        ("1.200", 1200),
        ("50-99", 74.5),
        ("100 to 200", 150),
        ("<50", 25),
        (">500", 500),
        ("about 30 beds", 30),
        ("120 (20 ICU)", 120),
    ],
)
def test_beds(cell, beds):
    assert hazardous(imported(with_column("Beds", cell, "10"))) == [beds / 2, 5]


@pytest.mark.parametrize("cell", ["", "-999", "9999", "0", "N/A", "2019-05-01", "12/40"])
def test_unknown_beds_get_the_median_of_the_others(cell):
    found = imported(with_column("Beds", "10", "20", "90", cell))
    assert hazardous(found) == [5, 10, 45, 10]
    assert found.table["waste_from"].tolist() == ["beds", "beds", "beds", "assumed"]
    assert "10 kg a day (the median of the others) at 1 of" in told(found.assumptions)


def test_a_figure_holds_over_beds_and_beds_over_the_flat_rate():
    content = with_column("Beds\tWaste kg/day", "10\t7", "10\t0", "10\t", "\t")
    found = imported(content, WasteRates(kg_per_bed_day=0.2, flat_kg_day=33))
    assert hazardous(found) == [7, 0, 2, 33]
    assert "World Health Organization" in told(found.assumptions)


def test_non_hazardous_waste_from_a_column_or_from_beds():
    both = imported(with_column("Non-hazardous waste (kg/day)\tHazardous waste (kg/day)", "30\t4"))
    assert both.table[["hazardous_kg_day", "non_hazardous_kg_day"]].to_numpy().tolist() == [[4, 30]]
    by_beds = imported(HOSPITALS, WasteRates(general_kg_per_bed_day=2))
    assert by_beds.table["non_hazardous_kg_day"].tolist() == [800, 160, 160, 80]


def test_a_second_column_of_waste_is_pointed_out_and_can_be_added():
    content = with_column("Infectious waste kg/day\tSharps kg/week", "10\t14")
    assert "are not used: 'Sharps kg/week'" in told(imported(content).selection.notes)
    assert hazardous(imported(content, columns={"waste": "Infectious waste kg/day + Sharps kg/week"})) == [12]


@pytest.mark.parametrize(
    ("headers", "kg_day"),
    [
        ("Waste 2019 (t)\tWaste 2021 (t)", 200),
        ("Yellow (kg/day)\tTotal (kg/day)", 73),
        ("Hazardous waste (kg/day)\tTotal waste (kg/day)", 36.5),
    ],
)
def test_of_several_columns_the_latest_the_total_or_the_hazardous_one_is_taken(headers, kg_day):
    assert hazardous(imported(with_column(headers, "36.5\t73"))) == [kg_day]


def test_a_landfills_tonnage_is_refused_as_a_hospitals_unless_it_is_allowed():
    content = with_column("Waste (tons per year)", "36500")
    with pytest.raises(InputError, match=r"100,000 kg.*that this is not a list of centers"):
        imported(content)
    assert hazardous(imported(content, WasteRates(allow_huge=True))) == [100_000]


def test_a_rate_per_bed_that_gives_absurd_amounts_is_refused():
    with pytest.raises(InputError, match="would have up to 200,000 kg"):
        imported(HOSPITALS, WasteRates(kg_per_bed_day=500))


def test_one_absurd_amount_refuses_only_its_row():
    found = imported(with_column("Waste kg/day", *["50"] * 10, "500000"))
    assert "row 12: 'A': no hospital has over 30,000 kg" in told(found.selection.faults)
    assert hazardous(found) == [50] * 10


@pytest.mark.parametrize(
    ("header", "cells", "unit", "kg_day"),
    [
        ("Clinical waste weight (Tonnes)", ["95.5", "410.2", "3.4"], "tonnes (1,000 kg) per year", 1394.8),
        ("Waste", ["365 t"], "tonnes (1,000 kg) per year", 1000),
        ("Waste (kg)", ["73000", "146000", "365000"], "kg per year", 1600),
        ("Waste per year\tBeds", ["36.5\t200"], "tonnes (1,000 kg) per year", 100),
    ],
)
def test_the_one_plausible_unit_is_taken_and_told(header, cells, unit, kg_day):
    found = imported(with_column(header, *cells))
    assert sum(hazardous(found)) == pytest.approx(kg_day, abs=0.1)
    assert f"only {unit} is plausible" in told(found.selection.notes)


@pytest.mark.parametrize(
    ("header", "cell"), [("Waste (t)", "1.5"), ("Waste (kg)", "9000"), ("Waste (kg)\tBeds", "1500\t100")]
)
def test_of_several_plausible_units_none_is_guessed(header, cell):
    with pytest.raises(InputError, match=r"per \w+ or .* per \w+\. Give the unit \(--waste-unit"):
        imported(with_column(header, cell))


def test_a_stated_unit_holds_but_is_checked_against_the_beds():
    found = imported(with_column("Waste (kg/day)\tBeds", "3000\t100"))
    assert hazardous(found) == [3000]
    assert "30 kg a day for a typical bed" in told(found.selection.notes)


@pytest.mark.parametrize(
    ("headers", "cells", "beds", "unused"),
    [
        ("INSG\tBetten innere Medizin\tBetten Urologie", "300\t90\t", 300, "'Betten innere Medizin'"),
        ("Lits médecine\tLits chirurgie\tTotal", "60\t40\t100", 100, "'Lits médecine' or 'Lits chirurgie'"),
        ("Surgical beds\tLicensed beds\tBed days", "20\t200\t9000", 200, "'Surgical beds' or 'Bed days'"),
        ("Gesamt\tÄrzte\tBetten HNO\tBetten Innere", "50\t4\t20\t30", 50, "'Betten HNO' or"),
        ("Total maternity beds\tBeds", "20\t200", 200, "'Total maternity beds'"),
        ("ICU beds\tBeds\tTotal", "5\t200\t900", 200, "'ICU beds'"),
    ],
)
def test_of_several_columns_of_beds_the_total_is_taken_and_the_others_named(headers, cells, beds, unused):
    found = imported(with_column(headers, cells))
    assert hazardous(found) == [beds / 2]
    assert f"is taken for beds, and not {unused}" in told(found.selection.notes)


def test_the_beds_of_departments_can_be_added_up():
    content = with_column("Medical beds\tSurgical beds", "60\t40", "20\t")
    assert hazardous(imported(content, columns={"beds": "Medical beds + Surgical beds"})) == [50, 10]


@pytest.mark.parametrize("total", ["Total (kg/week)", "Total"])
def test_the_lists_own_sum_of_hazardous_kinds_is_taken(total):
    content = with_column(f"Infectious (kg/week)\tSharps (kg/week)\t{total}", "56\t14\t70")
    assert hazardous(imported(content)) == [10]


def test_without_beds_or_waste_the_columns_of_numbers_are_named():
    found = imported(with_column("Postcode\tsize\tNo. of places\tOwner", "20100\t300\t12\tState"))
    assert "there are numbers in 'size' and 'No. of places';" in told(found.selection.notes)
    assert hazardous(imported(with_column("sickbed_num", "300"))) == [150]


def test_a_count_of_beds_that_lost_its_last_zero_refuses_its_row():
    found = imported(with_column("n_Betten", "400.0", "1.095", "1.52", "19.0"))
    assert hazardous(found) == [200, 547.5, 9.5]
    assert "'1.52' is no count of beds; it may have been 1520" in told(found.selection.faults)


@pytest.mark.parametrize(
    ("cell", "kg_day", "warning"),
    [
        ("310.5", 155.25, "fractions of a bed"),
        ("8000", 4000, "over 5,000 beds"),
        ("12/40", 5, "are not used"),
    ],
)
def test_odd_beds_are_warned_of(cell, kg_day, warning):
    found = imported(with_column("Beds", "10", cell))
    assert hazardous(found) == [5, kg_day]
    assert warning in told(found.selection.notes) and "(row 3)" in told(found.selection.notes)


@pytest.mark.parametrize("header", ["Beds", "Waste kg/day"])
@pytest.mark.parametrize("cell", ["#REF!", "#DIV/0!", "=B2*3"])
def test_a_broken_formula_is_not_taken_for_an_unknown_figure(header, cell):
    found = imported(with_column(header, "10", cell))
    assert f"row 3: 'A': {header}: '{cell}' is no" in told(found.selection.faults)


@pytest.mark.parametrize("header", ["Waste (m³/year)", "Waste (m3/year)", "Waste (litres per week)"])
def test_a_volume_is_not_taken_for_a_weight(header):
    found = imported(with_column(header, "950"))
    assert "waste" not in found.selection.columns and header in told(found.selection.notes)


def test_the_scenarios_own_columns_are_taken_over():
    found = imported(with_column("beds\tStorage kg\tpickup_days", "10\t1 500\tMon Thu", "10\t\tsometimes"))
    assert found.table[["storage_kg", "pickup_days"]].to_numpy().tolist() == [["1500", "1 4"]]
    assert "row 3: 'A': pickup_days: 'sometimes' is not a list of days" in told(found.selection.faults)


@pytest.mark.parametrize("rate", [-1, float("nan"), float("inf")])
def test_a_rate_must_be_a_rate(rate):
    with pytest.raises(InputError, match="must be from 0 to"):
        WasteRates(kg_per_bed_day=rate)
