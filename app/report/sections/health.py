"""The health of the fleet's, a substation's or a line's assets."""

from collections.abc import Iterator

from gridward.app.charts.estimates import ends_of
from gridward.app.core.remarks import typed
from gridward.app.export.names import spoken
from gridward.app.inputs.health.provisos import rests_on_assumed_ages
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of, estimate
from gridward.app.report.studies import Studies
from gridward.app.studies.assets.health import STUDY, charts
from gridward.schema.results.health import Health

_METHOD = (
    "A health score follows from age, site and duty, and is moved by inspections and oil tests, "
    "after the tables of CNAIM 2.1 or the workspace's own. It gives a failure rate, which is "
    "scaled to the outage log by class. Risk is that rate times the cost of a failure."
)
_HAS_RECORDS = "(SELECT 1 FROM inspections LIMIT 1) UNION ALL (SELECT 1 FROM oil_tests LIMIT 1)"


def of_assets(studies: Studies) -> Section | None:
    """Only where the workspace keeps records of condition, or has studied health."""
    if not studies.rows(_HAS_RECORDS) and all(run.study != STUDY.name for run in studies.runs):
        return None
    options = studies.options
    subject = {
        keyword: [options[name]]
        for name, keyword in (("line", "lines"), ("substation", "substation"))
        if name in options
    }
    log = {name: options.get(name) for name in ("start", "end", "as_of", "timezone")}
    health = studies.run(STUDY, **subject, **log)
    then, a_year = f"in {health.years_ahead} years", f"{health.currency} a year"
    is_guess = rests_on_assumed_ages(typed(health.warnings, health.diagnostics))
    poor = "HI4 or HI5" + ". A placeholder, as ages are mostly assumed" * is_guess
    return Section(
        finding=health.verdict,
        figures=[
            Figure("Assets in poor health", health.poor_assets, note=poor, is_key=not is_guess),
            Figure(f"The same {then}", health.poor_assets_ahead, note="With no work done"),
            Figure("Risk from condition", health.risk_per_year, a_year, form="money"),
            Figure(f"The risk {then}", health.risk_per_year_ahead, a_year, form="money"),
            estimate(
                "Logged failures, a point worse", health, "ratio_per_point", "×", health.confidence
            ),
        ],
        content=[
            _matrix(health),
            Picture("The assets of the highest risk", lambda: charts.riskiest(health)),
            _assets(health, studies.words),
            _classes(health, studies.words),
            *_evidence(health),
            *_diagnoses(health),
        ],
        method=_METHOD,
        results=[health],
    )


def _matrix(health: Health) -> Table:
    rows: dict[str, dict[str, object]] = {}
    for cell in health.matrix:
        rows.setdefault(cell.criticality, {"criticality": cell.criticality})[cell.band] = (
            cell.assets
        )
    column = columns_of(rows[name] for name in sorted(rows, reverse=True))
    bands = sorted({cell.band for cell in health.matrix})
    return Table(
        "Health against criticality",
        [column("criticality"), *(column(band, band) for band in bands)],
        "Assets, from the best health, HI1, to the worst. A failure costs most in C4.",
    )


def _assets(health: Health, words: dict[str, str]) -> Table:
    column, currency = columns_of(health.assets), health.currency
    then = f"in {health.years_ahead} years"
    return Table(
        "Health by asset",
        [
            column("asset_id"),
            column("asset_class", words=words, is_detail=True),
            column("age_years", is_detail=True),
            *map(column, ("score", "band")),
            column("driver", words={row.driver: spoken(row.driver) for row in health.assets}),
            column("failures_per_year", "Failures a year"),
            column("criticality"),
            column("risk_per_year", f"Risk a year ({currency})", "money"),
            column("reason", "Why"),
            column("score_ahead", f"Score {then}", is_detail=True),
            column("risk_per_year_ahead", f"Risk {then} ({currency})", "money", is_detail=True),
            column("lacks", is_detail=True),
        ],
        "The highest risk first.",
        most_shown=10,
    )


def _classes(health: Health, words: dict[str, str]) -> Table:
    column = columns_of(health.classes)
    return Table(
        "Health by class",
        [
            column("asset_class", words=words),
            *map(column, ("assets", "mean_score")),
            column("poor_assets", "HI4 or HI5"),
            column("unscaled_failures_per_year", "Failures a year, by the tables"),
            column("scale", "Scale to the log", ends=ends_of("scale")),
            column("failures_per_year", "Failures a year"),
            column("risk_per_year", f"Risk a year ({health.currency})", "money"),
        ],
        "The part of a scale that is owed to outside causes does not grow with the score.",
        confidence=health.confidence,
    )


def _evidence(health: Health) -> Iterator[Table]:
    column = columns_of(health.bands)
    if health.worse_failed != "untested":
        yield Table(
            "Failures by earlier band",
            [
                *map(column, ("band", "exposure_years", "failures")),
                column("modelled_failures", "Modelled"),
                column("ratio", "Over the class's average", ends=ends_of("ratio")),
            ],
            "Of these classes in the whole fleet, by the records from before each failure.",
            health.confidence,
        )


def _diagnoses(health: Health) -> Iterator[Table]:
    if faults := [
        vars(row) | {"date": f"{row.date:%Y-%m-%d}"} for row in health.diagnoses if row.reason
    ]:
        yield Table(
            "Faults that gases point to",
            [*map(columns_of(faults), ("asset_id", "date", "zone", "fault", "reason"))],
            "By Duval's first triangle. Confirm each with a further test.",
            most_shown=8,
        )
