import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from gridward.engine.design import (
    LogNormal,
    WindPressure,
    coordination,
    design_curve,
    dimensioning,
    failure_risk,
    fragility,
    ice,
    optimum,
    reliability_index,
    risk,
    strengthening,
)
from gridward.engine.design.distributions import risk_of_index
from gridward.engine.design.limits import Limit, group_risk, line_range, tower_risk
from gridward.engine.design.optimum import Economics
from gridward.engine.design.part_tables import FAILURE_COST_RATIOS, PARTS
from gridward.engine.line import Fragility
from tests.engine.design.printed import FEW, LOWLAND, REFERENCE_LOAD, chance, printed

TAIL = LogNormal(median=146.2, dispersion=0.456)
STRENGTH = {"median": 900, "dispersion": 0.075}
SOURCE_TOWER = Economics(annual_charge=0.101, cost_exponent=0.751)


def wind_limit(medians, dispersion=0.075, load=REFERENCE_LOAD):
    return Limit(name="wind", load=load, median=np.array(medians, float), dispersion=dispersion)


def test_risk_in_a_year_in_fifty_and_among_ten_parts():
    assert failure_risk(REFERENCE_LOAD, **STRENGTH) == chance(4.70e-5)
    assert failure_risk(REFERENCE_LOAD, **STRENGTH, years=50) == chance(2.34e-3)
    assert group_risk([wind_limit([900] * 10)], size=10) == chance(1.13e-4)
    assert failure_risk(TAIL, **STRENGTH) == chance(4.20e-5)
    assert 1 / risk.risk_slope(REFERENCE_LOAD, **STRENGTH) == printed("2399")


@FEW
@given(st.floats(-2, 8), st.floats(0.1, 1.2), st.floats(0.01, 0.4))
def test_lognormal_distributions_give_the_closed_form(beta, load_dispersion, dispersion):
    load = LogNormal(median=3, dispersion=load_dispersion)
    median = 3 * math.exp(beta * math.hypot(load_dispersion, dispersion))
    found = failure_risk(load, median=median, dispersion=dispersion)

    assert found == chance(stats.norm.sf(beta), rel=1e-5)


@FEW
@given(st.floats(200, 3000), st.floats(0.02, 0.4), st.integers(2, 60))
def test_years_and_parts_lie_between_one_trial_and_independent_ones(median, dispersion, count):
    limit = wind_limit([median] * count, dispersion)
    one = limit.risk()[0]
    highest = risk.at_least_once(one, times=count) * (1 + 1e-6)

    assert one <= limit.risk(years=count)[0] <= highest
    assert one <= group_risk([limit], size=count) <= highest
    assert group_risk([limit], size=1) == chance(one, rel=1e-6)


def test_quadrature_agrees_with_simulated_storms_and_strengths():
    random, years = np.random.default_rng(0), 200_000
    medians, spread = np.array([420, 380, 500, 350, 360.0]), np.array([0.1, 0.2, 0.1, 0.15, 0.05])
    loads = 0.615 * random.gumbel(16.84, 1 / 0.4754, (3, years, 1)) ** 2
    strengths = random.lognormal(np.log(medians), spread, (years, 5))
    falls, limit = loads[0] > strengths, wind_limit(medians, spread)
    parts = [LogNormal(median=medians[n], dispersion=spread[n]) for n in (3, 4)]
    pairs = [
        (limit.risk(), falls),
        (limit.risk(years=3), loads.max(axis=0) > strengths),
        (group_risk([limit], size=5), falls.any(axis=1)),
        (group_risk([limit], size=2), falls[:, 3:].any(axis=1)),
        (
            risk.fails_first(REFERENCE_LOAD, *parts),
            falls[:, 3] & (strengths[:, 3] < strengths[:, 4]),
        ),
    ]
    for exact, happened in pairs:
        assert np.all(np.abs(happened.mean(axis=0) - exact) < 4 * np.sqrt(exact / years))


