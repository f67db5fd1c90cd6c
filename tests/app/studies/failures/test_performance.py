import random
from datetime import datetime, timedelta
from statistics import mean, median_low

import pytest

from gridward.app import InputError
from tests.preparing import prepared
from tests.stored import codes, rows, run, said

HEADER = "asset_id,start,end,kind,cause"
YEARS = {"start": "2018", "end": "2022"}
HOURS = 8760


def out(asset, start, hours, kind="forced", cause=""):
    begins = datetime.fromisoformat(start)
    end = "" if hours is None else f"{begins + timedelta(hours=hours):%FT%TZ}"
    return f"{asset},{begins:%FT%TZ},{end},{kind},{cause}"


def row_of(table, voltage_class="All", element="line", days="all", **more):
    wanted = more | {"voltage_class": voltage_class, "element": element, "days": days}
    (found,) = (row for row in table if all(getattr(row, k) == v for k, v in wanted.items()))
    return found


@prepared
def four_years(workspace, load):
    load(
        "assets",
        "asset_id,asset_class,voltage_kv,length_km,name",
        *("A,line,110,50,", "B,line,199,150,", "C,line,400,100,", "D,line,400,200,North HVDC"),
        "T,power_transformer,400,,",
    )
    load(
        "outages",
        HEADER,
        out("A", "2018-01-01", 1, cause="tree"),
        *(out("A", f"2019-03-0{day}", 2, cause="ice") for day in (1, 2, 3, 4)),
        out("C", "2020-12-31", 124, cause="tower"),  # 100 h of it are in 2021
        out("A", "2021-03-01", 2, cause="tree"),
        out("A", "2021-06-01", 4, cause="wind"),
        out("B", "2021-06-01", 0, cause="wind"),
        out("A", "2021-09-01", 12, cause="Terminal equipment failure"),
        out("D", "2021-06-30T23:00", 3, cause="wind"),
        out("T", "2021-12-31", 5),
        # A is out for 2 h by force, 8 h more for work, and 5 h more for a neighbour.
        out("A", "2021-03-01", 10, "planned", "repair"),
        out("A", "2021-03-01T05:00", 10, "planned", "Foreign Request"),
        out("B", "2015-01-01", None, "planned", "Normally Out"),
        out("B", "2021-05-01", 20, "planned", "painting"),
    )


def test_a_year_by_hand(four_years):
    found = four_years.performance(**YEARS, exclude=["Collapse=2020-12-31"])
    low, total = row_of(found.classes, "AC 100 to 199 kV"), row_of(found.classes)

    assert (found.year, found.compared_years) == (2021, [2018, 2019, 2020])
    assert [(row.element, row.voltage_class) for row in found.classes if row.days == "all"] == [
        ("line", "AC 100 to 199 kV"),
        ("line", "AC 400 to 599 kV"),
        ("line", "DC 400 to 599 kV"),
        ("line", "All"),
        ("transformer", "AC 400 to 599 kV"),
        ("transformer", "All"),
    ]
    assert (low.elements, low.failures, low.momentary, low.rate_per_year) == (2, 3, 1, 1.5)
    assert (low.outage_hours, low.mean_repair_hours, low.median_repair_hours) == (18, 6, 4)
    assert (low.rate_per_100_km_years, low.momentary_per_100_km_years) == (1, 0.5)
    assert low.rate_per_100_mile_years == pytest.approx(1.609344)
    assert (total.outage_hours, total.downtime_hours, total.share_without_outage) == (21, 121, 0.25)
    parts = (low.forced_unavailability, low.planned_unavailability, low.other_unavailability)
    assert [2 * HOURS * part for part in parts] == pytest.approx([18, 28, 5])
    assert low.availability == pytest.approx(1 - 51 / 2 / HOURS)
    assert low.normally_out_share == pytest.approx((HOURS - 20) / 2 / HOURS)

    assert total.before_failures == 2
    assert total.before_rate_per_year == pytest.approx(mean([1, 4, 365 / 366]) / 4)
    assert "within their range" in found.verdict
    assert "Without 1 major event day the rate is 0.75." in found.verdict
    ordinary = row_of(found.classes, "AC 100 to 199 kV", days="ordinary")
    assert (ordinary.failures, ordinary.momentary, ordinary.share_without_outage) == (2, 0, 0.5)
    assert ordinary.availability == pytest.approx(1 - 47 / 2 / HOURS)
    assert [(d.day, d.outages, d.is_major, d.period_name) for d in found.days_left_out] == [
        ("2020-12-31", 1, False, "Collapse"),
        ("2021-06-01", 2, True, None),  # every earlier day with an outage had one
    ]
    assert "major_days_of_few_outages" in codes(found)
    assert row_of(found.classes, "AC 400 to 599 kV", days="ordinary").availability == 1
    assert said(found)["downtime_carried_in"].values == {"share": pytest.approx(100 / 126)}

    june, july, march = (row_of(found.months, month=month) for month in (6, 7, 3))
    assert (june.failures, june.outage_hours, june.downtime_hours) == (2, 7, 5)
    assert (july.failures, july.downtime_hours, march.before_failures) == (0, 2, 4 / 3)
    tower, ice = (row_of(found.causes, cause=cause) for cause in ("tower", "ice"))
    assert (tower.share_of_hours, tower.share_of_downtime) == (0, pytest.approx(100 / 121))
    assert (ice.failures, ice.before_failures) == (0, 4 / 3)
    assert row_of(found.causes, element="transformer").cause is None
    assert rows(
        four_years,
        """SELECT year, failures FROM performance_years
        WHERE element = 'line' AND voltage_class = 'All' AND days = 'all' ORDER BY year""",
    ) == [(2018, 1), (2019, 4), (2020, 1), (2021, 4)]


