"""How the front was found: the run, stage 1, the hypervolume over time, and the operators."""

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from medwaste.analysis.wording import percent
from medwaste.plan.front import Front
from medwaste.plan.run import PickupSchedule, Run
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import columns, palette
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.pages.plans.view import View


def show(view: View) -> None:
    front, number = view.front, view.number
    run = front.run
    st.markdown(escape.markdown(_summary(run)))
    st.caption(
        "The method, the seed and the search's parameters are set under Effort, at the top of the page."
    )
    if run.proofs:
        proof = run.proofs[number - 1]
        gap = "unknown" if proof.gap is None else percent(proof.gap)
        verdict = "is proven cheapest at its risk" if proof.proven else f"is not proven; its gap is {gap}"
        st.markdown(
            f"Plan {number} {verdict}. {sum(each.proven for each in run.proofs)} of {len(front)} are proven."
        )
    if run.history:
        _history(run)
    if run.pickup_schedule:
        _stage_one(front, run.pickup_schedule)
    elif run.warm_started:
        st.markdown("**Stage 1** did not run, since the earlier plans gave the first pickup days.")
    if run.operators:
        _operators(run)


def _summary(run: Run) -> str:
    facts = [f"Method {run.method}", f"seed {run.seed}", f"workers {run.workers}"]
    facts += [f"{run.iterations:,} iterations"] * bool(run.iterations)
    facts += ["started from earlier plans"] * run.warm_started + ["stopped early"] * run.interrupted
    stages = ", ".join(f"{name} {amount(round(seconds, 2))} s" for name, seconds in run.stage_seconds.items())
    return " · ".join([*facts, f"{amount(run.seconds)} s" + (f" ({stages})" if stages else "")])


def _history(run: Run) -> None:
    advice = "The area that the front beats, on the final front's range, with the reference point at 1.1."
    st.markdown("**Hypervolume over time**", help=advice)
    st.caption("Higher is better. If it is still rising at the end, a longer search may find better plans.")
    done, volumes, plans = zip(*run.history, strict=True)
    curve = go.Scatter(
        x=done,
        y=volumes,
        customdata=plans,
        mode="lines" if done[0] < done[-1] else "markers",
        line={"color": palette.ACCENT, "shape": "hv"},
        hovertemplate="%{y:.4f} with %{customdata} plans<extra></extra>",
    )
    layout = {
        "height": 260,
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "xaxis": {"title": {"text": "Share of the search done"}, "tickformat": ".0%", "rangemode": "tozero"},
        "yaxis": {"title": {"text": "Hypervolume"}},
    }
    show_figure(go.Figure(curve, layout), key="hypervolume")


def _stage_one(front: Front, schedule: PickupSchedule) -> None:
    if schedule.source == "constructed":
        origin = "constructed, because the MILP had no answer"
    elif schedule.facilities_solved:
        origin = f"from the MILP for the {schedule.facilities_solved:,} largest facilities, else constructed"
    else:
        origin = "from the MILP" + (
            "" if schedule.gap is None else f", with a gap of {percent(schedule.gap)}"
        )
    st.markdown(
        f"**Stage 1's pickup days**, {origin}. The search starts from them and is free to change them."
    )
    scenario = front.scenario
    rows = [
        (
            scenario.facilities[key].name,
            labels.words(kind),
            " ".join(labels.day_name(day, len(scenario.days)) for day in days),
        )
        for key, by_type in schedule.visit_days.items()
        for kind, days in by_type.items()
        if days and key in scenario.facilities
    ]
    st.dataframe(pd.DataFrame(rows, columns=["Facility", "Waste", "Days"]), hide_index=True, height=260)


def _operators(run: Run) -> None:
    st.markdown("**Operators**")
    st.caption(
        "A weight is the chance of being drawn, at the end of the search. "
        "Each move draws one removal and one insertion, so each kind adds up to 100%."
    )
    rows = [(use.name, use.uses, 100 * use.cost_weight, 100 * use.risk_weight) for use in run.operators]
    formats = {
        "Uses": columns.whole(),
        "Weight for cost": columns.share(decimals=2),
        "Weight for risk": columns.share(decimals=2),
    }
    table = pd.DataFrame(rows, columns=["Operator", *formats])
    st.dataframe(table, hide_index=True, column_config=formats, height="content")
