from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from scipy import optimize

from gridward.engine import substation as sub
from gridward.engine.errors import InputError
from gridward.engine.substation.capacity import fair_levels
from gridward.engine.substation.layout import layout_problems
from gridward.engine.substation.network import Network
from tests.engine.substation.layouts import (
    is_supplied,
    markov_indices,
    parallel,
    part,
    passive,
    total_loss,
)


def random_layout(seed, size=6):
    random = np.random.default_rng(seed)
    parts = [part("S", "source")]
    for number in range(size):
        links = random.choice([each.id for each in parts[-3:]], random.integers(1, 4)).tolist()
        rate = random.uniform(0.01, 0.05)
        figures = sub.Figures(
            failures_per_year=rate,
            active_failures_per_year=rate * random.choice([0, 0.5]),
            repair_hours=random.uniform(10, 50),
            switching_hours=0.01,
        )
        kind = str(random.choice(["breaker", "breaker", "line"]))
        parts.append(part(f"C{number}", kind, *links, figures=figures))
    parts.append(part("P", "load", parts[-1].id, parts[-2].id))
    return sub.Layout(name="random", components=tuple(parts))


@pytest.mark.parametrize("seed", range(12))
def test_random_layouts_agree_with_markov(seed):
    layout = random_layout(seed)
    indices = total_loss(layout, third_order=True)
    found = (indices.interruptions_per_year, indices.outage_hours_per_year)
    assert found == pytest.approx(markov_indices(layout, "P"), rel=5e-3)


@pytest.mark.parametrize("seed", range(12))
def test_cuts_agree_with_enumeration(seed):
    layout = random_layout(seed, size=10)
    cuts = []
    for size in (1, 2, 3):
        for out in combinations([f"C{number}" for number in range(10)], size):
            if not is_supplied(layout, "P", out) and not any(set(cut) < set(out) for cut in cuts):
                cuts.append(out)
    events = total_loss(layout, third_order=True).events
    assert sorted(event.components for event in events if event.category in "ABT") == sorted(cuts)


def test_row_order_changes_nothing():
    layout = sub.bus_scheme_layout("double_with_transfer", loads=1)
    assert total_loss(replace(layout, components=layout.components[::-1])) == total_loss(layout)


def test_third_order_cuts_are_optional():
    layout = parallel(passive(1, 10), passive(2, 20), passive(3, 40))
    assert total_loss(layout).mean_outage_hours is None
    (event,) = total_loss(layout, third_order=True).events
    assert event.per_year == pytest.approx(6 * (200 + 800 + 400) / 8760**2)
    assert event.duration_hours == pytest.approx(1 / (1 / 10 + 1 / 20 + 1 / 40))


def test_common_mode_alone_and_with_a_third_unit_out():
    fire = sub.CommonMode(
        id="Fire", components=("U1", "U2"), events_per_year=0.01, duration_hours=100
    )
    unit = passive(0.5, 8)
    event = total_loss(parallel(unit, unit, common_modes=(fire,))).events[0]
    assert (event.category, event.per_year, event.duration_hours) == ("M", 0.01, 100)
    (event,) = total_loss(parallel(unit, unit, unit, common_modes=(fire,))).events
    assert event.per_year == pytest.approx(0.01 * 0.5 * 108 / 8760)


def test_temporary_failures_overlap_like_permanent_ones():
    unit = passive(0.5, 8, temporary_failures_per_year=2, temporary_hours=0.25, switching_hours=1)
    layout = parallel(unit, passive(0.1, 100))
    by_category = total_loss(layout).by_category()
    overlaps = (0.5 * 0.1 * 108 + 2 * 0.1 * 100.25) / 8760
    assert by_category["B"].interruptions_per_year == pytest.approx(overlaps)
    assert by_category["D"].outage_hours_per_year == pytest.approx(2 * 0.25)
    assert len(total_loss(layout, temporary_failures=False).events) == 1


