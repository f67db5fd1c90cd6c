"""Fills the Gridward column of docs/validation.md: `python -m tests.docs.validation`.

A row is known by its first cell. Rows that are slow or need public files say where they come from.
With GRIDWARD_PUBLIC_DATA set, it also measures Odisha's rows and draws their map.
"""

import math
import os
import re
import tempfile
from pathlib import Path

import numpy as np

from gridward.engine import reliability, substation
from gridward.engine.cost import Costs
from gridward.engine.design import coordination, ice, optimum
from gridward.engine.design.distributions import level_exceeded
from gridward.engine.design.part_tables import FAILURE_COST_RATIOS, PARTS
from gridward.engine.design.surges import FLAT_LAYOUT, Surges
from gridward.engine.design.wind_tables import ZONES
from gridward.engine.grid.ac_flow import ac_flow
from gridward.engine.grid.thermal import DRAKE, line_rating_a
from gridward.engine.grid.thermal.conductor import cooling, solar_heat_w_per_m
from gridward.engine.grid.thermal.sun import sunshine
from gridward.engine.reliability import handbook
from tests.acceptance import test_mast_published as masts
from tests.acceptance.test_cost_published import total_from_printed_frequencies
from tests.acceptance.test_line_reference_values import risk_under
from tests.acceptance.test_substation_reference_values import table
from tests.docs import odisha
from tests.docs.pages import DOCS
from tests.engine.design.printed import REFERENCE_LOAD
from tests.engine.grid import test_ac_flow as feeder
from tests.engine.grid.storms import gb_storm
from tests.engine.health.test_health_score import published_scores

PAGE = DOCS / "validation.md"
STRATEGIES = ("do-nothing", "frp-anchors", "replace-suspension", "replace-s355", "replace-s460")


def listed(values, form):
    return "; ".join(format(value, form) for value in values)


def lines():
    rates = [risk_under(name, method="exact").failures_per_year for name in STRATEGIES]
    yield "Failures a year under the five strategies", listed(rates, ".4f")
    for people in (36_525, 334_948):
        totals = [total_from_printed_frequencies(n, Costs(people=people)) / 1e3 for n in STRATEGIES]
        yield f"Their cost over 60 years for {people:,} people, k€", listed(totals, ",.0f")

    def extra(years):
        costs = Costs(people=36_525, years=years)
        new, old = (total_from_printed_frequencies(STRATEGIES[n], costs) for n in (3, 0))
        return new - old

    years = 1 + extra(1) / (extra(1) - extra(2))  # undiscounted, so straight
    yield "Years until new S355 towers overtake doing nothing", f"{years:.0f}"


def mast_sites():
    sites = list(masts.SITES.values())
    risks = [masts.risk_of(site) for site in sites]
    winds = np.array([risk.wind_50_year_ms for risk in risks])
    apart = np.abs(winds - [site["published_v50_ms"] for site in sites]).max()
    yield (
        "50-year wind at 19 sites, from their distributions, m/s",
        f"{winds.min():.2f} to {winds.max():.2f}; each within {apart:.3f}",
    )
    rates = np.array([risk.failures_per_year for risk in risks])
    printed = np.array([site["published_failures_per_year"] for site in sites])
    factor = np.exp(np.abs(np.log(rates / printed)).max())
    yield (
        "Failures a year of a mast at those sites",
        f"{rates.min():.1e} to {rates.max():.2f}; each within a factor of {factor:.2f}",
    )
    yield "Sites whose 50-year wind is above 33 m/s", str(np.sum(winds > 33))


def health_scores():
    main_unit, tap_changer, breaker = published_scores()
    yield (
        "A transformer's main unit and tap changer at 40 years",
        listed([main_unit, tap_changer], ".6f"),
    )
    yield "An indoor breaker at 10 years", f"{breaker:.5f}"


def data_books():
    life = handbook.weibull_life_from_totals(
        failures=359, population=960, operating_hours=789_000, shape=3
    )
    yield "Weibull scale from fleet totals, h", f"{life.scale_hours:,.0f}"
    rate = handbook.merged_rate(failures=[2, 16, 0], exposure=[1, 2, 1], confidence=0.9)
    factors = rate.low / rate.value, rate.high / rate.value
    yield "Factors of a merged rate's 90% interval", listed(factors, ".3g")
    ratio = 1 / reliability.LifeLaw.weibull(shape=2, scale=1).mean
    yield "Weibull scale over mean life, at shape 2", f"{ratio:.3f}"


def substations():
    system = [
        substation.MonthlyEnergy(
            year=2003,
            month=int(row["month"]),
            energy_mwh=1000 * float(row["energy_gwh"]),
            peak_mw=float(row["peak_mw"]),
        )
        for row in table("table_10_1_system_load_2003.csv")
    ]
    march = substation.MonthlyEnergy(year=2003, month=3, energy_mwh=10_097, peak_mw=21.45)
    (year,) = substation.energy_by_year(substation.fill_year(march, system))
    yield (
        "Agioi Theodoroi's year from its March: MWh; peak MW",
        f"{year.energy_mwh:,.0f}; {year.peak.peak_mw:.2f}",
    )


