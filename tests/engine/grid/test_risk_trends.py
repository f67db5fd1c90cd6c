"""The trends of Trakas (2018), chapters 3 and 4, under our stand-in storms and rules."""

import numpy as np
import pytest

from gridward.engine.grid.islanding.cascade import CascadeRules
from gridward.engine.grid.islanding.defence import Defence
from gridward.engine.grid.islanding.split import SplitRules
from gridward.engine.grid.severity.back_test import back_test, storm_hours
from gridward.engine.grid.severity.impacts import LeastShed
from gridward.engine.grid.severity.index import severity_index
from gridward.engine.grid.severity.scenarios import ScenarioRules
from tests.engine.grid.networks import built_in
from tests.engine.grid.storm_hours import gb_northern_storm, nothing_out, rts_day

RTS, GB = built_in("rts24"), built_in("gb29")


def test_the_error_is_least_where_few_scenarios_are_possible():
    test = back_test(
        LeastShed(RTS, with_regions=False),
        rts_day(peak_ms=52),
        out=nothing_out(RTS),
        rules=ScenarioRules(samples=12, exact_up_to=8),
        trials=20,
    )
    (few, few_error), (many, many_error) = (
        test.mane(rows=(least <= test.vulnerable) & (test.vulnerable <= most))
        for least, most in ((1, 3), (7, 19))
    )
    assert many - few > 2 * np.hypot(few_error, many_error)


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


def gb_defence(**rules):
    return Defence(
        GB,
        scenario_rules=ScenarioRules(**rules),
        cascade_rules=CascadeRules(),
        split_rules=SplitRules(),
    )


@pytest.fixture(scope="module")
def peak_hours():
    defence = gb_defence(samples=600)
    return {
        peak: defence.compare(gb_northern_storm(peak_ms=peak)[12], out=nothing_out(GB))
        for peak in (36, 46)
    }


def test_the_split_helps_more_often_than_it_harms_and_the_index_grows_with_the_wind(peak_hours):
    for found in peak_hours.values():
        weight = found.index.scenarios.probability
        assert weight[found.saved_mw > 0].sum() > weight[found.saved_mw < 0].sum()
    assert peak_hours[46].index.sri_mwh > peak_hours[36].index.sri_mwh


def test_the_wind_does_the_same_damage_with_and_without_the_split(peak_hours):
    found = peak_hours[46]
    assert found.islanded_index.scenarios is found.index.scenarios
    hours = gb_northern_storm(peak_ms=46)

    def damage(out):
        steps = storm_hours(GB, hours, out=out, rules=ScenarioRules(), trials=3, progress=None)
        return np.array([step.after & ~found.split.opened for step in steps])

    assert damage(nothing_out(GB)).any()
    assert (damage(nothing_out(GB)) == damage(found.split.opened)).all()
