import numpy as np
import pandas as pd
import pytest

from medwaste.errors import InputError
from medwaste.reading.decoding import decode
from medwaste.reading.delimited import delimited_sheet
from medwaste.reading.numbers import number_text, number_texts, readings
from medwaste.scenario.parsing.days import parse_days


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("12", {12}),
        ("0,125", {0.125}),
        ("1.234,5", {1234.5}),
        ("1,234,567", {1234567}),
        ("12,34,567.5", {1234567.5}),
        ("1\xa0234,5", {1234.5}),
        ("−3.5", {-3.5}),
        ("€ 45,50", {45.5}),
        ("１２.５", {12.5}),
        ("1,234", {1.234, 1234}),
        *(
            (text, set())
            for text in ("1,23,4", "1 3 5", "1_000", "nan", "inf", "1e999", "5²", "1.2.3", "-", "")
        ),
    ],
)
def test_numbers(text, values):
    assert set(readings(text).values()) == values


def test_long_and_short_columns_spell_a_number_alike():
    rng = np.random.default_rng(0)
    values = np.concatenate(
        [rng.normal(size=2000) * 10.0 ** rng.integers(-9, 15, 2000), 10.0 ** np.arange(-9, 15)]
    )
    assert number_texts(values, pd.RangeIndex(len(values))).tolist() == list(
        map(number_text, values.tolist())
    )


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", "Hôpital Sainte-Thérèse;Niños;Zoë Müller"),
        ("cp1252", "São João;Conceição"),
        ("cp1252", "St Anne’s – Søndre"),
        ("cp1254", "Hôpital Şişli"),
        ("cp1254", "İzmir Eğitim ve Araştırma Hastanesi"),
        ("cp1250", "Szpital w Łodzi;Świętej Rodziny"),
        ("cp1250", "Nemocnice Třebíč;Plzeň"),
        ("cp1251", "Городская больница;Областная клиническая больница"),
        ("cp1253", "Γενικό Νοσοκομείο Αθηνών;Πανεπιστημιακό Νοσοκομείο"),
        ("cp949", "서울대학교병원;국립중앙의료원;강북삼성병원"),
        ("cp932", "東京大学医学部附属病院;さいたま市民医療センター"),
        ("gb18030", "北京协和医院;上海市第一人民医院;广东省人民医院"),
    ],
)
def test_code_pages(encoding, names):
    text = "id,name\n" + "".join(f"{row},{name}\n" for row, name in enumerate(names.split(";")))
    assert decode("list.csv", text.encode(encoding))[0] == text


@pytest.mark.parametrize(
    ("text", "cycle", "days"),
    [
        ("5,1;3", 5, [1, 3, 5]),
        ("2-4", 5, [2, 3, 4]),
        ("3.0", 5, [3]),
        ("Tues. and Thurs.", 5, [2, 4]),
        ("Mon to Wed", 5, [1, 2, 3]),
        ("Mon-Wed-Fri", 5, [1, 3, 5]),
        ("Sat-Mon", 7, [1, 6, 7]),
        ("Montag/Freitag", 5, [1, 5]),
        ("miércoles", 5, [3]),
        ("terça-feira", 5, [2]),
        ("Mon", 14, [1, 8]),
        ("All", 3, [1, 2, 3]),
    ],
)
def test_days(text, cycle, days):
    assert parse_days(text, cycle) == days


@pytest.mark.parametrize("text", ["0", "6", "Sat", "T", "1 x", "2.5", "4-2", "135", ","])
def test_what_is_no_day_of_a_five_day_cycle(text):
    with pytest.raises(ValueError, match=r"not a list of days|outside the cycle"):
        parse_days(text, 5)


def test_a_stray_byte_does_not_spoil_the_rest_of_utf8():
    data = "name\nHôpital Éloi\nMüller\n".encode() + "Niño\n".encode("cp1252")
    text, (note,) = decode("list.csv", data)
    assert text == "name\nHôpital Éloi\nMüller\nNiño\n"
    assert "first in line 4" in note


def test_a_nul_character_is_named_with_its_row():
    with pytest.raises(InputError, match="row 3: it has a NUL character"):
        decode("list.csv", b"name\nA\nB\0C\n")


def test_one_column_of_sentences_is_not_cut():
    lines = ["remark", "A visit takes 15 minutes: invented.", "Stores are unlimited.", "So is the fleet."]
    assert delimited_sheet("remarks", "\n".join(lines)).cells.to_numpy().tolist() == [
        [line] for line in lines
    ]


def test_a_short_row_between_spaces_is_warned_of():
    (note,) = delimited_sheet("legs", "from to km minutes\nA B 3 5\nA C  7").notes
    assert note.endswith("short rows, such as 3")
