"""The unloading time and CO2 of centers that give none, and the sentences that tell them."""

from collections.abc import Collection

import pandas as pd

from medwaste.scenario.invented import marked
from medwaste.scenario.model import DISPOSAL
from medwaste.scenario.parsing.canonical import text_frame
from medwaste.scenario.usual_figures import CENTER_CO2_SOURCE, CO2_KG_PER_KG, UNLOAD_MIN

_TOLD = {
    "unload_min": f"Unloading takes {UNLOAD_MIN} minutes where a center gives no figure (invented).",
    "co2_kg_per_kg": CENTER_CO2_SOURCE,
}
FILLED_COLUMNS = tuple(_TOLD)


def with_usual_figures(
    centers: pd.DataFrame, columns: Collection[str] = FILLED_COLUMNS
) -> tuple[pd.DataFrame, list[str]]:
    """The centers as text, with the empty cells of these columns filled; and what was assumed."""
    centers, told = text_frame(centers), []
    usual = {
        "unload_min": ["" if kind == DISPOSAL else str(UNLOAD_MIN) for kind in centers["technology"]],
        "co2_kg_per_kg": [str(CO2_KG_PER_KG.get(kind, "")) for kind in centers["technology"]],
    }
    for column in columns:
        given = centers.get(column, pd.Series("", centers.index, dtype="str"))
        filled = [own or cell for own, cell in zip(given, usual[column], strict=True)]
        if filled != given.tolist():
            centers = centers.assign(**{column: filled})
            if column == "unload_min":  # the factors of CO2 have a source
                centers = marked(centers, [column], given == "")
            told.append(_TOLD[column])
    return centers, told
