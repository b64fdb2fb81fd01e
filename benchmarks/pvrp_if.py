"""Periodic waste collection with several unloadings a day. Target in 10 s: a mean gap of at most 0.3%."""

from public_instances import pvrp_if
from public_runs import against_best_known, instance_options

if __name__ == "__main__":
    against_best_known(instance_options(__doc__, seconds=10, workers=None), ".geojson", pvrp_if)
