"""The one allowance for rounding when an amount is held against a limit."""

TOLERANCE = 1e-7
"""Relative. It lets 0.1 + 0.2 kg fit a truck of 0.3, and files with nine digits read back as feasible."""

_LEAST_SLACK = 1e-9
_MOST_SLACK = 0.5  # a whole kg or minute over is a fault, however large the limit


def allowed(limit: float) -> float:
    """The largest amount that counts as within `limit`."""
    return limit + min(max(TOLERANCE * limit, _LEAST_SLACK), _MOST_SLACK)


def exceeds(amount: float, limit: float) -> bool:
    """Whether `amount` is above `limit` by more than rounding."""
    return amount > limit and amount > allowed(limit)


def differs(one: float, other: float) -> bool:
    """Whether two amounts differ by more than rounding."""
    return exceeds(one, other) or exceeds(other, one)
