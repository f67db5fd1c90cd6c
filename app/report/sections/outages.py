"""What the outage log shows, of the fleet, a substation or a line."""

from typing import Any

from gridward.app.charts.estimates import RATE_ENDS, ends_of
from gridward.app.charts.style import frame
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of, estimate
from gridward.app.report.period import period
from gridward.app.report.sections import performance
from gridward.app.report.studies import Studies
from gridward.app.report.wording import lowered
from gridward.app.studies.failures.assets import STUDY as WORST_ASSETS
from gridward.app.studies.failures.causes import STUDY as FAILURE_CAUSES
from gridward.app.studies.failures.rates import STUDY as RATES
from gridward.app.studies.failures.rates import charts
from gridward.app.studies.failures.trend import STUDY as FAILURE_TREND
from gridward.app.studies.failures.trend.charts import rate_by_year
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.etl.failures.window import moment
from gridward.schema.results.failures import RateGroup, Rates
from gridward.schema.sql import Row

_LEAST_YEAR = 0.25  # the interval of a few days would dwarf all the others
_OF_A_SUBSTATION = "SELECT asset_id FROM register WHERE substation_id = $1"
_OF_A_LINE = """SELECT $1 UNION SELECT line_id || '/' || tower_id FROM towers
    WHERE line_id = $1 OR structure_id IN (SELECT structure_id FROM towers WHERE line_id = $1)"""
_RATE_METHOD = (
    "A rate is failures over time in service, with chi-square bounds that take failures to be "
    "independent. The mean repair time (MTTR) is all hours out over the failures that have ended."
)


def rates_by_class(studies: Studies) -> Section | None:
    found, tables = _rates(studies), performance.if_any(studies)
    if tables and "year" in studies.options and len(found.groups) == 1:
        return None  # its one row is the total of the table by voltage class
    words = studies.words
    warnings = _silence(found.groups)
    # The year's tables lead instead, unless the log holds more than they do.
    is_news = not (warnings or (tables and len(found.groups) == 1 and not tables.compared_years))
    picture = Picture(
        "The classes that fail most often",
        lambda: charts.chart(found, lambda codes: [words.get(c, c) for c in codes]),
        confidence=found.confidence,
    )
    return Section(
        finding=f"The outage log has {lowered(found.verdict)}",
        leads=is_news and not tables,
        follows=is_news and bool(tables),
        figures=[
            Figure(
                "Failures in the outage log",
                sum(group.failures for group in found.groups),
                note=_window(found),
                is_key=not (warnings or tables),
            ),
            Figure("Momentary outages", sum(group.momentary for group in found.groups)),
            Figure(
                "Assets",
                sum(group.assets for group in found.groups),
                note="In service at some time in the window",
            ),
        ],
        content=[*[picture] * (len(found.groups) > 1), _rate_table(studies, found)],
        method=_RATE_METHOD,
        results=[found],
        warnings=warnings,
    )


def rate_of_line(studies: Studies) -> Section:
    found = _rates(studies)
    (line,), level = found.groups, found.confidence
    trend = studies.run(FAILURE_TREND, **_selection(studies))
    years = [year for year in trend.years if year.exposure_years >= _LEAST_YEAR]
    column = columns_of(years)
    columns = [
        column("year", "Year", "year"),
        column("failures"),
        column("exposure_years", "In service (years)"),
        column("rate_per_year", "Failures a year", ends=RATE_ENDS),
    ]
    note = "Years with under a quarter in service within the window are left out."
    by_year: list[Picture | Table] = [
        Picture("The measured rate, year by year", lambda: rate_by_year(frame(years)), note, level),
        Table("Rate by year", columns, note, level, most_shown=0),
    ]
    warnings = _silence(found.groups)
    return Section(
        finding=f"The outage log has {lowered(found.verdict)}",
        leads=not warnings,
        figures=[
            Figure(
                "Measured failures, all causes",
                line.rate_per_year,
                "a year",
                (line.rate_low, line.rate_high),
                level,
                is_key=not warnings,
            ),
            estimate("By length", line, "rate_per_100_km_years", "per 100 km-year", level),
            Figure(
                "Mean repair time",
                line.mean_repair_hours,
                "h",
                (line.mean_repair_low_hours, line.mean_repair_high_hours),
                level,
            ),
            estimate("Unavailability", line, "unavailability", "", level, form="share"),
        ],
        content=[
            "These are sustained forced outages of any cause, whereas storm risk counts only "
            f"fallen towers. {trend.verdict}",
            *by_year * (len(years) > 1),
        ],
        method=f"{_RATE_METHOD} The trend is a Poisson regression of the yearly counts.",
        results=[found, trend],
        warnings=[*warnings, *_left_to_towers(studies, found)],
    )


def causes(studies: Studies) -> Section:
    _rates(studies)  # if they are missing, this is for the same reason
    found = studies.run(FAILURE_CAUSES, by=["all"], **_selection(studies))
    column = columns_of(found.causes)
    rate = column("rate_per_year", "Failures a year", ends=RATE_ENDS)
    table = Table(
        "Causes",
        [
            column("cause", words=studies.words | {None: "Not recorded"}),
            column("failures"),
            column("share_of_failures", "Share of failures", "share"),
            column("share_of_hours", "Share of the failures' hours", "share"),
            column("share_of_downtime", "Share of downtime in the window", "share"),
            column("momentary", "Momentary outages"),
            *[rate] * ("line" in studies.options),  # pooled over classes it would mean nothing
        ],
        "The commonest first.",
        found.confidence,
        most_shown=10,
    )
    return Section(
        finding=found.verdict,
        follows=True,
        content=[table],
        method="Failures and their hours are counted by the cause that the log gives.",
        results=[found],
    )


