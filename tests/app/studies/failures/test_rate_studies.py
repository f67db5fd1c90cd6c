import random
from datetime import datetime, timedelta
from functools import partial

import pytest

from gridward.app import InputError
from tests.stored import codes, import_rows, rows, run

WINDOW = {"start": "2021-01-01", "end": "2023-01-01"}


@pytest.fixture(scope="module")
def oracle(new_workspace):
    workspace = new_workspace()
    load = partial(import_rows, workspace)
    load(
        "assets",
        "asset_id,asset_class,commissioned,retired,rated_power_mva,Paint",
        "A,power_transformer,2010-01-01,,50,grey",
        "B,power_transformer,2021-07-01,,0.5,green",
        "C,power_transformer,2000-01-01,2022-01-01,50,grey",
    )
    load(
        "outages",
        "asset_id,start,end,kind,cause",
        "A,2021-03-01T00:00:00Z,2021-03-01T10:00:00Z,forced,fire",
        "A,2021-03-01T08:00:00Z,2021-03-01T14:00:00Z,forced,",
        "C,2021-05-01T12:00:00Z,2021-05-01T18:00:00Z,forced,weather",
        "B,2022-02-01T00:00:00Z,2022-02-01T00:00:20Z,forced,weather",
        "B,2022-12-31T00:00:00Z,,forced,weather",
    )
    return workspace


def test_the_oracle_from_raw_records(oracle, capsys):
    flags = ("--from", "2021-01-01", "--to", "2023-01-01", "--as-of", "2023-01-01")
    (row,) = run(capsys, oracle, "rates", *flags, "--confidence", "0.9", "--format", "json").json
    expected = {
        "exposure_years": 39456 / 8760,
        "failures": 3,
        "momentary": 1,
        "rate_per_year": 0.6660584,
        "rate_low": 0.1815434,
        "rate_high": 1.721463,
        "mean_repair_hours": 22,
        "mean_repair_low_hours": 9.275138,
        "mean_repair_high_hours": 123.8176,
        "unavailability": 0.001115307,
        "median_repair_hours": 14,
    }

    assert row["asset_class"] == "power_transformer"
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-5)


def test_the_default_window_is_the_logs_and_the_views_agree_with_the_study(oracle):
    result = oracle.rates()
    (group,) = result.groups
    names = ("exposure_years", "failures", "rate_per_year", "mean_repair_hours", "unavailability")

    assert (result.window_start, result.window_end) == (datetime(2021, 3, 1), datetime(2023, 1, 1))
    assert codes(result)[0] == "window_guessed"
    assert rows(oracle, f"SELECT {', '.join(names)} FROM class_rates") == [
        pytest.approx(tuple(getattr(group, name) for name in names))
    ]


def test_an_outage_attribute_divides_failures_and_an_asset_attribute_exposure(oracle):
    by_cause = oracle.rates(by="cause", **WINDOW).groups
    by_paint = oracle.rates(by="paint", **WINDOW).groups

    assert [(g.cause, g.failures, round(g.exposure_years * 8760)) for g in by_cause] == [
        ("fire", 1, 39456),
        ("weather", 2, 39456),
    ]
    assert [(g.Paint, g.failures, round(g.exposure_years * 8760)) for g in by_paint] == [
        ("green", 1, 13176),
        ("grey", 2, 26280),
    ]


@pytest.mark.parametrize(
    ("where", "assets", "failures"),
    [
        (["rated_power_mva<=500 kVA"], 1, 1),
        (["rated_power_mva>1", "cause=Weather|vibration"], 2, 1),
        (["cause!=fire"], 3, 2),
        (["cause=vibration"], 3, 0),
        (["commissioned<2005"], 1, 1),
        (["insulation="], 3, 3),
    ],
)
def test_filters(oracle, where, assets, failures):
    (group,) = oracle.rates(where=where, **WINDOW).groups

    assert (group.assets, group.failures) == (assets, failures)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": "cause=wether"}, "weather"),
        ({"where": "cause='; DROP TABLE loads"}, "Nothing has"),
        ({"where": "rated_power_mva>5 furlongs"}, "not a unit"),
        ({"where": "rated_power_mva>999"}, "No asset is selected"),
        ({"by": "couse"}, "Did you mean cause"),
        ({"start": "03/04/2021"}, "not a date"),
        ({"start": "2030-01-01"}, "no time"),
        ({"time_share": 0}, "above 0"),
        ({"start": "2021", "timezone": "Mars"}, "not a time zone"),
        ({"confidence": 95}, "confidence"),
    ],
)
def test_bad_requests_name_their_cause(oracle, options, cause):
    with pytest.raises(InputError, match=cause):
        oracle.rates(**options)


def test_spellings_of_one_request_are_one_run(oracle):
    first = oracle.rates(where=["cause!=fire", "commissioned<2015"], **WINDOW)
    again = oracle.rates(
        where=["commissioned<2015", "cause!=fire"],
        start=2021,
        end=datetime(2023, 1, 1),
        timezone="UTC",
        by="asset_class",
        dispersion=1,
    )

    assert again.provenance.result_id == first.provenance.result_id


