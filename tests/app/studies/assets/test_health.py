import json
from datetime import datetime, timedelta

import numpy as np
import pytest

from gridward.app.charts.style import standalone
from gridward.app.core.results import reading_inputs, stored_result
from gridward.app.inputs.health import read_condition, score_assets
from gridward.app.studies.assets.health import charts
from gridward.engine.errors import InputError
from tests.preparing import prepared
from tests.stored import command

START, END = datetime(2015, 1, 1), datetime(2021, 1, 1)
WINDOW = {"start": "2015-01-01", "end": "2021-01-01", "as_of": "2021-01-01"}
YEARS = (END - START).days / 365
OUTAGES = "asset_id,start,end,kind,cause"


def outage(asset, time, cause="ageing_wear"):
    return (
        f"{asset},{time:%Y-%m-%d %H:%M},{time + timedelta(minutes=5):%Y-%m-%d %H:%M},forced,{cause}"
    )


def simulated(seed):
    """Half of the breakers are old, and fail four times as often.

    The couplers are all young and fail alike, but each is graded badly on the day that it fails.
    """
    random = np.random.default_rng(seed)
    assets, outages, inspections = [], [], []
    for n in range(160):
        kind, is_old = ("breaker_upper", n % 2) if n < 80 else ("coupler_upper", False)
        name = f"{kind[0].upper()}{n}"
        assets.append(f"{name},{kind},S{n % 2},{1950 if is_old else 2010}-01-01,100,400")
        count = random.poisson((0.4 if is_old else 0.1) * YEARS)
        for day in random.choice((END - START).days, count, replace=False):
            time = START + timedelta(days=int(day), hours=14)
            outages.append(outage(name, time, "ageing_wear" if n < 80 else "weather"))
            if n >= 80:
                inspections.append(f"{name},{time:%Y-%m-%d},external,substantial")
    return assets, outages, inspections


def fill(load, seed):
    assets, outages, inspections = simulated(seed)
    load(
        "assets",
        "asset_id,asset_class,substation_id,commissioned,replacement_cost,failure_cost",
        *assets,
        *(f"T{n},power_transformer,S0,2005-01-01,1000,{4000 * n}" for n in range(1, 6)),
        "K1,capacitor,S1,,,",
    )
    load("outages", OUTAGES, *outages)
    load("inspections", "asset_id,date,item,grade", *inspections)


@prepared
def fleet(workspace, load):
    fill(load, seed=0)
    load(
        "oil-tests",
        "asset_id,date,h2_ppm,ch4_ppm,c2h6_ppm,c2h4_ppm,c2h2_ppm,co_ppm",
        "T1,2018-01-01,10,20,5,40,0,300",
        "T1,2020-01-01,10,60,5,140,0,400",
        "T1,2021-06-01,900,0,0,0,900,0",
        "T2,2020-01-01,10,5,5,5,0,",
        "T3,2020-01-01,500,0,0,0,0,",
        "T4,2019-01-01,500,90,0,0,70,",
        "T4,2020-01-01,5,,,,,",
        "T5,2019-01-01,10,12,5,5,0,",
        "T5,2020-01-01,30,12,5,5,0,",
    )
    load("works", "asset_id,date,action", "T3,2020-06-01,refurbish", "T4,2019-06-01,refurbish")
    workspace.health(**WINDOW, confidence=0.99)


@pytest.fixture
def health(fleet):
    return stored_result(fleet, 1)


def by(rows, name):
    return {getattr(row, name): row for row in rows}


def test_rates_are_scaled_to_the_failures_that_rates_counts(fleet, health):
    logged = by(fleet.rates(start=WINDOW["start"], end=WINDOW["end"]).groups, "group_name")
    classes, assets = by(health.classes, "asset_class"), by(health.assets, "asset_id")
    for name in ("breaker_upper", "coupler_upper"):
        own = classes[name]
        assert own.logged_failures == logged[name].failures
        assert own.scale == pytest.approx(
            (own.logged_failures + 0.5) / (own.modelled_failures + 0.5)
        )
    breakers = classes["breaker_upper"]
    assert breakers.failures_per_year == pytest.approx(
        breakers.scale * breakers.unscaled_failures_per_year
    )
    assert sum(band.exposure_years for band in health.bands) == pytest.approx(165 * YEARS)
    # Young breakers are on the curve's floor, and old ones stay at 5.5 until a record moves them.
    young, old = (assets[name].unscaled_failures_per_year for name in ("B0", "B1"))
    assert classes["breaker_upper"].modelled_failures == pytest.approx(
        40 * (young + old) * YEARS, rel=0.03
    )
    assert classes["power_transformer"].scale is None
    assert assets["T1"].failures_per_year == assets["T1"].unscaled_failures_per_year
    steady = assets["K1"].failures_per_year
    assert classes["capacitor"].modelled_failures == pytest.approx(steady * YEARS)


