"""Prodhon's location-routing instances, by cost alone. Target in 30 s: mean gap 0.4%, none above 2%."""

from public_instances import prodhon
from public_runs import against_best_known, instance_options

if __name__ == "__main__":
    against_best_known(instance_options(__doc__, seconds=30, workers=None), ".dat", prodhon)
