"""A plan with several trips a day, whose clock times can be worked out by hand. Trucks drive a km a minute.

The yard, West plant, Ash, Birch, Cedar and East plant lie on a line at -5, 0, 10, 30, 50 and 60 km.
A visit takes 5 minutes and unloading 20. Ash closes at 9:00 and Birch opens at 11:00, so on Monday van 1 has:

    08:10 East, 09:00 Ash, 09:15 West | 09:35 West, 11:00 Birch after a 55 min wait, 11:35 East, 11:55 done
"""

from tiny_plans import front_of, priced

from medwaste import Route, make_scenario

TRIPS = (
    Route(1, "van", ("A",), "W", "van 1", 1),
    Route(1, "van", ("B",), "E", "van 1", 2),
    Route(1, "van", ("C",), "E"),
    Route(2, "van", ("A",), "W"),
    Route(2, "lorry", ("B",), "W", "lorry 1", 1),
    Route(2, "lorry", ("C",), "E", "lorry 1", 2),
)


def two_days(**settings):
    facility = {"y": 0, "hazardous_kg_day": 100, "service_min": 5}
    center = {"y": 0, "technology": "sterilization", "unload_min": 20, "co2_kg_per_kg": 0.5}
    truck = {"waste_type": "hazardous", "capacity_kg": 120, "max_trips": 2, "co2_kg_per_km": 0.5}
    truck |= {"fixed_cost_day": 70, "cost_per_hour": 30, "cost_per_km": 1}
    return make_scenario(
        facilities=[
            facility | {"id": "A", "name": "Ash", "x": 10, "closes": "9:00", "address": "1 Ash Lane"},
            facility | {"id": "B", "name": "Birch", "x": 30, "opens": "11:00", "closes": "16:00"},
            facility | {"id": "C", "name": "Cedar", "x": 50},
        ],
        centers=[
            center | {"id": "W", "name": "West plant", "x": 0, "opens": "6:00", "closes": "18:00"},
            center | {"id": "E", "name": "East plant", "x": 60},
        ],
        depots=[{"id": "Y", "name": "Yard", "x": -5, "y": 0}],
        vehicles=[truck | {"id": "van"}, truck | {"id": "lorry", "depot": "Y"}],
        settings={"name": "Line", "days": 2, "speed_kmh": 60} | settings,
    )


def trips_front(**settings):
    scenario = two_days(**settings)
    return front_of(scenario, priced(scenario, TRIPS, "WE"))


def one_clinic(*, clinic=None, plant=None, van=None, settings=None, copies=1, centers=None):
    """10 kg a day, 30 minutes from the plant. With the visit and the unloading, a trip takes 90 minutes."""
    facility = {"name": "Clinic", "x": 30, "y": 0, "hazardous_kg_day": 10, "service_min": 10}
    center = {"id": "P", "name": "Plant", "x": 0, "y": 0, "technology": "sterilization", "unload_min": 20}
    return make_scenario(
        facilities=[facility | {"id": key} | (clinic or {}) for key in "ABCDEFGHIJKLMN"[:copies]],
        centers=centers or [center | (plant or {})],
        vehicles=[{"id": "van", "waste_type": "hazardous", "capacity_kg": 100} | (van or {})],
        settings={"days": 1, "speed_kmh": 60} | (settings or {}),
    )
