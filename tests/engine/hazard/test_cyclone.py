from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from gridward.engine.errors import InputError
from gridward.engine.hazard.cyclone import Cyclone, Targets, steps_of
from gridward.engine.hazard.footprint import Places, peaks_ms
from gridward.engine.hazard.holland import Curves
from gridward.engine.hazard.tracks import CycloneSettings, wrapped
from gridward.engine.workers import Workers
from tests.engine.hazard.cyclones import deck, plain_peaks, random_track, track

SETTINGS = CycloneSettings()


def places_near(random, count, latitude=20.0, longitude=85.0, spread=0.7):
    return Places(random.normal(latitude, spread, count), random.normal(longitude, spread, count))


def test_fanis_reference_peaks(public_data):
    fani = Cyclone(deck(public_data / "storms/tracks/jtwc_north_indian/bio012019.dat"))
    towns = Places([19.81, 20.30, 19.31], [85.83, 85.82, 84.79])
    assert peaks_ms(fani, towns)[0] == pytest.approx([45.179, 39.945, 24.000], rel=1e-4)
    towers = pd.read_csv(public_data / "towers/odisha/towers.csv", index_col="tower_id")
    peak_ms = pd.Series(fani.peak_ms(Places(towers.latitude, towers.longitude), 0), towers.index)
    assert peak_ms[[8592, 18578]].tolist() == pytest.approx([42.635, 45.235], rel=1e-4)
    assert (peak_ms > 30).sum() == 5226


@pytest.mark.parametrize("seed", range(8))
def test_peaks_are_those_of_the_plain_formula(seed):
    random = np.random.default_rng(seed)
    latitude = random.choice([-35, -12, 20, 45])
    storm = random_track(random, latitude, fixes=5)
    places = places_near(random, 700, latitude, spread=random.choice([0.03, 0.7]))
    expected = plain_peaks(storm, places)
    assert Cyclone(storm).peak_ms(places, 0) == pytest.approx(expected, rel=1e-9)
    assert Cyclone(storm).series(places, 0).peak_ms == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_skipping_steps_loses_no_towers_worst_angle(seed):
    random = np.random.default_rng(seed)
    storm, places = random_track(random), places_near(random, 1500, spread=0.05 + 0.2 * seed)
    curves = Curves(
        np.array([0, 20, 45, 90.0]),
        random.uniform(20, 60, (3, 4)),
        random.uniform(0.05, 0.3, (3, 4)),
    )
    grid, bearing_deg = 2 * random.integers(0, 2, 1500), random.uniform(0, 180, 1500)
    log_factor = random.normal(0, 0.1, 1500)
    targets = Targets.of(places, curves, grid=grid, bearing_deg=bearing_deg, log_factor=log_factor)
    found = targets.highest_scores(steps_of(storm.filled(SETTINGS), SETTINGS), -5, Workers())

    wind = Cyclone(storm).series(places, 0)
    angle = 90 - abs(abs(wind.direction_deg % 180 - bearing_deg[:, None]) - 90)
    median, spread = (
        np.array(
            [np.interp(a, curves.angle_deg, table[g]) for a, g in zip(angle, grid, strict=True)]
        )
        for table in curves[1:]
    )
    scores = (np.log(wind.speed_ms / median + 1e-300) + log_factor[:, None]) / spread
    assert found == pytest.approx(np.maximum(scores.max(axis=1), -5), abs=1e-6)


def test_the_wind_turns_anticlockwise_and_inwards_in_the_north_and_the_eye_is_calm():
    standing = Cyclone(track([20, 20], [85, 85], 50, radius_km=111.195))
    wind = standing.series(Places([21, 19, 20, 20, 20], [85, 85, 86, 84, 85]), 0)
    assert wind.direction_deg[:4, 0] == pytest.approx([70, 250, 160, 340])
    assert wind.speed_ms[[0, 4], 0] == pytest.approx([0.93 * 0.8 * 50, 0])
    assert standing.peak_ms(Places(20, 85), 0).tolist() == [0]


