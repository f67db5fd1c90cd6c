"""Synthetic sites, prices and records of condition for the example assets.

Each asset has a hidden wear, which its records show with noise. The wear is drawn given the
asset's age and its whole outage log, so the worse assets are by construction those that fail more.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from gridward.engine.units import HOURS_PER_YEAR
from gridward.schema.sql import Row

_CAVEAT = "The records of condition are synthetic."
_FIRST, _LAST = datetime(2006, 1, 1), datetime(2025, 1, 1)
_YEAR = timedelta(hours=HOURS_PER_YEAR)
_GRADES, _WEAR_BETWEEN_GRADES = ("as_new", "minor", "some", "substantial"), (-0.6, 0.7, 1.9)
_ITEMS = {
    "transformer": ("tank", "coolers", "bushings", "tap_changer_external"),
    "breaker": ("external", "leaks", "internal"),
    "line": ("conductor", "tower_fittings"),
}
# Each figure at a wear of 0, and by how much its logarithm grows with the wear.
_OIL = {
    "h2_ppm": (16, 0.8),
    "ch4_ppm": (8, 0.8),
    "c2h6_ppm": (7, 0.6),
    "c2h4_ppm": (6, 0.9),
    "c2h2_ppm": (0.25, 1.0),
    "co_ppm": (320, 0.3),
    "co2_ppm": (2900, 0.25),
    "moisture_ppm": (14, 0.3),
    "acidity_mg_koh_per_g": (0.05, 0.5),
    "breakdown_kv": (60, -0.12),
    "furan_ppm": (0.5, 0.85),
}
_GASES_OF_FAULTS = (("c2h4_ppm", "ch4_ppm"), ("c2h2_ppm", "h2_ppm"), ("ch4_ppm", "h2_ppm"))
_BREAKER_PRICES = {20: 35_000, 150: 110_000, 400: 320_000}
# The cost of a final failure over the price of a new unit, at a substation of middling importance.
_CONSEQUENCE = {"transformer": 2.5, "breaker": 9.0}


def family_of(asset: Row) -> str | None:
    words = asset["asset_class"].replace("coupler", "breaker")
    return next((family for family in _ITEMS if family in words), None)


def add_sites_and_prices(
    random: np.random.Generator, substations: Sequence[Row], assets: Sequence[Row]
) -> None:
    importance = {}
    for substation in substations:
        coast_km = round(random.lognormal(2.6, 1.2), 1)
        substation |= {
            "altitude_m": round(min(coast_km * random.uniform(2, 14), 1100)),
            "coast_distance_km": coast_km,
            "corrosion_category": 4 if coast_km < 3 else 3 if coast_km < 25 else 2,
        }
        importance[substation["substation_id"]] = random.lognormal(0, 0.7)
    for asset in assets:
        if (family := family_of(asset)) not in _CONSEQUENCE:
            continue
        if family == "transformer":
            price = round(95_000 * asset["rated_power_mva"] ** 0.62, -4)
            asset["utilisation_percent"] = round(random.uniform(35, 105))
            asset["taps_per_day"] = round(random.lognormal(2.2, 0.6))
        else:
            price = _BREAKER_PRICES[asset["voltage_kv"]]
        consequence = price * _CONSEQUENCE[family] * importance[asset["substation_id"]]
        asset |= {"replacement_cost": int(price), "failure_cost": int(round(consequence, -3))}


@dataclass(frozen=True)
class _Wear:
    """About 0 for a usual asset, and 2 for one of the worst."""

    at_last: float
    retired: datetime | None
    refurbished: datetime | None

    def on(self, day: datetime) -> float:
        wear = self.at_last - 0.05 * ((_LAST - day) / _YEAR)
        if self.retired:
            wear += 2 * np.exp((day - self.retired) / _YEAR / 4)
        return wear - 0.8 * bool(self.refurbished and day > self.refurbished)


def fleet_records(
    random: np.random.Generator, assets: Sequence[Row], outages: Sequence[Row], usual: Row
) -> dict[str, list[Row]]:
    """By import kind. `usual` has each asset's expected number of failures in the log."""
    failures = Counter(o["asset_id"] for o in outages if "restoration_action" in o)
    records: dict[str, list[Row]] = {"inspections": [], "oil-tests": [], "works": []}
    for asset in filter(family_of, assets):
        name, family = asset["asset_id"], str(family_of(asset))
        excess = (failures[name] - usual[name]) / np.sqrt(usual[name] + 0.5)
        age_years = (_LAST - asset["commissioned"]) / _YEAR
        level = 0.3 + 0.8 * excess + (age_years - 38) / 30 + random.normal(0, 0.35)
        works = list(_works(random, asset, family))
        refurbished = next((work["date"] for work in works if work["action"] == "refurbish"), None)
        wear = _Wear(min(level, 2.8), asset.get("retired"), refurbished)
        found = {"works": works, "inspections": list(_inspections(random, asset, family, wear))}
        if family == "transformer":
            found["oil-tests"] = list(_oil_tests(random, asset, wear))
        for kind, rows in found.items():
            records[kind] += [{"asset_id": name, **row, "caveat": _CAVEAT} for row in rows]
    return records


