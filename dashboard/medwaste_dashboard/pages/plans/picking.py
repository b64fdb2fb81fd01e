"""Picking a plan without the mouse: by step, by landmark, by budget or by risk cap."""

from collections.abc import Callable

import streamlit as st

from medwaste.analysis import choose
from medwaste.analysis.wording import money
from medwaste.plan.front import Front
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.state import session

_KNEE = "The knee of the curve: beyond this plan, less risk starts to cost much more."
_WIDTH = 360


def controls(front: Front, number: int) -> None:
    """Draws the buttons Cheaper, Safer and Pick."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="picking"):
        st.button("Cheaper", shortcut="Left", disabled=number == 1, on_click=_step, args=[-1])
        st.button("Safer", shortcut="Right", disabled=number == len(front), on_click=_step, args=[1])
        st.markdown(f"**Plan {number}** of {len(front)}", width="stretch", text_alignment="center")
        with st.popover("Pick", icon=":material/ads_click:"):
            with st.container(horizontal=True):
                for name, marked in labels.marks(front).items():
                    advice = _KNEE if name == labels.KNEE else None
                    st.button(name, help=advice, on_click=session.pick, args=[marked], width="stretch")
            _limits(front)


def _step(steps: int) -> None:
    # Read afresh: a held key sends presses faster than the page is drawn.
    workspace = session.current()
    if workspace.front and workspace.plan_number:
        session.pick(min(max(workspace.plan_number + steps, 1), len(workspace.front)))


def _limits(front: Front) -> None:
    currency, least_risk = front.scenario.settings.currency, front[-1].risk
    size, magnitude = labels.magnitude(least_risk)
    _by_limit(
        "The safest within a budget",
        f"{escape.markdown(currency)} per cycle",
        (front[0].cost, front[-1].cost),
        lambda budget: choose.safest_within(front, budget),
        f"No plan is that cheap. The cheapest costs {money(front[0].cost, currency)}.",
    )
    _by_limit(
        "The cheapest with a risk of at most",
        f"{magnitude} {labels.RISK_UNIT}",
        (least_risk / size, front[0].risk / size),
        lambda cap: choose.cheapest_below(front, cap * size),
        f"No plan is that safe. The safest has a risk of {labels.risk(least_risk)}.",
    )


def _by_limit(
    title: str, unit: str, span: tuple[float, float], rule: Callable[[float], int | None], refusal: str
) -> None:
    key = f"{title}:{unit}"
    drawn_with: float | None = None

    def pick(limit: float | None) -> None:
        if limit is not None and limit != drawn_with and (found := rule(limit)):
            session.pick(found)

    limit = drawn_with = number_field.number(
        f"{title} ({unit.strip()})",  # not escaped whole: a screen reader would read out the backslashes
        None,
        placeholder=" to ".join(amount(end).replace(",", "") for end in span),
        key=key,
        on_change=pick,
        width=_WIDTH,
    )
    if limit is not None and rule(limit) is None:
        st.warning(escape.markdown(refusal), width=_WIDTH)
