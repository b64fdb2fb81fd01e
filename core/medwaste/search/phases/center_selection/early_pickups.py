"""Estimate what tight centers cost in a cycle that starts and ends with empty stores.

The last day must take all that is left. So the waste that may stay in store on the night before is only the
centers' spare capacity of one day, on the night before that of two days, and so on. With little to spare,
facilities are visited nearly daily, on routes with many stops. A repeating cycle has no such last day.
"""

import numpy as np
from numpy.typing import NDArray

from medwaste.search.chain import AnnealingChain
from medwaste.search.phases.center_selection.center_sets import Choices

# Fitted to annealed plans for about 200 sets of centers, in four scenarios.
USUAL_STOCK = 0.58  # days of waste that a plan with ample centers keeps overnight
COST_GROWTH, RISK_GROWTH = 0.18, 2.6  # of the routes, if it could keep none


class EarlyPickups:
    """What sets of centers add to a chain's objective by forcing early pickups."""

    def __init__(self, chain: AnnealingChain) -> None:
        instance, settings, days = chain.instance, chain.state.settings, chain.setup.working_days
        routes = chain.state.routes[chain.state.routes["size"] > 0]
        growth = COST_GROWTH * settings["cost_weight"] * routes["cost"]
        growth += RISK_GROWTH * settings["risk_weight"] * routes["risk"]
        waste_types = instance.vehicles["waste_type"][routes["vehicle"]]
        self._per_night = np.bincount(waste_types, growth, instance.waste_types) / days
        self._days_left = np.arange(1, days if instance.days_are_free and not instance.repeats else 1)
        daily_kg = np.bincount(instance.streams["waste_type"], instance.streams["kg"]) / days
        # In days of each waste type. Past this much, a center leaves room for any plan.
        room = np.minimum(instance.centers["capacity"][:, None] / daily_kg, 1 + USUAL_STOCK)
        self._room = room * instance.treatments["accepted"]

    def objective(self, choices: Choices) -> NDArray[np.float64]:
        spare = np.maximum(choices @ self._room - 1, 0)
        lost_stock = np.maximum(1 - spare[..., None] * self._days_left / USUAL_STOCK, 0)
        return np.asarray((lost_stock**2).sum(axis=2) @ self._per_night)
