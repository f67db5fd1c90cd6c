"""Worked values for substations, and Tables 7.1, 7.8, 7.9 and 10.1 of the NTUA thesis."""

from dataclasses import replace
from datetime import time

import numpy as np
import pytest

from gridward.engine import reliability as rel
from gridward.engine import substation as sub
from tests.engine.reliability.reference import near, published
from tests.engine.substation.layouts import markov_indices, parallel, part, passive, total_loss

ERRATUM_COLUMNS = {
    "rate": "failure_rate_per_year",
    "duration": "mean_outage_h",
    "load": "mean_load_lost_mw",
    "peak": "peak_mw",
    "energy": "mean_energy_mwh",
}


def table(name, *, corrected=True):
    rows = published(name)
    for row in rows:
        if corrected and row.get("erratum"):
            quantity, value = row["erratum"].split(" should be ")
            row[ERRATUM_COLUMNS[quantity]] = value
    return rows


@pytest.fixture(scope="module")
def system():
    return [
        sub.MonthlyEnergy(
            year=2003,
            month=int(row["month"]),
            energy_mwh=1000 * float(row["energy_gwh"]),
            peak_mw=float(row["peak_mw"]),
            peak_day=int(row["peak_day"]),
            peak_time=time.fromisoformat(row["peak_time"]),
        )
        for row in table("table_10_1_system_load_2003.csv")
    ]


def test_system_load_of_2003(system):
    (year,) = sub.energy_by_year(system)
    assert (year.energy_mwh, year.peak.peak_mw, year.load_factor) == near(
        (47392020, 8900, 0.607871)
    )
    assert year.complete


def test_march_scaled_by_the_system_gives_the_annual_table(system):
    annual = {row["substation"]: row for row in table("table_7_8_annual_energy_2003.csv")}
    march = table("table_7_9_march_energy.csv")
    assert len(march) == len(annual) == 29
    for row in march:
        metered = sub.MonthlyEnergy(
            year=2003,
            month=3,
            energy_mwh=float(row["mean_energy_mwh"]),
            peak_mw=float(row["peak_mw"]),
        )
        months = [
            replace(m, energy_mwh=round(m.energy_mwh)) for m in sub.fill_year(metered, system)
        ]
        (year,), printed = sub.energy_by_year(months), annual[row["substation"]]
        assert year.energy_mwh == int(printed["energy_mwh"]), row["substation"]
        assert year.peak.peak_mw == pytest.approx(float(printed["peak_mw"]), abs=0.01)
        assert int(100 * year.load_factor) == int(printed["load_factor_pct"]), row["substation"]
        assert (year.peak.month, year.peak.peak_day) == (7, 16)
        if row["substation"] == "Agioi Theodoroi":
            assert (year.energy_mwh, round(year.peak.peak_mw, 2)) == (126663, 27.35)
            # 52.87% follows from the peak as printed, rounded to 27.35 MW.
            assert year.load_factor * year.peak.peak_mw / 27.35 == pytest.approx(0.5287, abs=5e-5)


def test_generation_adequacy():
    result = sub.generation_adequacy(
        capacity_mw=[50, 50], unavailability=[0.02, 0.02], load_mw=[40, 70], load_hours=[6000, 2760]
    )
    assert (result.loss_of_load_hours, result.energy_not_served_mwh) == near((111.696, 2337.12))


def five_indices(result):
    return (
        result.rate_per_year.value,
        result.mean_outage_hours,
        result.outage_hours_per_year,
        result.energy_not_served_mwh_per_year,
        result.mean_load_lost_mw,
    )


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("sum", (1.497948, 3.333333, 4.993160, 49.93160, 10)),
        ("union", (0.998632, 4.5, 4.493844, 59.91792, 13.33333)),
    ],
)
def test_historical_indices(mode, expected):
    result = sub.historical_indices(
        starts=["2003-03-10T10:00", "2003-03-10T11:00", "2003-03-31T22:00"],
        ends=["2003-03-10T12:00", "2003-03-10T14:00", "2003-04-01T03:00"],
        window_start="2003-01-01",
        window_end="2005-01-01",
        energy=[
            sub.MonthlyEnergy(year=2003, month=3, energy_mwh=7440),
            sub.MonthlyEnergy(year=2003, month=4, energy_mwh=14400),
        ],
        mode=mode,
    )
    assert five_indices(result) == near(expected)


