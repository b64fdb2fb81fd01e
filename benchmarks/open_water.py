"""Time the legs round open water on a generated coastal region: Greece, with its gulfs and islands."""

import argparse
import time

import medwaste
from medwaste.network.legs import legs_of
from medwaste.network.straight_legs import straight_legs
from medwaste.network.water.estimates import wet_legs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--facilities", type=int, nargs="+", default=[100, 1000])
    for facilities in parser.parse_args().facilities:
        scenario = medwaste.generate("region", facilities=facilities, around=(38.3, 23.0), radius_km=200)
        seconds = []
        for step, setting in enumerate(("straight", "around"), 1):
            # With one place moved and another radius, nothing that was worked out before holds.
            moved = medwaste.edit(scenario, "facilities", "F1", lat=38 + step / 100, lon=23.7)
            fresh = medwaste.edit(moved, "settings", open_water=setting, exposure_radius_km=0.8 + step / 1000)
            started = time.perf_counter()
            legs_of(fresh)
            seconds.append(time.perf_counter() - started)
        wet = wet_legs(fresh)
        print(
            f"{facilities:,} facilities: {0 if wet is None else wet.sum():,} legs over water, "
            f"{len(straight_legs(fresh).islands)} places on islands; legs take {seconds[0]:.1f} s straight "
            f"and {seconds[1]:.1f} s round water",
            flush=True,
        )


if __name__ == "__main__":
    main()
