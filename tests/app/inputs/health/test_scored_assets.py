import shutil
from math import exp, log

import numpy as np
import pytest

from gridward.app import Workspace
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.health import read_condition, score_assets
from gridward.engine.diagnostics import Level
from gridward.engine.errors import InputError
from tests.stored import command, import_rows

AS_OF = "2025-06-01"
FILES = {
    "substations": ("substation_id,altitude_m,coast_distance_km,corrosion_category", "S,100,5,3"),
    "assets": (
        "asset_id,asset_class,commissioned,retired,substation_id,siting,taps_per_day,length_km,"
        "utilisation_percent,frequent_operation,health_model",
        "published,power_transformer,1979-06-01,,S,,5,,,,",
        "reference,power_transformer,1987-06-01,,,,,,,,",
        "undated,power_transformer,,,,,,,,,",
        "renewed,autotransformer,1960-06-01,,,,,,,,",
        "treated,autotransformer,1995-06-01,,,,,,,,",
        "loaded,transformer,2005-06-01,,,,,,101,,no_such",
        "indoor,breaker_upper,2015-06-01,,,indoor,,,,,",
        "busy,breaker_upper,2015-06-01,,,,,,,true,breaker_gas_insulated",
        "gone,breaker_lower,1970-06-01,2020-01-01,,,,,,,",
        "planned,breaker_lower,2030-01-01,,,,,,,,",
        "cable,cable,1975-06-01,,,,,4,80,,",
        "bank,capacitor,,,,,,,,,",
    ),
    "lines": ("line_id,length_km,commissioned", "L,10,1985-06-01"),
    "towers": ("line_id,tower_id,position", *(f"L,{n},{n}" for n in (1, 2, 3, 4))),
    "inspections": (
        "asset_id,date,item,grade,caveat",
        "reference,2022-01-01,tank,substantial,",
        "reference,2025-01-01,tank,Some Deterioration,These records are synthetic.",
        "reference,2025-01-01,coolers,some,",
        "reference,2026-01-01,bushings,substantial,",
        "renewed,2010-01-01,tank,substantial,",
        "renewed,2010-01-01,tap_changer_internal,substantial,",
        "treated,2020-01-01,tank,substantial,",
        "busy,2010-01-01,external,substantial,",
        "L/2,2024-01-01,legs,Mechanically Unsafe,",
        "L/3,2019-01-01,paint,substantial,",
        "L/4,2019-01-01,paint,substantial,",
        "L,2024-01-01,insulators_mechanical,substantial,",
    ),
    "oil-tests": (
        "asset_id,date,part,h2_ppm,ch4_ppm,c2h4_ppm,c2h6_ppm,c2h2_ppm,moisture_ppm,"
        "acidity_mg_koh_per_g,breakdown_kv,furan_ppm",
        "reference,2023-01-01,main_unit,30,12,8,15,0.5,,,,1.2",
        "reference,2024-01-01,main_unit,45,12,8,30,0.5,,0.12,,",
        "reference,2025-01-01,main_unit,,,,,,22,,55,",
        "reference,2025-01-01,tap_changer,900,900,900,900,900,,,,",
        "treated,2020-01-01,main_unit,900,900,900,900,900,60,0.5,20,3",
        "treated,2021-02-01,main_unit,5,,,,,,,,",
    ),
    "works": (
        "asset_id,date,action,part",
        "reference,2025-02-01,repair,whole",
        "renewed,2015-06-01,replace,main_unit",
        "treated,2021-01-01,refurbish,whole",
        "L/3,2020-06-01,paint,whole",
        "L,2025-06-02,paint,whole",
        "cable,2020-06-01,paint,whole",
    ),
}


def by_age(age, life):
    return min(0.5 * exp(log(11) * age / life), 5.5)


def curve(score):
    x = 1.087 * max(score, 4)
    return 1 + x + x**2 / 2 + x**3 / 6


def read(workspace, ids=None):
    with reading_inputs(workspace) as inputs:
        return read_condition(inputs, ids)


