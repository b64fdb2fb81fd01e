"""Several trips a day within time windows, on one worker. Target in 20 s: no worse than PyVRP."""

from public_instances import multi_trip
from public_runs import beside_pyvrp, instance_options
from pyvrp_plans import multi_trip_data

if __name__ == "__main__":
    beside_pyvrp(instance_options(__doc__, seconds=20), multi_trip, multi_trip_data)
