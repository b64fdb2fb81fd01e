"""Places whose position is in doubt, and the tables with such a place moved or left out."""

from collections.abc import Collection
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from medwaste.importer.positions.surroundings import km_to_nearest, outliers
from medwaste.scenario.approximate import approximate_places
from medwaste.scenario.edit import with_table, without_orphans
from medwaste.scenario.invented import POSITION, proposed
from medwaste.scenario.model import DISPOSAL, PlaceKind, Scenario, Tables
from medwaste.scenario.ticks import unticked
from medwaste.scenario.wording import place_names

ITEM = "positions"
SKIPPED_ROWS = "skipped_rows"

_STRANDED_KM = 25.0  # a proposed site stands beside a facility, and one that is far from the rest is this far


class DoubtfulPlace(NamedTuple):
    """A facility that lies `km_away` from all others, or a place that stands `at` its town or postcode."""

    kind: PlaceKind
    id: str
    name: str
    km_away: float = 0.0
    at: str = ""

    @property
    def reason(self) -> str:
        """Words to follow the name."""
        far = [f"lies {self.km_away:,.0f} km from the other facilities"] * bool(self.km_away)
        return " and ".join([f"stands at {self.at}"] * bool(self.at) + far)


def doubtful_places(scenario: Scenario) -> list[DoubtfulPlace]:
    """Those that the planner has not accepted, the farthest first."""
    found = odd_places(scenario)
    left = set(unticked(scenario.tables, ITEM, (place.id for place in found)))
    return [place for place in found if place.id in left]


_odd: WeakKeyDictionary[Scenario, tuple[DoubtfulPlace, ...]] = WeakKeyDictionary()


def odd_places(scenario: Scenario) -> tuple[DoubtfulPlace, ...]:
    """As `doubtful_places`, with the accepted ones too. A plane has no scale by which a place is far."""
    if scenario not in _odd:
        _odd[scenario] = () if scenario.planar else _odd_places(scenario)
    return _odd[scenario]


def _odd_places(scenario: Scenario) -> tuple[DoubtfulPlace, ...]:
    positions, km = scenario.positions[: len(scenario.facilities)], np.zeros(len(scenario.places))
    if (far := outliers(positions)).any() and not far.all():
        km[np.flatnonzero(far)] = km_to_nearest(positions[far], positions[~far])
    approximate = approximate_places(scenario.tables)
    found = [
        DoubtfulPlace(*key, name, away, approximate.get(key, ""))
        for key, name, away in zip(scenario.places, place_names(scenario), km.tolist(), strict=True)
        if away or key in approximate
    ]
    return tuple(sorted(found, key=lambda place: -place.km_away))


def without_facilities(tables: Tables, ids: Collection[str]) -> Tables:
    """The tables with these facilities left out, and listed in `skipped_rows` so that a report says so."""
    facilities = tables["facilities"]
    gone = facilities["id"].isin(ids)
    notes = [
        {
            "file": "facilities",
            "row": row.get("list_row", ""),
            "reason": f"'{row.get('name') or row['id']}': its position is doubtful",
        }
        for row in facilities[gone].to_dict("records")
    ]
    tables = with_table(tables, SKIPPED_ROWS, pd.concat([tables.get(SKIPPED_ROWS), pd.DataFrame(notes)]))
    return without_stranded_sites(without_orphans(with_table(tables, "facilities", facilities[~gone])))


def without_stranded_sites(tables: Tables) -> Tables:
    """Drops a center that an import proposed for a far facility alone, once that has moved or gone."""
    centers = tables.get("centers", pd.DataFrame())
    if "technology" not in centers or not POSITION.issubset(tables.get("facilities", ())):
        return tables
    if not (invented := proposed(centers) & (centers["technology"] != DISPOSAL)).any():
        return tables
    facilities, sites = (
        frame[["lon", "lat"]].apply(pd.to_numeric, errors="coerce").dropna()
        for frame in (tables["facilities"], centers[invented])
    )
    if facilities.empty or sites.empty:
        return tables
    stranded = sites.index[km_to_nearest(sites.to_numpy(float), facilities.to_numpy(float)) > _STRANDED_KM]
    kept = centers.drop(index=stranded)
    if stranded.empty or kept["technology"].eq(DISPOSAL).all():
        return tables
    return without_orphans(with_table(tables, "centers", kept))
