"""Picking a plan without the mouse: by step, by landmark, by budget or by risk cap."""

from collections.abc import Callable

import streamlit as st

from medwaste.analysis import choose
from medwaste.analysis.wording import money, percent
from medwaste.plan.front import Front
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components.controls import number_field
from medwaste_dashboard.state import session

_KNEE = "Beyond this plan, less risk starts to cost much more."
_READING = f"""
Each point is a whole plan: which centers open, when each facility is visited, and every route.
No plan found is both cheaper and safer than another, so the choice among them is yours.

Points with an option's colour and shape open its centers, and differ only in pickup days and routes.

**Risk.** {labels.RISK_HELP}

Drag across the chart to zoom in. The ← and → keys step through the plans.
"""
_WIDTH = 360


def controls(front: Front, number: int) -> None:
    """Draws the buttons Cheaper, Safer and Pick."""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="picking"):
        st.button("Cheaper", shortcut="Left", disabled=number == 1, on_click=_step, args=[-1])
        st.button("Safer", shortcut="Right", disabled=number == len(front), on_click=_step, args=[1])
        st.markdown(
            f"**Plan {number}** of {len(front)}", help=_READING, width="stretch", text_alignment="center"
        )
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
    yearly, most_risk = cycles_per_year(front.scenario), front[0].risk or 1
    _by_limit(
        "The safest within a budget",
        f"{escape.markdown(currency)} a year",
        (front[0].cost * yearly, front[-1].cost * yearly),
        lambda budget: choose.safest_within(front, budget / yearly),
        f"No plan is that cheap. The cheapest costs {money(front[0].cost * yearly, currency)} a year.",
    )
    _by_limit(
        "The cheapest with a risk of at most",
        "% of the cheapest plan's",
        (100 * least_risk / most_risk, 100),
        lambda cap: choose.cheapest_below(front, cap / 100 * most_risk),
        f"No plan is that safe. The safest has {percent(least_risk / most_risk)} of that risk.",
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
