"""What customers, or delivery points, went without."""

from collections.abc import Sequence
from typing import Any

from gridward.app.core.options.report import SupplyOptions
from gridward.app.report.document import Column, Figure, Picture, Section, Table, columns_of
from gridward.app.report.period import period
from gridward.app.report.studies import Studies
from gridward.app.studies.failures.indices import STUDY, charts
from gridward.schema.results.indices import Indices

_INDICES = {
    "interruptions": "Sustained",
    "momentary": "Momentary",
    "saifi": "SAIFI",
    "saidi_minutes": "SAIDI (min)",
    "caidi_minutes": "CAIDI (min)",
    "maifi": "MAIFI",
    "ens_mwh": "Not supplied (MWh)",
    "ait_minutes": "AIT (min)",
    "system_minutes": "System minutes",
}
_OF_A_PART = ("interruptions", "momentary", "saifi", "saidi_minutes", "ens_mwh")
_METHOD = (
    "SAIFI and MAIFI are the sustained and the momentary interruptions, and SAIDI the sustained "
    "ones' minutes, over all who are served. CAIDI is SAIDI over SAIFI. AIT is the energy not "
    "supplied in minutes of the mean load, and system minutes are the same of the peak load."
)


def indices(studies: Studies) -> Section:
    chosen = {name: studies.options.get(name) for name in SupplyOptions.__annotations__}
    found = studies.run(
        STUDY, exclude=studies.options.get("exclude"), **chosen, **period(studies, "interruptions")
    )
    each = "a customer" if found.per == "customer" else "a delivery point"
    over = f"{found.served:,} {'customers' if found.per == 'customer' else 'delivery points'}"
    span = f"In all, from {found.window_start:%Y-%m-%d} to {found.window_end:%Y-%m-%d}"
    by_year = Picture("Minutes without supply, by year", lambda: charts.chart(found))
    return Section(
        finding=found.verdict,
        leads=True,
        figures=[
            Figure(
                "Time without supply (SAIDI)",
                found.saidi_minutes,
                "min",
                note=f"For {each}. {span}",
                is_key=True,
            ),
            Figure("Interruptions (SAIFI)", found.saifi, each, note=f"Of {over}", is_key=True),
            Figure("Energy not supplied", found.ens_mwh, "MWh"),
        ],
        content=[
            _with_and_without(found),
            *[by_year] * (len(found.years) > 1),
            *_years(found),
            _days(found),
            _parts("Interruptions by cause", found.causes, "cause", studies.words),
            _parts("Interruptions by point", found.points, "point_id", {}),
        ],
        method=_METHOD,
        results=[found],
    )


def _figures(rows: Sequence[Any], names: Sequence[str] = tuple(_INDICES)) -> list[Column]:
    column = columns_of(rows)
    return [column(name, _INDICES[name]) for name in names]


def _with_and_without(found: Indices) -> Table:
    days = Column("Days", ["All", "Ordinary"])
    note = "Ordinary days leave out the major event days, and any period that was named."
    return Table("Indices of supply", [days, *_figures([found, found.ordinary])], note)


def _years(found: Indices) -> list[Table]:
    tables = {"Supply by year": found.years, "Supply on ordinary days": found.ordinary_years}
    return [
        Table(
            title,
            [
                columns_of(rows[::-1])("year", "Year", "year"),
                columns_of(rows[::-1])("covered_share", "Covered", "share"),
                *_figures(rows[::-1]),
            ],
            "Newest first.",
            most_shown=6,
        )
        for title, rows in tables.items()
        if len(rows) > 1
    ]


def _days(found: Indices) -> Table:
    thresholds = {str(row.year): row.threshold_minutes for row in found.thresholds}
    column = columns_of(
        vars(row) | {"why": row.period or "Major event", "above": thresholds.get(row.day[:4])}
        for row in found.days_left_out
    )
    columns = [
        column("day"),
        column("why", "Left out as"),
        *_figures(found.days_left_out, _OF_A_PART),
    ]
    return Table("Days left out of the indices", [*columns, column("above", "Threshold (min)")])


def _parts(title: str, rows: Sequence[Any], name: str, words: dict[str, str]) -> Table:
    columns = [columns_of(rows)(name, words=words), *_figures(rows, _OF_A_PART)]
    return Table(title, columns, "Each one's part of the indices, the largest first.", most_shown=8)
