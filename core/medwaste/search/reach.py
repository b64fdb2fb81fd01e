"""Which centers are within a working day of each facility."""

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import NONE, Instance


def centers_in_reach(instance: Instance) -> NDArray[np.bool_]:
    """(streams, centers): whether the center takes the waste, and a truck has time to bring it there alone.

    This guides the choice of centers and proves nothing, since it ignores opening hours and short cuts. A
    stream that no center is near enough for may go to any that takes it.
    """
    streams, gates, busy = instance.streams, instance.centers["place"], instance.calls["minutes"]
    accepted: NDArray[np.bool_] = instance.treatments["accepted"].T[streams["waste_type"]]
    if not instance.timed:
        return accepted
    in_time, minutes = np.zeros_like(accepted), instance.minutes
    for vehicle in instance.vehicles:
        like = np.flatnonzero(streams["waste_type"] == vehicle["waste_type"])
        places, base = streams["place"][like, None], gates if vehicle["depot"] == NONE else vehicle["depot"]
        day = (
            minutes[base, places] + busy[places] + minutes[places, gates] + busy[gates] + minutes[gates, base]
        )
        in_time[like] |= day <= min(vehicle["shift_min"], vehicle["latest_end"] - vehicle["earliest_start"])
    in_reach = accepted & in_time
    return np.where(in_reach.any(axis=1, keepdims=True), in_reach, accepted)


def with_centers_in_reach(
    instance: Instance, in_reach: NDArray[np.bool_], is_open: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    """Open the centers, on free sites, that bring most streams within reach, until all are."""
    chosen, sites = is_open.copy(), instance.centers["site"]
    while True:
        gained = in_reach[~in_reach[:, chosen].any(axis=1)].sum(axis=0) * ~np.isin(sites, sites[chosen])
        if not gained.any():
            return chosen
        chosen[gained.argmax()] = True