def test_the_worst_group_of_a_long_line_is_found_wherever_it_is():
    medians = np.full(700, 1500.0)
    medians[250:260] = 900
    found = line_range([wind_limit(medians)], towers_in_one_event=10)

    assert found.one_group == chance(1.13e-4)
    assert found.one_group < found.one_storm < found.independent
    assert wind_limit(medians).risk()[[0, 255, 699]] == chance(wind_limit([1500, 900, 1500]).risk())


def test_a_local_load_meets_each_tower_by_itself():
    limit = replace(wind_limit([2000, 900, 900]), is_local=True)

    assert group_risk([limit], size=2) == chance(2 * 4.70e-5)


@pytest.mark.parametrize(
    ("fixed", "rebuilding", "beta"), [(100, 0, 3.78), (0, 100, 3.72), (50, 50, 3.75)]
)
def test_the_optimum_is_the_printed_one_and_the_cheapest(fixed, rebuilding, beta):
    economics = replace(SOURCE_TOWER, fixed_loss=fixed, rebuilding_loss=rebuilding)
    spread = math.hypot(0.456, 0.075)
    (found,) = optimum.optimal_indices(economics, present_beta=[4.11], dispersion=[spread])

    def cost(index):
        price = math.exp(0.751 * spread * (index - 4.11))
        return 0.101 * price + stats.norm.sf(index) * (fixed + rebuilding * price)

    limit = wind_limit([146.2 * math.exp(4.11 * spread)], load=TAIL)
    searched = strengthening.best_strengths([limit], economics)

    assert found == pytest.approx(beta, abs=0.015)
    assert found == pytest.approx(optimize.minimize_scalar(cost, bracket=(3, 4)).x, abs=1e-5)
    assert reliability_index(searched.risk) == pytest.approx(found, abs=0.002)


@pytest.mark.parametrize(
    ("load_dispersion", "expected", "within"),
    [(0.29, [3.7, 3.9, 4.1], 0.05), (0.456, [3.56, 3.75, 3.99], 0.01)],
)
def test_the_targets_of_towers(load_dispersion, expected, within):
    found = [
        coordination.best_index(
            PARTS["suspension-tower"],
            failure_cost_ratio=ratio,
            cost_ratio=1,
            dispersion=math.hypot(load_dispersion, 0.075),
        )
        for ratio in FAILURE_COST_RATIOS.values()
    ]

    assert found == pytest.approx(expected, abs=within)
    assert [PARTS["tension-string"].target_beta(kv) for kv in (110, 220, 400)] == [4.1, 4.3, 4.5]


def test_an_insulator_and_a_fitting_alone_and_in_series():
    string = PARTS["tension-string"]
    alone = [
        coordination.best_index(
            string, failure_cost_ratio=250, cost_ratio=ratio, dispersion=math.hypot(0.4, 0.05)
        )
        for ratio in (50, 5000)
    ]
    together = coordination.best_pair(
        (string, string),
        failure_cost_ratio=250,
        cost_ratios=(50, 5000),
        load_dispersion=0.4,
        strength_dispersions=(0.05, 0.05),
    )

    assert alone == [printed("4.87"), printed("5.74")]
    assert together == pytest.approx((4.87, 5.22), abs=0.02)


def test_a_chain_is_never_safer_than_its_weaker_link():
    weak, strong = LogNormal(**STRENGTH), LogNormal(median=950, dispersion=0.075)
    chain = risk.fails_first(TAIL, weak, strong) + risk.fails_first(TAIL, strong, weak)

    assert chain > failure_risk(TAIL, **STRENGTH)
    assert chain == chance(group_risk([wind_limit([900, 950], load=TAIL)], size=2), rel=1e-6)


def test_a_part_that_should_outlast_another_and_does_not_is_named():
    beta, margin = (
        {"tower": 4.0, "footing": 3.9, "string": 4.1},
        {"tower": 0, "footing": 0.2, "string": 0.4},
    )

    assert coordination.breaches(beta, margin) == [("footing", "tower")]