@pytest.fixture(scope="module")
def fleet(new_workspace, tmp_path_factory):
    workspace = new_workspace()
    for kind, rows in FILES.items():
        import_rows(workspace, kind, *rows, folder=tmp_path_factory.mktemp("files"))
    return workspace


@pytest.fixture(scope="module")
def condition(fleet):
    return read(fleet)


@pytest.fixture(scope="module")
def one(condition):
    def one(asset_id, as_of=AS_OF):
        scored = score_assets(condition, as_of)
        return scored.take(scored.ids == asset_id)

    return one


def test_the_published_transformer(one):
    scores = (found := one("published", "2019-06-01")).scores
    assert found.location_factor == pytest.approx([1.1])
    assert log(11) / scores.life_years[0, :2] == pytest.approx([0.0439614, 0.0395653], rel=1e-5)
    assert scores.now[0] == pytest.approx([2.901737, 2.433824, 0], rel=1e-6)


def test_the_published_breaker(one):
    assert one("indoor").score == pytest.approx([0.72363], rel=1e-5)


def test_the_reference_transformer_from_readings_spread_over_several_tests(one):
    found = one("reference")
    assert found.score_at([0, 5])[0] == pytest.approx([5.361799, 6.620591], rel=1e-5)
    assert found.failures_per_year_at([0, 5])[0] == pytest.approx([0.0257914, 0.04368], rel=1e-5)
    assert (*found.band, *found.part, *found.driver) == (2, "main_unit", "tank")
    assert found.final_share == pytest.approx([0.05])
    assert found.age_years.tolist() == [38]


def test_a_date_sees_the_latest_records_up_to_it(one):
    days = ("2021-12-31", "2022-01-01", "2026-01-01")
    before, on_the_day, later = (one("reference", day) for day in days)
    assert (*before.has_records, *before.driver) == (False, "age")
    assert (*on_the_day.score, *on_the_day.band, *on_the_day.driver) == (8, 5, "tank")
    assert later.scores.collar[0, 0] == 5.5


def test_a_replaced_part_is_new_and_the_other_keeps_its_age_and_records(one):
    found = one("renewed")
    assert found.scores.now[0, :2] == pytest.approx([by_age(10, 50), 8])
    assert (*found.part, *found.is_outdated) == ("tap_changer", True)
    assert one("renewed", "2015-05-31").scores.now[0, 0] == pytest.approx(
        1.8 * by_age(55, 60), rel=1e-3
    )


def test_a_refurbishment_leaves_the_furans_and_the_gases_until_they_are_tested_again(one):
    before, done, tested = (one("treated", day) for day in ("2020-12-31", "2021-01-01", "2021-02"))
    assert (*before.score, *before.driver) == (*done.score, *done.driver) == (10, "gases")
    assert (*tested.score, *tested.driver) == (pytest.approx(2.33 * 3**0.68), "furans")
    assert before.after("refurbish").scores.now == pytest.approx(done.scores.now, rel=1e-3)
    assert (*before.gains_from("refurbish"), *done.gains_from("refurbish")) == (True, False)


def test_duty_and_a_named_model_set_the_life(one):
    assert one("loaded").score == pytest.approx([by_age(20, 50 / 1.4)])
    assert one("busy").score == pytest.approx([by_age(10, 55 / 1.2)])
    assert one("cable").score == pytest.approx([by_age(50, 100 / 1.15)])


def test_towers_score_by_their_worst_part_and_paint_stops_at_its_limit(one):
    plain, unsafe, painted, rusty = (one(f"L/{n}") for n in (1, 2, 3, 4))
    assert (*plain.score, *plain.band, *plain.part) == (5.5, 3, "paint")
    assert (*unsafe.score, *unsafe.driver) == (8, "legs")
    assert painted.scores.now[0] == pytest.approx([by_age(40, 80), by_age(5, 20), by_age(40, 95)])
    assert rusty.score_at([0, 10]).tolist() == [[6.4, 6.4]]
    assert rusty.failures_per_year == pytest.approx([0.000545 * curve(6.4)])
    assert rusty.final_share == pytest.approx([0.0005])


