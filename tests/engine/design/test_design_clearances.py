from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from gridward.engine.design import gaps, operating
from gridward.engine.design.surges import FLAT_LAYOUT, Surges
from gridward.engine.design.swing import Suspension
from gridward.engine.design.wind_tables import ZONES
from gridward.engine.errors import InputError
from tests.engine.design.printed import FEW, REFERENCE_LOAD, chance, printed

SURGES = Surges(highest_voltage_kv=420, overvoltage_pu=2.5, towers=400)
STRING = Suspension(
    string_length_m=4,
    string_weight_n=1530,
    conductor_weight_n=15_440,
    string_wind_m2=0.6,
    conductor_wind_m2=33,
)
LOWLAND = ZONES["lowland"]


@pytest.mark.parametrize(
    ("gap", "overvoltage", "profile", "risk"),
    [
        (2.6, 2.5, "linear", 0.29e-2),
        (2.6, 2.5, "convex", 0.605e-2),
        (2.9, 2.75, "linear", 0.435e-2),
        (2.9, 2.75, "convex", 0.865e-2),
    ],
)
def test_the_printed_risks_along_the_strings(gap, overvoltage, profile, risk):
    surges = replace(SURGES, overvoltage_pu=overvoltage, profile=profile)

    assert FLAT_LAYOUT * surges.phase_risk(gap) == chance(risk, rel=0.03)


def test_the_steps_of_the_first_case():
    assert SURGES.equivalent_towers(0.05) == printed("32.97")
    assert replace(SURGES, profile="convex").equivalent_towers(0.05) == printed("129.5")
    assert replace(SURGES, end_ratio=1).equivalent_towers(0.05) == 400
    assert replace(SURGES, end_ratio=1.001).equivalent_towers(0.05) == 400
    assert gaps.lowest_of(100) == (printed("2.462"), printed("0.478"))
    assert SURGES.safety_factor(phase_risk=float(SURGES.phase_risk(2.6))) == printed("1.235")


def test_the_equivalent_line_has_the_risk_of_its_towers_one_by_one():
    open_end = np.linspace(400, 1500, 1101)
    strength = 3400 * 1.27 / (1 + 8 / 2.6)
    at_towers = open_end[:, None] * np.linspace(1 / 1.333, 1, 400)
    flashes = -np.expm1(stats.norm.logsf(at_towers, strength, 0.05 * strength).sum(axis=1))
    by_tower = stats.norm.pdf(open_end, SURGES.mean_kv, 0.15 * SURGES.mean_kv) @ flashes

    assert FLAT_LAYOUT * by_tower == chance(0.298e-2)
    assert SURGES.phase_risk(2.6) == chance(by_tower, rel=0.03)


@FEW
@given(st.floats(1e-7, 0.1), st.floats(1.5, 3.5), st.floats(0, 0.05))
def test_a_gap_sized_for_a_risk_has_it(risk, overvoltage, weather):
    surges = replace(SURGES, overvoltage_pu=overvoltage, weather_variation=weather)

    assert surges.phase_risk(surges.gap_for_m(phase_risk=risk)) == chance(risk, rel=1e-6)


def in_wind(crossarm_m, windy_share=LOWLAND.windy_share):
    return SURGES.phase_risk_in_wind(
        STRING, LOWLAND.everyday, windy_share=windy_share, crossarm_m=crossarm_m, span_ratio=0.9
    )


def test_wind_adds_to_the_risk_as_in_a_simulation_of_each_towers_swing():
    random, operations = np.random.default_rng(0), 3000
    windy = random.gumbel(2.15, 1 / 0.4952, (operations, 1)).clip(0)
    speed = (windy + random.normal(0, 2, (operations, 400))) * random.normal(
        1, 0.1, (operations, 400)
    )
    swung = np.arctan(0.615 * speed.clip(0) ** 2 * 33.3 / (0.9 * 15_440 + 765))
    strength = 3400 * 1.27 / (1 + 8 / (2.6 - 4 * np.sin(swung)).clip(0.01))
    withstood = strength * random.normal(1, 0.05, speed.shape) / np.linspace(1 / 1.333, 1, 400)
    simulated = stats.norm.sf(withstood.min(axis=1), SURGES.mean_kv, 0.15 * SURGES.mean_kv).mean()

    assert in_wind(2.6, windy_share=0) == chance(SURGES.phase_risk(2.6), rel=1e-9)
    # The source linearises the swing, which grows with the square of the wind.
    assert 0.5 < in_wind(2.6, windy_share=1) / simulated < 1.2
    assert in_wind(0.5) > in_wind(2.6) > in_wind(3.2) > SURGES.phase_risk(3.2)


def test_the_lightest_string_and_the_strength_that_its_gap_needs():
    mean, sd = operating.lowest_span_ratio(mean=1, variation=0.08, towers=50)
    needed = operating.needed_strength_kv(highest_voltage_kv=420, towers=50)
    gap = gaps.operating_gap_m(strength_kv=needed, gap_factor=1.27)

    assert (mean, sd / mean, needed) == (printed("0.824"), printed("0.0499"), printed("377.8"))
    assert gaps.operating_strength_kv(gap_m=gap, gap_factor=1.27) == pytest.approx(needed)
    assert gaps.operating_strength_kv(gap_m=1, gap_factor=1) == pytest.approx(1061 * np.log(1.55))
    assert gaps.lightning_strength_kv(gap_m=2, gap_factor=1) == pytest.approx(1060)


def test_flashover_in_storms_is_as_simulated():
    def risk(crossarm_m):
        return operating.flashover_risk(
            STRING,
            REFERENCE_LOAD,
            crossarm_m=crossarm_m,
            gap_m=0.8,
            span_ratio_mean=0.82,
            span_ratio_sd=0.06,
            least_span_ratio=0.8,
        )

    random, years = np.random.default_rng(0), 200_000
    across = 0.615 * random.gumbel(16.84, 1 / 0.4754, years) ** 2 * 33.3
    down = random.normal(0.82, 0.06, years).clip(0.8) * 15_440 + 765
    simulated = np.mean(3.2 - 4 * across / np.hypot(across, down) < 0.8)

    assert risk(3.2) == chance(simulated, rel=0.03)
    assert (risk(0.7), risk(4.9)) == (pytest.approx(1), 0)


def test_a_target_that_no_gap_meets_is_refused():
    with pytest.raises(InputError, match="No gap"):
        replace(SURGES, weather_variation=0.3).gap_for_m(phase_risk=1e-6)
    with pytest.raises(InputError, match="No air gap"):
        replace(SURGES, highest_voltage_kv=2000).gap_for_m(phase_risk=1e-3)
