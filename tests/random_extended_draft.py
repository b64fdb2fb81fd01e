"""Adds trucks' days, hours, a priced fleet, visit counts, cold rooms, a margin and CO2 to a random scenario.

The drawn plan is timed and its fleet counted here, without the evaluator, so that each checks the other.
"""

import math
from collections import Counter, defaultdict

from random_draft import Draft

from medwaste.plan.plan import Route

ADDRESSES = ["12 High St, Leeds", "=1+1", 'Gate "B"; ring twice', "<i>Via Roma</i> 3", "千代田区 1-1"]
HOUR = 60


class ExtendedDraft(Draft):
    """`trucks` holds the drawn plan's trucks' days, each a list of routes in driving order."""

    def limit(self, used, *, whole=False):
        """Limits that are not whole numbers are in kg, and leave room for the margin."""
        margin = 0 if whole else self.settings.get("margin_percent", 0)
        return super().limit(used * (1 + margin / 100), whole=whole)

    def time_cell(self, minutes):
        """A time of day in one of its spellings, or an empty cell if it is past midnight."""
        hour, minute = divmod(minutes, HOUR)
        spelling = self.random.choice(["{}:{:02}", "{:02}:{:02}", "{:02}:{:02}:00"])
        return spelling.format(hour, minute) if hour < 24 else ""

    def closing_time(self, opens, last_used):
        """A time after `opens` that the drawn plan keeps, unless the scenario is squeezed."""
        slack = self.random.choice([0, 0, 20, 180])
        if self.squeezed and self.chance(0.2):
            slack = -self.random.choice([10, 90])
        return self.time_cell(max(math.ceil(last_used) + slack, opens + 1))

    def draw_settings(self):
        super().draw_settings()
        if self.chance(0.6):
            self.settings["truck_bases"] = self.random.choice(["fixed", "fixed", "fixed", "daily"])
        if self.chance(0.4):
            self.settings["margin_percent"] = self.number(1, 30)
        if self.chance(0.4):
            self.settings["carbon_price"] = self.number(20, 400)
        self.has_hours = self.chance(0.7)

    def draw_facilities(self, count):
        super().draw_facilities(count)
        for row in self.rows["facilities"]:
            if self.chance(0.3):
                row["address"] = self.random.choice(ADDRESSES)

    def draw_centers(self, sites):
        super().draw_centers(sites)
        if self.chance(0.4):  # so that more trucks have two centers to unload at
            self.opened.append(self.add_center(next(iter(self.technologies)), **self.position()))
        for row in self.rows["centers"]:
            row |= {"unload_min": self.maybe(0, 30, 0.5), "co2_kg_per_kg": self.maybe(0, 1.2, 0.5)}

    def draw_vehicles(self):
        super().draw_vehicles()
        for row in self.rows["vehicles"]:
            row |= {"fixed_cost_day": self.maybe(0, 90, 0.5), "cost_per_hour": self.maybe(0, 40, 0.4)}
            row["co2_kg_per_km"] = self.maybe(0, 1, 0.5)

    def draw_visits(self):
        super().draw_visits()
        for row in self.rows["facilities"]:
            stocks = {kind: self.stocks[row["id"], kind] for kind in self.types}
            visits = [len(stock.visit_days) for stock in stocks.values() if stock.visit_days] or [1]
            least = self.random.choice([min(visits), min(visits), min(visits) - 1])
            if self.squeezed and self.chance(0.1):
                least = min(least + 1, len(self.allowed[row["id"]]))
            if self.chance(0.25):
                row["min_visits"] = least
            if self.chance(0.25):
                row["max_visits"] = max(self.limit(max(visits), whole=True), least)
            for kind, stock in stocks.items():
                if self.chance(0.2):
                    row[f"{kind}_storage_days"] = self.limit(max(stock.age), whole=True)
        # A cold room may keep waste for longer than its type allows elsewhere.
        for row in self.rows["waste_types"]:
            plain = [each for each in self.rows["facilities"] if f"{row['id']}_storage_days" not in each]
            if "max_storage_days" in row:
                oldest = max((max(self.stocks[each["id"], row["id"]].age) for each in plain), default=1)
                row["max_storage_days"] = self.limit(oldest, whole=True)

    def draw_routes(self):
        self.routes, self.loads, self.trucks = [], [], []
        several_trips = {row["id"]: self.chance(0.65) for row in self.rows["vehicles"]}
        for day in range(1, self.days + 1):
            for kind in self.types:
                waiting = [key for key in self.allowed if day in self.stocks[key, kind].visit_days]
                self.random.shuffle(waiting)
                vehicles = [row["id"] for row in self.rows["vehicles"] if row["waste_type"] == kind]
                centers = [row["id"] for row in self.opened if kind in self.accepts(row)]
                while waiting:
                    vehicle, trips = self.random.choice(vehicles), []
                    most = self.random.randint(2, 4) if several_trips[vehicle] else 1
                    while waiting and len(trips) < most:
                        cut = self.random.randint(1, math.ceil(len(waiting) / (most - len(trips))))
                        stops, waiting = tuple(waiting[:cut]), waiting[cut:]
                        center, name = self.random.choice(centers), f"truck {len(self.trucks)}"
                        trips.append(Route(day, vehicle, stops, center, name, len(trips) + 1))
                        kg = sum(self.stocks[key, kind].collected[day - 1] for key in stops)
                        self.loads.append((kind, kg))
                    self.trucks.append(trips)
                    self.routes += trips

    def limit_fleet(self):
        self.opens = {
            place: self.random.randint(6 * HOUR, 12 * HOUR) if self.has_hours and self.chance(0.4) else 0
            for place in self.places
            if not place.startswith("depot")
        }
        self.last_begun = {}
        for row in self.rows["vehicles"]:
            self.limit_vehicle(row, [trips for trips in self.trucks if trips[0].vehicle == row["id"]])
        for place, opens in self.opens.items():
            if opens:
                self.places[place]["opens"] = self.time_cell(opens)
            if self.has_hours and self.chance(0.5):
                last = self.last_begun.get(place, 12 * HOUR)
                self.places[place]["closes"] = self.closing_time(opens, last)

    def limit_vehicle(self, row, trucks):
        earliest = self.random.randint(5 * HOUR, 9 * HOUR)
        kg, minutes, ends, working = [0], [0], [earliest + HOUR], defaultdict(Counter)
        for trips in trucks:
            base = f"depot:{row['depot']}" if row["depot"] else f"center:{trips[-1].center}"
            start, end = self.drive(trips, base, earliest + self.random.choice([0, 0, 45]))
            minutes.append(end - start)
            ends.append(end)
            working[base if self.settings.get("truck_bases") == "fixed" else None][trips[0].day] += 1
            kg += [self.loads[self.routes.index(route)][1] for route in trips]
        row["capacity_kg"] = self.limit(max(kg))
        most_trips = max(map(len, trucks), default=1)
        if most_trips > 1 or self.chance(0.3):
            row["max_trips"] = self.limit(most_trips, whole=True)
        if self.chance(0.4):
            row["max_shift_min"] = self.limit(math.ceil(max(minutes)) or HOUR, whole=True)
        if self.chance(0.5):
            row["count"] = self.limit(sum(max(daily.values()) for daily in working.values()), whole=True)
        if self.has_hours and self.chance(0.6):
            row["earliest_start"] = self.time_cell(earliest)
        if self.has_hours and self.chance(0.5):
            row["latest_end"] = self.closing_time(earliest, max(ends))

    def drive(self, trips, base, start):
        """When the truck leaves and returns. It leaves after `start` rather than wait at its first stop."""
        calls = [
            place
            for route in trips
            for place in (*(f"facility:{key}" for key in route.stops), f"center:{route.center}")
        ]
        now = start = max(start, self.opens[calls[0]] - self.minutes(base, calls[0]))
        for before, place in zip([base, *calls], calls, strict=False):
            now = max(now + self.minutes(before, place), self.opens[place])
            self.last_begun[place] = max(self.last_begun.get(place, 0), now)
            now += self.places[place]["service_min" if place.startswith("facility") else "unload_min"] or 0
        return start, now + self.minutes(calls[-1], base)

    def limit_centers(self):
        super().limit_centers()
        for row in self.rows["centers"]:
            if self.chance(0.3):
                days = {route.day for route in self.routes if route.center == row["id"]}
                if self.squeezed and days and self.chance(0.2):
                    days.remove(self.random.choice(sorted(days)))
                if not days or self.chance(0.5):
                    days.add(self.random.randint(1, self.days))
                row["open_days"] = " ".join(map(str, sorted(days)))