def test_painting_under_a_lines_id_counts_for_its_towers(one):
    ages = [one("L/4", day).scores.age_years[0].tolist() for day in (AS_OF, "2026-06-02")]
    assert ages == [[40, 40, 40], pytest.approx([41, 1, 41], abs=0.01)]


def test_work_ahead_starts_its_own_clock(one):
    painted = one("L/4").after("paint", in_years=3)
    assert painted.scores.parts_at(8)[0, 1] == pytest.approx(by_age(5, 20))
    assert painted.scores.parts_at(8)[0, 0] == one("L/4").scores.parts_at(8)[0, 0]
    assert one("L/3").after("replace").score_at(15) == pytest.approx([by_age(15, 30)])
    assert one("published").after("replace", 2).score_at(12) == pytest.approx(by_age(10, 50 / 1.1))
    assert not one("published").gains_from("paint").any()


def test_a_line_fails_by_its_km_and_its_fittings_but_ends_one_km_at_a_time(one):
    line, cable = one("L"), one("cable")
    per_km = 0.00008 * curve(by_age(40, 50))
    assert line.failures_per_year == pytest.approx([10 * per_km + 4 * 0.000096 * curve(8)])
    assert line.final_failures_per_year_at(0) == pytest.approx([0.15 * per_km])
    assert cable.failures_per_year == pytest.approx([4 * 0.000658 * curve(4)])
    assert cable.final_share == pytest.approx([1 / 4])


def test_every_asset_in_service_is_scored_and_each_default_is_owned_up_to(condition, one):
    scored = score_assets(condition, AS_OF)
    assert set(condition.assets["asset_id"]) - set(scored.ids) == {"gone", "planned"}
    assert "gone" in score_assets(condition, "2019-12-31").ids
    assert one("undated").age_years == pytest.approx([42], abs=0.01)
    assert one("bank").age_years.tolist() == [25]
    assert {each.code: each.subjects for each in scored.warnings if each.subjects} == {
        "no_age": ("bank", "undated"),
        "no_health_model": ("bank",),
        "unknown_health_model": ("loaded",),
        "no_condition_records": ("L/1", "L/3", "bank", "busy", "cable"),
        "old_condition_records": ("L/4", "renewed", "treated"),
        "records_before_commissioning": ("busy",),
        "works_on_no_part": ("cable",),
    }
    assert (scored.warnings[0].label, scored.assumptions[0].label) == ("synthetic", "stand_in")


def test_an_asset_scores_the_same_alone_as_among_all(fleet, condition):
    ids = ["L", "reference", "undated"]
    every = score_assets(condition, AS_OF)
    for some in (read(fleet, ids), condition.of(condition.assets["asset_id"].isin(ids).to_numpy())):
        scored = score_assets(some, AS_OF)
        assert scored.score.tolist() == every.score[np.isin(every.ids, ids)].tolist()
        assert scored.oil_tests["asset"].tolist() == [1, 1, 1]


def test_a_caveat_goes_only_with_its_own_asset_and_from_its_date(one):
    def labels(found):
        return [each.label for each in found.warnings if each.code == "caveat"]

    assert labels(one("reference")) == ["synthetic"]
    assert labels(one("reference", "2024-12-31")) == labels(one("published")) == []


def test_scaling_holds_after_any_work(one):
    plain = one("reference")
    for action in ("replace", "refurbish", "paint"):
        rate = plain.after(action).failures_per_year
        assert plain.scaled([3]).after(action).failures_per_year == pytest.approx(3 * rate)


def test_an_empty_register_scores_nothing(workspace):
    scored = score_assets(read(workspace))
    assert (scored.score_at([0, 1]).shape, len(scored.driver), scored.warnings) == ((0, 2), 0, [])


