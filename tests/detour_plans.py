"""A plan with a safe road, which can be worked out by hand.

A van takes 100 kg from Ash and 100 from Birch to the plant. The safe road from Ash to Birch bends north: it
has 2 km and 6 minutes more than the fastest, and passes 100 people for 500. The other legs pass 500 each.
"""

from dataclasses import replace

import numpy as np
from tiny_plans import front_of, priced

from medwaste import Route, make_scenario
from medwaste.network.roads.lines import Lines, encode
from medwaste.network.roads.stored import position_stamps

ASH, BIRCH, PLANT, BEND = [9.0, 45.5], [9.1, 45.5], [9.05, 45.4], [9.05, 45.53]
ROUTES = (Route(1, "van", ("A", "B"), "P", safe_legs=(1,)), Route(2, "van", ("A", "B"), "P"))


def polyline(*points):
    return encode(Lines(np.array(points), np.array([0, len(points)])))[0]


def routed(name="Birch"):
    def place(key, name, position, **cells):
        return {"id": key, "name": name, "lon": position[0], "lat": position[1], **cells}

    tables = {
        "facilities": [
            place("A", "Ash", ASH, hazardous_kg_day=100, address="1 Ash Lane"),
            place("B", name, BIRCH, hazardous_kg_day=100),
        ],
        "centers": [place("P", "Plant", PLANT, technology="sterilization", people_exposed=0)],
        "vehicles": [
            {
                "id": "van",
                "waste_type": "hazardous",
                "capacity_kg": 500,
                "cost_per_km": 1,
                "cost_per_hour": 30,
            }
        ],
        "settings": {"days": 2, "currency": "EUR"},
    }
    stamps = position_stamps(make_scenario(**tables), np.array([2, 0, 1]), np.array([0, 1, 2]))
    legs = [
        {
            "from": start,
            "to": end,
            "km": 14,
            "minutes": 20,
            "people": 500,
            "routed_for": stamp,
            "shape": shape,
        }
        for (start, end), stamp, shape in zip(
            ["PA", "AB", "BP"], stamps, map(polyline, [[9.0, 45.4], [9.05, 45.5], [9.1, 45.4]]), strict=True
        )
    ]
    legs[1] |= {"safe_km": 16, "safe_minutes": 26, "safe_people": 100}
    legs[1]["safe_shape"] = polyline([9.01, 45.51], BEND)
    return make_scenario(**tables, legs=legs)


def detour_front(name="Birch"):
    scenario = routed(name)
    fastest = [replace(route, safe_legs=()) for route in ROUTES]
    return front_of(scenario, priced(scenario, fastest, "P"), priced(scenario, ROUTES, "P"))