def test_a_true_effect_is_found_and_grades_given_after_a_failure_make_none(health):
    classes = by(health.classes, "asset_class")
    assert classes["breaker_upper"].worse_failed == "more"
    assert classes["coupler_upper"].worse_failed == "unclear"
    assert classes["power_transformer"].worse_failed == "untested"
    assert "did fail more" in health.verdict
    # The tables give old breakers about twice the rate. The couplers' failures are the weather's.
    slopes = {e.code: e.subjects for e in health.diagnostics if e.code.startswith("curve_")}
    assert slopes == {"curve_understates": ["breaker_upper"]}


def test_failures_of_outside_causes_count_in_the_total_and_no_work_prevents_them(fleet, health):
    couplers = by(health.classes, "asset_class")["coupler_upper"]
    logged, expected = couplers.logged_failures, couplers.modelled_failures
    assert couplers.outside_share == pytest.approx(logged / (logged + 0.5))
    # Badly graded or not, each fails at about the logged rate, and hardly ever for good.
    own = [row for row in health.assets if row.asset_class == "coupler_upper"]
    assert {row.band for row in own} == {"HI1", "HI5"}
    for row in own:
        assert row.failures_per_year == pytest.approx(logged / 80 / YEARS, rel=0.1)
        by_tables = 0.05 * row.unscaled_failures_per_year
        assert row.final_failures_per_year == pytest.approx(by_tables * 0.5 / (expected + 0.5))
    assert sum(row.modelled_failures for row in health.bands) == pytest.approx(
        sum((row.scale or 1) * row.modelled_failures for row in health.classes[:-1]), rel=0.01
    )
    assert "outside cause" in health.verdict

    terms = WINDOW | {"budget": [1e4], "asset_class": ["coupler_upper"], "discount_rate": 0.04}
    assert not fleet.capital_plan(**terms).work
    blamed = fleet.capital_plan(**terms, outside_cause=["lightning"])
    assert blamed.work
    assert "the saving is overstated" in blamed.verdict


def test_risk_is_rate_times_cost_and_every_table_sums_to_it(health):
    breaker = by(health.assets, "asset_id")["B1"]
    final = breaker.final_failures_per_year
    assert (breaker.score, breaker.band, breaker.driver) == (5.5, "HI3", "age")
    assert final == pytest.approx(0.05 * breaker.failures_per_year)
    assert breaker.risk_per_year == pytest.approx(final * 500 + 19 * final * breaker.defect_cost)
    risks = [row.risk_per_year for row in health.assets]
    assert risks == sorted(risks, reverse=True)
    now, ahead = ([row for row in health.years if row.years_ahead == year] for year in (0, 10))
    for rows in (health.assets, health.classes, health.matrix, now):
        assert sum(row.risk_per_year for row in rows) == pytest.approx(health.risk_per_year)
    assert sum(row.risk_per_year for row in ahead) == pytest.approx(health.risk_per_year_ahead)
    for cell in health.matrix:
        own = [row for row in health.assets if row.criticality == cell.criticality]
        assert cell.assets == sum(row.band == cell.band for row in own)
        assert cell.assets_ahead == sum(row.band_ahead == cell.band for row in own)


def test_an_asset_of_which_nothing_is_known_is_listed(health):
    assert health.assets_scored == len(health.assets) == 166
    assert by(health.assets, "asset_id")["K1"].lacks == "model, age, records"


def test_a_fault_is_named_only_where_the_gases_point_to_one(health):
    found = {row.asset_id: (row.zone, row.reason) for row in health.diagnoses}
    assert found == {
        "T1": ("T3", "high CH₄, high C₂H₄, rising gas score"),
        "T2": (None, None),
        "T3": (None, "high H₂"),
        "T4": (None, None),
        "T5": ("T2", "rising gas score"),
    }
    trends = {row.gas: row.ppm_per_year for row in health.gas_trends if row.asset_id == "T1"}
    expected = {"H₂": 0, "CH₄": 20, "C₂H₆": 0, "C₂H₄": 50, "C₂H₂": 0, "CO": 50}
    assert trends == pytest.approx(expected)


@pytest.mark.thorough
def test_one_asset_has_the_figures_that_it_has_among_all_and_its_history(fleet, health):
    alone = fleet.health(**WINDOW, asset="T1")
    among = by(health.assets, "asset_id")["T1"]
    assert alone.assets == [among.model_copy(update={"rank": 1})]
    scores = {f"{row.date:%Y-%m-%d}": row.score for row in alone.history}
    assert scores["2020-01-01"] == pytest.approx(600 / 220)
    assert scores["2019-12-31"] < 2
    assert (scores["2021-01-01"], scores["2031-01-01"]) == (among.score, among.score_ahead)


