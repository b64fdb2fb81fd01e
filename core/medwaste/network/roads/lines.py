"""Many lines of lon, lat at once, and their text as encoded polylines (five decimals, latitude first)."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from medwaste.network.globe import km_per_unit, wrapped

_SCALE = 1e5
_OFFSET = 63
_MORE = 32  # the bit that says that a number goes on in the next character
_LONGEST_NUMBER = 6
_POLYLINE = re.compile(r"(?:[_-~]{0,5}+[?-^][_-~]{0,5}+[?-^])*+")
_TOLERANCE_KM = 0.008
_LONGEST_TEXT = 32_000  # a workbook's cell holds 32,767 characters


class Lines(NamedTuple):
    """Many lines in one array: line k is `points[first[k]:first[k + 1]]`."""

    points: NDArray[np.float64]
    first: NDArray[np.int64]

    def between(self, starts: NDArray[np.float64], ends: NDArray[np.float64]) -> "Lines":
        """Each line led from its start and on to its end."""
        at = np.column_stack([self.first[:-1], self.first[1:]]).ravel()
        points = np.insert(self.points, at, np.stack([starts, ends], 1).reshape(-1, 2), axis=0)
        return Lines(points, self.first + 2 * np.arange(len(self.first)))


def is_polyline(text: str) -> bool:
    return bool(text and _POLYLINE.fullmatch(text))


def decode(texts: Sequence[str]) -> Lines:
    """Read polylines as lines. Each text must be empty or a polyline."""
    codes = np.frombuffer("".join(texts).encode(), np.uint8).astype(np.int64) - _OFFSET
    ends = np.flatnonzero(codes < _MORE) + 1
    if not len(ends):
        return Lines(np.empty((0, 2)), np.zeros(len(texts) + 1, np.int64))
    starts = np.concatenate([[0], ends[:-1]])
    digit = np.arange(len(codes)) - np.repeat(starts, ends - starts)
    folded = np.add.reduceat((codes % _MORE) << (5 * digit), starts)
    steps = ((folded >> 1) ^ -(folded & 1)).reshape(-1, 2)
    first = np.searchsorted(ends, np.cumsum([0, *map(len, texts)]), side="right") // 2
    totals = np.vstack([[0, 0], steps.cumsum(axis=0)])
    points = totals[1:] - np.repeat(totals[first[:-1]], np.diff(first), axis=0)
    return Lines(points[:, ::-1] / _SCALE, first)


def encode(lines: Lines) -> list[str]:
    """Write lines as polylines."""
    whole = np.rint(lines.points[:, ::-1] * _SCALE).astype(np.int64)
    steps = np.diff(whole, axis=0, prepend=[[0, 0]])
    opening = lines.first[:-1][np.diff(lines.first) > 0]
    steps[opening] = whole[opening]
    rest = ((steps << 1) ^ (steps >> 63)).reshape(-1, 1) >> (5 * np.arange(_LONGEST_NUMBER))
    used = (rest > 0) | (np.arange(_LONGEST_NUMBER) == 0)
    text = (rest % _MORE + _MORE * (rest >= _MORE) + _OFFSET)[used].astype(np.uint8).tobytes().decode()
    cuts = np.concatenate([[0], used.sum(axis=1).cumsum()])[2 * lines.first].tolist()
    return [text[start:end] for start, end in pairwise(cuts)]


def thinned(texts: Sequence[str], tolerance_km: float = _TOLERANCE_KM) -> list[str]:
    """Polylines without the points that hardly bend them, and short enough for a cell."""
    return thin_polylines(decode(texts), tolerance_km)


def thin_polylines(lines: Lines, tolerance_km: float = _TOLERANCE_KM) -> list[str]:
    """Write lines as `thinned` polylines."""
    from medwaste.network.kernels.winding import mark_corners

    points, first = lines
    km_per_x, km_per_y = km_per_unit(points[:, 1])
    steps = wrapped(np.diff(points, axis=0, prepend=points[:1]))
    km = np.column_stack([steps[:, 0] * km_per_x, steps[:, 1] * km_per_y]).cumsum(axis=0)
    kept = np.zeros(len(points), bool)
    mark_corners(km, first, tolerance_km, kept)
    thin = encode(Lines(points[kept], np.concatenate([[0], kept.cumsum()])[first]))
    return [text if len(text) <= _LONGEST_TEXT else thinned([text], 2 * tolerance_km)[0] for text in thin]
