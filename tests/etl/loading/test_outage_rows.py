import random
from datetime import datetime, timedelta

import pytest

from gridward.app import InputError
from tests.stored import column, counts, rows

LOG = "asset_id,start,end,kind"
OUTAGES = "SELECT asset_id, start_time, end_time FROM outages ORDER BY ALL"


@pytest.fixture
def assets(load):
    load(
        "assets",
        "asset_id,asset_class,commissioned,retired",
        "A,bus,2010-01-01,2022-01-01",
        "B,bus,,",
    )


def at(hour):
    return datetime(2021, 3, 1) + timedelta(hours=hour)


def record(asset, start, end, kind="forced"):
    times = ("" if hour is None else f"{at(hour).isoformat()}Z" for hour in (start, end))
    return ",".join([asset, *times, kind])


@pytest.mark.usefixtures("assets")
class TestWithARegister:
    def test_the_three_reasons_for_quarantine(self, workspace, load):
        report = load(
            "outages",
            LOG,
            record("A", 0, 1),
            record("nobody", 0, 1),
            record("A", 5, 4),
            "A,2009-12-31T00:00Z,2010-01-02T00:00Z,forced",
            "A,2022-01-01T00:00Z,,forced",
        )

        assert counts(report) == (5, 1, 0, 4)
        assert "Rows in quarantine: 4." in " ".join(workspace.status().warnings)
        reasons = [problem.reason for problem in report.problems]
        for reason, word in zip(
            reasons, ("unknown asset", "ends before", "commissioned", "retired"), strict=True
        ):
            assert word in reason

    def test_records_merge_as_an_interval_union_does_across_files(self, workspace, load):
        draw = random.Random(2)
        starts = [(draw.choice("AB"), draw.randrange(300)) for _ in range(90)]
        records = [(asset, start, start + draw.randrange(6)) for asset, start in starts]
        expected = []
        for asset, start, end in sorted(records):
            if expected and expected[-1][0] == asset and start <= expected[-1][2]:
                expected[-1][2] = max(expected[-1][2], end)
            else:
                expected.append([asset, start, end])

        whole = load("outages", LOG, *(record(*each) for each in records), dry_run=True)
        assert counts(whole) == (90, len(expected), 90 - len(expected), 0)
        late = [each for each in records if each[1] >= 150]
        for name, part in (("late", late), ("early", [r for r in records if r not in late])):
            load("outages", LOG, *(record(*each) for each in part), name=f"{name}.csv")
        assert rows(workspace, OUTAGES) == [(a, at(start), at(end)) for a, start, end in expected]

    def test_kinds_do_not_merge_and_the_original_ids_are_kept(self, workspace, load):
        logged = [("7", 0, 2, "forced"), ("8", 2, 3, "auto"), ("9", 1, 2, "planned")]
        load("outages", f"outage_id,{LOG}", *(f"{n},{record('A', *rest)}" for n, *rest in logged))

        assert rows(
            workspace, "SELECT kind, outage_ids, duration_hours FROM outages ORDER BY 1"
        ) == [
            ("forced", ["7", "8"], 3),
            ("planned", ["9"], 1),
        ]

    @pytest.mark.parametrize("name", ["outages.csv", "next-week.csv"])
    def test_a_later_file_closes_an_open_outage(self, workspace, load, name):
        load("outages", LOG, record("A", 0, None))
        load("outages", LOG, record("A", 0, 5), record("A", 9, 10), name=name)

        assert rows(workspace, OUTAGES) == [("A", at(0), at(5)), ("A", at(9), at(10))]

    def test_an_older_export_does_not_reopen_an_outage(self, workspace, load):
        load("outages", LOG, record("A", 0, 5), record("A", 9, 10))
        load("outages", LOG, record("A", 0, None), name="last-week.csv")

        assert rows(workspace, OUTAGES) == [("A", at(0), at(5)), ("A", at(9), at(10))]

    def test_work_planned_for_the_future_does_not_stretch_the_logs_period(self, workspace, load):
        load("outages", LOG, record("A", 0, 5), "B,2099-01-01T00:00Z,2099-01-02T00:00Z,planned")

        assert rows(workspace, "FROM log_period") == [(at(0), at(24), at(24))]

    def test_an_outage_listed_open_and_again_closed_is_closed(self, workspace, load):
        load("outages", LOG, record("A", 0, None), record("A", 0, 5), record("A", 9, 10))

        assert rows(workspace, OUTAGES) == [("A", at(0), at(5)), ("A", at(9), at(10))]

    @pytest.mark.parametrize("corrected", [("A", 48, 50), ("B", 0, 2)])
    def test_a_corrected_start_or_asset_is_found_by_the_logs_id(self, workspace, load, corrected):
        load("outages", f"outage_id,{LOG}", f"1,{record('A', 0, 2)}")
        for _ in range(2):
            load("outages", f"outage_id,{LOG}", f"1,{record(*corrected)}")

        assert rows(workspace, OUTAGES) == [(corrected[0], at(corrected[1]), at(corrected[2]))]

    def test_ids_that_restart_each_year_lose_nothing(self, workspace, load):
        for year in (2019, 2020):
            load(
                "outages", f"outage_id,{LOG}", f"1,A,{year}-05-01T00:00Z,{year}-05-02T00:00Z,forced"
            )

        assert len(rows(workspace, OUTAGES)) == 2

    def test_a_duration_stands_in_for_the_end(self, workspace, load):
        load("outages", "asset,start,kind,Duration (min)", "A,2021-03-01T00:00Z,forced,90")

        assert rows(workspace, OUTAGES) == [("A", at(0), at(1.5))]

    def test_one_word_is_counted_under_one_spelling(self, workspace, load):
        causes = ["Tree Blown", "tree blown", "Human Factor", "Ageing or wear"]
        load(
            "outages",
            f"{LOG},cause",
            *(f"{record('A', 3 * n, 3 * n + 1)},{c}" for n, c in enumerate(causes)),
        )

        assert column(workspace, "SELECT cause FROM outages ORDER BY start_time") == [
            "Tree Blown",
            "Tree Blown",
            "human_factor",
            "ageing_wear",
        ]

    def test_undoing_the_inventory_would_orphan_its_outages(self, workspace, load):
        load("outages", LOG, record("A", 0, 1))
        (inventory,) = column(workspace, "SELECT load_id FROM loads WHERE kind = 'assets'")

        with pytest.raises(InputError, match="would leave 1 rows of outage_records"):
            workspace.undo(inventory)


