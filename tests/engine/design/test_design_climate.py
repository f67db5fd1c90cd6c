import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

from gridward.engine.design import gusts, ice, temperature, terrain, wind, wind_load
from gridward.engine.design.distributions import level_exceeded, tail_fit
from gridward.engine.design.terrain import TERRAINS, Terrain
from gridward.engine.design.wind_tables import EQUIVALENT_LOWLAND, STATIONS, ZONES
from gridward.engine.errors import InputError
from gridward.engine.weather import Gumbel
from tests.engine.design.printed import FEW, LOWLAND, REFERENCE_LOAD, chance, printed

OPEN = TERRAINS["open"]


@pytest.mark.parametrize(
    ("zone", "speed", "variation", "everyday"),
    [("lowland", "23.8", "0.122", "0.781"), ("coast", "29.1", "0.138", "0.792")],
)
def test_the_zones_have_their_printed_winds(zone, speed, variation, everyday):
    assert ZONES[zone].annual_maximum.return_level_ms(50) == printed(speed)
    assert wind.variation(ZONES[zone].annual_maximum) == printed(variation)
    assert wind.variation(ZONES[zone].everyday) == printed(everyday)


def test_the_stations_have_their_fifty_year_winds():
    assert len(STATIONS) == 44
    for name, speed in {"Białystok": "23.87", "Katowice": "17.29", "Ustka": "28.26"}.items():
        assert STATIONS[name].return_level_ms(50) == printed(speed)


def test_the_largest_of_many_readings_has_the_product_of_their_distributions():
    largest = wind.maximum_of(LOWLAND, count=7)
    one = stats.gumbel_r(LOWLAND.loc_ms, LOWLAND.scale_ms).cdf(24)

    assert stats.gumbel_r(largest.loc_ms, largest.scale_ms).cdf(24) == pytest.approx(one**7)


def test_a_pooled_distribution_follows_the_average_of_its_stations_in_the_tail():
    laws = list(STATIONS.values())
    speeds = wind.pooled(laws).return_level_ms([50, 500, 5000])
    average = np.mean([stats.gumbel_r(w.loc_ms, w.scale_ms).sf(speeds) for w in laws], axis=0)

    assert average[[0, 2]] == chance([1 / 50, 1 / 5000], rel=1e-6)
    assert average[1] == chance(1 / 500, rel=0.15)


def test_a_wind_map_gives_a_distribution_with_its_speed_and_the_usual_scatter():
    law = wind.gumbel_of_return_level(speed_ms=27, years=50, variation=0.12)
    moments = stats.gumbel_r(law.loc_ms, law.scale_ms)

    assert (moments.isf(0.02), moments.std() / moments.mean()) == pytest.approx((27, 0.12))


def test_gusts_at_koszalin_become_its_reference_wind():
    def factor(**gust):
        return terrain.to_reference(TERRAINS["rough-open"], height_m=15, averaging="gust", **gust)

    law = wind.scaled(Gumbel(loc_ms=26.6, scale_ms=1 / 0.4646), factor())

    assert (factor(gust_factor=1), factor()) == (printed("0.970"), printed("0.693"))
    assert (law.loc_ms, 1 / law.scale_ms) == (printed("18.4"), printed("0.6706"))


def test_the_two_distributions_of_height_and_terrain_roughly_agree():
    for name in ("open", "rough-open"):
        by_logarithm = Terrain.of_roughness(terrain.roughness_of_drag_m(TERRAINS[name].drag))
        assert by_logarithm.drag == pytest.approx(TERRAINS[name].drag)
        assert by_logarithm.speed_ratio([10, 30]) == pytest.approx(
            TERRAINS[name].speed_ratio([10, 30]), rel=0.025
        )
    assert terrain.to_reference(OPEN, height_m=10, averaging="hourly") == 1.06


def test_the_fifty_year_ice_is_the_same_whole_or_by_type():
    by_type = ice.MixedIce(types=tuple(ice.ICE_TYPES.values()))
    as_a_sum = sum(t.yearly_chance * t.mass.exceedance(1.161) for t in by_type.types)

    assert level_exceeded(ice.LOWLAND_MASS, chance=0.02) == printed("1.162")
    assert level_exceeded(by_type, chance=0.02) == pytest.approx(1.159, abs=0.001)
    assert as_a_sum == chance(0.02)
    assert 0.9 < by_type.exceedance(1e-6) < 1  # where the sum would be 2.32
    assert [t.mass.dispersion for t in by_type.types] == [0.83, 0.90, 0.86, 0.72]


def test_ten_year_ice_and_wind_on_a_thin_wire():
    law = ice.on_conductor(ice.LOWLAND_MASS, diameter_mm=10, height_m=10)
    mass = level_exceeded(law, chance=0.1)
    thickness = ice.thickness_mm(mass_kg_per_m=mass, diameter_mm=10)
    equivalent = level_exceeded(ice.highest_wind_on_ice(diameter_mm=10), chance=0.1)

    assert (mass, thickness) == (printed("0.409"), printed("8.02"))
    assert equivalent / ice.widening(thickness_mm=thickness, diameter_mm=10) ** 0.5 == printed(
        "7.83"
    )
    assert ice.wind_in_heaviest_ice(diameter_mm=9).median == printed("7.12")


@FEW
@given(st.floats(0, 80), st.floats(5, 60))
def test_ice_mass_and_thickness_give_each_other(thickness, diameter):
    mass = ice.mass_kg_per_m(thickness_mm=thickness, diameter_mm=diameter)

    assert mass == pytest.approx(0.00283 * thickness * (diameter + thickness), rel=0.001)
    assert ice.thickness_mm(mass_kg_per_m=mass, diameter_mm=diameter) == pytest.approx(
        thickness, abs=1e-9
    )


