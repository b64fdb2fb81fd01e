"""The share of a disc that lies within a given distance of a straight leg. All lengths are km."""

import math

import numpy as np

from medwaste.compiling import inlined, kernel, summing

# The midpoint rule after y = sin(angle), which absorbs the square roots at both ends of the range.
_STEPS = 32
_ANGLES = (np.arange(_STEPS) + 0.5) / _STEPS * np.pi - np.pi / 2
_NODES = np.sin(_ANGLES)
_WEIGHTS = np.cos(_ANGLES) * np.pi / _STEPS


@inlined
def share_in_corridor(along: float, across: float, radius: float, length: float, width: float) -> float:
    """The leg runs from (0, 0) to (length, 0), the disc's center is (along, across), and across >= 0."""
    beyond = max(-along, along - length)
    distance = across if beyond <= 0 else math.sqrt(beyond * beyond + across * across)
    if distance + radius <= width:
        return 1.0
    if distance - radius >= width:
        return 0.0
    if beyond >= radius or length == 0:
        return _share_in_circle(distance, radius, width)
    if beyond <= -radius:
        return _share_below((width - across) / radius) - _share_below((-width - across) / radius)
    return _share_by_slices(along, across, radius, length, width)


@inlined
def _share_below(height: float) -> float:
    """Of the unit disc, under a horizontal line."""
    if abs(height) >= 1:
        return 1.0 if height > 0 else 0.0
    return 0.5 + (math.asin(height) + height * math.sqrt(1 - height * height)) / math.pi


@kernel
def _share_in_circle(distance: float, radius: float, width: float) -> float:
    """The lens between two circles: a segment of each, cut by their common chord."""
    scale = (width / radius) ** 2
    if distance + width <= radius:
        return scale
    chord = (distance * distance + radius * radius - width * width) / (2 * distance)
    return _share_below(-chord / radius) + scale * _share_below((chord - distance) / width)


@summing
def _share_by_slices(along: float, across: float, radius: float, length: float, width: float) -> float:
    """Near an end of the leg: add up the overlap of slices that run parallel to it."""
    low, high = max(-width, across - radius), min(width, across + radius)
    middle, half = (low + high) / 2, (high - low) / 2
    area = 0.0
    for step in range(_STEPS):
        y = middle + half * _NODES[step]
        disc = math.sqrt(max(radius * radius - (y - across) ** 2, 0.0))
        cap = math.sqrt(max(width * width - y * y, 0.0))
        area += _WEIGHTS[step] * max(min(along + disc, length + cap) - max(along - disc, -cap), 0.0)
    return area * half / (math.pi * radius * radius)