def test_a_log_without_an_inventory_offers_to_derive_it(workspace, load):
    log = ("outages", f"{LOG},class,Length (miles)", f"{record('X', 0, 1)},line,10")
    with pytest.raises(InputError, match="--derive-assets"):
        load(*log)

    assert "never failed" in load(*log, derive_assets=True).warnings[0]
    assert rows(workspace, "SELECT asset_class, length_km, derived FROM assets") == [
        ("line", pytest.approx(16.09344), True)
    ]
    assert any("never failed" in warning for warning in workspace.rates().warnings)
    load("assets", "asset_id,asset_class", "X,line")
    assert not any("never failed" in warning for warning in workspace.rates().warnings)


def test_lines_and_towers_are_assets(workspace, load):
    load("towers", "line_id,tower_id,position", "L,T1,1", "L,T2,2", "M,T2,1")
    report = load("outages", LOG, *(record(asset, 0, 1) for asset in ("L", "T1", "M/T2", "T2")))

    assert counts(report) == (4, 3, 0, 1)
    assert column(workspace, OUTAGES) == ["L", "L/T1", "M/T2"]


def test_the_rows_that_count_as_loaded_are_the_outages_of_the_view(workspace, load):
    draw = random.Random(0)
    records = []
    for number in range(400):
        hour = draw.randrange(12)
        end = draw.choice(["", *(f"2020-01-01T{hour + n:02}:00Z" for n in (0, 1, 3))])
        kind, is_unknown = draw.choice(["forced", "planned"]), draw.choice(["", "no", "yes"])
        start = f"2020-01-01T{hour:02}:00Z"
        records.append(f"{number},A{draw.randrange(40)},{kind},{start},{end},{is_unknown}")
    header = "outage_id,asset_id,kind,start,end,end_unknown"
    report = load("outages", header, *records, derive_assets=True)

    assert report.merged > 100
    assert [(report.loaded,)] == rows(workspace, "SELECT count(*) FROM outages")