@pytest.mark.parametrize(("closing_hours", "hours"), [(2, 2), (50, 8)])
def test_a_normally_open_path_shortens_a_cut(closing_hours, hours):
    parts = (
        part("S", "source"),
        part("Main", "line", "S", "P", figures=passive(0.5, 8)),
        part("Spare", "line", "S", figures=passive(0.2, 30)),
        part(
            "Q",
            "disconnector",
            "Spare",
            "P",
            figures=sub.Figures(switching_hours=closing_hours),
            normally_open=True,
        ),
        part("P", "load"),
    )
    indices = total_loss(sub.Layout(name="spare", components=parts))
    alone, both = indices.events
    assert (alone.per_year, alone.duration_hours) == (0.5, hours)
    assert alone.ended_by_switching == (hours < 8)
    assert both.components == ("Main", "Spare")
    assert indices.energy_not_served_mwh_per_year is None


def test_long_bad_spells_give_the_time_weighted_product_of_rates():
    layout = parallel(
        passive(0.5, 8, adverse_weather_share=0.6), passive(0.2, 4, adverse_weather_share=0.3)
    )
    product_of_rates = 0.01 * (0.3 / 0.01) * (0.06 / 0.01) + 0.99 * (0.2 / 0.99) * (0.14 / 0.99)
    indices = total_loss(layout, weather=sub.AdverseWeather(share_of_time=0.01))
    assert indices.interruptions_per_year == pytest.approx(product_of_rates * 12 / 8760)


@pytest.mark.parametrize("units", [2, 3])
@pytest.mark.parametrize("spell_hours", [2, 40])
def test_weather_agrees_with_a_markov_chain(units, spell_hours):
    data = [(0.02, 8, 0.6), (0.01, 20, 0.3), (0.03, 5, 0.8)][:units]
    states = list(product((0, 1), repeat=units + 1))
    rates = np.zeros((len(states), len(states)))
    for row, (*down, bad) in enumerate(states):
        rates[row, states.index((*down, 1 - bad))] = (
            8760 / spell_hours * (1 if bad else 0.02 / 0.98)
        )
        for unit, (rate, hours, share) in enumerate(data):
            flipped = (*down[:unit], 1 - down[unit], *down[unit + 1 :], bad)
            failing = rate * (share / 0.02 if bad else (1 - share) / 0.98)
            rates[row, states.index(flipped)] = 8760 / hours if down[unit] else failing
    balance = (rates - np.diag(rates.sum(axis=1))).T
    weights = np.append(1, np.linalg.solve(balance[1:, 1:], -balance[1:, 0]))
    layout = parallel(
        *(passive(rate, hours, adverse_weather_share=share) for rate, hours, share in data)
    )
    weather = sub.AdverseWeather(share_of_time=0.02, spell_hours=spell_hours)
    hours = total_loss(layout, weather=weather, third_order=True).outage_hours_per_year
    assert hours == pytest.approx(8760 * weights[-2:].sum() / weights.sum(), rel=5e-3)


def test_partial_loss_agrees_with_capacity_convolution():
    curve = np.array([4.0, 8, 12, 16])
    layout = parallel(*[passive(0.1, 20)] * 3, capacity_mw=7)
    result = sub.evaluate_layout(layout, load_curve=curve, third_order=True)
    out = 2 / (8760 + 2)
    exact = sub.generation_adequacy(
        capacity_mw=[7] * 3, unavailability=[out] * 3, load_mw=curve, load_hours=[2190] * 4
    )
    assert result.energy_not_served_mwh_per_year == pytest.approx(
        exact.energy_not_served_mwh, rel=5e-4
    )
    partial = result.load_points[0].partial_loss
    assert partial.outage_hours_per_year == pytest.approx(exact.loss_of_load_hours, rel=5e-4)
    assert partial.events[0].load_lost_mw == pytest.approx(2)


def test_a_bottleneck_cuts_only_the_loads_behind_it():
    parts = (
        part("S", "source"),
        part("T", "transformer", "S", capacity_mw=15),
        part("P1", "load", "T"),
        part("P2", "load", "T"),
        part("P3", "load", "S"),
    )
    levels, _ = fair_levels(Network(parts), {2: 10, 3: 20, 4: 5}, blocked=0, peak=1.5)
    assert levels == pytest.approx({2: 0.5, 3: 0.5, 4: 1.5})