def test_each_figure_is_that_of_the_other_studies(four_years):
    year = {"start": "2021", "end": "2022", "asset_class": ["line"]}
    found, (rates,) = four_years.performance(**year), four_years.rates(**year).groups
    causes, total = four_years.failure_causes(**year), row_of(found.classes)
    shared = set(type(total).model_fields) & set(type(rates).model_fields)

    assert len(shared) > 10
    assert total.model_dump(include=shared) == pytest.approx(rates.model_dump(include=shared))
    assert total.forced_unavailability == pytest.approx(rates.unavailability)
    assert "downtime_carried_in" in codes(causes)
    assert {c.cause: (c.share_of_hours, c.share_of_downtime) for c in causes.causes} == {
        c.cause: (c.share_of_hours, c.share_of_downtime)
        for c in found.causes
        if (c.voltage_class, c.days) == ("All", "all")
    }


@pytest.mark.thorough
def test_the_basis_sets_the_classes_the_causes_and_the_clock(four_years, capsys):
    four_years.set_basis(
        **YEARS,
        timezone="UTC+2",
        voltage_bands_kv=[150],
        dc_assets=["asset_id=B"],
        other_causes=["normally-out"],
    )
    found = run(capsys, four_years, "failures", "performance", "--format", "json").json
    lines = {
        row["voltage_class"]: row
        for row in found["classes"]
        if (row["element"], row["days"]) == ("line", "all")
    }

    assert list(lines) == ["AC under 150 kV", "AC 150 kV and up", "DC 150 kV and up", "All"]
    assert lines["AC under 150 kV"]["planned_unavailability"] == pytest.approx(13 / HOURS)
    assert lines["DC 150 kV and up"]["availability"] == pytest.approx(0)
    assert {
        row["month"]
        for row in found["months"]
        if row["failures"] and row["element"] == "line" and row["days"] == "all"
    } == {3, 6, 7, 9}
    assert not found["provenance"]["is_trial"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"year": 1990}, "No log covers 1990"),
        ({"where": ["month=6"]}, "no filter on month"),
        ({"voltage_bands_kv": [-1]}, "voltage_bands_kv"),
        ({"dc_assets": ["cause=wind"]}, "chooses among outages"),
        ({"other_causes": ["x"], "normally_out_causes": ["X"]}, "cannot be both"),
    ],
)
def test_refusals(four_years, options, words):
    with pytest.raises(InputError, match=words):
        four_years.performance(**options)


