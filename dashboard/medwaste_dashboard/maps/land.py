"""`python -m medwaste_dashboard.maps.land` stores coasts and borders afresh."""

import json
import sys
from itertools import chain
from typing import Any

import numpy as np

from medwaste.network.water.coastline import WORLD_FILE


def store_world(topology: dict[str, Any]) -> None:
    """Converts world-atlas's TopoJSON, which would take half a second of each launch to read."""
    arcs = [np.cumsum(arc, axis=0) for arc in topology["arcs"]]
    scale, origin = (topology["transform"][key] for key in ("scale", "translate"))
    rings, owners = [], []
    for owner, shape in enumerate(topology["objects"]["countries"]["geometries"]):
        for indices in chain(*shape["arcs"]) if shape["type"] == "MultiPolygon" else shape["arcs"]:
            ring = np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in indices])
            ring[:, 0] = np.unwrap(ring[:, 0], period=round(360 / scale[0]))  # across the date line
            rings.append(ring)
            owners.append(owner)
    np.savez_compressed(
        WORLD_FILE,
        steps=np.diff(np.concatenate(rings).T, prepend=0).astype(np.int32, order="C"),
        starts=np.cumsum([0, *map(len, rings[:-1])]),
        countries=owners,
        scale=scale,
        origin=origin,
    )


if __name__ == "__main__":
    store_world(json.load(sys.stdin))
