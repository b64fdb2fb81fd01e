"""The picked plan under day-to-day variation, and the cost of a safety margin."""

from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from medwaste.analysis.choose import cheapest_below
from medwaste.analysis.stress.margin import Margin
from medwaste.analysis.stress.variation import (
    DEFAULT_SHARED_SPREAD,
    DEFAULT_SPREAD,
    MOST_SPREAD,
    simulate_variation,
)
from medwaste.analysis.what_if.changes import with_margin
from medwaste.analysis.wording import capitalised, percent
from medwaste.plan.front import Front
from medwaste_dashboard import escape
from medwaste_dashboard.components import background, columns
from medwaste_dashboard.components.charts.front import overlay_figure
from medwaste_dashboard.components.charts.view import show_figure
from medwaste_dashboard.components.controls import number_field, study
from medwaste_dashboard.pages.stress import jobs
from medwaste_dashboard.pages.stress.trials import show_trials
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import StressResults
from medwaste_dashboard.store import Store

_LONGEST_S = 60
_SPREADS = (
    ("spread", DEFAULT_SPREAD, "Each facility varies by (%)", "The standard deviation of a day's waste."),
    ("shared_spread", DEFAULT_SHARED_SPREAD, "The region varies by (%)", "Moves all facilities together."),
)


def show(results: StressResults, front: Front) -> None:
    left, right = st.columns([6, 5], gap="large")
    with left:
        _settings(results)
        _overflows(results)
    with right:
        _margin(results, front)


def _settings(results: StressResults) -> None:
    saved = results.variation_settings()

    def keep(name: str, value: float | None) -> None:
        if value is not None:
            results.save_variation_settings(**{name: int(value) if name == "seed" else value / 100})

    def saving(name: str) -> dict[str, Any]:
        return {"key": f"{name}:{results.scenario_id}", "on_change": partial(keep, name)}

    with number_field.checked(), st.container(horizontal=True):
        for name, default, label, advice in _SPREADS:
            value = round(100 * saved.get(name, default))
            number_field.whole_number(label, value, 0, round(100 * MOST_SPREAD), help=advice, **saving(name))
        number_field.whole_number("Seed", saved.get("seed", 0), width=120, **saving("seed"))


def _overflows(results: StressResults) -> None:
    variation = results.variation()
    st.markdown(f"**{escape.markdown(variation.sentence())}**")
    formats = {
        "Chance per cycle": columns.share(),
        "kg over": columns.whole(help="On average, in the cycles in which it overflows."),
    }
    rows = [
        (capitalised(limit.name), 100 * chance, excess or None)
        for limit, chance, excess in variation.overflows
    ]
    table = pd.DataFrame(rows, columns=["Store, truck or center", *formats])
    st.dataframe(table, hide_index=True, column_config=formats, placeholder="")
    st.caption(
        "An overflow is a store, trip or center over its true limit on one day. Trucks drive as planned. "
        "How much waste varies is an assumption: set it from your own records."
    )


def _margin(results: StressResults, front: Front) -> None:
    key, now = f"{results.key}:margin", front.scenario.settings.margin_percent
    with number_field.checked() as fields, st.container(horizontal=True, vertical_alignment="bottom"):
        share = number_field.number(
            "Safety margin (%)", now + 10 if now else 20.0, 0, 500, key=f"margin:{now}", width=160
        )
        if (
            st.button(
                "Solve with this margin",
                type="primary",
                help="Plans that still hold with this much more waste.",
                disabled=bool(fields.faults),
            )
            and not fields.faults
        ):
            # A search shorter than the front's own would overstate what the margin costs.
            effort = study.study_effort(share=1, least_s=min(front.run.budget.seconds or 0, _LONGEST_S))
            background.start(
                key,
                "Solving",
                jobs.margin,
                results=results,
                front=front,
                share=share / 100,
                effort=effort,
            )
    job = background.watch(key)
    trials = results.trials("margins")
    show_trials(trials)
    if job and job.state == "done":
        _margin_result(results, job.result)
    elif now:
        st.write(
            f"These plans have a safety margin of {percent(now / 100)}, from the scenario's settings. "
            "Solve with another to see what it costs or saves."
        )
    elif not trials:
        st.write(
            "The cheapest plans fill stores and trucks to the brim. A safety margin leaves room in every "
            "store, truck and center: solve with one to see what it costs."
        )


def _margin_result(results: StressResults, margin: Margin) -> None:
    if margin.effect is None:
        return
    guarded = margin.effect.after
    number = cheapest_below(guarded, results.picked.risk) or len(guarded)
    varied = simulate_variation(guarded.scenario, guarded[number - 1].plan, **results.variation_settings())
    share, before = percent(margin.margin), percent(results.scenario.settings.margin_percent / 100)
    st.markdown(f"**With a margin of {share}, in the ringed plan {varied.outcome()}.**")
    figure = overlay_figure(
        margin.effect, f"Margin of {before}", f"Margin of {share}", ringed=number, height=280
    )
    show_figure(figure, key="margin-front")
    advice = "The margin becomes a setting, which later solves keep. The earlier plans stay in Saved work."
    if st.button("Use these plans", help=advice):
        name = f"Safety margin of {share}"
        tables = with_margin(session.current().tables, guarded.scenario.settings.margin_percent)
        session.save_tables(tables, f"set a safety margin of {share}")
        saved = session.current().id  # a copy, if another tab has edited the scenario meanwhile
        session.open_scenario(saved, Store().add_run(saved, guarded, name, picked=number))
        st.rerun()