@pytest.mark.parametrize("seed", range(8))
def test_fair_levels_serve_as_much_as_a_linear_programme(seed):
    random = np.random.default_rng(seed)
    ratings, demand = random.uniform(2, 20, 4), random.uniform(2, 20, 4)
    feeds = [(unit, load) for load in range(4) for unit in set(random.integers(0, 4, 2).tolist())]
    parts = [part("S", "source")]
    parts += [part(f"T{n}", "transformer", "S", capacity_mw=ratings[n]) for n in range(4)]
    parts += [part(f"P{n}", "load", *(f"T{u}" for u, load in feeds if load == n)) for n in range(4)]
    levels, _ = fair_levels(Network(parts), dict(enumerate(demand, start=5)), blocked=0, peak=1)
    # Power may pass through a load's own bus and on through any transformer's rating.
    edges = [(0, 1 + n) for n in range(4)]
    edges += [edge for unit, load in feeds for edge in ((1 + unit, 5 + load), (5 + load, 1 + unit))]
    inflow = np.array([[end == node for _, end in edges] for node in range(9)], dtype=float)
    net = inflow - np.array([[start == node for start, _ in edges] for node in range(9)])
    best = optimize.linprog(
        net[0],
        A_ub=np.vstack([inflow[1:5], net[5:], -net[5:]]),
        b_ub=np.concatenate([ratings, demand, np.zeros(4)]),
        A_eq=net[1:5],
        b_eq=np.zeros(4),
    )
    assert sum(levels[5 + n] * demand[n] for n in range(4)) == pytest.approx(-best.fun)


def test_partial_loss_says_what_it_lacks():
    with pytest.raises(InputError, match="capacity_mw"):
        sub.evaluate_layout(parallel(passive(1, 1)), load_curve=[1])
    short = sub.evaluate_layout(parallel(passive(1, 1), capacity_mw=5), load_curve=[1])
    assert "with nothing out" in short.warnings[0]


def test_doubtful_figures_are_flagged():
    assert "rare outages" in sub.evaluate_layout(parallel(passive(1, 2000))).warnings[0]
    assert "No component has a failure" in sub.evaluate_layout(parallel(sub.Figures())).warnings[0]


def test_every_problem_of_a_layout_is_named_at_once():
    parts = (
        part("S", "source"),
        part("K", "braker", "S", "Nowhere"),
        part(
            "L", "line", "S", figures=sub.Figures(failures_per_year=1, active_failures_per_year=2)
        ),
        part("Q", "disconnector", "S", "P", normally_open=True),
        part("P", "load", load_mw=float("nan")),
        part("Island", "bus"),
        part("Twin", "bus", "S"),
        part("Twin", "bus", "S"),
    )
    with pytest.raises(InputError) as error:
        sub.Layout(name="bad", components=parts)
    for text in (
        '"braker" is not a kind',
        '"Nowhere"',
        "L: active_failures_per_year exceeds",
        "no repair_hours",
        "Q: give switching_hours",
        "P: load_mw must be",
        "P: every path",
        "Island: nothing joins",
        "Twin: the id is used 2",
    ):
        assert text in str(error.value)
    assert len(layout_problems([])) == 2


def test_cutting_off_other_loads_adds_no_shortage():
    parts = (
        part("S", "source"),
        part("T", "transformer", "S", capacity_mw=20),
        part("P", "load", "T", load_mw=10),
        *(part(f"F{n}", "line", "T", figures=passive(1, 10), capacity_mw=10) for n in (1, 2)),
        *(part(f"P{n}", "load", f"F{n}", load_mw=10) for n in (1, 2)),
    )
    result = sub.evaluate_layout(sub.Layout(name="tight", components=parts), load_curve=[1])
    assert result.load_points[0].partial_loss.events == ()
