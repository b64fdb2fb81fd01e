"""A plan in the compact form in which chains pass it on."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from medwaste.search.kernels.instance import NONE, Records
from medwaste.search.kernels.snapshots import ABSENT, UNROUTED

Centers = NDArray[np.bool_]
"""(centers,): which are open."""


@dataclass(frozen=True, eq=False)
class Solution:
    """A plan with its cost, risk and violation of limits. All three are infinite until it is evaluated."""

    links: Records
    is_open: Centers
    cost: float = math.inf
    risk: float = math.inf
    violation: float = math.inf

    @property
    def trips(self) -> int:
        return int((self.links["center"] != NONE).sum())

    @property
    def has_unrouted_visits(self) -> bool:
        return bool((self.links["next"] == UNROUTED).any())

    @property
    def stops_per_route(self) -> float:
        return float((self.links["next"] != ABSENT).sum() / max(self.trips, 1))
