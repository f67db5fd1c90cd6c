from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from gridward.engine.errors import InputError
from gridward.engine.grid.thermal import FEEDER_CONDUCTOR, line_rating_a
from gridward.engine.grid.wildfire import (
    Fire,
    Scatter,
    Scenarios,
    draw_scenarios,
    reduced_scenarios,
)
from gridward.engine.grid.wildfire.fire import heating
from gridward.engine.grid.wildfire.weather import beta_shapes, weibull_parameters
from tests.engine.grid.fires import feeder_day

FORECAST = feeder_day().forecast


def heat_of(forecast=FORECAST, scenarios=None, **fire):
    return heating(Fire(**fire), FEEDER_CONDUCTOR, forecast, scenarios or Scenarios.of(forecast))


def test_the_reference_distributions_and_radiation():
    assert weibull_parameters(mean=10, spread=0.15) == pytest.approx((7.8481, 10.6286), abs=1e-4)
    assert beta_shapes(mean=np.array(0.6), spread=0.15) == pytest.approx((17.178, 11.452), abs=1e-3)
    assert 0.021 * Fire().flux_w_m2(np.array([300, 100, 15, 0])) == pytest.approx(
        [19.55, 59.78, 388.95, 617.26], abs=0.005
    )


def test_draws_scatter_around_the_forecast_as_asked():
    drawn, lit = draw_scenarios(FORECAST), FORECAST.irradiance_w_m2 > 0
    shares = [
        (0.05, drawn.load_factor / FORECAST.load_factor),
        (0.15, drawn.wind_speed_ms / FORECAST.wind_speed_ms),
        (0.15, drawn.irradiance_w_m2[:, lit] / FORECAST.irradiance_w_m2[lit]),
    ]

    for spread, share in shares:
        assert (share.mean(), share.std()) == pytest.approx((1, spread), abs=0.004)
    assert not drawn.irradiance_w_m2[:, ~lit].any()
    turn = np.radians(drawn.wind_angle_deg - FORECAST.wind_angle_deg)
    assert np.cos(turn).mean() == pytest.approx(0.698, abs=0.01)


def test_the_mean_stands_where_no_distribution_exists_and_streams_are_separate():
    glare = replace(FORECAST, irradiance_w_m2=np.resize([990.0, 1000, 1100], 48), wind_speed_ms=0)
    drawn = draw_scenarios(glare, samples=5)
    steady = draw_scenarios(glare, Scatter(wind_spread=0, irradiance_spread=0), samples=5)

    assert (drawn.irradiance_w_m2 == glare.irradiance_w_m2).all()
    assert not drawn.wind_speed_ms.any()
    assert (drawn.load_factor == steady.load_factor).all()
    assert (drawn.load_factor != draw_scenarios(glare, samples=5, seed=1).load_factor).all()


def test_only_the_reduction_by_the_fire_keeps_the_time_of_the_trip():
    drawn = draw_scenarios(FORECAST)
    trips = heat_of(scenarios=drawn, fuel_density_kg_m3=28).first_too_hot()

    def mean_trip(kept):
        assert kept.probability.sum() == pytest.approx(1)
        return kept.probability @ heat_of(scenarios=kept, fuel_density_kg_m3=28).first_too_hot()

    by_fire = mean_trip(reduced_scenarios(drawn, keep=10, trip_step=trips))
    assert by_fire == pytest.approx(trips.mean(), abs=0.5)
    assert mean_trip(reduced_scenarios(drawn, keep=10)) < trips.mean() - 2


def test_the_stand_in_fire_takes_the_line_in_step_41():
    heat = heat_of()

    assert heat.distance_m[0, [0, 39, 40, 41]] == pytest.approx([1200, 31.1, 1.5, 0], abs=0.05)
    assert heat.first_too_hot().tolist() == [40]
    assert heat.without_fire().first_too_hot().tolist() == [48]


def test_the_exact_step_solves_the_heat_equation():
    heat = heat_of(replace(FORECAST, step_hours=1 / 60), distance_m=30)
    current_a, now, integrated = np.linspace(900, 0, 48), [heat.air_c[0]], []

    def warming(_, conductor_c, step):
        gained = heat.sun_w_per_m + heat.fire_w_per_m + 1.4e-4 * current_a**2
        lost = heat.loss_w_per_m_k[0, step] * (conductor_c - heat.air_c[step])
        return (gained[0, step] - lost) / 800

    for step in range(48):
        now = solve_ivp(warming, (0, 60), now, args=(step,), rtol=1e-8).y[:, -1]
        integrated.append(now[0])

    assert heat.temperature_c(current_a)[0] == pytest.approx(integrated, abs=1e-4)


def test_the_steady_rating_brings_the_conductor_to_its_limit():
    rated_a = line_rating_a(
        FEEDER_CONDUCTOR,
        air_c=FORECAST.temperature_c,
        wind_ms=FORECAST.wind_speed_ms * (10 / 60) ** 0.143,
        wind_angle_deg=80,
        irradiance_w_m2=FORECAST.irradiance_w_m2,
    )

    assert heat_of().without_fire().temperature_c(rated_a)[0] == pytest.approx(79.85, abs=0.01)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: replace(FORECAST, wind_speed_ms=-1), "wind speed in m/s is -1 in step 1"),
        (lambda: replace(FORECAST, temperature_c=[20, 21]), "one temperature_c for each step"),
        (lambda: Fire(flame_emissivity=2), "emissivity is 2"),
        (
            lambda: reduced_scenarios(draw_scenarios(FORECAST, samples=3), keep=4),
            "Raise the number of samples",
        ),
    ],
)
def test_bad_input_is_named(make, cause):
    with pytest.raises(InputError, match=cause):
        make()
