"""Build a scenario from Python values, and hold a plan of your own against the cheapest. All is invented."""

import medwaste

town = medwaste.make_scenario(
    facilities=[
        {"id": "hospital", "x": 0, "y": 8, "hazardous_kg_day": 60, "storage_kg": 100},
        {"id": "clinic", "x": 6, "y": 8, "hazardous_kg_day": 10},
    ],
    centers=[{"id": "plant", "x": 0, "y": 0, "technology": "sterilization"}],
    vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 200, "cost_per_km": 1}],
    settings={"days": 3},
)
daily_round = [medwaste.Route(day, "van", ("hospital", "clinic"), "plant") for day in town.days]
own = medwaste.evaluate(town, medwaste.Plan(("plant",), tuple(daily_round)))
best = medwaste.solve(town, iterations=2_000, objective="cost")[0]
print(
    f"A daily round costs {own.cost:g} and breaks {len(own.violations)} rules; the best costs {best.cost:g}"
)
