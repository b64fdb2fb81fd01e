"""The few options that lead the page, each a card that picks its plan."""

from functools import lru_cache

from medwaste.analysis.options import Option, leading_options
from medwaste.analysis.own_schedule.reading import Schedule
from medwaste.analysis.wording import capitalised, money, risk_change
from medwaste.plan.front import Front
from medwaste.plan.yearly import cycles_per_year
from medwaste.scenario.wording import counted, listed, named
from medwaste_dashboard import escape
from medwaste_dashboard.components import browser
from medwaste_dashboard.components.charts.live_front import option_colour
from medwaste_dashboard.pages.plans.view import View
from medwaste_dashboard.state import session

_options = lru_cache(maxsize=2)(leading_options)


def show(view: View, today: Schedule | None, *, compact: bool) -> None:
    """With `compact`, a card is one line: a change's card has the lead."""
    options = _options(view.front)
    if len(options) > 1:
        cards = "".join(
            _card(view, option, earlier, today)
            for option, earlier in zip(options, (None, *options), strict=False)
        )
        html = f'<div class="options{" compact" * compact}">{cards}</div>'
        browser.clickable_html(html, key="options", on_click=lambda number: session.pick(int(number)))


def risk_against(front: Front, number: int, today: Schedule | None) -> str:
    """`64% less risk`, against the cheapest plan or, if there is one, today's schedule."""
    if today:
        words = risk_change(today.priced.risk, front[number - 1].risk)
        return f"{words} {'as' if 'same' in words else 'than'} today"
    return "the most risk" if number == 1 else risk_change(front[0].risk, front[number - 1].risk)


def _card(view: View, option: Option, earlier: Option | None, today: Schedule | None) -> str:
    scenario, priced = view.scenario, view.front[option.number - 1]
    centers = [named(scenario.centers[key]) for key in priced.plan.open_centers]
    cost = money(priced.cost * cycles_per_year(scenario), scenario.settings.currency)
    builds = _builds(option, earlier, centers)
    tip = f"Plan {option.number}. " + f"{builds}. " * bool(earlier) + f"It opens {', '.join(centers)}."
    size = f"{counted(len(centers), 'center')} · {counted(priced.trucks, 'truck')}"
    risk = capitalised(risk_against(view.front, option.number, today))
    return (
        f'<button data-click="{option.number}" aria-pressed="{str(option.number == view.number).lower()}" '
        f'style="--colour:{option_colour(view.front, option.number)}" title="{escape.html(tip)}">'
        f'<span class="name"><i>{option.letter}</i> <b>{option.title}</b> <small>{size}</small></span>'
        f'<span class="price"><span><b>{escape.html(cost)}</b> a year</span> <span>{risk}</span></span>'
        f'<small class="builds">{escape.html(builds)}</small></button>'
    )


def _builds(option: Option, earlier: Option | None, centers: list[str]) -> str:
    if earlier is None:
        return listed(centers, most=2)
    return capitalised(option.builds()) or f"The same centers as {earlier.letter}"
