import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from gridward.engine.cost import Costs
from gridward.engine.errors import InputError
from gridward.engine.fleet import Station, catalogue, fleet_risk
from gridward.engine.line import Sampling, line_risk
from tests.engine.fleet.fleets import (
    BY_FAILURE,
    assert_share,
    member,
    numbers_of,
    random_fleet,
    standard_error,
)
from tests.engine.line import cases

FLAT = cases.flat_fragility(suspension_ms=22, anchor_ms=24, dispersion=0.12)
CLIMATE = cases.climate_of(loc_ms=19, scale_ms=2)
ONE_STATION = {"S": Station(climate=CLIMATE)}


def per_year(chance):
    """Storms a year with an event, whose chance depends on p of a suspension tower and anchor."""

    def integrand(speed):
        suspension, anchor = stats.norm.cdf(np.log(speed / np.array([22, 24])) / 0.12)
        return chance(suspension, anchor) * math.exp((19 - speed) / 2) / 2

    return integrate.quad(integrand, 15, 90, epsabs=1e-12, limit=200)[0]


@pytest.mark.parametrize("cascade", cases.CASCADES)
@pytest.mark.parametrize("over_storm", ["maximum", "independent"])
def test_rates_are_those_of_each_line_and_the_simulated_mean_is_their_sum(cascade, over_storm):
    members, stations = random_fleet(1, shared=False)
    model = cases.model_of(cascade, over_storm)
    risk = fleet_risk(members, stations, cases.FRAGILITY, model=model, years=40_000)
    loss = 0
    for each, line in zip(members, risk.lines, strict=True):
        climate = stations[each.station_id].climate
        alone = line_risk(each.line, cases.FRAGILITY, climate, method="exact", model=model)
        assert line.failures_per_year == alone.failures_per_year
        outages = alone.failures_per_year + alone.towers_lost_per_year * 12 / 216
        loss += 68_439 * alone.suspension_lost_per_year + 223_378 * alone.anchors_lost_per_year
        loss += each.costs.people * 37.5 * outages
    assert risk.loss_per_year == pytest.approx(loss, rel=1e-12)
    assert abs(risk.independent.mean - loss) < 4 * standard_error(risk.independent) < 0.1 * loss
    assert risk.dependent.mean == pytest.approx(risk.independent.mean)


@pytest.mark.parametrize("cascade", cases.CASCADES)
def test_one_line_has_the_year_loss_distribution_of_its_own_catalogue(cascade):
    weak_anchors = cases.flat_fragility(suspension_ms=25, anchor_ms=29, dispersion=0.15)
    only, model = member("L", "ASASSAASSA"), cases.model_of(cascade)
    ours = fleet_risk([only], ONE_STATION, weak_anchors, model=model, years=200_000).independent
    theirs = line_risk(
        only.line, weak_anchors, CLIMATE, method="catalogue", model=model, sampling=Sampling()
    ).year_losses.in_towers()
    counts = [
        np.bincount(np.minimum(curve.loss, 12).astype(int), curve.years) for curve in (ours, theirs)
    ]
    assert stats.chi2_contingency([row[counts[1] > 0] for row in counts]).pvalue > 1e-3


def test_lines_on_one_station_share_each_storm():
    lines = [member("A", "A"), member("B", "A")]
    curve = fleet_risk(lines, ONE_STATION, FLAT).independent
    either = per_year(lambda _, p: 1 - (1 - p) ** 2)
    just_one = per_year(lambda _, p: 2 * p * (1 - p))
    assert_share(curve, curve.loss == 0, math.exp(-either))
    assert_share(curve, curve.loss == 1, just_one * math.exp(-either))


def test_two_stations_give_the_independent_and_the_fully_dependent_case():
    lines = [member("A", "A"), member("B", "A", station="T")]
    risk = fleet_risk(lines, ONE_STATION | {"T": Station(climate=CLIMATE)}, FLAT)
    rate = per_year(lambda _, p: p)
    for towers in range(3):
        chosen = risk.independent.loss == towers
        assert_share(risk.independent, chosen, stats.poisson.pmf(towers, 2 * rate))
    for level in (0.5, 0.9, 0.995):
        assert risk.dependent.value_at_risk(level=level) == 2 * stats.poisson.ppf(level, rate)
        tails = [c.tail_value_at_risk(level=level) for c in (risk.independent, risk.dependent)]
        assert tails[0] <= tails[1]


@pytest.mark.parametrize("cascade", cases.CASCADES)
def test_a_double_circuit_loses_its_towers_once_and_both_lines_together(cascade):
    model = cases.model_of(cascade)
    twins = [member(name, "ASSASA", structures="abcdef") for name in "AB"]
    single = fleet_risk(twins[:1], ONE_STATION, FLAT, model=model, years=5000)
    double = fleet_risk(twins, ONE_STATION, FLAT, model=model, years=5000)
    assert double.structure_per_year.tolist() == single.structure_per_year.tolist()
    assert [line.loss_per_year for line in double.lines] == pytest.approx(
        [single.loss_per_year / 2] * 2
    )
    outages = [replace(twin, costs=BY_FAILURE) for twin in twins]
    curve = fleet_risk(outages, ONE_STATION, FLAT, model=model, years=5000).independent
    assert len(curve.loss) > 2
    assert (curve.loss % 2 == 0).all()


