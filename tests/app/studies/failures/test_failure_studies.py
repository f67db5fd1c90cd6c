import pytest

from gridward.app import InputError
from tests.stored import rows, run

WINDOW = {"start": "2011-01-01", "end": "2021-01-01"}


def failure(asset, year, day, *more):
    return ",".join([asset, f"{year}-03-{day:02d}T00:00Z", f"{year}-03-{day:02d}T04:00Z", *more])


def test_a_doubling_rate_is_a_trend_of_a_hundred_percent(workspace, load):
    load("assets", "asset_id,asset_class", "A,bus")
    years = {2013: 4, 2014: 8, 2015: 16}
    load(
        "outages",
        "asset_id,start,end",
        *(failure("A", y, d + 1) for y, n in years.items() for d in range(n)),
    )
    trend = workspace.failure_trend(start="2013", end="2016")

    assert {row.year: row.failures for row in trend.years} == years
    assert (trend.groups[0].direction, trend.groups[0].change_per_year) == (
        "rising",
        pytest.approx(1),
    )


def test_causes_and_the_common_cause_oracle(workspace, load):
    load("assets", "asset_id,asset_class", *(f"A{n},bus" for n in range(40)))
    events = ["storm", "storm", "flood", "flood", "alone"] + [""] * 35
    records = [failure(f"A{n}", 2015, 1, "fire" if n < 30 else "", events[n]) for n in range(40)]
    load("outages", "asset_id,start,end,cause,event_id", *records)
    result = workspace.failure_causes(**WINDOW)

    assert [(row.cause, row.share_of_failures) for row in result.causes] == [
        ("fire", 0.75),
        (None, 0.25),
    ]
    assert (result.common_cause[0].events, result.common_cause[0].beta) == (2, pytest.approx(0.1))


def test_a_long_line_is_not_flagged_for_its_length_but_a_bad_short_one_is(workspace, load):
    lengths = {"long": 200, "bad": 10} | {f"L{n}": 10 for n in range(20)}
    failures = dict.fromkeys(lengths, 1) | {"long": 20, "bad": 15}
    load("lines", "line_id,length_km", *(f"{line},{km}" for line, km in lengths.items()))
    load(
        "outages",
        "asset_id,start,end",
        *(failure(a, 2015, d + 1) for a, n in failures.items() for d in range(n)),
    )
    assets = workspace.worst_assets(**WINDOW).assets

    assert (
        [asset.asset_id for asset in assets if asset.fails_more] == ["bad"] == [assets[0].asset_id]
    )
    assert 0.1 < assets[0].shrunk_rate_per_year < 1.5


def test_the_bayesian_oracle(workspace, load):
    load("assets", "asset_id,asset_class", *(f"A{n},bus" for n in range(250)))
    load("outages", "asset_id,start,end", *(failure(f"A{n}", 2015, 1) for n in range(7)))
    load("priors", "asset_class,shape,exposure_years", "bus,2,100")
    (row,) = workspace.updated_rates(start="2015", end="2016", eireda_levels=True).classes

    assert (row.rate_per_year, row.rate_low, row.rate_high, row.ten_year_survival) == pytest.approx(
        (0.02571429, 0.01552134, 0.03712775, 0.7760503), rel=1e-5
    )


def test_disturbances_give_restoration_times_and_never_rates(workspace, load):
    listed = [f"2020-01-0{hours}T00:00Z,{hours},storm" for hours in (1, 2)]
    listed += ["2020-01-03T00:00Z,3,Storm", "2020-02-01T00:00Z,,storm"]  # one cause, however spelt
    load("disturbances", "start,duration_hours,cause", *listed)
    result = workspace.restoration_times()

    assert (
        result.groups[0].closed,
        result.groups[0].mean_hours,
        result.groups[0].median_hours,
    ) == (3, 2, 2)
    assert (result.diagnostics[0].code, result.diagnostics[0].values) == (
        "restoration_unknown",
        {"left_out": 1},
    )
    with pytest.raises(InputError, match="import outages"):
        workspace.rates()


