"""From sums to the figures of the tables, and their means over the years before."""

from typing import TypeVar

import numpy as np
import pandas as pd

from gridward.app.studies.failures.durations import repair_curve
from gridward.app.studies.failures.performance.data import NEARLY_WHOLE, Data
from gridward.engine.reliability import failure_rates
from gridward.engine.units import HOURS_PER_YEAR, KM_PER_MILE
from gridward.etl.failures.performance import Cut
from gridward.schema.results.base import Record
from gridward.schema.results.performance import ALL_DAYS, ORDINARY_DAYS, AvailabilityBefore, Before

AnyRow = TypeVar("AnyRow", bound=Record)

_SLICE = ["element", "voltage_class"]
_SPAN = [*_SLICE, "year", "month"]
_DURATIONS = ["closed_hours", "open_hours"]
_COMPARED = [
    name.removeprefix("before_")
    for name in (*Before.model_fields, *AvailabilityBefore.model_fields)
    if name.startswith("before_")
]


def figures(data: Data, cut: Cut, confidence: float) -> pd.DataFrame:
    """A row for each class and span with time in service, whether or not anything happened."""
    cells = _cells(data, cut)
    years, failures = cells.exposure_years, cells.failures
    hours, km_years = years * HOURS_PER_YEAR, _unless_zero(cells.exposure_km_years)
    # As in `rates`, failures of unknown end are taken to last as long as the others.
    timed_share = _unless_zero(1 - cells.unknown_ends / failures.clip(lower=1))
    forced = (cells.downtime_hours / hours / timed_share).clip(upper=1)
    planned, other = cells.planned_hours / hours, cells.other_hours / hours
    rate = failure_rates(failures=failures, exposure_years=years, confidence=confidence)
    by_length = {
        f"{name}_per_100_{unit}_years": 100 * km * cells[count] / km_years
        for name, count in (("rate", "length_failures"), ("momentary", "length_momentary"))
        for unit, km in (("km", 1.0), ("mile", KM_PER_MILE))
    }
    return cells.assign(
        **by_length,
        exposure_km_years=km_years,
        rate_per_year=rate.value,
        rate_low=rate.low,
        rate_high=rate.high,
        momentary_per_year=cells.momentary / years,
        outage_hours=cells.outage_hours.where(timed_share.notna()),
        downtime_hours=cells.downtime_hours.where(timed_share.notna()),
        mean_repair_hours=cells.outage_hours / _unless_zero(cells.repaired),
        share_without_outage=1 - cells.with_outage / cells.elements,
        forced_unavailability=forced,
        planned_unavailability=planned,
        other_unavailability=other,
        availability=(1 - forced - planned - other).clip(lower=0),
        normally_out_share=cells.normally_out_hours / hours,
    )


def _cells(data: Data, cut: Cut) -> pd.DataFrame:
    counts, downtime = data.counts[cut].to_pandas(), data.downtime[cut].to_pandas()
    medians = [_median(*pair) for pair in counts[_DURATIONS].itertuples(index=False)]
    counts = counts.drop(columns=_DURATIONS).assign(median_repair_hours=np.array(medians, float))
    cells = data.exposure.to_pandas()
    cells = cells[(cells.month > 0) == (cut == "month")]
    cells = cells.merge(data.switched_out.to_pandas(), how="left", on=_SPAN)
    cells = cells.merge(pd.DataFrame({"days": [ALL_DAYS, ORDINARY_DAYS]}), how="cross")
    keys = [*_SPAN, "days"]
    if cut == "cause":
        seen = pd.concat([sums[[*_SLICE, "cause"]] for sums in (counts, downtime)])
        cells, keys = cells.merge(seen.drop_duplicates(), on=_SLICE), [*keys, "cause"]
    cells = cells.merge(counts, how="left", on=keys).merge(downtime, how="left", on=keys)
    sums = cells.columns.difference([*keys, "median_repair_hours"])
    filled: pd.DataFrame = cells.fillna(dict.fromkeys(sums, 0))
    return filled.sort_values(keys, ignore_index=True)


def _median(closed: np.ndarray | None, still_open: np.ndarray | None) -> float | None:
    if closed is None:
        return None
    hours = closed if still_open is None else np.concatenate([closed, still_open])
    curve = repair_curve(hours, (np.arange(len(hours)) >= len(closed)).astype(float))
    return curve.quantile(0.5).value if curve else None


def _unless_zero(values: pd.Series) -> pd.Series:
    return values.where(values > 0)


def whole_before(cells: pd.DataFrame, year: int) -> pd.DataFrame:
    """A part of a year would stand for all its seasons, so it is left out."""
    return cells[(cells.year < year) & (cells.covered_share >= NEARLY_WHOLE)]


def against_before(cells: pd.DataFrame, year: int) -> pd.DataFrame:
    """The year's rows, each with the plain mean of its like in the years before."""
    keys = [name for name in (*_SLICE, "days", "month", "cause") if name in cells]
    earlier = whole_before(cells, year).groupby(keys)
    means = earlier[_COMPARED].mean().add_prefix("before_").assign(years_before=earlier.size())
    own = cells[cells.year == year].merge(means.reset_index(), how="left", on=keys)
    return own.fillna({"years_before": 0})


def with_shares(causes: pd.DataFrame) -> pd.DataFrame:
    """Without the causes that neither this year nor its mean has."""
    shared = {"failures": "failures", "hours": "outage_hours", "downtime": "downtime_hours"}
    totals = causes.groupby([*_SLICE, "days"])[list(shared.values())].transform("sum")
    signs = ["failures", "momentary", "downtime_hours", "before_failures", "before_momentary"]
    shares = {f"share_of_{of}": causes[c] / _unless_zero(totals[c]) for of, c in shared.items()}
    return causes.assign(**shares)[(causes[signs] > 0).any(axis=1)]


def records(cells: pd.DataFrame, row_type: type[AnyRow]) -> list[AnyRow]:
    own = cells[list(row_type.model_fields)].astype(object)
    rows = own.where(own.notna() & (own != ""), None).to_dict("records")
    return [row_type.model_validate(row) for row in rows]
