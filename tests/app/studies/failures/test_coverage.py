"""Only time that a log covers is exposure, in every study and view."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from gridward.app import InputError
from tests.preparing import prepared
from tests.stored import codes, column, rows, run, said

HEAD = "asset_id,start,end,kind"
BPA = ("bpa_1999_line_interruptions.csv", "bpa_2023_line_interruptions_first50.csv")
thorough = pytest.mark.thorough


def outage(asset, day, hours=2):
    start = datetime.fromisoformat(str(day)) + timedelta(hours=10)
    return f"{asset},{start},{start + timedelta(hours=hours)},forced"


def monthly(asset, year):
    return [outage(asset, f"{year}-{month:02}-15") for month in range(1, 13)]


def by_year(result):
    return {g.year: (g.failures, pytest.approx(g.exposure_years)) for g in result.groups}


@prepared
def logs(workspace, load):
    """Two assets through 2010 and 2013, with 12 failures and 1. The log between is missing."""
    load("substations", "substation_id", "S")
    load(
        "assets",
        "asset_id,asset_class,substation_id,commissioned,voltage_kv",
        "T,power_transformer,S,2000-01-01,400",
        "B,breaker_upper,S,2000-01-01,150",
    )
    load("outages", HEAD, *monthly("T", 2010), name="a.csv", covers=2010)
    load("outages", HEAD, outage("B", "2013-07-01"), name="b.csv", covers="2013")


def test_a_stated_coverage_stands_against_any_window(logs):
    found = logs.rates(start="2005", end="2020", by=["year"])
    assert by_year(found) == {2010: (12, 2), 2013: (1, 2)}
    assert "from 2010-01-01 to 2011-01-01 and 2013-01-01 to 2014-01-01." in found.verdict
    assert "as stated" in said(found)["log_coverage"].text
    assert "time_not_covered" in codes(found)
    assert "window_guessed" not in codes(found)
    query = "SELECT asset_class, assets, exposure_years, rate_per_year FROM class_rates ORDER BY 1"
    assert rows(logs, query) == [("breaker_upper", 1, 2, 0.5), ("power_transformer", 1, 2, 6)]
    with pytest.raises(InputError, match="No log of outages covers 2011-01-01 to 2012-01-01"):
        logs.rates(start="2011", end="2012")


def test_a_statement_can_be_changed_and_undone(logs, capsys):
    number = logs.rates().provenance.result_id
    words = ("coverage", "set", "b.csv", "--covers", "2012..2013", "--covers-assets")
    changed = run(capsys, logs, *words, "voltage_kv<400", "--format", "json").json
    query = "SELECT asset_id, sum(covered_until::DATE - covered_from::DATE) FROM asset_coverage"
    assert rows(logs, f"{query} GROUP BY 1 ORDER BY 1") == [("B", 365 + 731), ("T", 365)]
    assert column(logs, f"SELECT is_stale FROM results WHERE result_id = {number}") == [True]
    assert "2012..2013" in column(logs, "SELECT new_values FROM audit_trail ORDER BY load_id")[-1]
    logs.undo(changed["load_id"])
    assert column(logs, f"SELECT is_stale FROM results WHERE result_id = {number}") == [False]
    assert [(log.covered_from.year, log.guessed) for log in logs.coverage().logs] == [
        (2010, "assets"),
        (2013, "assets"),
    ]


def test_an_outage_left_open_before_a_gap_is_doubted_after_it(logs, load):
    load("outages", HEAD, "T,2010-12-20 10:00,,forced", name="open.csv", covers=2010)
    assert said(logs.rates(start="2013"))["open_across_gap"].level == "decisive"
    assert "open_across_gap" not in codes(logs.rates(end="2011"))


def test_a_log_of_interruptions_covers_no_choice_of_assets(logs, load):
    lines = ("point_id,start,end", "P,2010-03-01 10:00,2010-03-01 11:00")
    with pytest.raises(InputError, match="no choice of assets"):
        load("interruptions", *lines, covers_assets="voltage_kv>=200")
    assert column(logs, "SELECT count(*) FROM interruptions") == [0]


def test_choosing_by_time_divides_the_exposure(logs):
    found = logs.rates(by=["month"], where=["start_time>=2010-07", "month!=Dec"])
    assert found.groups[0].group_name == "January"
    assert {g.month: (g.failures, round(365 * g.exposure_years)) for g in found.groups} == {
        **dict.fromkeys((1, 3, 5), (0, 2 * 31)),
        2: (0, 2 * 28),
        4: (0, 2 * 30),
        6: (0, 2 * 30),
        7: (2, 4 * 31),
        8: (1, 4 * 31),
        9: (1, 4 * 30),
        10: (1, 4 * 31),
        11: (1, 4 * 30),
    }
    assert "outages_not_covered" not in codes(found)


def test_a_share_of_the_time_is_in_the_verdict(logs):
    found = logs.rates(by=["all"], time_share=0.02)
    assert found.groups[0].rate_per_year == pytest.approx(13 / 4 * 50)
    assert "lasts 2% of the time, and 50 times the rate a calendar year" in found.verdict
    assert "time_share_of_all_outages" in codes(found)


@thorough
@pytest.mark.parametrize(
    ("where", "failures", "days"),
    [
        ("year=2013", 1, 365),
        ("year!=2013", 12, 365),
        ("start_time<=2010-02", 2, 59),
        ("start_time>2010-12-30", 1, 366),
        ("start<2010-01-15T12:00", 1, 14.5),
        ("month=2010-03|2013-07", 2, 62),
        ("month>=12", 1, 62),
        ("duration_hours>2", 0, 730),
        ("end_time>=2013", 1, 730),
    ],
)
def test_filters_on_time(logs, where, failures, days):
    (group,) = logs.rates(by=["all"], where=[where]).groups
    assert (group.failures, group.exposure_years * 365 / 2) == (failures, pytest.approx(days))


@thorough
def test_the_other_studies_skip_the_hole(logs):
    assert {year.year for year in logs.failure_trend(by=["all"]).years} == {2010, 2013}
    for mode in ("sum", "union"):
        (row,) = logs.substation_indices(mode=mode).substations
        assert (row.rate_per_year, row.outage_hours_per_year) == pytest.approx((6.5, 13))
    health = logs.health(as_of="2020-01-01")
    assert sum(band.exposure_years for band in health.bands) == pytest.approx(4)
    health = logs.health(as_of="2012-06-01")
    assert sum(band.exposure_years for band in health.bands) == pytest.approx(2)


@thorough
def test_a_life_is_watched_only_while_a_log_runs(logs):
    from gridward.etl.failures.lives import lives
    from gridward.etl.failures.selection import select
    from gridward.etl.failures.window import resolve_window

    def age(*time):
        return pytest.approx((datetime(*time) - datetime(2000, 1, 1)) / timedelta(days=365))

    with logs._store.reading() as connection:
        window = resolve_window(connection, start=None, end=None, as_of=None)
        found = lives(select(connection, window, momentary_seconds=60), "first-failure")
    assert [tuple(row.values()) for row in found.to_pylist()] == [
        (age(2010, 1, 1), age(2010, 1, 15, 10), True, False),
        (age(2010, 1, 1), age(2011, 1, 1), False, False),
        (age(2013, 1, 1), age(2013, 7, 1, 10), True, False),
    ]


@thorough
@pytest.mark.parametrize(
    ("said", "reason"),
    [
        ({"covers": "03/04/2021"}, "is not a period"),
        ({"covers": ".."}, "is not a period"),
        ({"covers": "2013..2011"}, "ends before it begins"),
        ({"covers": "9000"}, "has not begun"),
        ({"covers": [str(year) for year in range(1700, 1901)]}, "at most 200 periods"),
        ({"covers_assets": "class=power_transformr"}, "for example, power_transformer"),
        ({"covers_assets": "colour=red"}, "does not say which assets"),
        ({"covers_assets": "voltage_kv>nan"}, "a number of kV"),
        ({}, "Nothing is stated"),
    ],
)
def test_a_bad_statement_changes_nothing(logs, said, reason):
    before = rows(logs, "FROM loads")
    with pytest.raises(InputError, match=reason):
        logs.set_coverage("a.csv", **said)
    assert rows(logs, "FROM loads") == before


@thorough
def test_a_statement_outlasts_versions_and_goes_with_its_import(logs, load):
    def years():
        return column(logs, "SELECT DISTINCT year FROM yearly_rates ORDER BY 1")

    first = load("outages", HEAD, outage("T", "2016-03-01"), name="c.csv", covers="2015..")
    later = load("outages", HEAD, outage("T", "2017-03-01"), name="c.csv")
    assert years() == [2010, 2013, 2015, 2016, 2017]
    assert "records_outside_coverage" in codes(logs.set_coverage("c.*", covers="2016"))
    assert "outages_not_covered" in codes(logs.rates())
    assert logs.set_coverage("c.csv", covers="2016").load_id is None
    assert logs.set_coverage("c.csv", guess=True).logs[-1].guessed == "start, end, assets"
    logs.undo(later.files[0].load_id, first.files[0].load_id)
    assert years() == [2010, 2013]
    logs.prune()
    assert all(finding.passed for finding in logs.check().findings)
    with pytest.raises(InputError, match="Only a log of outages"):
        load("substations", "substation_id", "S2", covers="2010")


@thorough
def test_guesses_meet_across_files_but_not_across_a_missing_year(workspace, load):
    load("assets", "asset_id,asset_class", "T,power_transformer")
    for year in (2009, 2010, 2013):
        load("outages", HEAD, *monthly("T", year), name=f"{year}.csv")
    assert "2009-01-15 to 2010-12-16 and 2013-01-15 to 2013-12-16" in workspace.coverage().verdict
    assert "window_guessed" in codes(workspace.rates())
    given = workspace.rates(start="2009", end="2011", by=["year"])
    assert by_year(given) == {2009: (12, 1), 2010: (12, 1)}
    assert "window_guessed" not in codes(given)
    assert list(by_year(workspace.rates(start="2009", end="2014", by=["year"]))) == [
        2009,
        2010,
        2013,
    ]
    for record in column(workspace, "SELECT record_id FROM outages WHERE month(start_time) = 1"):
        workspace.edit("outages", record_id=record, cause="wind")
    assert "2009-01-15 to 2010-12-16 and 2013-01-15 to 2013-12-16" in workspace.coverage().verdict


@thorough
def test_assets_known_from_monthly_files_serve_their_whole_year(workspace, load):
    for month in range(1, 13):
        line = outage(f"L{month}", f"2010-{month:02}-15")
        load("outages", HEAD, line, name=f"{month}.csv", derive_assets=True)
    before = workspace.rates(start="2010", end="2011").groups
    assert (before[0].failures, before[0].exposure_years) == (12, pytest.approx(12))
    load("outages", HEAD, *monthly("new", 2011), name="2011.csv", derive_assets=True)
    assert workspace.rates(start="2010", end="2011").groups == before


@thorough
def test_a_class_with_a_shorter_log_of_its_own_is_doubted(workspace, load):
    load("assets", "asset_id,asset_class", "T,power_transformer", "L,line")
    lines = (line for year in range(2005, 2011) for line in monthly("L", year))
    load("outages", HEAD, *lines, name="lines.csv")
    load("outages", HEAD, *monthly("T", 2010), name="plant.csv")
    assert "power_transformer" in said(workspace.rates())["class_silent"].text
    workspace.set_coverage("lines.csv", covers_assets="line")
    assert "class_silent" not in codes(workspace.rates())


@thorough
@pytest.mark.parametrize("seed", range(3))
def test_random_statements_against_counting_days(workspace, load, seed):
    random, zero = np.random.default_rng(seed), date(2010, 1, 1)
    voltages = {"A": 100, "B": 200, "C": 400}
    assets = (f"{name},line,{kv}" for name, kv in voltages.items())
    load("assets", "asset_id,asset_class,voltage_kv", *assets)
    watched, failed = {name: set() for name in voltages}, {name: set() for name in voltages}
    for number in range(4):
        least, spans = random.choice([0, 200, 400]), np.sort(random.integers(0, 3000, (2, 2)))
        events = [(random.choice(list(voltages)), int(day)) for day in random.choice(3000, 30)]
        load(
            "outages",
            HEAD,
            *(outage(name, zero + timedelta(day)) for name, day in events),
            name=f"{number}.csv",
            covers=["..".join(str(zero + timedelta(int(day))) for day in span) for span in spans],
            covers_assets=f"voltage_kv>={least}",
        )
        for name, day in events:
            failed[name].add(day)
        for name in (name for name, kv in voltages.items() if kv >= least):
            watched[name] |= {day for first, last in spans for day in range(first, last + 1)}
    expected = [(n, len(failed[n] & days), len(days)) for n, days in watched.items() if days]
    groups = workspace.rates(by=["asset_id"]).groups
    assert [(g.asset_id, g.failures, round(g.exposure_years * 365)) for g in groups] == expected
    query = "SELECT asset_id, failures, round(exposure_years * 365) FROM asset_rates ORDER BY 1"
    assert rows(workspace, query) == expected


@thorough
def test_a_refresh_takes_the_coverage_from_the_settings(logs):
    (logs.path / "in.csv").write_text(f"{HEAD}\n{outage('T', '2016-03-01')}\n")
    block = '[refresh]\nsettle_seconds = 0\n[[sources]]\nkind = "outages"\npath = "in.csv"\n'
    for covers, last_year in (("2016", 2016), ('["2016..2017"]', 2017)):
        logs.failure_trend()
        (logs.path / "gridward.toml").write_text(f"{block}covers = {covers}\n")
        steps = [step for step in logs.refresh().steps if step.step == "result"]
        assert column(logs, "SELECT max(year) FROM yearly_rates") == [last_year]
        latest = column(logs, "SELECT result_id FROM results WHERE is_latest AND NOT is_stale")
        assert sorted(step.result_id for step in steps) == sorted(latest)
        assert len(latest) == 2


@thorough
def test_bpa_2023_moves_no_figure_of_1999(workspace, public_data):
    def figures():
        found = workspace.rates(start="1999", end="2000", by=["voltage_kv"])
        return found.groups, found.as_of, rows(workspace, "FROM yearly_rates WHERE year = 1999")

    workspace.import_files("outages", public_data / "outages" / BPA[0])
    assert column(workspace, "SELECT rate_per_year FROM class_rates") == [pytest.approx(408 / 477)]
    before = figures()
    workspace.import_files("outages", public_data / "outages" / BPA[1])
    after = figures()
    assert after[:2] == before[:2]
    assert after[2] == [pytest.approx(row) for row in before[2]]
    assert column(workspace, "SELECT year FROM yearly_rates ORDER BY 1") == [1999, 2023]
    with pytest.raises(InputError, match="No log of outages covers"):
        workspace.rates(start="2000", end="2001")


@thorough
def test_the_import_command_states_it_for_logs_alone(workspace, tmp_path, capsys):
    (tmp_path / "assets.csv").write_text("asset_id,asset_class,manufacturer\nT,line,X\n")
    (tmp_path / "log.csv").write_text(f"{HEAD}\n{outage('T', '2010-03-01')}\n")
    files = (tmp_path / "assets.csv", tmp_path / "log.csv")
    kinds = ("--kind", "assets.csv=assets", "--kind", "log.csv=outages")
    done = run(capsys, workspace, "import", "auto", *files, *kinds, "--covers", "2009, 2010")
    assert done.status == 0, done.err
    assert rows(workspace, "SELECT exposure_years FROM class_rates") == [(2,)]