def test_the_transformer_lifetimes(workspace, public_data, capsys):
    workspace.import_files("lifetimes", public_data / "lifetimes" / "power_transformer.csv")
    fit = run(capsys, workspace, "life", "fit", "power_transformer", "--format", "json").json

    assert (fit["weibull"]["shape"], fit["weibull"]["scale_years"]) == pytest.approx(
        (3.46597, 81.443), rel=1e-5
    )
    assert rows(workspace, "SELECT weibull_shape FROM life_fit_results") == [
        (fit["weibull"]["shape"],)
    ]


def test_a_register_with_late_entry_gives_the_fit_of_the_same_lifetimes_in_a_file(workspace, load):
    # The window opens in 2000. A is replaced in 2010, and its successor still works in 2020.
    born = {"A": 1970, "B": 1980, "C": 1965, "D": 2005, "E": 1990}
    retired = {"B": "2015-01-10", "C": "2012-01-01"}
    load(
        "assets",
        "asset_id,asset_class,commissioned,retired",
        *(f"{a},bus,{y},{retired.get(a, '')}" for a, y in born.items()),
    )
    load(
        "outages",
        "asset_id,start,end,restoration_action",
        "A,2010-01-01T00:00Z,2010-01-01T01:00Z,replacement",
        "B,2015-01-01T00:00Z,2015-01-02T00:00Z,",
        "E,2004-01-01T00:00Z,2004-01-02T00:00Z,repair",
    )
    load(
        "lifetimes",
        "entry,time,event",
        "30,40,1",
        "0,10,0",
        "20,35,1",
        "35,47,0",
        "0,15,0",
        "10,30,0",
        name="by-hand.csv",
    )
    register, by_hand = (
        workspace.life_fit("bus", start="2000", end="2020"),
        workspace.life_fit("by-hand"),
    )

    assert (register.units, register.failures, register.survivors) == (6, 2, 3)
    assert register.weibull.shape == pytest.approx(by_hand.weibull.shape, rel=2e-3)  # leap days
    assert register.weibull.scale_years == pytest.approx(by_hand.weibull.scale_years, rel=2e-3)
    for end_of_life, failures in (("first-failure", 3), ("retirement", 3)):
        assert (
            workspace.life_fit("bus", start="2000", end="2020", end_of_life=end_of_life).failures
            == failures
        )


@pytest.mark.parametrize(("events", "basis"), [("000", "bound"), ("001", "assumed shape")])
def test_too_few_failures_give_a_bound_or_a_stated_assumption(workspace, load, events, basis):
    load("lifetimes", "time,event", *(f"{10 * (n + 1)},{event}" for n, event in enumerate(events)))
    fit = workspace.life_fit("lifetimes", planned_cost=1, failure_cost=9)

    assert fit.weibull.basis == basis
    assert fit.weibull.scale_low_years > 0
    assert fit.replacement.run_to_failure
    assert fit.warnings


@pytest.fixture(scope="module")
def empty(new_workspace):
    return new_workspace()


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("merge --failures 2 --failures 16 --failures 0 --exposure 1 --exposure 2 --exposure 1", 3),
        ("life --failures 359 --population 960 --operating-hours 789000 --shape 3", 1248.78),
        ("ranks --ages 10 --ages 20 --ages 30 --ages 40 --ages 50", 1.624158),
        ("growth --growth-per-year 0.526 --years 5", 0.0720785),
        ("modes --percentages a=50 --percentages b=30 --percentages c=20", 0.5),
        ("parts --quantities 2 --quantities 3 --rates 0.5 --rates 2", 7),
        (
            "stress --base-rate 1 --activation-energy-ev 0.08617333 --temperature-k 1000",
            0.367879,
        ),
        ("demand --prior-failures 0.5 --prior-successes 99.5 --failures 2 --demands 900", 0.0025),
        ("pair --failures-per-year 1 --repair-hours 4380 --beta 0.5", 0.75),
    ],
)
def test_each_handbook_method_from_the_command_line(empty, capsys, words, expected):
    result = run(capsys, empty, "handbook", *words.split(), "--format", "json").json

    assert result["figures"][0]["value"] == pytest.approx(expected, rel=1e-4)
