"""A facility or a center: its week in the picked plan, and its figures."""

import math
from collections.abc import Sequence

import streamlit as st

from medwaste.plan.usage import center_intake
from medwaste.scenario.model import Scenario
from medwaste.scenario.schema import RATE_SUFFIX, STORAGE_DAYS_SUFFIX, STORAGE_SUFFIX
from medwaste.scenario.wording import amount
from medwaste_dashboard import escape, labels
from medwaste_dashboard.components import palette
from medwaste_dashboard.pages.plans import selection
from medwaste_dashboard.pages.plans.panel import form
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state.workspace import Workspace

_MORE_OF_FACILITY = ("holding_cost", "service_min", "opens", "closes", "min_visits", "max_visits")
_OF_CENTER = ("status", "capacity_kg_day", "fixed_cost_day", "cost_per_kg")
_MORE_OF_CENTER = ("opens", "closes", "open_days", "unload_min", "people_exposed")

Bar = tuple[str, Sequence[float]]
"""A colour, and kg by day."""


def facility(workspace: Workspace, scenario: Scenario, view: View | None, key: str) -> None:
    if view and key in view.scenario.facilities:
        selection.show(_facility_week(view, key), view, key="week")
    kinds = list(scenario.waste_types)
    stores = [kind + STORAGE_SUFFIX for kind in kinds]
    limited = [each for each in form.fields(scenario, "facilities", key, stores) if each.cell]
    main = form.fields(scenario, "facilities", key, [*(kind + RATE_SUFFIX for kind in kinds), "storage_kg"])
    main += [*limited, *form.fields(scenario, "facilities", key, ["pickup_days"])]
    times = [kind + STORAGE_DAYS_SUFFIX for kind in kinds]
    more = form.fields(scenario, "facilities", key, [*_MORE_OF_FACILITY, *stores, *times])
    form.show(workspace, scenario, {"": main}, {"": [each for each in more if each not in limited]})
    if (daily := scenario.tables.get("daily_waste")) is not None and key in set(daily.get("facility", ())):
        st.caption("On some days, the table of daily waste replaces these rates.")


def center(workspace: Workspace, scenario: Scenario, view: View | None, key: str) -> None:
    technology = labels.words(scenario.centers[key].technology)
    if view and key in view.plan.open_centers:
        own, daily = view.scenario.centers[key], center_intake(view.scenario, view.plan, view.stocks)[key]
        bars = _bars([(palette.technology_colour(own.technology), daily)], own.capacity_kg_day)
        row = "".join(f"<td>{_kg(kg)}</td>" for kg in daily)
        note = f"{technology}. {_fullest('Takes in', max(daily), own.capacity_kg_day)}"
        selection.show(_week(view, note, [bars, f'<tr title="kg taken in">{row}</tr>']), view, key="week")
    else:
        st.caption(escape.markdown(f"{technology}." + " This plan does not open it." * bool(view)))
    main, more = (form.fields(scenario, "centers", key, names) for names in (_OF_CENTER, _MORE_OF_CENTER))
    form.show(workspace, scenario, {"": main}, {"": more})


def _facility_week(view: View, key: str) -> str:
    """Its stock against its store, and under that each pickup, which leads to its route."""
    scenario, routes = view.scenario, view.plan.routes
    stocks = {kind: view.stocks[key, kind] for kind in scenario.waste_types if (key, kind) in view.stocks}
    visits = {
        (routes[index].day, scenario.vehicles[routes[index].vehicle].waste_type): index
        for index in view.selected_routes
    }
    limit = scenario.facilities[key].storage_kg
    rows = [_bars([(palette.waste_colour(scenario, kind), stocks[kind].before) for kind in stocks], limit)]
    for kind, stock in stocks.items():
        cells = "".join(
            f"<td {selection.link('route', visits[day, kind])}>{_kg(kg)}</td>"
            if (day, kind) in visits
            else "<td>·</td>"
            for day, kg in enumerate(stock.collected, 1)
        )
        tip = escape.html(f"{labels.words(kind)} waste collected, in kg. Click for the route.")
        rows.append(f'<tr title="{tip}" style="--colour:{palette.waste_colour(scenario, kind)}">{cells}</tr>')
    peak = max(map(sum, zip(*(stock.before for stock in stocks.values()), strict=True)), default=0)
    return _week(view, _fullest("Its store holds", peak, limit), rows)


def _fullest(verb: str, peak: float, limit: float) -> str:
    share = f" ({peak / limit:.0%})" if 0 < limit < math.inf else ""
    return f"{verb} up to {amount(peak)} kg{share}."


def _bars(series: Sequence[Bar], limit: float) -> str:
    days = list(zip(*(daily for _, daily in series), strict=True))
    top = max([*map(sum, days), limit if limit < math.inf else 0]) or 1
    cells = (
        "".join(
            f'<i style="height:{kg / top:.1%};background:{colour}"></i>'
            for (colour, _), kg in zip(series, day, strict=True)
        )
        for day in days
    )
    looks = "bars limited" if limit < math.inf else "bars"
    return f'<tr class="{looks}">{"".join(f"<td><div>{cell}</div></td>" for cell in cells)}</tr>'


def _week(view: View, note: str, rows: Sequence[str]) -> str:
    days = view.scenario.settings.days
    heads = "".join(
        f'<th class="{"shown" * (day == view.day)}">{labels.day_name(day, days)}</th>'
        for day in view.scenario.days
    )
    return (
        f'<div class="week" style="--days:{days}"><p>{escape.html(note)}</p><div class="scrolls"><table>'
        f"{rows[0]}<tr>{heads}</tr>{''.join(rows[1:])}</table></div></div>"
    )


def _kg(kg: float) -> str:
    return amount(round(kg) or kg) if kg else "·"
