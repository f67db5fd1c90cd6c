"""The report on BPA's log of 1999, against plain SQL on the published file."""

import re

import duckdb
import pytest

from gridward.app import Workspace
from gridward.app.report.composing import compose
from tests.app.report.reading import written

ZONE = "America/Los_Angeles"
PLAIN = f"""
    CREATE TABLE records AS
    SELECT "Name" AS line, "Voltage(kV)"::DOUBLE AS kv, "OutageType" AS kind,
        lower("Dispatcher Cause") AS cause,
        strptime(replace("Out Datetime", chr(160), ' '), '%m/%d/%Y %H:%M') AS clock,
        timezone('{ZONE}', clock) AS began, month(clock) AS month,
        began + to_minutes(TRY_CAST("Duration(minutes)" AS INTEGER)) AS ended
    FROM read_csv($file, all_varchar = true) WHERE "LineType" = 'L';
    """
MERGED = f"""
    CREATE TABLE forced AS
    SELECT line, min(kv) AS kv, arg_min(month, began) AS month, min(began) AS since,
        epoch(max(ended) - since) / 3600 AS hours
    FROM (
        SELECT *, sum((began > before OR before IS NULL)::INTEGER) OVER (
            PARTITION BY line ORDER BY began, ended) AS run
        FROM (
            SELECT *, max(ended) OVER (PARTITION BY line ORDER BY began, ended
                ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
            FROM records WHERE kind = 'Auto' AND ended IS NOT NULL
        )
    ) GROUP BY line, run HAVING year(timezone('{ZONE}', since)) = 1999"""