@pytest.mark.thorough
def test_a_part_of_a_year_says_so_and_joins_no_mean(four_years):
    found = four_years.performance(start="2018-07", end="2021-04", year=2021)

    assert found.verdict.startswith("In the 25% of 2021 that the log covers")
    assert codes(found)[0] == "part_of_year"
    assert found.compared_years == [2019, 2020]
    assert {row.month for row in found.months} == {1, 2, 3}
    assert four_years.performance(start="2018", end="2021-04").year == 2020


@pytest.mark.thorough
def test_filters_on_outages_choose_among_planned_records_too(four_years):
    without = four_years.performance(**YEARS, where=["cause!=painting", "duration_hours<100"])
    total = row_of(without.classes)

    assert (total.downtime_hours, total.normally_out_share) == (21, 0)
    assert total.planned_unavailability == pytest.approx(8 / 4 / HOURS)


@pytest.mark.thorough
def test_open_and_unknown_ends_no_outage_and_idle_towers(workspace, load):
    load("towers", "line_id,tower_id,position,role,condition,bearing_deg", "L,1,1,A,new,90")
    load("assets", "asset_id,asset_class", "U,bus", "V,capacitor")
    load(
        "outages",
        f"{HEADER},end_unknown",
        *(out("L", "2021-01-01", 1) + ",no", out("L", "2021-12-31", None) + ",no"),
        out("U", "2021-01-01", None) + ",yes",
    )
    found = workspace.performance(start="2021", end="2022")
    line, bus, quiet = (row_of(found.classes, element=e) for e in ("line", "bus", "capacitor"))

    assert {row.element for row in found.classes} == {"line", "bus", "capacitor"}
    assert (line.mean_repair_hours, line.downtime_hours) == (25, 25)
    assert (bus.failures, bus.outage_hours, bus.availability) == (1, None, None)
    assert (quiet.rate_per_year, quiet.availability, quiet.share_without_outage) == (0, 1, 1)
    assert {"ends_unknown", "failures_still_open", "no_planned_outages"} <= set(codes(found))
    calm = workspace.performance(start="2021", end="2022", asset_class=["capacitor"])
    assert calm.causes == []
    assert calm.chart().to_dict()


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(n, marks=pytest.mark.thorough) for n in (1, 2))]
)
def test_availability_agrees_with_a_count_of_every_hour(workspace, load, seed):
    draw, new_year = random.Random(seed), datetime(2021, 1, 1)
    states = {"normally out": "planned", "switching": "planned", "work": "planned", "x": "forced"}
    lives = {"A": (0, HOURS), "B": (24 * 40, HOURS), "C": (0, 24 * 300)}
    records = [
        (asset, start, draw.choice([1, 30, 700]), draw.choice(list(states)))
        for asset, (born, retired) in lives.items()
        for start in draw.sample(range(born or -500, retired), 40)
    ]
    load(
        "assets",
        "asset_id,asset_class,commissioned,retired",
        *("A,line,,", "B,line,2021-02-10,", "C,line,,2021-10-28"),
    )
    load(
        "outages",
        HEADER,
        *(out(a, str(new_year + timedelta(hours=s)), h, states[c], c) for a, s, h, c in records),
    )
    by_hour = {(asset, hour): None for asset, life in lives.items() for hour in range(*life)}
    for asset, start, hours, cause in sorted(records, key=lambda r: list(states).index(r[3])):
        by_hour |= {(asset, h): cause for h in range(start, start + hours) if (asset, h) in by_hour}
    found = workspace.performance(start="2021", end="2022")

    for row, hours in (
        (row_of(found.classes), range(HOURS)),
        (row_of(found.months, month=2), range(31 * 24, 59 * 24)),
    ):
        seen = [cause for (_, hour), cause in by_hour.items() if hour in hours]
        assert [
            row.normally_out_share,
            row.other_unavailability,
            row.planned_unavailability,
            row.forced_unavailability,
        ] == pytest.approx([seen.count(cause) / len(seen) for cause in states])