def test_a_cyclone_mirrored_into_the_south_gives_the_same_winds():
    random = np.random.default_rng(1)
    storm, places = random_track(random), places_near(random, 200)
    mirrored = Cyclone(replace(storm, latitude=-storm.latitude))
    south = Places(-places.latitude, places.longitude)
    assert mirrored.peak_ms(south, 0) == pytest.approx(Cyclone(storm).peak_ms(places, 0), rel=1e-12)
    turned = (
        mirrored.series(south, 0).direction_deg + Cyclone(storm).series(places, 0).direction_deg
    )
    assert abs(wrapped(turned - 180)).max() < 1e-6


@pytest.mark.parametrize("spelt", [wrapped, lambda east: east % 360])
def test_a_cyclone_moved_across_the_date_line_gives_the_same_winds(spelt):
    random = np.random.default_rng(2)
    storm, places = track([19, 20, 21], [86.2, 85.1, 83.9]), places_near(random, 200)
    moved = Cyclone(replace(storm, longitude=spelt(storm.longitude + 95)))
    there = Places(places.latitude, wrapped(places.longitude + 95))
    expected = Cyclone(storm).peak_ms(places, 0)
    assert moved.peak_ms(there, 0) == pytest.approx(expected, rel=1e-9)
    assert moved.series(there, 0).peak_ms == pytest.approx(expected, rel=1e-9)


def test_neither_the_order_of_places_nor_threads_change_a_digit():
    random = np.random.default_rng(3)
    storm, places = random_track(random), places_near(random, 20_000)
    some = random.permutation(20_000)[:9000]
    expected = Cyclone(storm, threads=1).peak_ms(places, 0)[some]
    assert np.array_equal(Cyclone(storm, threads=3).peak_ms(places[some], 0), expected)


def test_members_share_one_clock_and_are_calm_outside_their_tracks():
    early = track([19, 20, 21], [85, 85, 85])
    late = replace(early, times=early.times + np.timedelta64(3, "h"))
    storm, place = Cyclone({"a": early, "b": late}, weights=[3, 1]), Places(20, 85.3)
    first, second = (storm.series(place, member).speed_ms[0] for member in (0, 1))
    assert (storm.hours, storm.weights.tolist(), storm.start_time.day) == (15, [0.75, 0.25], 1)
    assert second.tolist() == np.roll(first, 18).tolist()
    assert not second[:18].any()


def test_unknowns_are_filled_and_fixes_beyond_the_known_winds_dropped():
    full = track([9, 10, 11, 12], [0] * 4, [np.nan, 30, np.nan, 50]).filled(SETTINGS)
    assert full.wind_ms.tolist() == [30, 40, 50]
    assert (full.radius_km[0], full.pressure_hpa[0]) == pytest.approx((34.512, 980.598), rel=1e-4)


def test_a_shift_is_square_to_the_course_where_it_passes_the_place():
    bent = track([10, 20, 20], [180, 180, -170])
    (northward,) = bent.shifts([50], (12, 179))
    assert northward.latitude == pytest.approx(bent.latitude)
    assert northward.longitude - bent.longitude == pytest.approx(
        50 / 111.195 / np.cos(np.radians(12))
    )
    (eastward,) = bent.shifts([50], (21, -172))
    assert eastward.latitude - bent.latitude == pytest.approx(-50 / 111.195)


@pytest.mark.parametrize(
    ("make", "why"),
    [
        (lambda: track([1, 2], [1, 2], hours=0), "must rise"),
        (lambda: track([1, 91], [1, 2]), "latitude"),
        (lambda: track([1, 2], [1, 2], -1), "negative"),
        (lambda: track([1, 2], [1, 2], radius_km=0), "cannot be 0"),
        (lambda: Cyclone(track([1, 2], [1, 2], [30, np.nan])), "Fewer than two"),
        (lambda: Cyclone(track([1, 2], [1, 2], hours=50_000)), "no cyclone does"),
        (lambda: Cyclone({}), "needs a track"),
        (lambda: SETTINGS.to_one_minute(60), "1, 3 or 10"),
    ],
)
def test_bad_tracks_are_refused(make, why):
    with pytest.raises(InputError, match=why):
        make()