def test_the_window_of_the_basis_holds_in_every_study_of_the_log(workspace, load):
    load("assets", "asset_id,asset_class,substation_id", "A,bus,S")
    load("outages", "asset_id,start,end", "A,2021-06-01T00:00Z,2021-06-01T00:02Z")
    load("outages", "asset_id,start,end", "A,2022-06-01T00:00Z,2022-06-01T05:00Z", name="2022.csv")
    load("lifetimes", "time,event", "10,1", "20,1", "30,1")
    layout = ["In,source,B,,", "B,bus,Out,bus,1", "Out,load,,,"]
    load("layouts", "component_id,kind,connects_to,asset_class,switching_hours", *layout)
    (workspace.path / "gridward.toml").write_text(
        "[outages]\nstart = 2021-01-01\nend = 2023-01-01\n"
        'timezone = "UTC+2"\nmomentary_seconds = 180'
    )
    rates, indices = workspace.rates(), workspace.substation_indices()

    for result in (rates, indices, workspace.failure_trend(), workspace.worst_assets()):
        assert result.window_start == datetime(2020, 12, 31, 22)
        assert not result.provenance.is_trial
    assert rates.groups[0].rate_per_year == indices.substations[0].rate_per_year == 0.5
    (point,) = workspace.substation_layout("layouts").load_points
    assert point.interruptions_per_year == pytest.approx(0.5)
    assert "window_unused" in codes(workspace.life_fit("lifetimes"))
    assert workspace.rates(start="2022").provenance.is_trial


def test_none_one_and_only_open_failures_get_honest_answers(workspace, load):
    load("assets", "asset_id,asset_class", "n,none", "s,single", "o,open")
    load(
        "outages",
        "asset_id,start,end,kind",
        "s,2021-06-01,2021-06-02,forced",
        "o,2022-12-01,,forced",
    )
    result = workspace.rates(**WINDOW)
    none, still_open, single = result.groups

    assert (none.rate_per_year, none.mean_repair_hours) == (0, None)
    assert none.rate_high == pytest.approx(3.688879 / 2)
    assert (
        single.mean_repair_low_hours
        < single.mean_repair_hours
        == 24
        < single.mean_repair_high_hours
    )
    assert (still_open.failures, still_open.mean_repair_hours) == (1, None)
    assert still_open.mean_repair_low_hours > 0
    assert still_open.unavailability == pytest.approx(31 / 730)
    for start in (
        "none: Where no failure",
        "open: Where every outage is still open",
        "3 of 3 assets have no",
    ):
        assert any(warning.startswith(start) for warning in result.warnings)
    for study in ("repair_times", "failure_trend", "failure_causes", "worst_assets"):
        assert getattr(workspace, study)(**WINDOW).verdict


def test_exactly_sixty_seconds_is_sustained(workspace, load):
    load("assets", "asset_id,asset_class", "A,bus")
    load(
        "outages",
        "asset_id,start,end",
        "A,2021-06-01T00:00:00Z,2021-06-01T00:00:59Z",
        "A,2021-07-01T00:00:00Z,2021-07-01T00:01:00Z",
    )
    (group,), (patient,) = (
        workspace.rates(**WINDOW).groups,
        workspace.rates(momentary_seconds=180, **WINDOW).groups,
    )

    assert (group.failures, group.momentary, patient.failures) == (1, 1, 0)


def test_rates_per_length_pool_and_leave_out_terminal_faults(workspace, load):
    load("lines", "line_id,length_km", "short,10", "long,190", "unmeasured,")
    faults = [("short", "no"), ("long", "no"), ("long", "yes"), ("unmeasured", "no")]
    load(
        "outages",
        "line,start,end,terminal",
        *(f"{line},2021-0{n + 1}-01,2021-0{n + 1}-02,{t}" for n, (line, t) in enumerate(faults)),
    )
    (group,) = workspace.rates(**WINDOW).groups

    assert (group.rate_per_year, group.rate_per_100_km_years) == pytest.approx((4 / 6, 2 / 4))


def test_a_hole_in_the_log_is_pointed_out(workspace, load):
    load("assets", "asset_id,asset_class", "A,bus")
    days = [f"{year}-{month:02d}-15" for year in (2010, 2020) for month in range(1, 13)]
    load("outages", "asset_id,start,end", *(f"A,{day}T00:00Z,{day}T05:00Z" for day in days))
    (gap,) = [each for each in workspace.rates().diagnostics if each.code == "gap_in_log"]

    assert "from 2010-12-15 to 2020-01-15" in gap.text


def test_random_histories_agree_with_counting_hour_by_hour(workspace, load):
    draw, zero = random.Random(9), datetime(2020, 12, 1)
    opens, closes, as_of, new_year = 300, 1500, 1600, 31 * 24
    service = {f"A{n}": (draw.randrange(700), draw.randrange(900, 1900)) for n in range(12)}
    outages = []
    for asset, (born, retired) in service.items():
        start = born + draw.randrange(200)
        while start < retired:
            outages.append((asset, start, end := start + draw.randrange(1, 220)))
            start = end + draw.randrange(1, 300)

    def at(hour):
        return f"{zero + timedelta(hours=hour):%Y-%m-%dT%H:%M}Z"

    load(
        "assets",
        "asset_id,asset_class,commissioned,retired",
        *(f"{a},bus,{at(b)},{at(r)}" for a, (b, r) in service.items()),
    )
    load("outages", "asset_id,start,end", *(f"{a},{at(s)},{at(e)}" for a, s, e in outages))
    groups = workspace.rates(by="year", start=at(opens), end=at(closes), as_of=at(as_of)).groups

    for group, hours in zip(groups, (range(opens, new_year), range(new_year, closes)), strict=True):
        served = {
            (a, h) for a, (born, retired) in service.items() for h in hours if born <= h < retired
        }
        down = served & {(a, h) for a, start, end in outages for h in range(start, end)}
        counted = [(start, end) for _, start, end in outages if start in hours]
        total = sum(min(end, as_of) - start for start, end in counted)
        assert group.failures == len(counted)
        assert group.exposure_years * 8760 == pytest.approx(len(served))
        assert group.unavailability == pytest.approx(len(down) / len(served))
        assert group.mean_repair_hours == pytest.approx(
            total / sum(end <= as_of for _, end in counted)
        )
