"""Across the front: what each step down in risk costs, and which centers all plans agree on."""

from itertools import groupby

import pandas as pd
import streamlit as st

from medwaste.analysis import choose
from medwaste.analysis.wording import money, percent
from medwaste.plan.front import Front
from medwaste.scenario.wording import amount, listed
from medwaste_dashboard import escape, labels
from medwaste_dashboard.pages.plans import small_table
from medwaste_dashboard.pages.plans.view import View


def show(view: View) -> None:
    front, number = view.front, view.number
    steps = choose.steps(front)
    if number < len(front):
        step, currency = steps[number - 1], front.scenario.settings.currency
        sentence = (
            f"The next safer plan removes a further {percent(step.risk_share)} of the cheapest plan's risk, "
            f"for {money(step.extra_cost, currency)} per cycle, "
            f"or {money(step.extra_cost_per_year, currency)} a year."
        )
        st.markdown(escape.markdown(sentence))
    if steps:
        _steps(front, steps)
    _centers(front, number)


def _steps(front: Front, steps: tuple[choose.Step, ...]) -> None:
    scenario, rows = front.scenario, []
    for step in steps:
        built = "; ".join(
            f"{verb} {listed([scenario.centers[key].name for key in keys])}"
            for verb, keys in (("opens", step.opens), ("closes", step.closes))
            if keys
        )
        safer = front[step.plan - 1]
        co2 = choose.co2_tonnes_per_year(scenario, safer)
        rows.append(
            [
                f"{step.plan - 1}\u00a0→\u00a0{step.plan}" + f": {built}" * bool(built),
                f"{step.risk_share:.2%}",
                amount(step.extra_cost_per_year),
                amount(step.cost_per_point * choose.cycles_per_year(scenario)),
                f"{safer.trucks:,}",
                *([] if co2 is None else [amount(co2)]),
            ]
        )
    unit = labels.in_brackets(scenario.settings.currency)
    headings = [
        "From plan to plan",
        "Risk removed",
        f"Extra cost a year{unit}",
        "Per 1% of risk",
        "Trucks",
        "CO2 a year (t)",
    ]
    small_table.show(headings[: len(rows[0])], rows, long=True)


def _centers(front: Front, number: int) -> None:
    verdicts, centers = choose.center_verdicts(front), front.scenario.centers
    some = tuple(sorted(verdicts.some, key=lambda key: -len(verdicts.plans[key])))
    groups = (
        ("Open in every plan", "Safe to commit to, whichever plan is chosen.", verdicts.every),
        ("Open in some plans", "The real decisions, with the most often chosen first.", some),
        ("Open in no plan", "None of these plans needs them.", verdicts.none),
    )
    for title, meaning, keys in groups:
        st.markdown(f"**{title}: {len(keys)}**")
        st.caption(meaning if keys else "There is no such center.")
        table = pd.DataFrame(
            [(centers[key].name, labels.words(centers[key].technology)) for key in keys],
            columns=["Center", "Technology"],
        )
        if keys and keys is some:
            table["Plans"] = [_ranges(verdicts.plans[key]) for key in keys]
            table["This plan"] = [number in verdicts.plans[key] for key in keys]
        if keys:
            st.dataframe(table, hide_index=True)


def _ranges(numbers: tuple[int, ...]) -> str:
    """`1–4, 9`."""
    runs = [
        [number for _, number in run]
        for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])
    ]
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
