"""How much of the time, and how many of the failures, fell in each kind of weather."""

from gridward.app.charts.estimates import RATE_ENDS
from gridward.app.report.document import Picture, Section, Table, columns_of
from gridward.app.report.period import period
from gridward.app.report.studies import Studies
from gridward.app.studies.failures.weather import STUDY, charts


def rates(studies: Studies) -> Section:
    found = studies.run(STUDY, **period(studies))
    column = columns_of(found.rates)
    table = Table(
        "Rates by weather",
        [
            column("asset_class", words=studies.words),
            column("weather", words={row.weather: row.weather.capitalize() for row in found.rates}),
            column("time_share", "Share of the time", "share"),
            column("failure_share", "Share of failures", "share"),
            column("exposure_years", "In service (unit-years)", is_detail=True),
            column("failures"),
            column("rate_per_year", "Failures a unit-year", ends=RATE_ENDS),
            column("times_normal", "Times the normal"),
            column("momentary", "Momentary outages", is_detail=True),
            column("momentary_per_year", "Momentary a unit-year", is_detail=True),
        ],
        "The shares are of the time in which the weather is known.",
        found.confidence,
        most_shown=12,
        naming=2,
    )
    return Section(
        finding=found.verdict,
        follows=True,
        content=[
            Picture("The shares of time and of failures", lambda: charts.chart(found)),
            table,
        ],
        method="Each outage, and each hour in service, is classed by the wind, ice and temperature "
        "at its asset. Time without a record of the weather is kept apart, not counted as normal.",
        results=[found],
    )
