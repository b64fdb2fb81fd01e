"""A truck's day as GPX, from the page Hand it on."""

import io
import zipfile

import pytest
from detour_plans import detour_front

from medwaste import truck_gpx


@pytest.mark.browser
@pytest.mark.long
def test_one_day_or_all_download_as_gpx(app):
    front = detour_front()
    app.open(front)
    app.go("Hand it on")
    with zipfile.ZipFile(io.BytesIO(app.download("GPX"))) as archive:
        assert archive.namelist() == ["day-1-van-1.gpx", "day-2-van-1.gpx"]
    app.choose("Truck and day", "Tuesday: van 1")
    assert app.download("GPX") == truck_gpx(front, 1, 2)
