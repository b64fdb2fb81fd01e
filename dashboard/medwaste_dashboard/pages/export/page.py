"""Hand it on: the picked plan as a report, as sheets to print, and as data."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import get_args

import streamlit as st

from medwaste.analysis.detours import plan_road_notes
from medwaste.analysis.summary import describe_plan
from medwaste.export.geojson import plan_geojson
from medwaste.export.gpx import file_stem, gpx_zip, shift_name, truck_gpx
from medwaste.export.tables import schedule_table
from medwaste.export.trucks import shifts_in_order
from medwaste.export.workbook import plan_workbook
from medwaste.network.straight_legs import straight_legs
from medwaste.plan.front import Front
from medwaste.scenario.formats.csv_text import csv_bytes
from medwaste_dashboard import labels, navigation
from medwaste_dashboard.components.controls import study
from medwaste_dashboard.handouts.report import Extras, report_html
from medwaste_dashboard.handouts.sheets import calendars_html, route_sheets_html
from medwaste_dashboard.pages.plans import change_card
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.pages.stress.page import OUTAGES
from medwaste_dashboard.state import session
from medwaste_dashboard.state.studies import StressResults, TrialKind, today


def show() -> None:
    front, number = study.picked_plan()
    workspace = session.current()
    if workspace.scenario and not workspace.stale:  # it may have ticks that the solved one lacks
        front = replace(front, scenario=workspace.scenario)
    results = StressResults(workspace.id, front.scenario, front[number - 1])
    extras = Extras(
        title=workspace.name,
        notes=[
            text
            for text in (workspace.saved.notes, workspace.run.notes if workspace.run else "")
            if text.strip()
        ],
        trials={kind: results.trials(kind) for kind in get_args(TrialKind)},
        variation=results.variation_settings(),
        today=today(workspace.saved, front.scenario),
        what_if=change_card.for_report(workspace, View(workspace.id, front, number)),
    )

    def offer(
        label: str, ending: str, make: Callable[[], bytes | str], words: str, *, main: bool = False
    ) -> None:
        name = f"{labels.file_stem(workspace.name)}-plan-{number}{ending}"
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.download_button(
                label,
                make,
                name,
                icon=":material/download:",
                on_click="ignore",
                type="primary" if main else "secondary",
                width=210,
            )
            st.markdown(words, width="stretch")

    st.markdown("##### For those who decide")
    offer(
        "Report",
        "-report.html",
        lambda: report_html(front, number, extras),
        "The options, the decision, the map, costs, centers, stress tests, assumptions and sources. "
        "It is one file that opens offline; print it from the browser for a PDF.",
        main=True,
    )
    if not results.trials("outages"):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            st.caption(
                "Outages have not been tested for this plan, so the report leaves them out.", width="content"
            )
            navigation.link("stress", "Test them", part=OUTAGES)
    st.markdown("##### For drivers and facilities")
    offer(
        "Route sheets",
        "-route-sheets.html",
        lambda: route_sheets_html(front, number, workspace.name),
        "A page to print for each truck and day, with clock times, addresses and room to sign.",
    )
    if not front.scenario.planar:
        _offer_gpx(front, number, f"{labels.file_stem(workspace.name)}-plan-{number}")
    offer(
        "Pickup calendars",
        "-calendars.html",
        lambda: calendars_html(front, number, workspace.name),
        "A card to print for each facility: which waste goes on which day, at what time, and how much.",
    )
    st.markdown("##### For other programs")
    offer(
        "Workbook",
        ".xlsx",
        lambda: plan_workbook(
            front, number, [describe_plan(front, number), *plan_road_notes(front.scenario, front[number - 1])]
        ),
        "For Excel: summary, schedule, trucks, pickup calendar, centers, residue and stock.",
    )
    offer(
        "CSV",
        "-schedule.csv",
        lambda: csv_bytes(schedule_table(front, [number])),
        "The schedule, stop by stop, with commas and a decimal point.",
    )
    offer(
        "CSV with semicolons",
        "-schedule-semicolon.csv",
        lambda: csv_bytes(schedule_table(front, [number]), dialect="semicolon"),
        "The same with a decimal comma, as Excel expects in much of Europe and South America.",
    )
    planar = " This scenario is planar, so its coordinates are km." if front.scenario.planar else ""
    offer(
        "GeoJSON",
        ".geojson",
        lambda: plan_geojson(front, number),
        f"Places, routes and detours, for a GIS.{planar}",
    )


def _offer_gpx(front: Front, number: int, stem: str) -> None:
    shifts = shifts_in_order(front.scenario, front[number - 1].plan.routes)
    if not shifts:
        return
    with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
        button = st.container(width=210)
        at = st.selectbox(
            "Truck and day",
            range(len(shifts)),
            index=None,
            format_func=lambda index: shift_name(front.scenario, shifts[index]),
            placeholder="All trucks and days, in a zip",
            label_visibility="collapsed",
            width=270,
        )
        is_straight = straight_legs(front.scenario).extent == "all"
        track = "straight lines between them, until you add roads" if is_straight else "the roads to follow"
        st.markdown(f"For a navigation device: a truck's stops, and {track}.", width="stretch")
    if at is None:
        name, make = f"{stem}-gpx.zip", partial(gpx_zip, front, number)
    else:
        first = shifts[at][0]
        name = f"{stem}-{file_stem(shifts[at])}.gpx"
        make = partial(truck_gpx, front, number, first.route.day, first.truck)
    button.download_button("GPX", make, name, icon=":material/download:", on_click="ignore", width=210)
