"""`medwaste stress`."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from medwaste.cli.options import Iterations, Seconds, Seed, Workers
from medwaste.cli.output import say, say_table
from medwaste.cli.picking import PlanName, ResultPath, effort_of, plan_number, watched

if TYPE_CHECKING:
    from medwaste.analysis.stress.contingency import Contingency

_SHOWN = 10


def stress(
    result: ResultPath,
    plan: PlanName = "knee",
    surge: Annotated[
        float | None, typer.Option(min=0, metavar="PERCENT", help="Plan again for this much more waste.")
    ] = None,
    lose: Annotated[
        bool, typer.Option("--outages", help="Lose each open center in turn, and a truck.")
    ] = False,
    spread: Annotated[
        float | None, typer.Option(metavar="PERCENT", help="How much a facility's day varies. [default: 20]")
    ] = None,
    shared_spread: Annotated[
        float | None, typer.Option(metavar="PERCENT", help="How much the region's day varies. [default: 5]")
    ] = None,
    every_limit: Annotated[
        bool, typer.Option("--all", help=f"List every store, truck and center, not the first {_SHOWN}.")
    ] = False,
    seconds: Seconds = None,
    iterations: Iterations = None,
    seed: Seed = 0,
    workers: Workers = None,
) -> None:
    """Test one plan against more waste, varying waste and outages. --time is for each re-plan."""
    from medwaste.analysis.stress import variation
    from medwaste.analysis.stress.outage import outages
    from medwaste.analysis.stress.surge import headroom, plan_for_surge
    from medwaste.analysis.summary import describe_plan
    from medwaste.analysis.wording import percent
    from medwaste.export.labels import day_name
    from medwaste.export.result import read_front
    from medwaste.scenario.wording import amount

    effort, front = effort_of(seconds, iterations, seed, workers), read_front(result)
    number = plan_number(front, plan)
    scenario, picked = front.scenario, front[number - 1]
    shown = slice(None if every_limit else _SHOWN)
    room = headroom(scenario, picked.plan)
    varied = variation.simulate_variation(
        scenario,
        picked.plan,
        spread=variation.DEFAULT_SPREAD if spread is None else spread / 100,
        shared_spread=variation.DEFAULT_SHARED_SPREAD if shared_spread is None else shared_spread / 100,
        seed=seed,
    )
    say(f"Plan {number}: {describe_plan(front, number)}")
    if margin := scenario.settings.margin_percent:
        say(f"It has a safety margin of {percent(margin / 100)}, which these tests may use up.")
    say(f"\n{room.sentence()}")
    say_table(
        ["limit", "day", "kg", "capacity", "room"],
        (
            [
                limit.name,
                day_name(day, room.cycle_days),
                amount(load),
                amount(limit.capacity_kg),
                percent(growth),
            ]
            for limit, day, load, growth in room.breaks[shown]
        ),
    )
    say(f"\n{varied.sentence()}")
    if likely := [overflow for overflow in varied.overflows[shown] if overflow.chance or every_limit]:
        rows = ([limit.name, percent(chance), amount(excess)] for limit, chance, excess in likely)
        say_table(["limit", "chance per cycle", "kg over, on average"], rows)
    with watched() as watch:
        if surge is not None:
            _tell([plan_for_surge(scenario, picked, surge / 100, effort, watch)])
        if lose:
            _tabulate(outages(scenario, picked, effort, watch))


def _tell(contingencies: Iterable["Contingency"]) -> None:
    say()
    for contingency in contingencies:
        say(contingency.sentence())
        if reason := contingency.reason():
            say(f"  {reason}")


def _tabulate(contingencies: Sequence["Contingency"]) -> None:
    say()
    say_table(
        ["outage", "cost", "risk", "trucks", "what it takes"],
        ([each.event, *(each.figures() or [""] * 3), each.measure()] for each in contingencies),
    )
    for each in contingencies:
        if reason := each.reason():
            say(f"{each.event}: {reason}")
