"""What a report says of a change. It is apart from the report, which the first screen should not load."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class WhatIf:
    """A change that is neither kept nor taken back. Each figure is a label, a difference and its detail."""

    edits: Sequence[str]
    figures: Sequence[tuple[str, str, str]]
    verdict: str