def test_the_price_of_more_reliability():
    tower = SOURCE_TOWER.cost_ratio(math.exp(0.2 * math.hypot(0.456, 0.075)))
    string = Economics(annual_charge=0.117, cost_exponent=0.75).cost_ratio(
        math.exp(0.2 * math.hypot(0.77, 0.05))
    )

    assert (100 * (tower - 1), 100 * (string - 1)) == (printed("7.2"), printed("12.3"))
    assert optimum.tower_weight_kn(base_shear_kn=100, height_m=25) == printed("49.2")


def test_fifty_year_indices_as_yearly_ones():
    yearly = risk.at_least_once(risk_of_index([2, 3]), times=1 / 50)

    assert reliability_index(yearly).tolist() == [printed("3.32"), printed("4.04")]


def test_sizing_by_the_body_of_the_wind_load_is_far_too_weak():
    mean_speed = 16.84 + np.euler_gamma / 0.4754
    mean_load = 0.615 * mean_speed**2 * (1 + 0.149**2)
    body = LogNormal(median=mean_load / math.exp(0.29**2 / 2), dispersion=0.29)
    median = risk.required_strength(body, beta=3.9, dispersion=0.075)

    assert failure_risk(REFERENCE_LOAD, median=median, dispersion=0.075) == chance(8.4e-4)


def test_a_cheap_failure_has_no_optimum():
    economics = replace(SOURCE_TOWER, fixed_loss=0.001)
    found = strengthening.best_strengths([wind_limit([900])], economics)

    assert optimum.optimal_indices(economics, present_beta=[4], dispersion=[0.46]) is None
    assert (
        optimum.shortcut_index(
            failure_cost_ratio=0.01, annual_charge=0.1, cost_exponent=0.75, dispersion=0.46
        )
        is None
    )
    assert (found.exists[0], found.strength_ratio[0], found.saving[0]) == (False, 1, 0)


def test_each_towers_best_strength_is_that_of_a_direct_search():
    random = np.random.default_rng(1)
    limits = [
        wind_limit(random.uniform(400, 1500, 300), random.choice([0.1, 0.17], 300)),
        Limit(name="ice", load=ice.LOWLAND_MASS, median=random.uniform(3, 9, 300), dispersion=0.15),
    ]
    fixed = 10 ** random.uniform(0, 3, 300)
    economics = Economics(annual_charge=0.05, fixed_loss=fixed, rebuilding_loss=3)
    found = strengthening.best_strengths(limits, economics)
    for tower in (0, 127, 128, 299):
        own = [limit.of([tower]) for limit in limits]

        def cost(ratio, own=own, tower=tower):
            falls = tower_risk([limit.stronger(ratio) for limit in own])[0]
            return 0.05 * ratio**0.751 + falls * (fixed[tower] + 3 * ratio**0.751)

        best = optimize.minimize_scalar(cost, bounds=(0.3, 6), method="bounded")
        by_formula = strengthening.best_beta_by_formula(
            own, replace(economics, fixed_loss=fixed[tower])
        )
        assert found.strength_ratio[tower] == pytest.approx(best.x, rel=0.002)
        assert found.saving[tower] == pytest.approx((cost(1) - best.fun) * (best.x > 1), abs=1e-6)
        assert by_formula == pytest.approx(reliability_index(found.risk[tower]), abs=0.05)


def test_towers_that_fall_together_need_less_reliability():
    limit, economics = wind_limit([900], 0.17), replace(SOURCE_TOWER, fixed_loss=100)

    def cost(ratio):
        group = group_risk([wind_limit([900 * ratio] * 20, 0.17)], size=20)
        return 0.101 * ratio**0.751 + 100 * (1 - (1 - group) ** (1 / 20))

    best = optimize.minimize_scalar(cost, bounds=(0.5, 2), method="bounded").x
    found = strengthening.best_beta_in_group([limit], economics, size=20)

    assert found == pytest.approx(reliability_index(limit.stronger(best).risk()[0]), abs=0.003)
    assert found < strengthening.best_beta_in_group([limit], economics, size=1)


