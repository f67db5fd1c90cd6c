"""A synthetic fleet and its outage log, drawn from known rates."""

import calendar
import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import pyarrow as pa
import pyarrow.csv

from gridward.app.demo import condition, network, supply
from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.kinds.substations import LAYOUTS
from gridward.schema.sql import Row

START, END = "2009-01-01", "2024-01-01"
LOGGED_YEARS = "2009..2023"
AGEING_CLASS = "power_transformer"
LIFE_SHAPE, LIFE_SCALE_YEARS = 3.5, 60.0
"""The Weibull distribution by which that class also wears out, and is then retired."""

_CAVEAT = "The fleet and its outages are synthetic."
_REGIONS = ("attica", "northern_greece", "central_greece", "peloponnese_epirus")
_SUBSTATIONS, _LINES = 40, 60
_REPAIR_SIGMA = 0.8
_OPENS, _CLOSES = datetime.fromisoformat(START), datetime.fromisoformat(END)
_YEAR = timedelta(hours=HOURS_PER_YEAR)


@dataclass(frozen=True)
class Truth:
    per_year: float
    """Sustained failures of one unit; of 100 km, for lines."""
    mean_repair_hours: float
    per_substation: int
    planned_per_year: float = 0.2


TRUTHS = {
    "power_transformer": Truth(0.12, 30, 3),
    "autotransformer": Truth(0.06, 60, 2),
    "generator_transformer": Truth(0.05, 48, 2),
    "breaker_upper": Truth(0.03, 14, 6),
    "breaker_lower": Truth(0.015, 8, 10),
    "coupler_upper": Truth(0.02, 12, 1),
    "coupler_lower": Truth(0.01, 6, 1),
    "generator_breaker": Truth(0.04, 20, 2),
    "capacitor": Truth(0.08, 10, 2),
    "line": Truth(1.1, 7, 0, planned_per_year=0.5),
}

_ABSENT = {
    "hv_mv": ("autotransformer", "generator_transformer", "generator_breaker"),
    "ehv_centre": ("power_transformer",),
    "hydro_plant": ("autotransformer",),
}
_CAUSES = {
    "ageing_wear": 0.35,
    "weather": 0.2,
    "other_equipment_failure": 0.15,
    "human_factor": 0.1,
    "unknown": 0.2,
}
_LINE_CAUSES = {"weather": 0.6, "fire": 0.1, "ageing_wear": 0.1, "unknown": 0.2}


def fleet_tables(seed: int = 1) -> dict[str, pa.Table]:
    """By import kind, in loading order."""
    random = np.random.default_rng(seed)
    substations = [_substation(number) for number in range(1, _SUBSTATIONS + 1)]
    assets = [asset for substation in substations for asset in _equipment(random, substation)]
    assets += [_line(random, number) for number in range(1, _LINES + 1)]
    outages = [outage for asset in assets for outage in _history(random, asset)]
    outages.sort(key=lambda outage: outage["start"])
    energy = [month for substation in substations for month in _energy(random, substation)]
    tables = {"substations": substations, "assets": assets, "outages": outages, "energy": energy}
    points = [substation["substation_id"] for substation in substations]
    tables["interruptions"] = supply.interruptions(points, _OPENS, _CLOSES)
    condition.add_sites_and_prices(random, substations, assets)
    usual = {asset["asset_id"]: _per_year(asset) * _years_logged(asset) for asset in assets}
    tables |= condition.fleet_records(random, assets, outages, usual)
    return {kind: _table(rows) for kind, rows in tables.items()} | {"layouts": _layout()}


def _layout() -> pa.Table:
    """The template's three-breaker ring."""
    ring = pyarrow.csv.read_csv(io.BytesIO(LAYOUTS.template.encode()))
    return ring.append_column(
        "caveat", pa.repeat("This layout's figures are illustrative.", len(ring))
    )


def _table(rows: list[Row]) -> pa.Table:
    def cell(value: object) -> object:
        return f"{value:%Y-%m-%dT%H:%M:%S}Z" if isinstance(value, datetime) else value

    names = dict.fromkeys(name for row in rows for name in row)
    return pa.table({name: [cell(row.get(name)) for row in rows] for name in names})


def _substation(number: int) -> Row:
    kind = "ehv_centre" if number % 8 == 0 else "hydro_plant" if number % 8 == 5 else "hv_mv"
    upper_kv, lower_kv = (400, 150) if kind == "ehv_centre" else (150, 20)
    return {
        "substation_id": f"S{number:02d}",
        "name": f"Synthetic substation {number}",
        "region": _REGIONS[number % 3 + (number > 30)],
        "substation_type": kind,
        "upper_voltage_kv": upper_kv,
        "upper_bus_type": "double",
        "upper_feeders": 4,
        "lower_voltage_kv": lower_kv,
        "lower_bus_type": "single",
        "lower_feeders": 8,
        **network.scattered(number / _SUBSTATIONS, number),
        "caveat": _CAVEAT,
    }


