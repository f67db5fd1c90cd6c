import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gridward.engine.design import ice, members, swing
from gridward.engine.design.conductor import Span, Tension, tension_under
from gridward.engine.design.distributions import dispersion_of, level_exceeded
from gridward.engine.design.load_tables import (
    LOADS,
    STATES,
    published_correlation,
    published_dispersion,
)
from gridward.engine.design.wind_load import SPANS_400_KV
from gridward.engine.errors import InputError
from tests.engine.design.printed import FEW, printed

SPAN = Span(
    length_m=400,
    weight_n_per_m=19.3,
    section_mm2=587,
    modulus_mpa=70_000,
    expansion_per_k=19.4e-6,
    known_stress_mpa=88.3,
    known_temperature_c=-5,
    known_load_ratio=1 + 11.4 / 19.3,
)
ONE_PASCAL_MS = 0.615**-0.5
STRING = swing.Suspension(
    string_length_m=5,
    string_weight_n=1530,
    conductor_weight_n=15_440,
    string_wind_m2=150,
    conductor_wind_m2=6000,
)


def test_the_stress_of_a_bare_and_an_iced_conductor():
    iced = SPAN.stress_mpa(load_ratio=3.8, temperature_c=-5)

    assert SPAN.stress_mpa(load_ratio=1, temperature_c=[10, -25]) == pytest.approx(
        [57.0, 66.1], abs=1
    )
    assert iced == printed("171.7")
    assert SPAN.elasticity(load_ratio=3.8, stress_mpa=iced) == printed("0.547")


@FEW
@given(st.floats(20, 1500), st.floats(1, 12), st.floats(-50, 150), st.floats(0, 1e-3))
def test_the_arc_grows_by_the_stretch_the_heat_and_the_creep(length, ratio, celsius, creep):
    span = replace(SPAN, length_m=length, creep_strain=creep)
    stress = span.stress_mpa(load_ratio=ratio, temperature_c=celsius)
    sags = span.sag_m(load_ratio=[SPAN.known_load_ratio, ratio], stress_mpa=[88.3, stress])
    before, after = 8 * sags**2 / (3 * length**2)

    assert after - before == pytest.approx(
        (stress - 88.3) / 70_000 + 19.4e-6 * (celsius + 5) + creep, abs=1e-10
    )
    assert span.load_ratio(stress_mpa=stress, temperature_c=celsius) == pytest.approx(ratio)


@pytest.mark.parametrize("is_wind", [False, True])
def test_the_tensions_scatter_is_its_slope_against_the_load(is_wind):
    def ratio(load):
        return math.hypot(1, load) if is_wind else 1 + load

    low, middle, high = SPAN.stress_mpa(
        load_ratio=[ratio(2 * step) for step in (0.999, 1, 1.001)], temperature_c=0
    )
    found = SPAN.tension_dispersion(
        load_ratio=ratio(2), stress_mpa=middle, dispersion=0.3, is_wind=is_wind
    )
    scaled = tension_under(middle, load_factor=1.2, tension_dispersion=found, load_dispersion=0.3)

    assert found == pytest.approx(0.3 * (high - low) / middle / 0.002, rel=1e-4)
    assert scaled == pytest.approx(
        SPAN.stress_mpa(load_ratio=ratio(2.4), temperature_c=0), rel=0.01
    )


def test_the_fifty_year_tension_is_that_under_the_fifty_year_ice():
    tension = Tension(
        span=SPAN, load=ice.LOWLAND_MASS, n_per_m_per_unit=9.81, is_wind=False, temperature_c=-5
    )
    stress = SPAN.stress_mpa(load_ratio=1 + 9.81 * 1.162 / 19.3, temperature_c=-5)

    assert level_exceeded(tension, chance=0.02) == pytest.approx(587 * stress, rel=1e-3)
    assert tension.exceedance(1000) == 1


def test_member_forces_are_those_of_simulated_loads():
    loads = {"mean": [10, 30], "sd": [3, 8], "correlation": [[1, 0.92], [0.92, 1]]}
    influence = np.array([[2, 0.5], [-3, 1]])
    forces = members.member_forces(influence=influence, **loads)
    covariance = np.outer(loads["sd"], loads["sd"]) * loads["correlation"]
    drawn = np.random.default_rng(0).multivariate_normal(loads["mean"], covariance, 100_000)

    assert (forces.mean[0], forces.sd[0]) == (35, printed("9.806"))
    assert forces.covariance == pytest.approx(np.cov(influence @ drawn.T), rel=0.03)


def test_impossible_correlations_are_refused():
    with pytest.raises(InputError, match="semidefinite"):
        members.member_forces(
            influence=[1, 1, 1],
            mean=[1, 1, 1],
            sd=[1, 1, 1],
            correlation=[[1, 0.9, 0], [0.9, 1, 0.9], [0, 0.9, 1]],
        )


@pytest.mark.parametrize("role", ["suspension", "anchor"])
@pytest.mark.parametrize("state", STATES)
def test_the_published_correlations_are_possible(role, state):
    loads = [load for load in LOADS if published_dispersion(load, state=state, role=role)]
    matrix = [[published_correlation(a, b, state=state) for a in loads] for b in loads]

    assert np.linalg.eigvalsh(matrix).min() > 0


def test_the_correlations_of_weight_with_wind_and_ice():
    with_wind = [
        members.weight_wind_correlation(SPANS_400_KV, wind_dispersion=dispersion)
        for dispersion in (0.29, 0.75, 0.82)
    ]
    with_ice = [
        members.weight_ice_correlation(SPANS_400_KV, ice_weight_dispersion=dispersion)
        for dispersion in (0.77, 1.16, 0.88)
    ]

    assert with_wind == pytest.approx([0.27, 0.09, 0.08], abs=0.01)
    assert with_ice == pytest.approx([0.14, 0.08, 0.12], abs=0.01)


def test_the_blank_scatter_of_angle_tension_gives_the_printed_correlation():
    mean, variation = members.angle_factor(lowest_deg=150, highest_deg=170)
    factors = 2 * np.cos(np.radians(np.linspace(150, 170, 20_001)) / 2)
    angle = float(dispersion_of(variation))

    assert (mean, variation) == pytest.approx((factors.mean(), factors.std() / mean), rel=1e-3)
    assert math.hypot(0.402, angle) == printed("0.49")
    assert members.ice_tension_correlation(
        SPANS_400_KV, ice_dispersion=0.758, tension_dispersion=0.402, angle_dispersion=angle
    ) == printed("0.76")


def test_the_swing_of_a_string():
    angle = STRING.angle_deg(speed_ms=ONE_PASCAL_MS, span_ratio=0.7)

    assert angle == printed("27.70")
    assert STRING.crossarm_m(gap_m=1, angle_deg=angle) == printed("3.324")
    assert swing.angle_sd_deg(angle, force_variation=0.2) == printed("4.72")


@FEW
@given(st.floats(0.2, 3), st.floats(0, 15), st.floats(0.4, 2), st.floats(0.5, 3))
def test_a_crossarm_sized_for_a_wind_leaves_its_gap_in_that_wind(speed, slope, ratio, gap):
    string = replace(STRING, face_slope_deg=slope)
    angle = string.angle_deg(speed_ms=speed, span_ratio=ratio)
    crossarm = float(string.crossarm_m(gap_m=gap + 1.5, angle_deg=angle))
    closing = string.closing_speed_ms(crossarm_m=crossarm, gap_m=gap + 1.5, span_ratio=ratio)

    assert string.gap_m(crossarm_m=crossarm, angle_deg=angle) == pytest.approx(gap + 1.5)
    assert closing == pytest.approx(speed)