def test_ice_grows_with_height():
    assert ice.mass_factor(diameter_mm=31.5, height_m=[5, 10, 40]).tolist() == [1, 1, 2]
    assert ice.mass_from_rig([0.2, 2], height_m=8) == pytest.approx([0.4, 2 * 2 * 0.6])


def test_frost_has_the_stated_median_and_deviation():
    law = temperature.frost_of_median(-21)
    fitted = temperature.frost_of_minima(
        -np.random.default_rng(0).lognormal(math.log(21), law.dispersion, 5000)
    )

    assert stats.lognorm(law.dispersion, scale=law.median).std() == pytest.approx(4.5)
    assert (fitted.median, fitted.dispersion) == pytest.approx((21, law.dispersion), rel=0.02)


def test_the_background_response_is_the_double_integral_over_two_spans():
    def integrand(y, x):
        return math.exp(-(x - y) / 60) * abs(
            math.sin(math.pi * x / 400) * math.sin(math.pi * y / 400)
        )

    pieces = [(0, 400, 0, lambda x: x), (400, 800, 400, lambda x: x), (400, 800, 0, 400)]
    whole = 2 * sum(integrate.dblquad(integrand, *piece)[0] for piece in pieces)
    share = gusts.background_share(span_m=400, turbulence_scale_m=60)

    assert share == pytest.approx(0.16383, abs=1e-5)
    assert share == pytest.approx(whole / (2 * 400 * 2 / math.pi) ** 2)


def test_the_detailed_gust_factor_is_near_the_short_one():
    response = gusts.gust_response(
        OPEN,
        span_m=400,
        height_m=10,
        speed_ms=20,
        mass_kg_per_m=0.97,
        tension_n=20_000,
        diameter_mm=21.7,
    )
    short = gusts.gust_factor(span_m=400, exposure=1)

    assert (response.peak_factor, response.variation) == (printed("3.028"), printed("0.146"))
    assert short == printed("1.487")
    assert 1 + 1.1 * (response.gust_factor - 1) == pytest.approx(short, abs=0.01)


def test_the_load_on_a_span():
    exposure = OPEN.exposure(25)
    gust = gusts.gust_factor(span_m=400, exposure=exposure)
    unit = wind_load.unit_load_pa(speed_ms=23.8, exposure=exposure, gust_factor=gust)
    square, oblique = wind_load.conductor_load_n(
        unit_load_pa=unit, diameter_mm=31.5, wind_span_m=400, angle_to_line_deg=[90, 30]
    )

    assert (exposure, gust, unit) == (printed("1.316"), printed("1.424"), printed("653"))
    assert (square, oblique) == (printed("8230"), pytest.approx(square / 4))
    assert wind_load.resultant_n_per_m(weight_n_per_m=4, wind_n_per_m=3) == 5


@pytest.mark.parametrize(
    ("pressure", "conductor", "on_conductor", "on_tower"),
    [
        (wind_load.pressure_dispersion(LOWLAND), wind_load.BARE_CONDUCTOR, 0.29, 0.27),
        (2 * 0.363, wind_load.ICED_CONDUCTOR, 0.75, 0.74),
        (2 * 0.399, wind_load.ICED_CONDUCTOR, 0.82, 0.81),
    ],
)
def test_the_scatter_of_wind_loads(pressure, conductor, on_conductor, on_tower):
    found = conductor.dispersion(pressure_dispersion=pressure, span_variation=0.10)
    tower = wind_load.TOWER.dispersion(pressure_dispersion=pressure)

    assert (found, tower) == pytest.approx((on_conductor, on_tower), abs=0.01)


def test_the_reference_wind_load_and_its_tail():
    levels = [level_exceeded(REFERENCE_LOAD, chance=p) for p in (1e-4, 1e-5, 1e-6)]
    fit = tail_fit(REFERENCE_LOAD)
    derived = wind_load.with_all_scatter(wind.WindPressure.of(LOWLAND), span_variation=0.10)

    assert levels == [printed("806"), printed("1036"), printed("1295")]
    assert levels == pytest.approx([797, 1022, 1277], rel=0.02)
    assert (fit.median, fit.dispersion) == pytest.approx((146.2, 0.456), rel=0.02)
    assert level_exceeded(derived, chance=1e-4) == pytest.approx(levels[0], rel=0.02)


def test_the_wind_anywhere_on_a_long_line():
    shift = wind.along_line_shift_ms(LOWLAND, length_km=100)

    assert EQUIVALENT_LOWLAND.loc_ms + shift == pytest.approx(18.03, abs=0.01)
    assert wind.along_line_shift_ms(LOWLAND, length_km=10) == 0
    assert [wind.along_line_load_factor(length_km=km) for km in (20, 100, 200)] == [1, 1.1, 1.2]


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: OPEN.exposure([10, -1]), "height"),
        (lambda: gusts.gust_factor(span_m=[400, math.nan], exposure=1), "span"),
        (lambda: Terrain.of_roughness(0), "roughness length"),
        (lambda: Terrain.of_roughness(2).speed_ratio(1), "not above"),
        (lambda: terrain.to_reference(TERRAINS["city"], height_m=10, averaging="gust"), "open"),
        (lambda: ice.mass_from_rig(50), "rig"),
        (lambda: temperature.frost_of_minima([-9, -8, 1, -7, -12]), "below 0"),
        (lambda: temperature.frost_of_minima([-9, -8]), "5 years"),
    ],
)
def test_what_cannot_be_is_refused_by_name(call, name):
    with pytest.raises(InputError, match=name):
        call()
