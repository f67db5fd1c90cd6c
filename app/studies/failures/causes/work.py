"""What causes failures, and how many come together."""

from collections import Counter

from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent
from gridward.app.studies.estimates import rate_columns, with_interval
from gridward.app.studies.failures.causes import Params
from gridward.app.studies.failures.durations import of_carried_in, of_unknown_ends
from gridward.app.studies.failures.groups import GroupedLog, Key, group_fields
from gridward.engine.reliability import beta_factor, failure_rates
from gridward.etl.failures.totals import event_sizes
from gridward.schema.results.failures import CauseShare, CommonCause, FailureCauses

_CAUSE = "cause"


def read(inputs: Inputs, params: Params) -> tuple[GroupedLog, dict[Key, list[int]]]:
    log = GroupedLog(inputs, params, [*params.by, _CAUSE])
    return log, event_sizes(log.selection, list(log.columns_but(_CAUSE).values()))


def compute(
    data: tuple[GroupedLog, dict[Key, list[int]]], params: Params, run: Run
) -> FailureCauses:
    log, sizes = data
    level, names = params.confidence, log.columns_but(_CAUSE)
    cause = log.sums[log.columns_but()[_CAUSE]].to_pylist()
    counted = ("failures", "momentary", "outage_hours", "exposure_years")
    failures, momentary, hours, years = (log.sums[name].to_pylist() for name in counted)
    unknown_ends, down = (log.sums[name].to_pylist() for name in ("unknown_ends", "downtime_hours"))
    rates = failure_rates(failures=failures, exposure_years=years, confidence=level)
    causes, common, warnings = [], [], {}
    for key, rows in log.rows_by_group(_CAUSE).items():
        count, all_hours = sum(failures[row] for row in rows), sum(hours[row] for row in rows)
        all_down = sum(down[row] for row in rows)
        causes += [
            CauseShare(
                **group_fields(CauseShare, names, key),
                cause=cause[row],
                failures=failures[row],
                momentary=momentary[row],
                share_of_failures=failures[row] / count if count else None,
                share_of_hours=hours[row] / all_hours
                if all_hours and (hours[row] or not unknown_ends[row])
                else None,
                share_of_downtime=down[row] / all_down
                if all_down and (down[row] or not unknown_ends[row])
                else None,
                **rate_columns(rates[row]),
            )
            for row in rows
            if failures[row] or momentary[row] or down[row]
        ]
        if sizes:
            shared = [size for size in sizes.get(key, []) if size > 1]
            beta = beta_factor(event_sizes=shared, failures=count, confidence=level)
            fields = group_fields(CommonCause, names, key) | with_interval(beta, "beta")
            common.append(CommonCause(**fields, failures=count, events=len(shared)))
            warnings[fields["group_name"]] = beta.warnings
    causes.sort(key=lambda share: (share.group_name, -share.failures))
    described = log.described([*of_unknown_ends(log), *of_carried_in(log), *by_group(warnings)])
    return FailureCauses(verdict=_verdict(causes), causes=causes, common_cause=common, **described)


def _verdict(causes: list[CauseShare]) -> str:
    counts: Counter[str | None] = Counter()
    for share in causes:
        counts[share.cause] += share.failures
    total, unrecorded = counts.total(), counts.pop(None, 0)
    if not counts.total():
        return "No failure has a recorded cause." if total else "There was no failure."
    cause, count = counts.most_common(1)[0]
    rest = f" {unrecorded:,} have no recorded cause." if unrecorded else ""
    return (
        f"The commonest cause is {cause}: {count:,} of {total:,} failures "
        f"({percent(count / total, 2)}).{rest}"
    )