def grids():
    storms = [(40, 1), (50, 1), (60, 1), (50, 1.2), (50, 0.8)]
    lost = [gb_storm(peak, robustness=factor).chances.over_storm.sum() for peak, factor in storms]
    yield "Circuits of `gb29` lost at 40, 50 and 60 m/s", listed(lost[:3], ".1f")
    yield "The same at 50 m/s, 20% more and 20% less robust", listed(lost[3:], ".1f")
    flow = ac_flow(feeder.FEEDER, -feeder.LOAD_MVA[None], feeder.held(1, bus_1=1))
    yield (
        "AC flow of the 33-bus feeder: lowest voltage, per unit; losses, kW",
        f"{np.abs(flow.voltage_pu).min():.4f}; {1000 * flow.losses_mw[0] / feeder.SCALE:.2f}",
    )


def drake():
    weather = {"air_c": 40, "wind_ms": 0.61, "wind_angle_deg": 90}
    sun = sunshine(np.array(["2021-06-10T17:00"], "datetime64[s]"), latitude=30, longitude=-90)
    (irradiance,) = sun.on_line_w_m2(90)
    rating = line_rating_a(DRAKE, irradiance_w_m2=irradiance, **weather)
    heats = solar_heat_w_per_m(DRAKE, irradiance), cooling(DRAKE, **weather).radiation_w_per_m
    yield (
        "The Drake example: rating, A; sun and radiation, W/m",
        f"{rating:,.0f}; {listed(heats, '.2f')}",
    )


def design():
    winds = [ZONES[zone].annual_maximum.return_level_ms(50) for zone in ("lowland", "coast")]
    yield "50-year wind of lowland and coast, m/s", listed(winds, ".2f")
    yield "50-year ice, kg/m", f"{level_exceeded(ice.LOWLAND_MASS, chance=0.02):.3f}"
    loads = [level_exceeded(REFERENCE_LOAD, chance=chance) for chance in (1e-4, 1e-5, 1e-6)]
    yield "Wind load at exceedances of 1e-4, 1e-5 and 1e-6, Pa", listed(loads, ",.0f")
    betas = [
        optimum.optimal_indices(
            optimum.Economics(
                annual_charge=0.101,
                cost_exponent=0.751,
                fixed_loss=fixed,
                rebuilding_loss=100 - fixed,
            ),
            present_beta=[4.11],
            dispersion=[math.hypot(0.456, 0.075)],
        )[0]
        for fixed in (100, 0, 50)
    ]
    yield "A tower's optimal beta, for three kinds of loss", listed(betas, ".3f")
    targets = [
        coordination.best_index(
            PARTS["suspension-tower"],
            failure_cost_ratio=ratio,
            cost_ratio=1,
            dispersion=math.hypot(0.29, 0.075),
        )
        for ratio in FAILURE_COST_RATIOS.values()
    ]
    yield "Target beta of towers at 110, 220 and 400 kV", listed(targets, ".2f")
    pair = coordination.best_pair(
        (PARTS["tension-string"],) * 2,
        failure_cost_ratio=250,
        cost_ratios=(50, 5000),
        load_dispersion=0.4,
        strength_dispersions=(0.05, 0.05),
    )
    yield "Optimal beta of an insulator and a fitting in series", listed(pair, ".2f")
    risks = [
        Surges(highest_voltage_kv=420, overvoltage_pu=2.5, towers=400, profile=shape).phase_risk(
            2.6
        )
        for shape in ("linear", "convex")
    ]
    percent = [100 * FLAT_LAYOUT * risk for risk in risks]
    yield "Flashover of 2.6 m strings in a surge, two profiles, %", listed(percent, ".3f")


def odisha_rows(public_data):
    with tempfile.TemporaryDirectory() as name:
        odisha.import_odisha(folder := Path(name), public_data)
        odisha.draw_map(found := odisha.hindcast(folder))
        return [*odisha.hindcast_rows(found), *odisha.yearly_rows(folder)]


def with_rows(text, rows):
    for quantity, value in rows:
        cell = rf"^(\| {re.escape(quantity)} \|[^|]*\|)[^|]*"
        text, found = re.subn(cell, rf"\g<1> {value} ", text, flags=re.MULTILINE)
        if found != 1:
            raise LookupError(f"{PAGE.name} needs one row for: {quantity}")
    return text


def filled(text):
    subjects = lines, mast_sites, data_books, health_scores, substations, grids, drake, design
    return with_rows(text, [row for subject in subjects for row in subject()])


if __name__ == "__main__":
    public_data = os.environ.get("GRIDWARD_PUBLIC_DATA")
    measured = odisha_rows(Path(public_data)) if public_data else []
    PAGE.write_text(with_rows(filled(PAGE.read_text("utf-8")), measured), encoding="utf-8")
