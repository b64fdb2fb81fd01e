"""Shares and changes as a planner would say them."""

from medwaste.plan.pareto import same
from medwaste.scenario.wording import amount


def signed(difference: float) -> str:
    """`+410` or `-3.5`; nothing where there is no difference."""
    return "" if abs(difference) < 1e-6 else f"{'+' if difference > 0 else '-'}{amount(abs(difference))}"


def money(value: float, currency: str) -> str:
    return f"{amount(value)} {currency}".strip()


def percent(share: float) -> str:
    """The size of a share, without its sign. It never rounds to 0% or 100% unless it is that."""
    size = abs(share) * 100
    if 0 < size < 0.05:
        return "under 0.1%"
    if 99.95 <= size < 100:
        return "over 99.9%"
    fine = size < 9.95 or 99.5 <= size < 100
    return f"{size:.1f}".removesuffix(".0") + "%" if fine else f"{size:,.0f}%"


def change(before: float, after: float, *, up: str, down: str, level: str) -> str:
    """`4% dearer`, `63% less risk` or `level`. A rise from zero has no percentage, so it gives the amount."""
    if same(before, after):
        return level
    size = percent(after / before - 1) if before else amount(after)
    return f"{size} {up if after > before else down}"


def cost_change(before: float, after: float) -> str:
    return change(before, after, up="dearer", down="cheaper", level="the same cost")


def risk_change(before: float, after: float) -> str:
    return change(before, after, up="more risk", down="less risk", level="the same risk")


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the names in the text as they are."""
    return text[:1].upper() + text[1:]


def uncapitalised(label: str) -> str:
    """A heading as part of a sentence. An abbreviation such as CO2 keeps its capitals."""
    return label if label[:2].isupper() else label[:1].lower() + label[1:]


def sentence(text: str) -> str:
    return f"{capitalised(text)}."
