"""The sheets of an `.xlsx`, `.xls` or `.ods` workbook."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from medwaste.errors import InputError, Problem
from medwaste.reading.limits import (
    MAX_CELLS,
    MAX_FILES,
    MAX_WORKBOOK_MEMORY_MB,
    MAX_WORKBOOK_SECONDS,
    MEGABYTE,
)
from medwaste.reading.sheet import Sheet, check_count, check_size, trimmed

_SCRIPT = Path(__file__).with_name("workbook_process.py")
_TOO_LARGE = (
    f"its sheets span more than the limit of {MAX_CELLS:,} cells; clear any stray cell far from a table"
)


def workbook_sheets(name: str, data: bytes) -> list[Sheet]:
    limits = str(MAX_CELLS), str(MAX_WORKBOOK_MEMORY_MB * MEGABYTE)
    command = [sys.executable, "-P", str(_SCRIPT), *limits]
    try:
        done = subprocess.run(command, input=data, capture_output=True, timeout=MAX_WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        cause = f"it was not read in the limit of {MAX_WORKBOOK_SECONDS} s; save its tables as CSV"
        raise InputError([Problem(cause, name)]) from None
    if done.returncode:
        raise InputError([Problem(_cause(done.stderr.decode(errors="replace").lower()), name)])

    found = pickle.loads(done.stdout)
    check_count(name, len(found), MAX_FILES, "sheets")
    sheets = []
    for title, (height, width), columns, hidden in found:
        check_size(title, height, width)
        if height and not columns:
            raise InputError([Problem(_TOO_LARGE, name)])
        cells = trimmed(pd.DataFrame({index: text for index, (text, _) in enumerate(columns)}, dtype="str"))
        typed = {index: np.frombuffer(flags, bool) for index, (_, flags) in enumerate(columns)}
        is_number = pd.DataFrame(typed, range(1, height + 1)).loc[cells.index]
        sheets.append(Sheet(title, cells, typed=is_number, hidden=tuple(hidden)))
    return sheets


def _cause(complaint: str) -> str:
    if "password" in complaint:
        return "it is protected by a password; save a copy without one"
    if any(sign in complaint for sign in ("memory", "capacity overflow", "limit")):
        return f"it is damaged, or {_TOO_LARGE}"
    return "it is damaged, or is not a workbook; open it in a spreadsheet and save it again"