@pytest.fixture(scope="module")
def bpa(public_data, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bpa")
    file = public_data / "outages" / "bpa_1999_line_interruptions.csv"
    workspace = Workspace.create(folder / "workspace")
    workspace._publishes_each_change = False
    workspace.import_files("outages", file, covers=["1999"])
    with duckdb.connect() as plain:
        plain.execute(PLAIN, {"file": str(file)}).execute(MERGED)
        yield workspace, plain, *written(workspace, folder, year=1999, timezone=ZONE, pin=True)


@pytest.mark.thorough
def test_a_stated_year_is_the_publishers(bpa):
    (log, *_) = bpa[0].set_coverage("bpa_1999*", covers="1999").logs
    assert f"{log.covered_from:%F %H} {log.covered_until:%F %H}" == "1999-01-01 08 2000-01-01 08"


def test_the_tables_agree_with_plain_sql(bpa):
    _, plain, _, _, book = bpa
    band = "[100, 200, 300, 400, 600].list_filter(lambda edge: kv >= edge).len()"
    lines, sustained, momentary, hours, quiet = zip(
        *plain.sql(
            f"""SELECT count(*), sum(sustained), sum(momentary), sum(hours), avg(is_quiet::INTEGER)
            FROM (SELECT line, min({band}) AS band FROM records GROUP BY line) LEFT JOIN (
                SELECT line, count(*) FILTER (hours > 0) AS sustained, sum(hours) AS hours,
                    count(*) FILTER (hours = 0) AS momentary FROM forced GROUP BY line
            ) USING (line), LATERAL (SELECT hours IS NULL AS is_quiet)
            GROUP BY ROLLUP (band) ORDER BY band"""
        ).fetchall(),
        strict=True,
    )
    months = plain.sql("SELECT count(*) FROM forced WHERE hours > 0 GROUP BY month ORDER BY month")
    classes, repairs = (
        book.table("Outages by voltage class"),
        book.table("Repairs by voltage class"),
    )

    assert (sustained[-1], momentary[-1]) == (408, 488)
    assert (classes["Elements"], classes["Sustained"]) == (list(lines), list(sustained))
    assert classes["Momentary"] == list(momentary)
    rates = [count / number for count, number in zip(sustained, lines, strict=True)]
    assert classes["An element-year"] == pytest.approx(rates, rel=1e-9)
    assert repairs["Hours out"] == pytest.approx(hours, rel=1e-9)
    assert repairs["With no outage"] == pytest.approx(quiet, rel=1e-9)
    assert 60 * repairs["Mean repair (h)"][-1] == pytest.approx(377.637, abs=5e-4)
    assert book.table("Months")["Sustained"] == [count for (count,) in months.fetchall()]
    assert sum(book.table("Causes")["Failures"]) == 408
    failers = book.table("Assets that have failed")
    by_line = plain.sql("SELECT line, count(*) FROM forced WHERE hours > 0 GROUP BY line")
    assert dict(zip(failers["Asset"], failers["Failures"], strict=True)) == dict(by_line.fetchall())


def test_availability_agrees_with_plain_sql(bpa):
    """Time is cut at every start and end, and each piece takes its gravest record's state."""
    _, plain, _, _, book = bpa
    others = ["operational", "emergency", "urgent", "forced", "switching", "voltage control"]
    others += ["load control", "foreign request", "customer request", "third party"]
    shares = plain.sql(
        f"""WITH spans AS (
            SELECT line, greatest(began, '1999-01-01 08:00:00+00') AS since,
                least(ended, '2000-01-01 08:00:00+00') AS until,
                CASE WHEN kind = 'Auto' THEN 0 WHEN cause = 'normally out' THEN 3
                    WHEN cause IN {others} THEN 2 ELSE 1 END AS state
            FROM records WHERE until > since
        ), pieces AS (
            SELECT line, time, lead(time) OVER (PARTITION BY line ORDER BY time) AS next
            FROM (SELECT line, since AS time FROM spans UNION SELECT line, until FROM spans)
        )
        SELECT sum(seconds) / (365 * 86400) / (SELECT count(DISTINCT line) FROM records) FROM (
            SELECT min(state) AS state, epoch(next) - epoch(time) AS seconds
            FROM pieces JOIN spans USING (line) WHERE since <= time AND next <= until
            GROUP BY line, time, next
        ) GROUP BY state ORDER BY state"""
    )
    expected, table = [s for (s,) in shares.fetchall()], book.table("Availability by voltage class")
    shown = [table[part][-1] for part in ("Forced", "Planned", "Other", "Normally out")]
    assert shown == pytest.approx(expected, rel=1e-6)
    assert table["Available"][-1] == pytest.approx(1 - sum(expected[:3]), rel=1e-6)


def test_no_section_is_empty_and_the_first_page_is_for_a_reader(bpa):
    *_, answer, page, book = bpa
    sections = re.findall("<section.*?</section>", page.source, re.DOTALL)
    first_page = page.text[page.text.index("Made on") : page.text.index("Appendix")]

    assert len(sections) == sum(each.is_made for each in answer.sections) == 7
    assert all("<tbody>" in section for section in sections)
    assert "408 sustained" in first_page
    assert "Those that never failed are missing" in first_page
    assert not re.search("gridward|“|--", first_page)
    assert "Needs a log of interruptions" in page.text
    assert len(book.elements("xl/charts/chart", "plotArea")) == page.source.count("<svg")


def test_a_later_years_log_changes_no_figure(bpa, public_data):
    workspace = bpa[0]
    later = public_data / "outages" / "bpa_2023_line_interruptions_first50.csv"
    assert workspace.import_files("outages", later).loaded

    again = compose(workspace, year=1999)
    assert again.pinning.changed_figures == 0
    assert " ".join(again.verdict) == bpa[2].verdict


@pytest.mark.thorough
def test_nor_does_it_where_the_coverage_is_a_guess(workspace, public_data, tmp_path):
    workspace.import_files("outages", public_data / "outages" / "bpa_1999_line_interruptions.csv")
    assert "408 sustained" in workspace.report(tmp_path / "any.html").verdict
    workspace.report(tmp_path / "r.html", year=1999, pin=True)
    later = public_data / "outages" / "bpa_2023_line_interruptions_first50.csv"
    workspace.import_files("outages", later)

    assert workspace.report(tmp_path / "r.html", year=1999).changed_figures == 0
    assert not workspace.report(tmp_path / "any.html").failed
