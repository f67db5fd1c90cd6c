"""The trends of Trakas (2018), chapters 3 and 4, under our stand-in storms and rules."""

from dataclasses import asdict, replace
from itertools import pairwise

import numpy as np
import pytest

from gridward.engine.grid.islanding.calibration import calibrate
from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import SplitRules
from gridward.engine.grid.severity.back_test import BackTest, back_test, storm_hours
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import severity_index
from gridward.engine.grid.severity.scenarios import ScenarioRules
from tests.engine.grid.networks import built_in
from tests.engine.grid.storm_hours import gb_northern_storm, nothing_out, rts_day

RTS, GB = built_in("rts24"), built_in("gb29")


def errors_by_band(days, bands, *, trials):
    """MANE over all the days, and its standard error, by the number of vulnerable branches."""
    shed, rules = LeastShed(RTS, with_regions=False), ScenarioRules(samples=12, exact_up_to=8)
    tests = [
        back_test(shed, hours, out=nothing_out(RTS), rules=replace(rules, seed=day), trials=trials)
        for day, hours in enumerate(days)
    ]
    tests = [
        asdict(replace(test, trial=test.trial + day * trials)) for day, test in enumerate(tests)
    ]
    pooled = BackTest(**{name: np.concatenate([test[name] for test in tests]) for name in tests[0]})
    return [
        pooled.mane(rows=(least <= pooled.vulnerable) & (pooled.vulnerable <= most))
        for least, most in bands
    ]


def rises(*estimates):
    """Each mean lies above the one before, by two standard errors of their difference."""
    return all(b - a > 2 * np.hypot(da, db) for (a, da), (b, db) in pairwise(estimates))


def test_the_error_rises_from_under_ten_scenarios_to_hundreds_and_to_thousands():
    assert rises(*errors_by_band([rts_day(peak_ms=52)], [(1, 3), (4, 6), (10, 19)], trials=80))


@pytest.mark.thorough
def test_with_winds_by_region_it_is_also_higher_from_a_million_scenarios():
    # Under one wind those are a storm's first hours, before anything is likely to be shed.
    days = [rts_day(peak_ms=52, region_factors=np.roll([1, 0.85, 0.7, 0.6], n)) for n in range(4)]
    assert rises(*errors_by_band(days, [(1, 3), (20, 31)], trials=60))


def test_reduction_overstates_the_index_where_most_branches_fail():
    hour = rts_day(peak_ms=52)[17]
    impact = LeastShed(RTS).in_total(load_factor=hour.load_factor)
    sampled, reduced = (
        severity_index(
            RTS, hour.threat, impact, rules=ScenarioRules(method=way, samples=400, reduce_to=40)
        )
        for way in ("sampled", "reduced")
    )
    assert reduced.sri_mwh > sampled.sri_mwh + 4 * sampled.sri_error_mwh


def gb_defence(power_flow="dc", **rules):
    return Defence(
        GB,
        scenario_rules=ScenarioRules(**rules),
        cascade_rules=CascadeRules(power_flow=power_flow),
        split_rules=SplitRules(),
    )


def share(chosen):
    """With its binomial standard error."""
    return chosen.mean(), chosen.std() / np.sqrt(len(chosen))


@pytest.fixture(scope="module")
def calibrations():
    defence = gb_defence(samples=30, exact_up_to=16)
    return {
        peak: calibrate(defence, gb_northern_storm(peak_ms=peak), out=nothing_out(GB), trials=100)
        for peak in (36, 40, 46)
    }


@pytest.mark.thorough
def test_islanding_gains_nothing_at_36_ms_and_pays_at_46(calibrations):
    assert calibrations[36].best[1] == 0
    gains_mwh = calibrations[46].held_out_gains_mwh()
    assert gains_mwh.mean() > 2 * gains_mwh.std() / np.sqrt(len(gains_mwh))


@pytest.mark.thorough
def test_it_helps_more_often_in_more_wind_and_more_often_than_it_harms(calibrations):
    milder, harsher = calibrations[40], calibrations[46]
    saved_mwh = harsher.saved_mwh[harsher.sri_mwh > harsher.best[0]]
    assert rises(share(milder.saved_mwh > 0), share(saved_mwh > 0))
    assert rises(share(saved_mwh < 0), share(saved_mwh > 0))


@pytest.fixture(scope="module")
def peak_hours():
    defence = gb_defence("ac", samples=250)
    return {
        peak: defence.compare(gb_northern_storm(peak_ms=peak)[12], out=nothing_out(GB))
        for peak in (40, 46)
    }


def test_under_ac_flow_the_index_and_the_help_also_grow_with_the_wind(peak_hours):
    def chance(found, happens):
        scenarios = found.index.scenarios
        return scenarios.mean(happens), scenarios.error(1.0 * happens)

    assert rises(*((each.index.sri_mwh, each.index.sri_error_mwh) for each in peak_hours.values()))
    assert rises(*(chance(each, each.saved_mw > 0) for each in peak_hours.values()))
    for each in peak_hours.values():
        assert rises(chance(each, each.saved_mw < 0), chance(each, each.saved_mw > 0))


def test_the_wind_does_the_same_damage_with_and_without_the_split(peak_hours):
    found = peak_hours[46]
    assert found.islanded_index.scenarios is found.index.scenarios
    hours = gb_northern_storm(peak_ms=46)

    def damage(out):
        steps = storm_hours(GB, hours, out=out, rules=ScenarioRules(), trials=3, progress=None)
        return np.array([step.after & ~found.split.opened for step in steps])

    assert damage(nothing_out(GB)).any()
    assert (damage(nothing_out(GB)) == damage(found.split.opened)).all()
