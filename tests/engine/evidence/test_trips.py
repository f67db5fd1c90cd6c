"""Chances of a trip: against closed forms, quadrature, and histories drawn from known curves."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from gridward.engine.evidence.trip_curves import ALL_LINES, TripCurve, fit_trip_curves
from gridward.engine.evidence.trip_history import TripLine, trip_history
from gridward.engine.evidence.trip_skill import LeftOutDays, finding_of, left_out_days
from gridward.engine.evidence.trips import Route, storm_trips
from gridward.engine.hazard.footprint import Places
from gridward.engine.hazard.listed import Listed, Listing, Located
from tests.engine.evidence.fleet_history import EXPONENT, START, drawn, station_days, trip_line

HOUR = np.timedelta64(1, "h")
CERTAIN = TripCurve(
    finding="fitted",
    pool="150 kV",
    plain_per_hour=1e-3,
    calm_per_hour=1e-3,
    wind_per_hour=0.02,
    exponent=4,
    strongest_ms=20,
)
UNSURE = replace(CERTAIN, wind_variance=0.4, storm_variance=0.5)
AT_SITE = Route.along(Places.at_sites([0]))


def in_storm(hour, speed_ms, curve=CERTAIN, route=AT_SITE, weights=None, **columns):
    listing = Listing.of(hour=np.array(hour), speed_ms=np.array(speed_ms), **columns)
    (line,) = storm_trips(Listed(listing, weights=weights), [route], [curve])
    return line


def test_a_certain_curve_gives_the_poisson_chance_by_hour():
    chances = in_storm([0, 0.5, 2], [15, 30, 7.5]).chances
    # The last reading holds for 1.5 hours, and the calm rate to the end of that hour.
    hazard = 1e-3 + 0.02 * np.array([0.5 + 8, 16, 1 / 16, 0.5 / 16])
    assert chances.hourly == pytest.approx(-np.expm1(-hazard), rel=1e-5)
    assert chances.cumulative == pytest.approx(-np.expm1(-hazard.cumsum()), rel=1e-5)
    capped = 4e-3 + 0.02 * (0.5 + 1.5 * (20 / 15) ** 4 + 1.5 / 16)
    assert chances.unextrapolated == pytest.approx(-np.expm1(-capped), rel=1e-5)


@pytest.mark.parametrize("power_hours", [0.01, 5, 50, 1000])
def test_what_is_unknown_is_integrated_over(power_hours):
    def spared(rate):
        return stats.nbinom.pmf(0, 2, 1 / (1 + 0.5 * 0.02 * rate * power_hours))

    density = stats.gamma(2.5, scale=0.4).pdf
    exact, _ = integrate.quad(lambda rate: spared(rate) * density(rate), 0, np.inf)
    assert UNSURE.chance(0, np.array(power_hours)) == pytest.approx(1 - exact, rel=3e-3)


def test_an_error_in_the_wind_raises_a_small_chance_by_the_lognormal_mean():
    small = np.array(1e-3)
    ratio = CERTAIN.chance(0, small, wind_sd=0.1) / CERTAIN.chance(0, small)
    assert ratio == pytest.approx(np.exp((4 * 0.1) ** 2 / 2), rel=1e-4)


@pytest.mark.parametrize("parts", [2, 3, 18])
def test_the_time_step_changes_nothing(parts):
    speed_ms = np.random.default_rng(0).uniform(5, 25, 8)
    coarse = in_storm(np.arange(8) * 3, speed_ms, UNSURE).chances
    fine = in_storm(np.arange(8 * parts) * 3 / parts, speed_ms.repeat(parts), UNSURE).chances
    twice = in_storm((np.arange(8) * 3).repeat(2), speed_ms.repeat(2), UNSURE).chances
    for other in (fine, twice):
        assert other.hourly[:24] == pytest.approx(coarse.hourly, rel=1e-5)
        assert other.cumulative[:24] == pytest.approx(coarse.cumulative, rel=1e-5)


def test_members_are_worked_out_alone_and_then_weighted():
    mild, wild = (in_storm([0, 1], [ms, ms], UNSURE).chances.cumulative[-1] for ms in (10, 35))
    both = in_storm(
        [0, 1, 0, 1],
        [10, 10, 35, 35],
        UNSURE,
        weights={"a": 3, "b": 1},
        member=np.repeat([0, 1], 2),
    )
    assert both.chances.by_member == pytest.approx([mild, wild])
    assert both.chances.cumulative[-1] == pytest.approx(0.75 * mild + 0.25 * wild)
    assert both.wind_ms == pytest.approx([16.25, 16.25])


def test_the_rate_is_the_mean_along_the_line_of_the_wind_before_site_factors():
    route = Route.along(Places.at_sites([0, 0, 0, 1]), np.array([1, 1, 1, 1.2]))
    line = in_storm([0, 0], [15, 36], route=route, site=np.array([0, 1]))
    assert line.wind_ms == pytest.approx([30])
    assert line.chances.hourly == pytest.approx(-np.expm1(-1e-3 - 0.02 * (3 + 16) / 4), rel=1e-5)


def test_a_wind_by_place_gives_what_the_same_wind_by_site_does():
    listing = Listing.of(hour=np.array([0, 1.5, 3]), speed_ms=np.array([12, 24, 18]))
    storm = Listed(listing, located=Located(np.array([0]), Places([50], [5])))
    towers = Route.along(Places(np.linspace(50, 51, 300), np.full(300, 5.0)))
    nowhere = Route.along(Places.at_sites([-1]))
    by_place, by_site, lost = storm_trips(storm, [towers, AT_SITE, nowhere], [UNSURE] * 3)
    assert by_place.chances.hourly == pytest.approx(by_site.chances.hourly)
    assert np.isnan(lost.wind_ms).all()
    assert lost.share_without_wind == 1


def test_which_trips_count_and_which_days_are_judged():
    def at(*hours):
        return START + (np.array(hours) * 3600).astype("timedelta64[s]")

    history = trip_history(
        station_days(1, 0),
        periods=at(-1, 240, 480, 720),
        outage_start=at(30, 30.2, 30.7, 60, 130, 300),
        outage_end=at(30, 30.2, 30.7, 100, 135, 300),
        selected=[True, True, True, True, False, True],
    )
    assert history.trips.sum() == 2
    assert history.hours.sum() == pytest.approx(240.5 + 240 - 1.7 - 40 - 5)
    days = history.station.day - history.station.day[1]
    assert days[history.has_tripped].tolist() == [1, 2]
    # It began days 3 and 4 out, was taken out on day 5, and the log stops half an hour into 9.
    assert days[history.is_judged].tolist() == [-1, 0, 1, 2, 6, 7, 8, *range(20, 29)]


def test_the_scores_by_hand():
    tripped, chance = np.array([True, False, False, False]), np.array([0.8, 0.2, 0.2, 0.2])
    days = LeftOutDays(np.zeros(4, int), np.arange(4), tripped, tripped, chance, np.full(4, 0.25))
    assert days.brier()[:3] == pytest.approx((0.04, 0.1875, 1 - 0.04 / 0.1875))
    plain = -(np.log(0.25) + 3 * np.log(0.75)) / 4
    assert days.log_loss()[:2] == pytest.approx((-np.log(0.8), plain))
    low, high = days.reliability()
    assert low[1:] == pytest.approx((3, 0, 0.2, 0, 0, 1 - 0.025 ** (1 / 3)))
    assert high[1:] == pytest.approx((1, 1, 0.8, 1, 0.025, 1))


def fleet(seed, lines=16, years=5, **truth):
    truths = list(drawn(seed, lines=lines, years=years, **truth))
    return truths, [trip_line(each, years) for each in truths]


def is_calibrated(band):
    return band.observed_share_low <= band.forecast_probability <= band.observed_share_high


def test_known_curves_are_recovered_and_calibrated_on_years_left_out():
    truths, lines = fleet(11)
    curves = fit_trip_curves(lines)
    assert curves[0].exponent == pytest.approx(EXPONENT, abs=0.75)
    true, found = (np.array([e.wind_per_hour for e in each]) for each in (truths, curves))
    assert found.sum() == pytest.approx(true.sum(), rel=0.2)
    assert np.corrcoef(true, found)[0, 1] > 0.9
    days = left_out_days(lines)
    assert finding_of(days.brier(), days.log_loss()) == "better"
    assert days.chance.sum() == pytest.approx(days.has_tripped.sum(), rel=0.05)
    bands = days.reliability()
    assert sum(map(is_calibrated, bands)) >= len(bands) - 1 >= 5


def test_without_an_effect_of_wind_there_is_no_curve_and_no_skill():
    _, lines = fleet(12, wind=0)
    assert {curve.finding for curve in fit_trip_curves(lines)} == {"no clear wind effect"}
    days = left_out_days(lines)
    assert finding_of(days.brier(), days.log_loss()) == "no better"


def test_a_year_left_out_has_no_say_in_its_own_chances():
    truths, lines = fleet(13, lines=3, years=2)
    kept = truths[0].start < np.datetime64("2017")
    quiet = truths[0]._replace(start=truths[0].start[kept], end=truths[0].end[kept])
    before, after = left_out_days(lines), left_out_days([trip_line(quiet, 2), *lines[1:]])
    of_2017 = [days[(days.line == 1) & (days.week // 53 == 47)].chance for days in (before, after)]
    of_2016 = [days[(days.line == 0) & (days.week // 53 == 46)].chance for days in (before, after)]
    assert of_2017[1] == pytest.approx(of_2017[0], rel=0.01)
    assert of_2016[1].sum() < 0.5 * of_2016[0].sum()


def test_a_line_with_no_history_takes_its_class_for_its_length():
    weak, strong = (drawn(14, lines=5, years=3, wind=wind) for wind in (0.06, 0.006))
    lines = [*(trip_line(e, 3) for e in weak), *(trip_line(e, 3, "400 kV") for e in strong)]
    new = [("150 kV", 100), ("150 kV", 20), ("400 kV", 100), ("220 kV", None)]
    lines += [TripLine(line_class=name, length_km=km) for name, km in new]
    first, *_, long, short, high, other = curves = fit_trip_curves(lines)
    assert [each.pool for each in (long, high, other)] == ["150 kV", "400 kV", ALL_LINES]
    assert high.wind_per_hour < other.wind_per_hour < long.wind_per_hour
    assert short.wind_per_hour < long.wind_per_hour
    assert long.wind_variance > first.wind_variance
    backwards = fit_trip_curves(lines[::-1])[::-1]
    assert [e.wind_per_hour for e in backwards] == pytest.approx([e.wind_per_hour for e in curves])


@pytest.mark.thorough
def test_over_many_histories(capsys):
    held, bands, skills, errors, false = 0, 0, [], [], 0
    for seed in range(100, 120):
        _, lines = fleet(seed, lines=30, years=8)
        days = left_out_days(lines)
        assert finding_of(days.brier(), days.log_loss()) == "better"
        held += sum(map(is_calibrated, days.reliability()))
        bands += len(days.reliability())
        skills.append((days.brier().skill, days.log_loss().skill))
        errors.append(fit_trip_curves(lines)[0].exponent)
        calm = left_out_days(fleet(seed, lines=30, years=8, wind=0)[1])
        false += finding_of(calm.brier(), calm.log_loss()) == "better"
    with capsys.disabled():
        print(f"\nBands {held} of {bands}; skill {np.min(skills, 0)} to {np.max(skills, 0)}")
        print(f"Exponent {np.mean(errors):.2f} ± {np.std(errors):.2f}; false skill {false}")
    assert held >= 0.9 * bands
    assert np.mean(errors) == pytest.approx(EXPONENT, abs=0.2)
    assert false <= 1
