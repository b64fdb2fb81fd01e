"""Comparing names as people mean them, whatever their case, accents and spacing."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

TOTAL_WORDS = "total totals totale totaal sum summe gesamt toplam razem итого всего 合计 合計 합계"

_TOTALS = frozenset([*TOTAL_WORDS.split(), "grand_total", "subtotal"])
_MARKS = re.compile("[\u0300-\u036f]")
_GAPS = re.compile(r"[\W_]+")


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A name in the form in which names are compared.

    `" Non-Hazardous KG/day"` becomes `non_hazardous_kg_day`.
    """
    bare = _MARKS.sub("", unicodedata.normalize("NFKD", name.casefold().replace("ı", "i")))
    return _GAPS.sub("_", unicodedata.normalize("NFC", bare)).strip("_") or name.strip()


def names_a_total(label: str) -> bool:
    """Whether this is what a spreadsheet calls the row of sums below a table."""
    return fold(label) in _TOTALS


def closest(name: str, known: Iterable[str], *, cutoff: float = 0.75) -> str | None:
    """The known name of which `name` is probably a misspelling."""
    by_fold = {fold(candidate): candidate for candidate in known}
    matches = difflib.get_close_matches(fold(name[:80]), by_fold, n=1, cutoff=cutoff)
    return by_fold[matches[0]] if matches else None


def suggestion(name: str, known: Iterable[str]) -> str:
    """A question to append to a message, or nothing."""
    match = closest(name, known)
    return f"; did you mean {quoted(match)}?" if match else ""


def quoted(text: str) -> str:
    """A user's text, short enough and plain enough for a one-line message."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    return f"'{shown}…'" if len(text) > 60 else f"'{shown}'"