def test_a_shared_tower_falls_with_either_line_and_takes_out_both():
    """Anchors never fall here, so the shared tower goes exactly when any of the four does."""
    strong_anchors = cases.flat_fragility(suspension_ms=22, anchor_ms=290, dispersion=0.12)
    lines = [member("A", "ASSSA", structures="..x.."), member("B", "ASSA", structures=".x..")]
    years = 200_000
    risk = fleet_risk(lines, ONE_STATION, strong_anchors, years=years)
    any_of = {n: per_year(lambda p, _, n=n: 1 - (1 - p) ** n) for n in (2, 3, 4)}
    error = 4.5 * math.sqrt((any_of[4] - any_of[2]) / years)
    assert risk.structure_per_year[2] == pytest.approx(any_of[4], abs=error)
    for line, own in zip(risk.lines, (3, 2), strict=True):
        assert line.alone.failures_per_year == pytest.approx(any_of[own], rel=1e-4)
        assert line.failures_per_year == pytest.approx(any_of[4], abs=error)
    assert risk.loss_per_year == pytest.approx(2 * any_of[3] + any_of[2] + any_of[4], abs=error)


def test_a_tower_shared_between_two_stations_is_charged_once():
    lines = [member("A", "A", structures="x"), member("B", "A", station="T", structures="x")]
    calm = Station(climate=cases.climate_of(loc_ms=18, scale_ms=2))
    risk = fleet_risk(lines, ONE_STATION | {"T": calm}, FLAT)
    rate = per_year(lambda _, p: p)
    assert risk.loss_per_year == pytest.approx(rate, rel=1e-4)
    assert_share(risk.independent, risk.independent.loss == 0, math.exp(-rate))


@pytest.mark.parametrize("cascade", cases.CASCADES)
@pytest.mark.parametrize("seed", range(3))
def test_the_parts_add_up_with_shared_towers(seed, cascade):
    risk = fleet_risk(*random_fleet(seed), cases.FRAGILITY, model=cases.model_of(cascade))
    assert risk.structure_loss_per_year.sum() == pytest.approx(risk.loss_per_year)
    for line in risk.lines:
        assert line.section_loss_per_year.sum() == pytest.approx(line.loss_per_year)
    assert abs(risk.independent.mean - risk.loss_per_year) < 4 * standard_error(risk.independent)


def test_outages_go_to_sections_by_how_often_they_are_down():
    strong_anchors = cases.flat_fragility(suspension_ms=22, anchor_ms=290, dispersion=0.12)
    only = member("L", "ASASSSA", costs=BY_FAILURE)
    (line,) = fleet_risk([only], ONE_STATION, strong_anchors, years=100).lines
    down = np.array([per_year(lambda p, _, n=n: 1 - (1 - p) ** n) for n in (1, 3)])
    assert line.alone.section_per_year == pytest.approx(down, rel=1e-4)
    shares = line.section_loss_per_year / line.failures_per_year
    assert shares == pytest.approx(down / down.sum(), rel=1e-4)


@pytest.mark.parametrize("few", [0, math.inf])
def test_order_and_threads_change_nothing_but_the_seed_does(monkeypatch, few):
    monkeypatch.setattr(catalogue, "_FEW_TOWERS", few)
    monkeypatch.setattr(catalogue, "_YEARS_PER_PIECE", 2000)
    members, stations = random_fleet(4, shared=bool(few))

    def run(members=members, **options):
        return numbers_of(fleet_risk(members, stations, cases.FRAGILITY, years=7500, **options))

    expected = run(threads=1)
    assert run(members[::-1], threads=3) == expected
    assert run(seed=1) != expected


def test_the_interval_of_one_line_is_that_of_its_rates():
    samples = np.random.default_rng(0).normal([19, 2], [0.4, 0.2], (300, 2))
    stations = {"S": Station(climate=CLIMATE, gumbel_samples=samples)}
    for costs, interval in (
        (BY_FAILURE, "failures_per_year_interval"),
        (
            Costs(suspension_rebuild_price=1, anchor_rebuild_price=1),
            "towers_lost_per_year_interval",
        ),
    ):
        risk = fleet_risk([member("L", "ASSA", costs=costs)], stations, FLAT, years=100)
        assert risk.loss_per_year_interval == pytest.approx(getattr(risk.lines[0].alone, interval))


def test_a_line_without_curves_is_listed_and_the_rest_go_on():
    unknown = member("B", cases.line_of("ASA", suspension="timber"))
    risk = fleet_risk([member("A", "ASA"), unknown], ONE_STATION, FLAT, years=100)
    assert [line.member.line.line_id for line in risk.lines] == ["A"]
    assert 'no fragility curves for "timber"' in risk.skipped["B"]
    with pytest.raises(InputError, match="No line can be studied"):
        fleet_risk([unknown], ONE_STATION, FLAT)


def test_a_calm_site_loses_nothing():
    calm = {"S": Station(climate=cases.climate_of(loc_ms=3, scale_ms=0.2))}
    risk = fleet_risk([member("A", "ASA")], calm, FLAT, years=1000)
    assert risk.loss_per_year < 1e-20
    assert risk.independent.loss.tolist() == [0]


@pytest.mark.parametrize(
    ("members", "options", "message"),
    [
        ([], {}, "at least one line"),
        ([member("A", "A")] * 2, {}, "line A 2 times"),
        ([member("A", "A", station="T")], {}, "has no climate"),
        ([member("A", "A")], {"years": 5}, "catalogue years"),
        ([member("A", "A")], {"years": 10**9}, "at most"),
    ],
)
def test_bad_input_is_refused(members, options, message):
    with pytest.raises(InputError, match=message):
        fleet_risk(members, ONE_STATION, FLAT, **options)
