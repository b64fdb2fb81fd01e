"""Defaults for roads and population. The command line shows them without importing the rest."""

MAX_CELLS = 20_000
MAX_SNAP_KM = 2.0
BESIDE_A_ROAD_KM = 0.5
MAX_SHAPES = 100_000
TIMEOUT_SECONDS = 30.0