def test_awkward_records(workspace, load):
    load(
        "assets",
        "asset_id,asset_class,commissioned",
        *(f"{name},power_transformer,1985-06-01" for name in ("falling", "stale", "today")),
    )
    load(
        "oil-tests",
        "asset_id,date,h2_ppm,c2h2_ppm",
        "falling,2024-01-01,150,0",
        "falling,2025-01-01,50,0",
        "stale,2015-01-01,5,30",
        "stale,2025-01-01,5,",
        "today,2025-06-01 14:30,500,500",
    )
    load("inspections", "asset_id,date,item,grade", "today,2025-01-01,tank,dire")
    scored = score_assets(condition := read(workspace), AS_OF)
    assert dict(zip(scored.ids, scored.driver, strict=True)) == {
        "falling": "age",
        "stale": "gases",
        "today": "gases",
    }
    assert scored.ids[scored.is_outdated].tolist() == ["stale"]
    assert scored.score[0] == pytest.approx(0.9 * by_age(40, 50))
    assert (scored.after("refurbish").score <= scored.score).all()
    assert score_assets(condition, "2025-06-01T14:00").driver[-1] == "age"
    (unread,) = (each for each in scored.warnings if each.code == "unknown_grades")
    assert "tank dire (transformer)" in unread
    assert unread.level is Level.DECISIVE


@pytest.mark.thorough
def test_the_tables_can_be_exported_and_imported_again(fleet, condition, tmp_path):
    shutil.copytree(fleet.path, tmp_path / "copy")
    copy = Workspace(tmp_path / "copy")
    for table in ("models", "grades", "lookups"):
        file = tmp_path / f"{table}.csv"
        assert command(copy.path, "sql", f"FROM health_{table}", "--output", file) == 0
        copy.import_files(f"health-{table}", file, strict=True)
        assert not copy.sql(f"FROM health_{table}")["is_built_in"].any()
    ours, theirs = (score_assets(each, AS_OF) for each in (condition, read(copy)))
    assert np.array_equal(ours.failures_per_year_at([0, 9]), theirs.failures_per_year_at([0, 9]))


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("kind", "rows", "reason"),
    [
        ("health-models", ("model,part,family", "x,paint,breaker"), "no such part"),
        ("health-models", ("model,part,family", "tower,main_unit,other"), "another family"),
        ("health-models", ("model,part,family", "x,paint,tower", "x,fittings,line"), "one family"),
        (
            "health-grades",
            ("family,item,grade,part,factor,cap,collar", "tower,legs,x,steelwork,1,3,8"),
            "above its cap",
        ),
        ("health-lookups", ("lookup,lower_end,value", "taps_per_day,0,0"), "above 0"),
        ("health-lookups", ("lookup,lower_end,value", "band,0,2", "band,3,1"), "rise with"),
    ],
)
def test_tables_that_cannot_be_right_are_refused(load, kind, rows, reason):
    with pytest.raises(InputError, match=reason):
        load(kind, *rows, strict=True)


@pytest.mark.thorough
def test_a_look_up_table_with_a_bad_band_is_refused_whole(workspace, load):
    with pytest.raises(InputError, match="1 of 2 rows"):
        load("health-lookups", "lookup,lower_end,value", "taps_per_day,0,1", "taps_per_day,9,high")
    assert workspace.sql("FROM own_health_lookups").empty


def test_own_tables_take_the_place_of_ours(workspace, load):
    load(
        "assets",
        "asset_id,asset_class,commissioned,siting,altitude_m",
        "B,breaker_upper,2005-06-01,indoor,",
        "D,disconnector,2005-06-01,,900",
    )
    load(
        "health-models",
        "model,part,family,normal_life_years,k_percent",
        "breaker,main_unit,breaker,,0.1",
        "disconnector,main_unit,other,40,",
    )
    load(
        "health-lookups",
        "lookup,lower_end,value",
        "breaker_altitude_m,0,1",
        "breaker_altitude_m,800,2",
    )
    load(
        "health-grades",
        "family,item,grade,part,factor,other_words",
        "other,blades,burnt,main_unit,1.5,pitted",
    )
    load("inspections", "asset_id,date,item,grade", "D,2025-01-01,blades,Pitted")
    scored = score_assets(read(workspace), AS_OF)
    assert scored.score == pytest.approx([by_age(20, 60 / 0.925), 1.5 * 5.5])
    assert scored.failures_per_year[0] == pytest.approx(0.001 * curve(4))
    assert scored.has_model.all()
    assert "your own changes" in scored.assumptions[0]
