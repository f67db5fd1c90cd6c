"""The records that count on a date, as findings about parts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gridward.app.inputs.health.parts import PLACES, PartsOnDate, dates_of
from gridward.app.inputs.health.records import GAS_COLUMNS, OIL_COLUMNS, Condition
from gridward.engine.arrays import Floats, Ints, Times
from gridward.engine.health import Findings, Method, furan_modifier, gas_modifier, oil_modifier

_TESTS = {Method.OIL: "oil", Method.GASES: "gases", Method.FURANS: "furans"}


@dataclass(frozen=True, kw_only=True, eq=False)
class DatedFindings:
    findings: Findings
    oldest_record: Times
    last_record: Times
    """By asset, of the records that count."""
    sources: np.ndarray
    """The name of each `source`. The last, which -1 picks, is age."""


def findings_on(condition: Condition, fleet: PartsOnDate, date: np.datetime64) -> DatedFindings:
    """The latest record of each item and test, but for defects that a refurbishment has mended."""
    grades, lookups = condition.tables.grades, condition.tables.lookups
    # Each with two columns of dates: its oldest reading's and its latest's.
    found = [_inspected(condition, fleet, date)]

    def add(method: Method, part: Ints, dates: Times, modifier: tuple[Floats, Floats]) -> None:
        factor, collar = modifier
        source = len(grades) + list(_TESTS).index(method)
        found.append(
            (Findings.of(part, method, source=source, factor=factor, collar=collar), dates)
        )

    tests = _oil_tests(condition, fleet, date)
    main = tests[tests["part"] % PLACES == 0]
    part, dates, readings = _latest(_since_refurbished(tests, fleet), OIL_COLUMNS)
    add(Method.OIL, part, dates, oil_modifier(lookups, readings))
    # A tap changer with no sample of its own is judged by the main tank's oil.
    shares = (part % PLACES == 0) & ~np.isin(part + 1, part)
    shares[shares] = ~(dates[shares, 1] < fleet.installed.ravel()[part[shares] + 1])
    add(Method.OIL, part[shares] + 1, dates[shares], oil_modifier(lookups, readings[shares]))

    gases = main.dropna(subset=GAS_COLUMNS, how="all")
    gases = gas_record(gases, fleet.refurbished.ravel()[gases["part"].to_numpy()])
    part, dates, readings = _latest(gases, GAS_COLUMNS)
    twice, _, earlier = _latest(gases[gases["part"].duplicated(keep="last")], GAS_COLUMNS)
    before = np.full_like(readings, np.nan)
    before[np.searchsorted(part, twice)] = earlier
    add(Method.GASES, part, dates, gas_modifier(lookups, readings, before))

    part, dates, readings = _latest(main, ["furan_ppm"])
    add(Method.FURANS, part, dates, furan_modifier(lookups, readings[:, 0]))

    last, oldest = np.full((2, len(fleet.rows)), np.datetime64("NaT", "us"))
    telling = []
    for findings, dates in found:
        stands = ~(findings.is_mendable & (dates[:, 1] < fleet.refurbished.ravel()[findings.part]))
        asset = findings.part[stands] // PLACES
        np.fmin.at(oldest, asset, dates[stands, 0])
        np.fmax.at(last, asset, dates[stands, 1])
        telling.append(findings.take(stands & findings.has_effect))
    return DatedFindings(
        findings=Findings.joined(telling),
        oldest_record=oldest,
        last_record=last,
        sources=np.array([*grades["item"], *_TESTS.values(), "age"], dtype=object),
    )


def gas_record(tests: pd.DataFrame, refurbished: Times) -> pd.DataFrame:
    """A main tank's tests since its refurbishment or, until there is one, those before it."""
    is_before = dates_of(tests, "date") < refurbished
    return tests[~(is_before & tests["asset"].isin(tests["asset"][~is_before]))]


def _oil_tests(condition: Condition, fleet: PartsOnDate, date: np.datetime64) -> pd.DataFrame:
    """Those up to the date and since their part was replaced, with that part's index."""
    tests = condition.oil_tests
    kept, part = _of_present_parts(condition, tests, tests["place"].to_numpy(), fleet, date)
    return tests.iloc[kept].assign(part=part)


def _inspected(
    condition: Condition, fleet: PartsOnDate, date: np.datetime64
) -> tuple[Findings, Times]:
    records, grades = condition.inspections, condition.tables.grades
    records = records[~(dates_of(records, "superseded") <= date)]
    grade = records["grade_row"].to_numpy(np.int64)
    place = grades["place"].to_numpy()[grade]
    kept, part = _of_present_parts(condition, records, place, fleet, date)
    grade = grade[kept]
    method = np.where(grades["method"] == "measured", Method.MEASURED, Method.OBSERVED)[grade]
    figures = {name: grades[name].to_numpy()[grade] for name in ("factor", "cap", "collar")}
    dates = dates_of(records, "date")[kept]
    return Findings.of(part, method, source=grade, **figures), np.column_stack([dates, dates])


def _of_present_parts(
    condition: Condition,
    records: pd.DataFrame,
    place: Ints,
    fleet: PartsOnDate,
    date: np.datetime64,
) -> tuple[Ints, Ints]:
    """The records that are about a part that is in service on the date, and those parts."""
    in_fleet = np.full(len(condition.assets), -1)
    in_fleet[fleet.rows] = np.arange(len(fleet.rows))
    asset, dates = in_fleet[records["asset"].to_numpy(np.int64)], dates_of(records, "date")
    kept = np.flatnonzero((asset >= 0) & (dates <= date))
    part = asset[kept] * PLACES + place[kept]
    is_current = ~(dates[kept] < fleet.installed.ravel()[part])
    return kept[is_current], part[is_current]


def _since_refurbished(tests: pd.DataFrame, fleet: PartsOnDate) -> pd.DataFrame:
    """Treated oil starts anew, so that no trend is drawn across the treatment."""
    refurbished = fleet.refurbished.ravel()[tests["part"].to_numpy()]
    return tests[~(dates_of(tests, "date") < refurbished)]


def _latest(tests: pd.DataFrame, columns: list[str]) -> tuple[Ints, Times, Floats]:
    """For each part with any of these readings: their span of dates, and the last value of each."""
    known = tests.dropna(subset=columns, how="all")
    parts, of_test = np.unique(known["part"].to_numpy(np.int64), return_inverse=True)
    values = known[columns].to_numpy(float)
    test, column = np.nonzero(~np.isnan(values))
    last = np.full((len(parts), len(columns)), -1)
    np.maximum.at(last, (of_test[test], column), test)
    readings = np.where(last < 0, np.nan, np.take_along_axis(values, last, axis=0))
    dates = np.where(last < 0, np.datetime64("NaT", "us"), dates_of(known, "date")[last])
    span = np.column_stack([np.fmin.reduce(dates, axis=1), np.fmax.reduce(dates, axis=1)])
    return parts, span, readings
