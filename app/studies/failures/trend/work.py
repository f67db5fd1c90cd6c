"""Whether failure rates are changing."""

from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent
from gridward.app.studies.estimates import rate_columns, with_interval
from gridward.app.studies.failures.groups import GroupedLog, group_fields
from gridward.app.studies.failures.trend import Params
from gridward.engine.reliability import failure_rates, rate_trend
from gridward.engine.reliability.counts import TREND_NEEDS
from gridward.etl.failures.times import YEAR
from gridward.schema.results.failures import FailureTrend, TrendGroup, TrendYear


def read(inputs: Inputs, params: Params) -> GroupedLog:
    return GroupedLog(inputs, params, [*params.by, YEAR])


def compute(log: GroupedLog, params: Params, run: Run) -> FailureTrend:
    level, names = params.confidence, log.columns_but(YEAR)
    failures, exposure, years = (
        log.sums[name].to_numpy() for name in ("failures", "exposure_years", YEAR)
    )
    rates = failure_rates(failures=failures, exposure_years=exposure, confidence=level)
    groups, by_year, warnings = [], [], {}
    for key, rows in log.rows_by_group(YEAR).items():
        record = {"failures": failures[rows], "exposure_years": exposure[rows]}
        trend = rate_trend(years=years[rows], **record, confidence=level)
        group = TrendGroup(
            **group_fields(TrendGroup, names, key),
            direction=trend.direction,
            p_value=trend.p_value,
            **with_interval(trend.change_per_year, "change_per_year"),
        )
        groups.append(group)
        warnings[group.group_name] = trend.warnings
        by_year += [
            TrendYear(
                **group_fields(TrendYear, names, key),
                year=int(years[row]),
                failures=int(failures[row]),
                exposure_years=exposure[row],
                **rate_columns(rates[row]),
            )
            for row in rows
        ]
    alone = f"Each group is tested alone, so {1 - level:.0%} of steady ones show a trend by chance."
    described = log.described(by_group(warnings), *[alone] * (len(groups) > 1))
    return FailureTrend(verdict=_verdict(groups), groups=groups, years=by_year, **described)


def _verdict(groups: list[TrendGroup]) -> str:
    changing = [group for group in groups if group.direction in ("rising", "falling")]
    if not changing:
        if any(group.p_value is not None for group in groups):
            return "No rate shows a clear trend."
        return f"There are too few data. {TREND_NEEDS}"
    clearest = min(changing, key=lambda group: group.p_value or 0)
    change = clearest.change_per_year
    pace = f" by {percent(abs(change), 2)} a year" if change else ""
    others = f" Other groups with a trend: {len(changing) - 1}." if len(changing) > 1 else ""
    return f"The rate of {clearest.group_name} is {clearest.direction}{pace}.{others}"