def frequent_failers(studies: Studies) -> Section:
    _rates(studies)
    found = studies.run(WORST_ASSETS, **_selection(studies))
    column = columns_of(asset for asset in found.assets if asset.failures)
    ends = ends_of("shrunk_rate")
    table = Table(
        "Assets that have failed",
        [
            column("asset_id"),
            column("asset_class", words=studies.words),
            column("exposure_years", "In service (years)", is_detail=True),
            column("failures"),
            column("expected_failures", "Expected of its class"),
            column("fails_more", "Significantly more"),
            column("q_value", is_detail=True),
            column("shrunk_rate_per_year", "Estimated failures a year", ends=ends),
        ],
        "Those that stand out most from their class come first.",
        found.confidence,
    )
    return Section(
        finding=found.verdict,
        follows=True,
        content=[table],
        method="Each asset is tested against the rest of its class, with the false discovery rate "
        f"held to {found.false_discovery_rate:.0%}. Its rate is drawn towards its class's as far "
        "as its own record is thin.",
        results=[found],
    )


def history(studies: Studies) -> Section:
    found = _rates(studies)
    rows = _outages(studies, found)
    is_line_alone = all(row["asset_id"] == studies.options.get("line") for row in rows)
    forced = sum(row["kind"] == "forced" for row in rows)
    finding = f"The log has no outage that began from {_window(found)}."
    if rows:
        finding = (
            f"Outages that began from {_window(found)}: {forced:,} forced, momentary ones "
            f"included, and {len(rows) - forced:,} planned."
        )
    column = columns_of(rows)
    table = Table(
        "Outages",
        [
            column("start_time"),
            column("end_time", words={None: _without_end(rows)}),
            column("duration_hours", "Length (h)"),
            column("asset_id", is_detail=is_line_alone),
            column("kind"),
            column("cause", words=studies.words),
        ],
        "Newest first.",
    )
    return Section(
        finding=finding,
        content=[table],
        method="Records of one asset and kind that overlap or touch count as one outage.",
        results=[found],
    )


def _without_end(rows: list[Row]) -> str:
    are_unknown = {row["end_unknown"] for row in rows if row["end_time"] is None}
    if len(are_unknown) > 1:
        return "Open or not known"
    return "Not known" if True in are_unknown else "Still open"


def _outages(studies: Studies, window: Rates) -> list[Row]:
    """Of a substation's assets, or of a line and its towers."""
    line = studies.options.get("line")
    return studies.rows(
        f"""SELECT asset_id, kind, start_time, end_time, end_unknown, duration_hours, cause
        FROM outages
        WHERE asset_id IN ({_OF_A_LINE if line else _OF_A_SUBSTATION})
            AND start_time >= $2 AND start_time < $3
        ORDER BY start_time DESC, asset_id, kind""",
        line or studies.options["substation"],
        window.window_start,
        window.window_end,
    )


def _left_to_towers(studies: Studies, window: Rates) -> list[str]:
    forced = [row["asset_id"] for row in _outages(studies, window) if row["kind"] == "forced"]
    if not (count := len(forced) - forced.count(studies.options["line"])):
        return []
    return [
        Diagnostic(
            "outages_under_towers",
            f"Forced outages that the log enters under the line's towers: {count:,}. They are in "
            "its history, but not in its measured rate or causes, so the rate may be too low.",
            level=Level.DECISIVE,
        )
    ]


def _selection(studies: Studies) -> dict[str, Any]:
    if line := studies.options.get("line"):
        if "|" in line:
            raise InputError(
                "The outage statistics read | as 'or', so cannot select this line. Rename it."
            )
        return period(studies) | {"where": [f"asset_id={line}"]}
    if substation := studies.options.get("substation"):
        return period(studies) | {"substation": [substation]}
    return period(studies)


def _rates(studies: Studies) -> Rates:
    dispersion = studies.options.get("dispersion")
    return studies.run(RATES, dispersion=dispersion, **_selection(studies))


def _rate_table(studies: Studies, found: Rates) -> Table:
    column = columns_of(sorted(found.groups, key=lambda group: -(group.rate_per_year or 0)))
    by_length, down = ends_of("rate_per_100_km_years"), ends_of("unavailability")
    columns = [
        column("group_name", "Class", words=studies.words),
        column("assets"),
        column("exposure_years", "In service (unit-years)"),
        column("failures"),
        column("rate_per_year", "Failures a unit-year", ends=RATE_ENDS),
        column("mean_repair_hours", ends=ends_of("mean_repair", "_hours")),
        column("median_repair_hours", is_detail=True),
        column("unavailability", "Unavailability", "share", ends=down, is_detail=True),
        column("rate_per_100_km_years", "Failures per 100 km-year", ends=by_length, is_detail=True),
        column("momentary", "Momentary outages", is_detail=True),
        column("planned", "Planned outages", is_detail=True),
    ]
    note = f"From {_window(found)}, the highest rate first."
    return Table("Rates by class", columns, note, found.confidence, most_shown=25)


def _silence(groups: list[RateGroup]) -> list[str]:
    if any(group.failures or group.momentary or group.planned for group in groups):
        return []
    return [
        Diagnostic(
            "subject_not_in_log",
            "The log has no outage of this report's subject in the window. If the log does not "
            "cover it, the measured rate means nothing.",
            level=Level.DECISIVE,
        )
    ]


def _window(found: Rates) -> str:
    return f"{moment(found.window_start)} to {moment(found.window_end)}"
