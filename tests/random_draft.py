"""Draws one random scenario in which each route is a truck's whole day, and nothing has hours."""

import math
import random
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np

from medwaste.network.globe import distance_km
from medwaste.plan.plan import Route
from medwaste.plan.stock import stock_for

NAMES = [
    "",
    "St Anne's",
    "Hôpital Şişli",
    "=SUM(A1)",
    'Ward "B", east',
    "<b>{{7*7}}</b>",
    "-north",
    "東京病院",
]
DEFAULT_TECHNOLOGIES = {
    "sterilization": {"hazardous": 0},
    "incineration": {"hazardous": 0.2, "non_hazardous": 0.2},
    "recycling": {"non_hazardous": 0.4},
}


class Draft:
    """`rows` are the tables. `routes` and `opened` are the plan that their limits were set around."""

    def __init__(self, seed, *, max_facilities=6, max_days=5, max_sites=3, squeezed=False):
        self.random = random.Random(seed)
        self.squeezed = squeezed
        self.planar = self.chance(0.6)
        self.days = self.random.randint(1, max_days)
        self.repeat = self.chance(0.4)
        self.rows = defaultdict(list)
        self.draw_settings()
        self.draw_types()
        self.draw_facilities(self.random.randint(1, max_facilities))
        self.draw_centers(self.random.randint(1, max_sites))
        self.draw_vehicles()
        self.draw_network()
        self.draw_visits()
        self.draw_routes()
        self.limit_fleet()
        self.limit_centers()
        self.rows["settings"] = [{"key": key, "value": value} for key, value in self.settings.items()]
        for table in ("facilities", "centers", "vehicles"):
            self.random.shuffle(self.rows[table])
        self.rows = {name: rows for name, rows in self.rows.items() if rows}

    def chance(self, share):
        return self.random.random() < share

    def number(self, low, high):
        return round(self.random.uniform(low, high), self.random.choice([0, 1, 2]) if high >= 5 else 3)

    def maybe(self, low, high, share=0.7):
        return self.number(low, high) if self.chance(share) else ""

    def limit(self, used, *, whole=False):
        """A limit that the drawn plan keeps, unless the scenario is squeezed."""
        slack = self.random.choice([1, 1, 1.2, 2, 3])
        if self.squeezed and self.chance(0.2):
            slack = self.random.choice([0.6, 0.9])
        if whole:
            return max(1, math.floor(used * slack))
        return round(used * slack, 9) if used else self.number(10, 200)

    def position(self):
        if self.rows["facilities"] and self.chance(0.1):
            twin = self.random.choice(self.rows["facilities"])
            return {key: twin[key] for key in ("x", "y", "lat", "lon") if key in twin}
        if self.planar:
            return {"x": self.number(-20, 20), "y": self.number(0, 40)}
        return {"lat": self.number(0, 0.3) + 45, "lon": self.number(-0.2, 0.2)}

    def some_days(self):
        days = {day for day in range(1, self.days + 1) if self.chance(0.6)}
        return sorted(days | {self.random.randint(1, self.days) if self.repeat else self.days})

    def draw_settings(self):
        self.settings = {"days": self.days, "cycle": "repeat" if self.repeat else "empty"}
        self.pickup_days = list(range(1, self.days + 1))
        if self.chance(0.25):
            self.pickup_days = self.some_days()
            self.settings["pickup_days"] = " ".join(map(str, self.pickup_days))
        ranges = {
            "detour_factor": (1, 1.6),
            "speed_kmh": (20, 70),
            "exposure_radius_km": (0.5, 3),
            "residue_cost_per_kg_km": (0, 0.05),
        }
        self.settings |= {key: self.number(*span) for key, span in ranges.items() if self.chance(0.5)}

    def draw_types(self):
        self.types, self.technologies = ["hazardous", "non_hazardous"], DEFAULT_TECHNOLOGIES
        if self.chance(0.35):
            self.types = ["infectious", "sharps", "general"][: self.random.randint(1, 3)]
            self.technologies = {}
            for name in ("kiln", "autoclave", "sorting"):
                accepted = [kind for kind in self.types if name == "kiln" or self.chance(0.5)] or self.types[
                    :1
                ]
                self.technologies[name] = {kind: self.maybe(0, 0.5) or 0 for kind in accepted}
                self.rows["technologies"] += [
                    {
                        "technology": name,
                        "waste_type": kind,
                        "residue_share": share,
                        "site_risk": self.maybe(0, 2),
                    }
                    for kind, share in self.technologies[name].items()
                ]
        if self.technologies is not DEFAULT_TECHNOLOGIES or self.chance(0.5):
            self.rows["waste_types"] = [
                {"id": kind, "risk_weight": 0 if self.chance(0.1) else self.maybe(0, 2)}
                for kind in self.types
            ]

    def draw_facilities(self, count):
        self.waste, self.allowed = {}, {}
        plain_ids = self.chance(0.25)  # then facilities, centers and depots share ids
        for number in range(1, count + 1):
            key = f"00{number}" if plain_ids else f"F{number}"
            row = {"id": key, "name": self.random.choice(NAMES), **self.position()}
            row |= {"holding_cost": self.maybe(0, 0.5), "service_min": self.maybe(0, 15)}
            self.allowed[key] = self.pickup_days
            if self.chance(0.25):
                self.allowed[key] = self.some_days()
                row["pickup_days"] = " ".join(map(str, self.allowed[key]))
            for kind in self.types:
                rate = self.number(5, 60) if self.chance(0.75) or not self.waste else 0
                row[f"{kind}_kg_day"] = rate or self.random.choice(["", 0])
                waste = [rate] * self.days
                for day in range(1, self.days + 1):
                    if self.chance(0.1):
                        waste[day - 1] = self.maybe(1, 90, share=0.5 if self.waste else 1) or 0
                        self.rows["daily_waste"].append(
                            {"facility": key, "waste_type": kind, "day": day, "kg": waste[day - 1]}
                        )
                self.waste[key, kind] = tuple(map(float, waste))
            self.rows["facilities"].append(row)
        self.id_format = "00{number}" if plain_ids else "{letter}{number}"

    def add_center(self, technology, **cells):
        key = self.id_format.format(letter="C", number=len(self.rows["centers"]) + 1)
        row = {"id": key, "name": self.random.choice(NAMES), "technology": technology, **cells}
        row |= {"fixed_cost_day": self.maybe(0, 120), "cost_per_kg": self.maybe(0, 1)}
        row["people_exposed"] = self.maybe(0, 3000)
        if technology != "disposal" and self.chance(0.15):
            row["residue_share"] = self.maybe(0, 0.5) or 0
        self.rows["centers"].append(row)
        return row

    def accepts(self, center):
        return self.technologies.get(center["technology"], {})

    def draw_centers(self, sites):
        self.opened = []
        for number in range(sites):
            spot = self.position()
            offered = self.random.sample(list(self.technologies), self.random.randint(1, 2))
            rivals = [self.add_center(technology, site=f"S{number}", **spot) for technology in offered]
            if self.chance(0.6):
                self.opened.append(self.random.choice(rivals))
        for kind in self.types:
            if not any(kind in self.accepts(center) for center in self.opened):
                able = [name for name, accepted in self.technologies.items() if kind in accepted]
                self.opened.append(self.add_center(self.random.choice(able), **self.position()))
        for number in range(self.random.randint(1, 2)):
            landfill = self.add_center("disposal", **self.position())
            if number == 0 or self.chance(0.6):
                self.opened.append(landfill)
        for center in self.rows["centers"]:
            if self.chance(0.15):
                center["status"] = "open" if center in self.opened else "closed"

    def draw_vehicles(self):
        self.rows["depots"] = [
            {"id": self.id_format.format(letter="D", number=number), **self.position()}
            for number in range(1, self.random.randint(0, 2) + 1)
        ]
        bases = [depot["id"] for depot in self.rows["depots"]] * 2 + [""]
        for kind in self.types:
            for size in ("truck", "van")[: self.random.randint(1, 2)]:
                row = {"id": f"{kind}_{size}", "waste_type": kind, "depot": self.random.choice(bases)}
                row |= {"cost_per_trip": self.maybe(0, 60), "cost_per_km": self.maybe(0, 2)}
                self.rows["vehicles"].append(row | {"cost_per_kg_km": self.maybe(0, 0.02)})

    def draw_network(self):
        tables = {"facility": "facilities", "center": "centers", "depot": "depots"}
        self.places = {
            f"{kind}:{row['id']}": row for kind, table in tables.items() for row in self.rows[table]
        }
        if self.chance(0.5):
            self.rows["population"] = [
                {**self.position(), "people": self.random.randint(0, 20000), "radius_km": self.maybe(0, 8)}
                for _ in range(self.random.randint(1, 6))
            ]
        # Drawn without regard to position, these legs are one-way and break the triangle inequality.
        share, self.legs = self.random.choice([0, 0.1, 0.7]), {}
        shared_ids = "{letter}" not in self.id_format
        for start in self.places:
            for end in self.places:
                if start != end and self.chance(share):
                    leg = {
                        "km": self.maybe(0, 50),
                        "minutes": self.maybe(0, 80, 0.4),
                        "people": self.maybe(0, 900),
                    }
                    self.legs[start, end] = leg
                    ends = [place if shared_ids else self.places[place]["id"] for place in (start, end)]
                    self.rows["legs"].append({"from": ends[0], "to": ends[1], **leg})

    def minutes(self, start, end):
        def given(figure):
            cells = [self.legs.get(ends, {}).get(figure, "") for ends in ((start, end), (end, start))]
            return next((cell for cell in cells if cell != ""), None)

        if given("minutes") is not None:
            return given("minutes")
        km = given("km")
        if km is None:
            axes = ("x", "y") if self.planar else ("lon", "lat")
            spots = [np.array([self.places[place][axis] for axis in axes], float) for place in (start, end)]
            detour = self.settings.get("detour_factor", 1 if self.planar else 1.3)
            km = float(distance_km(*spots, self.planar)) * detour
        return km / self.settings.get("speed_kmh", 40) * 60

    def draw_visits(self):
        self.stocks = {}
        for (key, kind), waste in self.waste.items():
            allowed = self.allowed[key]
            days = tuple(day for day in allowed if day == allowed[-1] or self.chance(0.6))
            collected = stock_for(waste, days, self.repeat).collected
            self.stocks[key, kind] = stock_for(
                waste, tuple(day for day in days if collected[day - 1]), self.repeat
            )
        for row in self.rows["facilities"]:
            daily = [self.stocks[row["id"], kind].before for kind in self.types]
            if self.chance(0.5):
                row["storage_kg"] = self.limit(max(map(sum, zip(*daily, strict=True))))
            for kind, before in zip(self.types, daily, strict=True):
                if self.chance(0.2):
                    row[f"{kind}_storage_kg"] = self.limit(max(before))
        for row in self.rows["waste_types"]:
            if self.chance(0.4):
                oldest = max(max(stock.age) for (_, kind), stock in self.stocks.items() if kind == row["id"])
                row["max_storage_days"] = self.limit(oldest, whole=True)

    def draw_routes(self):
        self.routes, self.loads = [], []
        for day in range(1, self.days + 1):
            for kind in self.types:
                waiting = [key for key in self.allowed if day in self.stocks[key, kind].visit_days]
                self.random.shuffle(waiting)
                while waiting:
                    cut = self.random.randint(1, len(waiting))
                    stops, waiting = tuple(waiting[:cut]), waiting[cut:]
                    vehicle = self.random.choice(
                        [row for row in self.rows["vehicles"] if row["waste_type"] == kind]
                    )
                    center = self.random.choice([row for row in self.opened if kind in self.accepts(row)])
                    self.routes.append(Route(day, vehicle["id"], stops, center["id"]))
                    self.loads.append((kind, sum(self.stocks[key, kind].collected[day - 1] for key in stops)))

    def limit_fleet(self):
        for row in self.rows["vehicles"]:
            kg, minutes, trucks = [0], [0], Counter({1: 0})
            for route, (_, load) in zip(self.routes, self.loads, strict=True):
                if route.vehicle == row["id"]:
                    stops, center = [f"facility:{key}" for key in route.stops], f"center:{route.center}"
                    base = f"depot:{row['depot']}" if row["depot"] else center
                    driving = sum(self.minutes(*leg) for leg in pairwise([base, *stops, center, base]))
                    minutes.append(driving + sum(self.places[stop]["service_min"] or 0 for stop in stops))
                    kg.append(load)
                    trucks[route.day] += 1
            row["capacity_kg"] = self.limit(max(kg))
            if self.chance(0.4):
                row["max_shift_min"] = self.limit(math.ceil(max(minutes)))
            if self.chance(0.5):
                row["count"] = self.limit(max(trucks.values()), whole=True)

    def limit_centers(self):
        intake, residue = defaultdict(lambda: [0] * self.days), [0] * self.days
        for route, (kind, load) in zip(self.routes, self.loads, strict=True):
            center = self.places[f"center:{route.center}"]
            intake[route.center][route.day - 1] += load
            residue[route.day - 1] += load * center.get("residue_share", self.accepts(center)[kind])
        landfills = [center["id"] for center in self.opened if center["technology"] == "disposal"]
        for key in landfills:
            intake[key] = [kg / len(landfills) for kg in residue]
        for center in self.rows["centers"]:
            if self.chance(0.6):
                center["capacity_kg_day"] = self.limit(max(intake[center["id"]]))
