"""Routing with several kinds of truck, on one worker. Target in 10 s: a mean gap of at most 0.5%."""

from public_instances import mixed_fleet
from public_runs import against_best_known, instance_options

if __name__ == "__main__":
    against_best_known(instance_options(__doc__, seconds=10), ".vrp", mixed_fleet)