def test_the_command_sql_and_charts(fleet, health, tmp_path):
    file = tmp_path / "health.json"
    asked = ("--as-of", "2018-01-01", "--class", "breaker_upper", "--unscaled", "--output", file)
    assert command(fleet.path, "health", *asked) == 0
    found = json.loads(file.read_text())
    assert len(found["assets"]) == 80
    assert found["window_end"].startswith("2018-01-01")
    assert found["failures_per_year"] == found["unscaled_failures_per_year"]
    assert {"asset_id", "score", "band", "failures_per_year"} <= found["assets"][0].keys()
    query = "SELECT count(*) AS n FROM health_assets WHERE result_id = 1"
    assert fleet.sql(query)["n"][0] == 166
    assert standalone(charts.chart(health)).to_dict()["layer"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"asset_class": ["breakr"]}, 'No asset has the class "breakr". There are breaker_upper'),
        ({"asset_class": ["capacitor"], "substation": ["S0"]}, "Loosen the filters"),
        ({"asset": "T1", "as_of": "1990"}, "is in service on 1990-01-01"),
    ],
)
def test_a_choice_of_nothing_is_refused(fleet, options, said):
    with pytest.raises(InputError, match=said):
        fleet.health(**options)


def test_new_and_replaced_units_count_as_new_from_the_day_after(workspace, load):
    assets = ("old,breaker_upper,1950-01-01", "late,breaker_upper,2015-02-01")
    load("assets", "asset_id,asset_class,commissioned", *assets)
    load("works", "asset_id,date,action", "old,2015-03-01,replace")
    failures = (("old", 3, 1), ("old", 3, 2), ("late", 2, 5), ("late", 9, 1))
    load("outages", OUTAGES, *(outage(name, datetime(2015, *day, 14)) for name, *day in failures))
    health = workspace.health(start="2015", end="2016", as_of="2016")
    found = {row.band: (row.failures, round(365 * row.exposure_years)) for row in health.bands}
    assert found == {"HI3": (1, 60), "HI1": (3, 305 + 334)}
    assert health.classes[0].scale is None


@pytest.mark.thorough
def test_a_register_of_ids_alone_is_answered(workspace, load):
    with pytest.raises(InputError, match="The register is empty"):
        workspace.health()
    load("assets", "asset_id,asset_class", "T1,power_transformer", "X,widget")
    health = workspace.health()
    assert [row.lacks for row in health.assets] == ["age, records", "model, age, records"]
    assert (health.worse_failed, health.window_start, health.diagnoses) == ("untested", None, [])
    for draw in (charts.matrix, charts.riskiest, charts.evidence, charts.scales):
        standalone(draw(health)).to_dict()


@pytest.mark.thorough
def test_causes_and_a_date_before_the_log(fleet):
    health = fleet.health(**WINDOW, cause=["weather"])
    classes = by(health.classes, "asset_class")
    silent = next(each for each in health.diagnostics if each.code == "log_far_below_tables")
    assert silent.subjects == ["breaker_upper"]
    assert classes["breaker_upper"].scale is None
    assert classes["coupler_upper"].scale
    early = fleet.health(as_of="2012")
    assert early.failures_per_year == early.unscaled_failures_per_year


@pytest.mark.thorough
def test_a_fleet_that_fails_as_its_scores_say_gives_back_its_scale(workspace, load):
    """Failures follow the score of each month, as inspections come in, at three times the rate."""
    random, days = np.random.default_rng(3), (END - START).days
    built = random.integers(1955, 2020, 3000)
    assets = (f"B{n},breaker_upper,{year}-07-01" for n, year in enumerate(built))
    load("assets", "asset_id,asset_class,commissioned", *assets)
    inspections = (
        f"B{n},{START + timedelta(days=int(day)):%Y-%m-%d},external,{grade}"
        for n in range(len(built))
        for day in random.choice(np.arange(-1000, days), 2, replace=False)
        for grade in random.choice(["as_new", "minor", "some", "substantial"], 1)
    )
    load("inspections", "asset_id,date,item,grade", *inspections)
    with reading_inputs(workspace) as inputs:
        condition = read_condition(inputs)
    outages = []
    for first in range(0, days - 29, 30):
        scored = score_assets(condition, START + timedelta(days=first + 15))
        counts = random.poisson(3 * scored.failures_per_year * 30 / 365)
        for name in np.repeat(scored.ids, counts):
            outages.append(outage(name, START + timedelta(days=first + 30 * random.random())))
    load("outages", OUTAGES, *outages)
    health = workspace.health(**WINDOW, confidence=0.99)
    (found,) = health.classes
    assert found.scale_low < 3 < found.scale_high
    assert found.worse_failed == "more"
    assert not [each for each in health.diagnostics if each.code.startswith("curve_")]
    assert health.bands[-1].ratio_low > 1 > health.bands[0].ratio_high