@pytest.mark.parametrize(
    ("beta", "dispersion", "test_ratio", "factor"),
    [(4.3, 0.075, 1.3, "3.13"), (4.5, 0.05, 1.25, "3.76")],
)
def test_load_factors_for_ice(beta, dispersion, test_ratio, factor):
    load = LogNormal(median=9.81 * 0.245 * 0.9, dispersion=0.77)

    assert load.median / (11.4 * 1.3) == printed("0.146")
    assert dimensioning.load_factor(
        load,
        beta=beta,
        dispersion=dispersion,
        characteristic_load=11.4 * 1.3,
        test_ratio=test_ratio,
    ) == printed(factor)


@FEW
@given(st.floats(1, 6), st.floats(0.02, 0.4))
def test_the_required_strength_has_the_index_asked_for(beta, dispersion):
    median = risk.required_strength(REFERENCE_LOAD, beta=beta, dispersion=dispersion)
    found = failure_risk(REFERENCE_LOAD, median=median, dispersion=dispersion)

    assert reliability_index(found) == pytest.approx(beta)


def test_two_loads_seldom_peak_together():
    def factor(beta, correlation):
        pair = (LogNormal(median=math.exp(-beta * nu), dispersion=nu) for nu in (0.77, 0.75))
        return dimensioning.combination_factor(*pair, correlation=correlation, beta=beta)

    logs = np.random.default_rng(0).multivariate_normal([-2, -2], [[1, 0.3], [0.3, 1]], 200_000)
    simulated = np.quantile(np.exp(logs * [0.77, 0.75]).sum(axis=1), stats.norm.cdf(2)) / 2

    assert factor(4.1, 0.3) == pytest.approx(0.664, abs=0.01)
    assert factor(2, 0.3) == pytest.approx(simulated, rel=0.01)
    assert factor(4.1, 1) == pytest.approx(1)


def test_a_towers_curve_and_risk_from_its_design():
    derived = design_curve(design_wind_ms=26, load_factor=1.3, test_ratio=1.3, utilisation=0.9)
    curve = replace(derived, dispersion=0.086)
    found = failure_risk(
        WindPressure.of(LOWLAND), median=0.615 * curve.median_ms**2, dispersion=2 * 0.086
    )
    law = stats.gumbel_r(LOWLAND.loc_ms, LOWLAND.scale_ms)
    over_speed = integrate.quad(lambda v: law.pdf(v) * curve.probability(speed_ms=v), 15, 70)[0]

    assert fragility.MODEL_DISPERSION == 0.156
    assert (derived.median_ms, derived.dispersion) == (printed("35.63"), printed("0.086"))
    assert [curve.probability(speed_ms=v) for v in (30, 35)] == chance([0.0228, 0.418])
    assert (found, reliability_index(found)) == (chance(7.88e-5), printed("3.78"))
    assert found == chance(over_speed, rel=1e-4)


def test_the_saved_grid_follows_the_load_between_its_rows():
    curve = design_curve(design_wind_ms=26, load_factor=1.3)

    def table(share):
        return Fragility(
            fragility.fragility_rows(
                curve, condition="x", role="anchor", diameter_mm=20, conductor_share=share
            )
        )

    for angle, ice_mm in [(90, 0), (0, 0), (35, 0), (75, 7), (25, 35)]:
        load = 0.7 * math.sin(math.radians(angle)) ** 2 * (20 + 2 * ice_mm) / 20 + 0.3
        case = {"angle_to_line_deg": angle, "ice_mm": ice_mm}
        assert table(0.7).curve("x", "anchor", **case).median_ms == pytest.approx(
            curve.median_ms / load**0.5, rel=0.015
        )
        assert table(None).curve("x", "anchor", **case).median_ms == pytest.approx(
            curve.median_ms / (1 + ice_mm / 10) ** 0.5, rel=0.015
        )