def _equipment(random: np.random.Generator, substation: Row) -> Iterator[Row]:
    for asset_class, truth in TRUTHS.items():
        if asset_class in _ABSENT[substation["substation_type"]]:
            continue
        side = "lower" if asset_class.endswith(("lower", "capacitor")) else "upper"
        for ordinal in range(1, truth.per_substation + 1):
            asset = {
                "asset_id": f"{substation['substation_id']}-{asset_class}-{ordinal}",
                "asset_class": asset_class,
                "substation_id": substation["substation_id"],
                "ordinal": ordinal,
                "voltage_kv": substation[f"{side}_voltage_kv"],
                "commissioned": _commissioned(random),
                "manufacturer": f"Maker {random.choice(list('ABC'))}",
                "caveat": _CAVEAT,
            }
            if asset_class.endswith("transformer"):
                asset |= {"insulation": "oil", "rated_power_mva": int(random.choice([25, 50, 280]))}
            elif asset_class != "capacitor":
                asset["insulation"] = str(random.choice(["sf6", "oil", "vacuum"]))
            yield asset


def _line(random: np.random.Generator, number: int) -> Row:
    return {
        "asset_id": f"line-{number:02d}",
        "asset_class": "line",
        "voltage_kv": 400 if number % 4 == 0 else 150,
        "length_km": round(random.uniform(8, 140), 1),
        "commissioned": _commissioned(random),
        "caveat": _CAVEAT,
    }


def _commissioned(random: np.random.Generator) -> datetime:
    return datetime(1960, 1, 1) + timedelta(days=int(random.integers(55 * 365)))


def _per_year(asset: Row) -> float:
    return TRUTHS[asset["asset_class"]].per_year * float(asset.get("length_km", 100) / 100)


def _years_logged(asset: Row) -> float:
    return float((asset.get("retired", _CLOSES) - max(asset["commissioned"], _OPENS)) / _YEAR)


def _history(random: np.random.Generator, asset: Row) -> Iterator[Row]:
    """The asset's outages. One that wears out also gets its retirement date."""
    truth, born = TRUTHS[asset["asset_class"]], asset["commissioned"]
    since, until = max(born, _OPENS), _CLOSES
    is_line = "length_km" in asset
    causes = _LINE_CAUSES if is_line else _CAUSES

    def outage(start: datetime, mean_hours: float, **fields: str) -> Row:
        hours = mean_hours * random.lognormal(-(_REPAIR_SIGMA**2) / 2, _REPAIR_SIGMA)
        end = start + timedelta(minutes=round(hours * 60))
        known_end = end if end <= _CLOSES else None
        return {
            "asset_id": asset["asset_id"],
            "start": start,
            "end": known_end,
            "kind": "forced",
        } | fields

    def starts(per_year: float) -> list[datetime]:
        count = random.poisson(per_year * ((until - since) / _YEAR))
        minutes = (until - since) / timedelta(minutes=1) * random.random(count)
        return [since + timedelta(minutes=int(minute)) for minute in minutes]

    if asset["asset_class"] == AGEING_CLASS:
        # Its life is drawn given that it was still there when the log began.
        worn = ((since - born) / _YEAR / LIFE_SCALE_YEARS) ** LIFE_SHAPE + random.exponential()
        death = born + _YEAR * LIFE_SCALE_YEARS * worn ** (1 / LIFE_SHAPE)
        if death < until:
            until = death.replace(second=0, microsecond=0)
            yield outage(
                until, truth.mean_repair_hours, cause="ageing_wear", effect="severe_damage"
            )
            asset["retired"] = until + timedelta(days=1)
    per_year = _per_year(asset)
    for start in starts(per_year):
        cause = str(random.choice(list(causes), p=list(causes.values())))
        yield outage(start, truth.mean_repair_hours, cause=cause, restoration_action="repair")
    for start in starts(2 * per_year if is_line else 0):
        yield outage(start, 0, cause="weather", persistence="transient")
    for start in starts(truth.planned_per_year):
        yield outage(start, 8, kind="planned")


def _energy(random: np.random.Generator, substation: Row) -> Iterator[Row]:
    base_mw = random.uniform(6, 30) * (6 if substation["substation_type"] == "ehv_centre" else 1)
    for year in range(_OPENS.year, _CLOSES.year):
        for month in range(1, 13):
            season = 1 + 0.12 * np.cos(np.pi * (month - 1) / 3) + 0.1 * (month in (7, 8))
            mean_mw = base_mw * season * 1.01 ** (year - _OPENS.year) * random.uniform(0.96, 1.04)
            yield {
                "substation_id": substation["substation_id"],
                "year": year,
                "month": month,
                "energy_mwh": round(mean_mw * 24 * calendar.monthrange(year, month)[1]),
                "peak_mw": round(mean_mw * random.uniform(1.4, 1.6), 2),
                "peak_day": int(random.integers(1, 29)),
                "peak_time": "13:00" if 5 < month < 10 else "19:30",
            }
