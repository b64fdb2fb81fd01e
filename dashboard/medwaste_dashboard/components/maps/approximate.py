"""How every map shows a place whose position is approximate: a hollow dot, and a line in its tip."""

from collections.abc import Iterable

from medwaste_dashboard.components import palette
from medwaste_dashboard.components.maps.features import Feature, Key, Point, dot


def approximate_tip(basis: str | None) -> list[str]:
    return [f"Approximate: at {basis}"] if basis else []


def approximate_halo(position: Point, is_approximate: bool, *, size: float = 16) -> list[Feature]:
    """For a pin, which cannot be hollow: a hollow dot that shows around it."""
    return [dot(position, palette.SLATE, size=size, hollow=True)] * is_approximate


def approximate_key(features: Iterable[Feature]) -> list[Key]:
    """The legend's entry, if any of the features needs it."""
    return [Key("Approximate position", palette.SLATE, "hollow")] * any(
        each.get("hollow") for each in features
    )
