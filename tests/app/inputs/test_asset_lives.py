"""The chance of a final failure in each year ahead, and where it comes from."""

import numpy as np
import pytest
from scipy import stats

from gridward.app.core.options.lives import LifeOptions
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.asset_lives import read_lives
from gridward.app.studies.failures.life import Params, data
from gridward.engine.reliability.distributions import weibull_chance_by_year
from tests.preparing import prepared


@prepared
def register(workspace, load):
    load(
        "assets",
        "asset_id,asset_class,commissioned,life_shape,life_scale_years",
        "a,power_transformer,1970-01-01,3.5,60",
        "b,power_transformer,1985-01-01,,",
        "c,breaker_upper,2015-01-01,2,",
        "d,capacitor,,2,30",
    )
    ages = stats.weibull_min(3, scale=50).ppf((np.arange(40) + 0.5) / 40)
    load("lifetimes", "life_group,time,event", *(f"power_transformer,{a:.3f},1" for a in ages))


def lives_of(workspace, **options):
    with reading_inputs(workspace) as inputs:
        stored = read_lives(inputs, LifeOptions(as_of="2025-01-01", **options))
    return stored.lives()


def chances(shape, scale, ages):
    survival = stats.weibull_min(shape, scale=scale).sf
    return 1 - survival(np.add(ages, 1)) / survival(ages)


def test_an_own_life_comes_first_and_else_the_health_score(register):
    lives = lives_of(register)
    assert lives.source.tolist() == ["own", "health", "health", "own"]
    now, new = lives.ahead(3), lives.ahead(3, "replace", in_years=7)
    assert now.chance[0] == pytest.approx(chances(3.5, 60, [55, 56, 57]))
    assert new.chance[0] == pytest.approx(chances(3.5, 60, [0, 1, 2]))
    assert not now.defects[0].any()
    # A young breaker is at the floor of 4, where the table's K of 0.0431% gives this rate.
    x = 1.087 * 4
    rate = 0.000431 * (1 + x + x**2 / 2 + x**3 / 6)
    assert now.chance[2] == pytest.approx([1 - np.exp(-0.05 * rate)] * 3)
    assert now.defects[2] == pytest.approx([0.95 * rate] * 3)
    assert new.chance[1] == pytest.approx(lives.ahead(3, "replace").chance[1])
    assert lives.ahead(30).chance[1, 20:] == pytest.approx(lives.ahead(10, in_years=20).chance[1])
    assert not lives.gains_from("refurbish").any()
    assert (lives.take(np.array([3, 1])).ahead(3).chance == now.chance[[3, 1]]).all()
    said = {each.code: each.subjects for each in lives.warnings}
    assert (said["half_a_life"], said["life_without_age"]) == (("c",), ("d",))


def test_a_class_takes_the_life_that_life_fit_gives_it(register):
    lives, fit = lives_of(register, life_from="life-fit"), register.life_fit("power_transformer")
    assert lives.source.tolist() == ["own", "life_fit", "health", "own"]
    expected = chances(fit.weibull.shape, fit.weibull.scale_years, [40, 41])
    assert lives.ahead(2).chance[1] == pytest.approx(expected)
    assert lives.evidence[1] == 40
    (unfitted,) = (each for each in lives.warnings if each.code == "no_life_fit")
    assert unfitted.subjects == ("breaker_upper",)


def test_a_replacement_in_works_starts_a_new_life(workspace, load):
    names = ("planned", "failed", "twice", "kept")
    load("assets", "asset_id,asset_class,commissioned", *(f"{n},bus,1970-01-01" for n in names))
    outages = (
        f"{name},2015-01-01T08:00Z,2015-01-02T08:00Z,forced,{action}"
        for name, action in (("failed", ""), ("twice", "replacement"), ("kept", "repair"))
    )
    load("outages", "asset_id,start,end,kind,restoration_action", *outages)
    works = ("planned,2012-01-01", "failed,2015-01-20", "twice,2015-01-02")
    load("works", "asset_id,date,action", *(f"{work},replace" for work in works))
    with reading_inputs(workspace) as inputs:
        found = data.read_lives(inputs, Params(group="bus", start="2010", end="2020"))
    assert sorted(found.ages_in_service.round()) == [5, 5, 8, 50]
    lives = sorted(zip(found.records.time.round(), found.records.failed, strict=True))
    assert lives[3:] == [(42, False), (45, True), (45, True), (50, False)]


def test_a_unit_far_beyond_its_life_is_sure_to_fail():
    one = np.ones(1)
    found = weibull_chance_by_year(shape=100 * one, scale=0.1 * one, age=90 * one, years=2)
    assert found.tolist() == [[1, 1]]
