"""The one rule for the residue of proposed and listed centers, and the sentence that tells it."""

import pandas as pd

from medwaste.scenario.invented import marked
from medwaste.scenario.model import Scenario
from medwaste.scenario.parsing.canonical import text_frame
from medwaste.scenario.wording import amount, listed, spoken

AUTOCLAVE_RESIDUE_SHARE = 0.8
"""Invented. Steam disinfects waste without destroying it, so most of its weight still goes to a landfill."""

_LEAD = "Residue, the share of a center's intake that goes on to a landfill, is"


def with_autoclave_residue(centers: pd.DataFrame) -> pd.DataFrame:
    """The centers as text, with the usual residue share at each autoclave that has none."""
    centers = text_frame(centers)
    shares = centers.get("residue_share", pd.Series("", centers.index, dtype="str"))
    lacking = (centers["technology"] == "sterilization") & (shares == "")
    filled = centers.assign(residue_share=shares.mask(lacking, str(AUTOCLAVE_RESIDUE_SHARE)))
    return marked(filled, ["residue_share"], lacking)


def residue_assumption(scenario: Scenario) -> list[str]:
    """The shares, and the rule by which an import gives them; nothing if no center treats waste."""
    rule = "It is the same for proposed and listed centers, unless the list has a column for it."
    return [f"{shares} {rule}"] if (shares := residue_shares(scenario)) else []


def residue_shares(scenario: Scenario) -> str:
    """The shares that hold in the scenario, in one sentence."""
    shares: dict[str, set[float]] = {}
    for center in scenario.centers.values():
        for treatment in center.accepts.values():
            shares.setdefault(center.technology, set()).add(100 * treatment.residue_share)
    parts = [
        f"{' to '.join(map(amount, sorted({min(own), max(own)})))}% for {spoken(technology)}"
        for technology, own in shares.items()
    ]
    return f"{_LEAD} {listed(parts)}." if parts else ""
