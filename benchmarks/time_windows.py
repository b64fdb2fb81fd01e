"""Several depots, time windows and limited shifts, on one worker. Target in 20 s: no worse than PyVRP."""

from public_instances import time_windows
from public_runs import beside_pyvrp, instance_options
from pyvrp_plans import time_windows_data

if __name__ == "__main__":
    beside_pyvrp(instance_options(__doc__, seconds=20), time_windows, time_windows_data)
