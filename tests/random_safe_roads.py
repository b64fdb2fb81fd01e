"""Adds safe roads to a random scenario. Its known plan takes none, and so stays a plan."""

import random
from itertools import permutations

from medwaste.network.legs import legs_of
from medwaste.scenario.build import build_scenario, tables_from


def with_safe_roads(rows, seed, share=0.5):
    """Most are longer and pass fewer people. Some are shorter, quicker or no safer, as a user's may be."""
    draw, scenario = random.Random(seed), build_scenario(tables_from(rows))
    names = {index: f"{kind}:{key}" for (kind, key), index in scenario.places.items()}
    given = zip(scenario.given_legs.start.tolist(), scenario.given_legs.end.tolist(), strict=True)
    legs = dict(zip(given, map(dict, rows.get("legs", ())), strict=True))
    for start, end in permutations(names, 2):
        if draw.random() < share:
            km, minutes, people = legs_of(scenario).driven(start, end)
            row = legs.setdefault((start, end), {"from": names[start], "to": names[end]})
            row["safe_km"] = round(km * draw.uniform(0.9, 1.5), 3)
            row["safe_minutes"] = round(minutes * draw.uniform(0.9, 1.6), 3)
            row["safe_people"] = round(people * draw.uniform(0.1, 1.1), 3)
    return rows | {"legs": list(legs.values())}
