"""An invented plane with towns on it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from medwaste.network.discs import population_table
from medwaste.network.settlements import spread, town_radius_km
from medwaste.samples.draft import Row
from medwaste.scenario.model import Population


@dataclass(frozen=True)
class Towns:
    """A square of `side_km` with a few towns, whose sizes fall with their rank, and many villages."""

    side_km: float
    middles: NDArray[np.float64]
    people: NDArray[np.float64]

    @classmethod
    def drawn(cls, rng: np.random.Generator, side_km: float, towns: int) -> Self:
        villages = 25 * towns
        middles = np.vstack([rng.uniform(0.1, 0.9, (towns, 2)), rng.uniform(0, 1, (villages, 2))]) * side_km
        people = [300_000 / np.arange(1, towns + 1) ** 0.7, rng.uniform(300, 3000, villages)]
        return cls(side_km, middles, np.concatenate(people).round())

    def among_people(self, rng: np.random.Generator, count: int, scatter: float) -> NDArray[np.float64]:
        """Points where people live, scattered by that many radii of their town."""
        town = rng.choice(len(self.people), count, p=self.people / self.people.sum())
        offsets = rng.normal(size=(count, 2)) * scatter * town_radius_km(self.people[town])[:, None]
        return np.asarray(self.middles[town] + offsets)

    def for_sites(self, rng: np.random.Generator, count: int) -> NDArray[np.float64]:
        """Points for centers: half on the edge of a town, half anywhere."""
        anywhere = rng.uniform(0, self.side_km, (count, 2))
        return np.where(np.arange(count)[:, None] % 2, anywhere, self.among_people(rng, count, 1.0))

    def population(self) -> list[Row]:
        town, offsets, people, radius = spread(self.people, town_radius_km(self.people))
        x, y = (self.middles[town] + offsets).T
        table = population_table(Population(x, y, people, radius), planar=True)
        return [dict(zip(table.columns, row, strict=True)) for row in table.to_numpy().tolist()]
