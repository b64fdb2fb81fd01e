"""Which values of a population raster stand for "no data", though the file does not declare them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.scenario.wording import amount, counted, listed

LEAST_SUSPECT = 100
"""Smaller values are never taken for marks."""

_MARKS = [
    *(10.0**digits - 1 for digits in range(3, 10)),
    *(2.0**bits - less for bits in (15, 16, 24) for less in (0, 1, 2)),
]
_BYTE_MARKS = [127, 254, 255]
_LEAST_LONE_MARK = 9_999
_FEWEST_REPEATS, _TIMES_THE_EXPECTED = 3, 10
_CROWDED_PER_KM2 = 20_000
_IMPOSSIBLE_PER_KM2 = 1_000_000
_ONE_BUILDING = 5_000  # a fine grid may put all the people of a tower into one pixel
_MOST_STRAY_VALUES = 20


class LargeValues(NamedTuple):
    """The distinct stored values of at least `LEAST_SUSPECT`, rising, and the pixels that have each."""

    stored: NDArray[np.float64]
    pixels: NDArray[np.float64]


def undeclared_marks(
    large: LargeValues, people: NDArray[np.float64], pixel_km2: float, *, one_byte: bool
) -> NDArray[np.bool_]:
    """Which of the `large` values mean "no data".

    `people` is what each would put in a pixel. Raises ValueError if so many are impossible that the raster
    cannot hold what it was read as.
    """
    stored, pixels = large
    marked = people > max(_IMPOSSIBLE_PER_KM2 * pixel_km2, _ONE_BUILDING)
    if marked.sum() > _MOST_STRAY_VALUES:
        raise ValueError(
            f"{pixels[marked].sum():,.0f} pixels would have over {_IMPOSSIBLE_PER_KM2:,} per km²"
        )
    for index in np.flatnonzero(np.isin(stored, _MARKS + _BYTE_MARKS * one_byte)):
        mark, others = stored[index], stored != stored[index]
        # A real count of 9,999 is about as common as one of 9,998, and has others of its size around it.
        expected = pixels[others & (np.abs(stored - mark) <= mark / 10)].sum() / (mark / 10)
        alone = mark >= _LEAST_LONE_MARK and not (others & (stored > mark / 2) & (stored < mark * 2)).any()
        marked[index] |= alone or pixels[index] >= _FEWEST_REPEATS + _TIMES_THE_EXPECTED * expected
    if len(rest := np.flatnonzero(~marked)):
        top, below = rest[-1], stored[rest[-2]] if len(rest) > 1 else LEAST_SUSPECT
        marked[top] = (
            pixels[top] >= _TIMES_THE_EXPECTED
            and stored[top] > 2 * below
            and people[top] > _CROWDED_PER_KM2 * pixel_km2
        )
    return marked


def marks_note(large: LargeValues, marked: NDArray[np.bool_]) -> str:
    """The note that tells the user which values were taken for "no data"."""
    values = listed([amount(value) for value in large.stored[marked].tolist()], last="or")
    return (
        f"The value {values}, in {counted(int(large.pixels[marked].sum()), 'pixel')}, cannot be a count of "
        'people and was taken for "no data", which the file does not declare.'
    )
