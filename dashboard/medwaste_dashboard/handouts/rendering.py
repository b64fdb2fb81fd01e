"""The templates' environment. Everything that they print is escaped, unless a template marks it as safe."""

from datetime import date
from functools import cache
from importlib.metadata import version

import jinja2

from medwaste.analysis.wording import capitalised, percent
from medwaste.export.labels import day_name
from medwaste.plan.front import Front
from medwaste.scenario.wording import amount
from medwaste_dashboard import labels


def render(template: str, front: Front, number: int, title: str, **values: object) -> str:
    """Fills a template for plan `number` with `values` and with what every handout states."""
    settings = front.scenario.settings
    return (
        _environment()
        .get_template(template)
        .render(
            title=title or settings.name or "Healthcare waste plan",
            scenario=front.scenario,
            number=number,
            plans=len(front),
            currency=settings.currency,
            days={day: day_name(day, settings.days) for day in front.scenario.days},
            made=f"{date.today():%d %B %Y}".lstrip("0"),
            version=version("medwaste"),
            **values,
        )
    )


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("medwaste_dashboard.handouts"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        amount=amount,
        percent=percent,
        risk=labels.risk,
        words=labels.words,
        capitalised=capitalised,
    )
    return environment
