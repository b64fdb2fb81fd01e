"""A plan that the evaluator rejects is never shown, and never dropped in silence."""

from dataclasses import replace

from tiny_plans import tiny

from medwaste import solve
from medwaste.search import engine


def test_rejected_plans_are_counted_in_the_notes(monkeypatch, rejected_plans):
    plan_of, made = engine.plan_of, []

    def faulty(*arguments):
        made.append(plan_of(*arguments))
        return replace(made[-1], routes=made[-1].routes[1:]) if len(made) <= 2 else made[-1]

    monkeypatch.setattr(engine, "plan_of", faulty)
    front = solve(tiny(), iterations=2000, workers=1)
    (note,) = [note for note in front.run.notes if "fault in medwaste" in note]
    assert f"2 of the search's {len(made)} plans failed verification" in note
    assert len(front) == len(made) - 2 and rejected_plans.pop() == note
