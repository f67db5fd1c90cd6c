"""What causes failures, and how many come together."""

from collections import Counter
from typing import Any, Unpack

from gridward.app.core import remarks
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import SelectionOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import percent
from gridward.app.inputs import outages
from gridward.engine import reliability
from gridward.etl.failures.selection import Selection
from gridward.etl.failures.totals import event_sizes, totals
from gridward.schema.results.failures import CauseShare, CommonCause, FailureCauses

_CAUSE = "cause"


def failure_causes(workspace: Folder, **options: Unpack[SelectionOptions]) -> FailureCauses:
    """Each cause's share of the failures and of their hours, and the common-cause beta factor."""
    chosen = workspace._options(SelectionOptions, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen, also_by=[_CAUSE])
        about = outages.described(selection, chosen)
        sums = totals(selection)
        sizes = event_sizes(selection, _other_keys(selection))
    confidence = about["confidence"]
    names = [name for name in selection.groupings if name != _CAUSE]
    rates = reliability.failure_rates(
        failures=sums["failures"].to_numpy(),
        exposure_years=sums["exposure_years"].to_numpy(),
        confidence=confidence,
    )
    rows = sums.to_pylist()
    keys = [tuple(row[key] for key in _other_keys(selection)) for row in rows]
    failures: Counter[tuple[Any, ...]] = Counter()
    hours = dict.fromkeys(keys, 0.0)
    for key, row in zip(keys, rows, strict=True):
        failures[key] += row["failures"]
        hours[key] += row["outage_hours"]

    cause_key = selection.keys[selection.groupings.index(_CAUSE)]
    causes = [
        CauseShare(
            **outages.group_fields(CauseShare, names, key),
            cause=row[cause_key],
            failures=row["failures"],
            momentary=row["momentary"],
            share_of_failures=row["failures"] / failures[key] if failures[key] else None,
            share_of_hours=row["outage_hours"] / hours[key] if hours[key] else None,
            **outages.with_interval(rates[index], "rate_per_year", "rate_low", "rate_high"),
        )
        for index, (key, row) in enumerate(zip(keys, rows, strict=True))
        if row["failures"] or row["momentary"]
    ]
    causes.sort(key=lambda share: (share.group_name, -share.failures))
    common, warnings = [], {}
    for key, count in failures.items() if sizes else ():
        shared = [size for size in sizes.get(key, []) if size > 1]
        beta = reliability.beta_factor(event_sizes=shared, failures=count, confidence=confidence)
        fields = outages.group_fields(CommonCause, names, key)
        warnings[fields["group_name"]] = beta.warnings
        interval = outages.with_interval(beta, "beta", "beta_low", "beta_high")
        common.append(CommonCause(**fields, failures=count, events=len(shared), **interval))
    about["warnings"] += remarks.by_group(warnings)
    result = FailureCauses(verdict=_verdict(causes), causes=causes, common_cause=common, **about)
    return keep(workspace, result, inputs=inputs, parameters=chosen)


def _other_keys(selection: Selection) -> list[str]:
    pairs = zip(selection.keys, selection.groupings, strict=True)
    return [key for key, name in pairs if name != _CAUSE]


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