def tower_inspections(towers: Sequence[Row], worn_design_ms: float, seed: int = 1) -> list[Row]:
    """One visit to each structure, which finds those of the older design worn."""
    random, rows = np.random.default_rng(seed), []
    for tower in {tower["structure_id"]: tower for tower in reversed(towers)}.values():
        wear = random.normal(1.1 if tower["design_wind_ms"] == worn_design_ms else -0.8, 0.4)
        rows += [
            {"asset_id": "{line_id}/{tower_id}".format(**tower), "date": "2024-10-15", "item": item}
            | {"grade": _grade(random, wear + more), "caveat": _CAVEAT}
            for item, more in (("legs", 0), ("bracings", 0), ("paint", 0.5), ("foundation", -0.8))
        ]
    return rows


def _visits(random: np.random.Generator, asset: Row, *, every_years: float) -> Iterator[datetime]:
    day = max(asset["commissioned"], _FIRST) + _YEAR * random.uniform(0.1, every_years)
    while day < asset.get("retired", _LAST):
        yield datetime(day.year, day.month, day.day)
        day += _YEAR * every_years * random.uniform(0.9, 1.1)


def _grade(random: np.random.Generator, wear: float) -> str:
    return _GRADES[np.searchsorted(_WEAR_BETWEEN_GRADES, wear + random.normal(0, 0.3))]


def _inspections(
    random: np.random.Generator, asset: Row, family: str, wear: _Wear
) -> Iterator[Row]:
    if random.random() < 0.04:  # as in any register, a few have never been looked at
        return
    for day in _visits(random, asset, every_years=2.5 if family == "transformer" else 4):
        for item in _ITEMS[family]:
            yield {"date": day, "item": item, "grade": _grade(random, wear.on(day))}


def _oil_tests(random: np.random.Generator, asset: Row, wear: _Wear) -> Iterator[Row]:
    own = {name: usual * random.lognormal(0, 0.15) for name, (usual, _) in _OIL.items()}
    gassing = _GASES_OF_FAULTS[random.integers(len(_GASES_OF_FAULTS))]
    for day in _visits(random, asset, every_years=1):
        level, test = wear.on(day), {}
        for name, (_, growth) in _OIL.items():
            fault = 1.5 * max(level - 1.4, 0) * (name in gassing)
            figure = own[name] * np.exp(growth * level + fault + random.normal(0, 0.04))
            test[name] = float(f"{figure:.2g}")
        test["c2h2_ppm"] *= test["c2h2_ppm"] >= 0.5  # the limit of detection
        yield {"date": day, **test}


def _works(random: np.random.Generator, asset: Row, family: str) -> Iterator[Row]:
    day = _FIRST + timedelta(days=int(random.integers(18 * 365)))
    is_due = asset["commissioned"] + 25 * _YEAR < day < asset.get("retired", _LAST)
    if family == "line" or not is_due or random.random() > 0.3:
        return
    action, part, share = (
        ("replace", "tap_changer", 0.1) if family == "transformer" else ("refurbish", "whole", 0.25)
    )
    cost = int(round(share * asset["replacement_cost"], -2))
    yield {"date": day, "action": action, "part": part, "cost": cost}
