"""The front that the dashboard opens on. `python -m medwaste_dashboard.opening` stores it afresh."""

import lzma
from pathlib import Path

from medwaste.plan.front import Front
from medwaste.samples import load_sample
from medwaste.writing.replacing import write_file
from medwaste_dashboard.resources import ASSETS
from medwaste_dashboard.store.encoding import front_from_json, front_json

SAMPLE = "region"
RUN_NAME = "Sample result"

_PATH = ASSETS / "opening-front.json.xz"
_SECONDS = 60
_PLANS = 40


def stored_front(path: Path = _PATH) -> Front | None:
    """The sample's front, or None if the sample has changed since: its plans would then be unverified."""
    if not path.exists():
        return None
    scenario = load_sample(SAMPLE)
    fingerprint, _, text = lzma.decompress(path.read_bytes()).partition(b"\n")
    return front_from_json(text, scenario) if fingerprint.decode() == scenario.fingerprint else None


def store_front(front: Front, path: Path = _PATH) -> None:
    write_file(path, lzma.compress(f"{front.scenario.fingerprint}\n".encode() + front_json(front)))


if __name__ == "__main__":
    from medwaste.solving import solve

    found = solve(load_sample(SAMPLE), seconds=_SECONDS, max_plans=_PLANS)
    store_front(found)
    print(f"Stored {len(found)} plans in {_PATH}")