@pytest.mark.thorough
def test_sums_are_of_all_assets_where_not_all_are_listed(fleet, health, monkeypatch):
    monkeypatch.setattr("gridward.engine.limits.MOST_ASSETS_LISTED", 10)
    cut = fleet.health(**WINDOW)
    assert cut.assets == health.assets[:10]
    assert (cut.risk_per_year, cut.matrix) == (health.risk_per_year, health.matrix)
    assert "assets_unlisted" in {each.code for each in cut.diagnostics}


def test_a_replacement_in_the_log_renews_a_unit_and_plain_words_name_a_family(workspace, load):
    classes = ("Transformer", "Circuit breaker", "Current transformer", "line", "CB")
    assets = (f"A{n},{name},1960-01-01" for n, name in enumerate(classes))
    load("assets", "asset_id,asset_class,commissioned", *assets)
    logged = (f"A{n},2015-01-01T08:00Z,2015-03-01T08:00Z,forced,replacement" for n in (0, 3, 4))
    load("outages", "asset_id,start,end,kind,restoration_action", *logged)
    load("works", "asset_id,date,action,part", "A4,2015-03-02,replace,other")  # it says what was
    found = sorted(workspace.health(as_of="2020-03-01").assets, key=lambda row: row.asset_id)
    assert [int(row.age_years) for row in found] == [5, 60, 60, 60, 60]
    assert ["model" in row.lacks for row in found] == [False, False, True, False, False]
    # The stand-in for a new unit, and 110% or 210% of it on top.
    assert [row.final_failure_cost for row in found[:3]] == pytest.approx([2940e3, 620e3, 315e3])


def test_a_result_of_today_goes_stale_in_a_new_year(workspace, load, monkeypatch):
    load("assets", "asset_id,asset_class", "T1,power_transformer")
    with monkeypatch.context() as then:
        then.setattr("gridward.app.core.results.utc_now", lambda: datetime(2020, 5, 1))
        assert workspace.health().provenance.is_stale
    assert not workspace.health(as_of="2020-05-01").provenance.is_stale
    again = workspace.health()
    assert again.as_of.year > 2020
    assert not again.provenance.is_stale
    assert "Ages are mostly assumed" in again.verdict


@pytest.mark.thorough
def test_a_log_that_ends_more_lives_than_the_tables_is_owned_up_to(workspace, load):
    """Twelve of 40 failures were final, where the tables' share is 5%."""
    days = [START + timedelta(days=50 * n + 9) for n in range(40)]
    assets = (
        f"T{n},autotransformer,1960-01-01,{(day + timedelta(2)).date() if n < 12 else ''}"
        for n, day in enumerate(days)
    )
    load("assets", "asset_id,asset_class,commissioned,retired", *assets)
    load("outages", OUTAGES, *(outage(f"T{n}", day) for n, day in enumerate(days)))
    for result in (workspace.health(**WINDOW), workspace.spares(**WINDOW)):
        assert "failed for good more often" in result.verdict
        assert "12 units failed for good, where the scores expect" in " ".join(result.warnings)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("cause", "first", "reason"),
    [
        ("age", "1950-01-01,400", "late in its life"),
        ("consequence", "2010-01-01,9000", "costly failures"),
        ("condition", "2010-01-01,400", "poor condition"),
    ],
)
def test_the_one_thing_that_sets_an_asset_apart_is_its_reason(
    workspace, load, cause, first, reason
):
    header = "asset_id,asset_class,replacement_cost,commissioned,failure_cost"
    others = (f"B{n},breaker_upper,100,2010-01-01,400" for n in range(1, 9))
    load("assets", header, f"B0,breaker_upper,100,{first}", *others)
    if cause == "condition":
        load("inspections", "asset_id,date,item,grade", "B0,2020-06-01,external,substantial")
    health = workspace.health(as_of="2021-01-01")
    worst = health.assets[0]
    assert (worst.asset_id, worst.reason) == ("B0", reason)
    over_average = worst.risk_per_year / (health.risk_per_year / 9)
    found = {each.cause: each.effect for each in workspace.why("B0").effects}
    assert found == pytest.approx(
        dict.fromkeys(("class", "age", "condition", "size", "consequence"), 1)
        | {cause: over_average}
    )


def test_an_assets_effects_multiply_to_its_risk_over_the_average(health):
    for row in health.assets:
        effects = [value for name, value in vars(row).items() if name.endswith("_effect")]
        expected = row.risk_per_year * health.assets_scored / health.risk_per_year
        assert np.prod(effects) == pytest.approx(expected)
    transformers = [by(health.assets, "asset_id")[f"T{n}"] for n in range(1, 6)]
    assert [row.age_effect for row in transformers] == pytest.approx([1] * 5)
    assert np.all(np.diff([row.consequence_effect for row in transformers]) > 0)