@pytest.mark.parametrize(("corrected", "consistent"), [(False, 51), (True, 57)])
def test_printed_indices_follow_from_a_record_with_their_totals(corrected, consistent):
    """The thesis prints no outages, so each row gets a made-up record with its rate, U and E."""
    start, matches = np.datetime64("2003-01-01", "us"), 0
    for row in table("table_7_1_substation_indices.csv", corrected=corrected):
        rate, duration, hours, load, energy = (float(cell) for cell in list(row.values())[2:7])
        count = round(rate * 1000)
        result = sub.historical_indices(
            starts=np.full(count, start),
            ends=np.full(count, start + np.timedelta64(round(hours / rate * 3.6e9), "us")),
            window_start=start,
            window_end=start + np.timedelta64(1000 * 8760, "h"),
            energy=[sub.MonthlyEnergy(year=2003, month=1, energy_mwh=744 * energy / hours)],
        )
        matches += five_indices(result) == pytest.approx(
            (rate, duration, hours, energy, load), abs=1e-3
        )
    assert matches == consistent


def ring(**changes):
    line, breaker, bus = (
        replace(
            sub.Figures(
                failures_per_year=rate,
                active_failures_per_year=active,
                repair_hours=repair,
                switching_hours=1,
                maintenance_per_year=visits,
                maintenance_hours=visit_hours,
                stuck_probability=stuck,
            ),
            **changes,
        )
        for rate, active, repair, visits, visit_hours, stuck in (
            (0.5, 0.5, 8, 1, 8, 0),
            (0.02, 0.01, 24, 0.5, 12, 0.05),
            (0.005, 0.005, 6, 0, 0, 0),
        )
    )
    parts = (
        part("S", "source"),
        part("L1", "line", "S", "B1", figures=line),
        part("L2", "line", "S", "B2", figures=line),
        part("K1", "breaker", "B1", "B2", figures=breaker),
        part("K2", "breaker", "B1", "B3", figures=breaker),
        part("K3", "breaker", "B2", "B3", figures=breaker),
        *(part(id_, "bus", figures=bus) for id_ in ("B1", "B2", "B3")),
        part("P", "load", "B3", load_mw=10),
    )
    return sub.Layout(name="ring", components=parts)


def rate_and_hours(indices):
    return indices.interruptions_per_year, indices.outage_hours_per_year


@pytest.mark.parametrize(
    ("category", "events", "expected"),
    [
        ("A", "B3", (0.005, 0.03)),
        ("B", "L1+L2 B2+L1 B1+L2 B1+B2 K2+K3 B2+K2 B1+K3", (0.0004675228, 0.001883573)),
        ("C", "L1+L2 L1+L2 B2+L1 B1+L2 K2+K3 K2+K3 B2+K2 B1+K3", (0.000956621, 0.003930855)),
        ("D", "K1 K2 K3", (0.03, 0.03)),
        ("E", "K1+L1 K2+L1 B1+K1 B1+K2 K1+L2 K3+L2 B2+K1 B2+K3", (0.101, 0.101)),
        ("F", "K3+L1 K2+L2", (0.00005707763, 0.00005479452)),
        ("G", "K3+L1 K2+L2", (0.0006849315, 0.0006322445)),
    ],
)
def test_ring_events(category, events, expected):
    indices = total_loss(ring()).by_category()[category]
    assert sorted("+".join(event.components) for event in indices.events) == sorted(events.split())
    assert rate_and_hours(indices) == near(expected)


@pytest.mark.parametrize("layout", [ring(), sub.bus_scheme_layout("ring", sources=2, loads=1)])
def test_ring_totals(layout):
    indices = total_loss(layout)
    assert rate_and_hours(indices) == near((0.1381662, 0.1675015))
    assert indices.mean_outage_hours == near(1.212319)
    assert indices.energy_not_served_mwh_per_year == near(1.675015)


def test_ring_beside_its_exact_markov_solution():
    layout = ring(maintenance_per_year=0, stuck_probability=0)
    assert markov_indices(layout, "P") == near((0.03557801, 0.06742823))
    assert rate_and_hours(total_loss(layout)) == near((0.0355246, 0.06193837))


def test_parallel_pair_beside_its_exact_markov_solution():
    layout = parallel(passive(0.5, 8), passive(0.02, 200))
    assert markov_indices(layout, "P") == near((0.0002372262, 0.001824817))
    assert rate_and_hours(total_loss(layout)) == near((0.0002374429, 0.001826484))


def test_a_pair_with_a_common_cause_is_the_same_as_a_layout_and_as_a_formula():
    shared = sub.CommonMode(
        id="Fire", components=("U1", "U2"), events_per_year=0.05, duration_hours=8
    )
    layout = parallel(passive(0.45, 8), passive(0.45, 8), common_modes=(shared,))
    pair = rel.redundant_pair(failures_per_year=0.5, repair_hours=8, beta=0.1)
    assert total_loss(layout).interruptions_per_year == near(pair.total_per_year)