def test_bpa_1999_agrees_with_plain_sql_and_a_later_year_moves_nothing(workspace, public_data):
    workspace.import_files("outages", public_data / "outages/bpa_1999_line_interruptions.csv")
    workspace.set_basis(timezone="America/Los_Angeles")
    found = workspace.performance(start="1999", end="2000")
    forced = rows(
        workspace,
        """SELECT asset_id, voltage_kv, cause, epoch(end_time - start_time) / 3600,
            (start_time AT TIME ZONE 'UTC' AT TIME ZONE 'America/Los_Angeles')::DATE AS day
        FROM outages JOIN register USING (asset_id) WHERE kind = 'forced' AND year(day) = 1999""",
    )
    ((threshold,),) = rows(
        workspace,
        """SELECT exp(avg(ln(n)) + 2.5 * stddev_samp(ln(n))) FROM (
            SELECT count(*) AS n FROM unnest(?) AS t(day) GROUP BY day)""",
        [outage[4] for outage in forced],
    )
    days = [outage[4] for outage in forced]
    major = {day for day in days if days.count(day) > threshold}
    total = row_of(found.classes)

    assert (total.elements, total.failures, total.momentary) == (477, 408, 488)
    assert 60 * total.mean_repair_hours == pytest.approx(377.637, abs=5e-4)
    assert total.share_without_outage == pytest.approx(1 - 303 / 477)
    assert found.major_day_threshold == pytest.approx(threshold)
    assert [day.day for day in found.days_left_out] == sorted(map(str, major))
    for row, test in (
        (row_of(found.classes, "AC 200 to 299 kV"), lambda o: 200 <= o[1] < 300),
        (row_of(found.classes, "DC 600 kV and up"), lambda o: o[1] == 1000),
        (row_of(found.classes, days="ordinary"), lambda o: o[4] not in major),
        (row_of(found.months, month=8), lambda o: o[4].month == 8),
        (row_of(found.causes, cause="Lightning"), lambda o: o[2] == "Lightning"),
    ):
        own = list(filter(test, forced))
        hours = [outage[3] for outage in own if outage[3]]
        assert (row.failures, row.momentary) == (len(hours), len(own) - len(hours))
        assert (row.outage_hours, row.median_repair_hours, row.share_without_outage) == (
            pytest.approx(
                (sum(hours), median_low(hours), 1 - len({o[0] for o in own}) / row.elements)
            )
        )
    ((minutes_out,),) = rows(
        workspace,
        """SELECT count(*) FROM (SELECT DISTINCT asset_id, unnest(range(
            greatest(start_time, TIMESTAMP '1999-01-01 08:00'),
            least(end_time, TIMESTAMP '2000-01-01 08:00'), INTERVAL 1 MINUTE))
        FROM outage_records JOIN register USING (asset_id)
        WHERE cause <> 'Normally Out' AND voltage_kv BETWEEN 400 AND 599)""",
    )
    high = row_of(found.classes, "AC 400 to 599 kV")
    assert high.availability == pytest.approx(1 - minutes_out / 60 / HOURS / high.elements)

    tables = {"verdict", "classes", "years", "months", "causes", "days_left_out"}
    alone = workspace.performance().model_dump(include=tables)
    later = public_data / "outages/bpa_2023_line_interruptions_first50.csv"
    workspace.import_files("outages", later)
    assert workspace.performance().model_dump(include=tables) == alone


@pytest.mark.thorough
def test_rare_causes_are_pooled_and_none_is_lost(workspace, load):
    load("assets", "asset_id,asset_class", *(f"A{n},bus" for n in range(103)))
    load("outages", HEADER, *(out(f"A{n}", "2021-05-01", 1, cause=f"c{n}") for n in range(103)))
    found = workspace.performance(start="2021", end="2022")

    assert row_of(found.causes, element="bus", cause="(rarer causes)").failures == 3
    assert said(found)["rare_causes_pooled"].values == {"count": 3}


@pytest.mark.thorough
def test_a_short_line_of_bpa_with_five_failures_keeps_a_high_rate(workspace, public_data):
    workspace.import_files("outages", public_data / "outages/bpa_1999_line_interruptions.csv")
    worst = workspace.worst_assets()
    mean_rate = 408 / 477

    assert min(a.shrunk_rate_per_year for a in worst.assets if a.failures >= 5) > 2 * mean_rate
    assert worst.rate_parts[0].terminal_rate_per_year > 12 / 477  # more than the marked faults
