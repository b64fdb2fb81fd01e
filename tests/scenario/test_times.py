import datetime

import pytest

from medwaste import InputError, make_scenario


def clinic(**cells):
    return make_scenario(
        facilities=[{"id": "A", "x": 0, "y": 1, "hazardous_kg_day": 1} | cells],
        centers=[{"id": "plant", "x": 0, "y": 0, "technology": "sterilization"}],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 9}],
    )


SPELLINGS = {
    "08:00": ["8", 8, 8.0, "8:00", "8am", "8 A.M.", "8h", "8 Uhr", "0800", "8:00:00 AM", "0.333333333"],
    "08:30": ["8.30", 8.3, "8,30", "8h30", "830", "8.30am", datetime.time(8, 30), "1899-12-30 08:30:00"],
    "08:00:30": ["08:00:30", "8:00:29.999"],
    "17:05": ["5:05 pm", "17.05", datetime.timedelta(hours=17, minutes=5)],
    "12:00": ["12pm", "noon", datetime.datetime(2024, 3, 15, 12)],
    "00:15": ["12:15am", "0:15"],
    "24:00": ["24:00", "24", "midnight", datetime.timedelta(days=1), "1900-01-01", "1904-01-02"],
}


@pytest.mark.parametrize(("kept", "written"), [(k, w) for k, all_ in SPELLINGS.items() for w in all_])
def test_a_time_reads_the_same_however_it_is_written(kept, written):
    scenario = clinic(closes=written)
    assert scenario.tables["facilities"]["closes"].tolist() == [kept]
    parts = [*map(int, kept.split(":")), 0]
    assert scenario.facilities["A"].closes == 60 * parts[0] + parts[1] + parts[2] / 60


@pytest.mark.parametrize("written", ["midnight", "24h", "24 hours", "24/7"])
def test_midnight_and_all_day_open_a_day_and_close_it(written):
    facility = clinic(opens=written, closes=written).facilities["A"]
    assert (facility.opens, facility.closes) == (0, 1440)


@pytest.mark.parametrize(
    "written",
    ["8.5", "0.5", "0.25", "8.75", "25:00", "8:60", "13pm", "480", "8-17", "-1", "1900-01-01 01:00:00"],
)
def test_a_time_that_is_unclear_is_refused(written):
    with pytest.raises(InputError, match=r"opens.*write it as 8:"):
        clinic(opens=written)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"opens": "9", "closes": "5"}, "05:00 is before opens, 09:00"),
        ({"min_visits": 10, "max_visits": 2}, "2 is less than min_visits, 10"),
    ],
)
def test_a_range_that_ends_before_it_begins_is_refused(cells, words):
    with pytest.raises(InputError, match=words):
        clinic(**cells)
