"""A year's outages and availability, in the tables that regulators ask for."""

import pandas as pd

from gridward.app.core.study import Run
from gridward.app.studies.failures.groups import selection_text
from gridward.app.studies.failures.performance import Params, wording
from gridward.app.studies.failures.performance.data import CUTS, Data, read
from gridward.app.studies.failures.performance.figures import (
    against_before,
    figures,
    records,
    whole_before,
    with_shares,
)
from gridward.etl.failures.elements import voltage_classes
from gridward.schema.results import performance as results
from gridward.schema.results.performance import ALL_DAYS, ALL_VOLTAGES, LeftOutDay, Performance

__all__ = ["compute", "read"]


def compute(data: Data, params: Params, run: Run) -> Performance:
    years, months, causes = (figures(data, cut, params.confidence) for cut in CUTS)
    totals = years[(years.voltage_class == ALL_VOLTAGES) & (years.days == ALL_DAYS)]
    this_year = totals[totals.year == data.year]
    elements = _main_first(this_year, totals)
    ranks = {
        "element": elements,
        "voltage_class": [*voltage_classes(params.voltage_bands_kv), ALL_VOLTAGES],
    }

    def in_order(cells: pd.DataFrame) -> pd.DataFrame:
        return cells.sort_values(
            ["days", *ranks],
            key=lambda column: (
                column.map(ranks[column.name].index) if column.name in ranks else column
            ),
            kind="stable",
        )

    commonest = with_shares(against_before(causes, data.year)).sort_values(
        ["failures", "momentary"], ascending=False, kind="stable"
    )
    classes = records(in_order(against_before(years, data.year)), results.ClassPerformance)
    earlier = whole_before(totals, data.year)
    left_out = _days_left_out(data, params, {*totals.year})
    own_days = [day for day in left_out if day.day.startswith(str(data.year))]
    return Performance(
        verdict=wording.verdict(
            data.year,
            [row for row in classes if row.element == elements[0]],
            earlier[earlier.element == elements[0]].rate_per_year.tolist(),
            covered_share=this_year.set_index("element").covered_share[elements[0]],
            left_out=own_days,
        ),
        warnings=[*data.warnings, *wording.doubts(data, params, this_year, earlier, own_days)],
        assumptions=wording.assumptions(data, params),
        selection=selection_text(params),
        grouped_by="element, voltage_class",
        window_start=data.periods[0][0],
        window_end=data.periods[-1][1],
        as_of=data.as_of,
        confidence=params.confidence,
        year=data.year,
        timezone=params.timezone,
        covered_share=data.covered_share,
        compared_years=sorted({*whole_before(years, data.year).year}),
        main_element=elements[0],
        length_unit=params.length_unit,
        major_day_threshold=data.major.thresholds[data.year].threshold,
        classes=classes,
        years=records(in_order(years), results.YearPerformance),
        months=records(in_order(against_before(months, data.year)), results.MonthPerformance),
        causes=records(in_order(commonest), results.CausePerformance),
        days_left_out=left_out,
    )


def _main_first(this_year: pd.DataFrame, totals: pd.DataFrame) -> list[str]:
    """Lines, unless only other elements had outages; then those with the most failures."""
    ranked = sorted(
        this_year.to_dict("records"),
        key=lambda row: (not row["with_outage"], row["element"] != "line", -row["failures"]),
    )
    return list(dict.fromkeys([*(row["element"] for row in ranked), *totals.element]))


def _days_left_out(data: Data, params: Params, years: set[int]) -> list[LeftOutDay]:
    named, major = params.excluded_days, set(data.major.days)
    return [
        LeftOutDay(
            day=day.isoformat(),
            outages=data.daily.get(day, 0),
            is_major=day in major,
            threshold=data.major.thresholds[day.year].threshold,
            period_name=named.get(day),
        )
        for day in sorted({*major, *named})
        if day.year in years
    ]
