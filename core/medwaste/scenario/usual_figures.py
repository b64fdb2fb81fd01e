"""What imports and generated scenarios assume about trucks and plants. All but the CO2 factors is invented.

Each cost has one home: the truck itself by the day, its driver by the hour, fuel, tyres and repairs by the
km, and washing and papers by the trip.
"""

from typing import NamedTuple


class TruckSize(NamedTuple):
    """A class of truck, by the most that it carries."""

    capacity_kg: int
    fixed_cost_day: float
    cost_per_km: float
    co2_kg_per_km: float


TRUCK_SIZES = (
    TruckSize(1_000, 40, 0.25, 0.5),
    TruckSize(2_000, 55, 0.32, 0.5),
    TruckSize(3_500, 70, 0.4, 0.5),
    TruckSize(5_000, 80, 0.48, 0.61),
    TruckSize(7_500, 95, 0.55, 0.61),
    TruckSize(12_000, 120, 0.7, 1.0),
    TruckSize(24_000, 160, 0.9, 1.0),
)
COST_PER_HOUR = 30
COST_PER_TRIP = 15
MAX_TRIPS = 3
EARLIEST_START, LATEST_END = 6 * 60, 18 * 60
UNLOAD_MIN = 20
MARGIN_PERCENT = 10
CO2_KG_PER_KG = {"incineration": 1.074, "sterilization": 0.569}

TRUCK_CO2_SOURCE = (
    "Trucks emit 0.50, 0.61 or 1.00 kg of CO2e a km, by size: the UK's DESNZ conversion factors for rigid "
    "trucks of 3.5 to 7.5 t, 7.5 to 17 t and above, taken second-hand."
)
CENTER_CO2_SOURCE = (
    "Where a center gives no figure, incineration emits 1.074 kg of CO2e a kg, and autoclaving followed by "
    "energy recovery 0.569 (Rizan et al. 2021, doi 10.1016/j.jclepro.2020.125446). These may include "
    "transport, which then counts twice. Recycling and landfill count as 0."
)


def truck_size(kg: float) -> TruckSize:
    """The smallest class that carries this much, or else the largest."""
    return next((size for size in TRUCK_SIZES if size.capacity_kg >= kg), TRUCK_SIZES[-1])


def truck_cells(capacity_kg: float) -> dict[str, float]:
    """The prices, trips and CO2 of a row of `vehicles` with this capacity."""
    size = truck_size(capacity_kg)
    return {
        "max_trips": MAX_TRIPS,
        "fixed_cost_day": size.fixed_cost_day,
        "cost_per_hour": COST_PER_HOUR,
        "cost_per_km": size.cost_per_km,
        "cost_per_trip": COST_PER_TRIP,
        "co2_kg_per_km": size.co2_kg_per_km,
    }
