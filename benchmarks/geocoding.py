"""How many rows of real lists are placed by their town once their positions are removed, and how far off.

The folder holds the public lists below, as their publishers saved them.
"""

import argparse
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from medwaste.importer.geocoding.placing import Geocoding
from medwaste.importer.geocoding.postcodes import read_postcodes
from medwaste.importer.lists.listing import Listing, read_listing
from medwaste.importer.rows.filters import Condition
from medwaste.importer.rows.selection import Choices, Selection, select
from medwaste.network.globe import distance_km

ITALY, US = "eu_eurostat_healthcare_IT.csv", "us_hifld_hospitals.csv"
AUSTRALIA = "au_myhospitals_contact_details.xlsx"
TRIALS = [
    # title, file, filter, the only columns that are kept, whether they are joined into one address
    ("Italy", ITALY, None, None, False),
    ("Lombardy", ITALY, "id=*-30???-*", None, False),
    ("Lombardy, the town alone", ITALY, "id=*-30???-*", ["city"], False),
    ("United States", US, None, None, False),
    ("United States, one line", US, None, ["ADDRESS", "CITY", "STATE", "ZIP"], True),
    ("Massachusetts, the town alone", US, "STATE=MA", ["CITY"], False),
    ("United States, the town alone", US, None, ["CITY"], False),
    ("US landfills", "us_epa_lmop_landfills.xlsx", None, None, False),
    ("Australia", AUSTRALIA, None, None, False),
    ("Seoul", "kr_seoul_emergency_hospitals.csv", None, None, False),
    ("Buenos Aires", "ar_buenosaires_hospitales.csv", None, None, False),
]
FAR_KM = 50


def without_positions(truth: Selection, kept: Sequence[str] | None, joined: bool) -> Listing:
    frame = truth.listing.frame
    positions = [truth.columns["lat"], truth.columns["lon"], "X", "Y"]
    frame = frame[list(kept)] if kept else frame.drop(columns=positions, errors="ignore")
    if joined:
        frame = pd.DataFrame({"Address": frame.agg(", ".join, axis="columns")}, dtype="str")
    return replace(truth.listing, grid=replace(truth.listing.grid, frame=frame, typed=None), unfiltered=None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--postcodes", type=Path, help="a GeoNames postal file")
    arguments = parser.parse_args()
    postal = arguments.postcodes and read_postcodes(
        arguments.postcodes.name, arguments.postcodes.read_bytes()
    )
    print(
        f"| list | rows | placed | left, with a choice | median km | 90% within km | over {FAR_KM} km | s |"
    )
    print("| --- " * 8 + "|")
    for title, name, where, kept, joined in TRIALS:
        listing = read_listing(name, (arguments.folder / name).read_bytes())
        filters = [Condition.parse(where)] if where else []
        truth = select(listing, "facilities", Choices(where=filters, geocoding=None))
        bare, started = without_positions(truth, kept, joined), time.process_time()
        found = select(bare, "facilities", Choices(geocoding=Geocoding(postcodes=postal)))
        seconds = time.process_time() - started
        km = distance_km(
            found.positions, truth.places.loc[found.places.index, ["lon", "lat"]].to_numpy(float)
        )
        asked = sum(len(each.rows) for each in found.geocoded.questions if each.options)
        median, most = np.quantile(km, [0.5, 0.9]) if len(km) else (np.nan, np.nan)
        print(
            f"| {title} | {len(truth.places):,} | {len(km) / len(truth.places):.1%} | "
            f"{asked / len(truth.places):.1%} | {median:.1f} | {most:.1f} | "
            f"{(km > FAR_KM).sum()} | {seconds:.1f} |"
        )


if __name__ == "__main__":
    main()
