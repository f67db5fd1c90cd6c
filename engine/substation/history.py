"""A substation's indices from its outage record, as if any outage lost the whole load."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats, Times
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import Estimate, failure_rates
from gridward.engine.substation.energy import MonthlyEnergy, in_order
from gridward.engine.units import HOURS_PER_YEAR
from gridward.engine.wording import listed

Instant = np.datetime64 | date | str

_HOUR = np.timedelta64(3_600_000_000, "us")
_MONTHS_NAMED = 6
_SERIES_BOUND = Diagnostic(
    "series_bound",
    "These are series bounds: every outage is taken to lose the whole load, so a substation "
    "with redundancy loses less.",
    level=Level.NOTE,
)


@dataclass(frozen=True, kw_only=True)
class HistoricalIndices:
    mode: Literal["sum", "union"]
    outages: int
    years: float
    rate_per_year: Estimate
    outage_hours_per_year: float
    mean_outage_hours: float | None
    energy_not_served_mwh_per_year: float | None
    mean_load_lost_mw: float | None
    warnings: tuple[Diagnostic, ...] = ()


def historical_indices(
    *,
    starts: ArrayLike,
    ends: ArrayLike,
    window_start: Instant,
    window_end: Instant,
    energy: Sequence[MonthlyEnergy] = (),
    mode: Literal["sum", "union"] = "sum",
    as_of: Instant | None = None,
    confidence: float = 0.95,
    gaps: ArrayLike = (),
) -> HistoricalIndices:
    """Indices over a window, from times in UTC without a zone; an end of NaT is still open.

    `"sum"` counts in full each outage that starts in the window. `"union"` first merges those
    that overlap, and counts only the hours inside the window. Open outages run to `as_of`,
    by default the window's end, and a window that runs past `as_of` is cut there. `gaps` are
    separate pairs of times between which the log did not run, and nothing counts.
    """
    if mode not in ("sum", "union"):
        raise InputError(f'mode must be "sum" or "union", not "{mode}".')
    start, end = _times("starts", starts), _times("ends", ends)
    limits = [window_start, window_end, window_end if as_of is None else as_of]
    opens, closes, now = _times("The window", limits)
    warnings = [_SERIES_BOUND]
    if now < closes:
        closes = now
        warnings.append(
            Diagnostic(
                "window_cut",
                f"The window was cut at {now.astype('datetime64[m]')}, where data end.",
                level=Level.NOTE,
            )
        )
    if not opens < closes or np.isnat(now):
        raise InputError("The window must start before it ends, and before as_of.")
    if len(start) != len(end):
        raise InputError(f"There are {len(start)} starts and {len(end)} ends. Use NaT when open.")
    if (bad := np.isnat(start) | (end < start)).any():
        raise InputError(f"Outage {bad.argmax() + 1} has no start, or ends before it. Correct it.")

    if (still_open := np.isnat(end) & (start < closes)).any():
        warnings.append(
            Diagnostic(
                "open_outages",
                f"Outages still open: {still_open.sum()}. They count for their hours so far, "
                "so the durations and energy are lower bounds.",
                severity=still_open.sum(),
                values={"outages": still_open.sum()},
            )
        )
    end = np.where(np.isnat(end), np.maximum(start, now), end)
    if mode == "union":
        start, end = _merged(start, end)
    unwatched = np.clip(_times("gaps", gaps).reshape(-1, 2), opens, closes)
    in_gap = (unwatched[:, 0] <= start[:, None]) & (start[:, None] < unwatched[:, 1])
    counted = (start >= opens) & (start < closes) & ~in_gap.any(axis=1)
    first, last = opens.astype("datetime64[M]"), closes.astype("datetime64[M]")
    months = np.arange(first, last + 1)
    if mode == "sum":
        month = (start[counted].astype("datetime64[M]") - first).astype(np.int64)
        hours = np.bincount(month, (end - start)[counted] / _HOUR, len(months)).astype(np.float64)
    else:
        edges = np.clip(np.append(months, last + 1).astype("datetime64[us]"), opens, closes)
        hours = np.zeros(len(months))
        for since, until in np.sort(np.append(unwatched, [opens, closes])).reshape(-1, 2):
            hours += np.diff(_hours_out_before(np.clip(edges, since, until), start, end))

    load_mw = {row.label: row for row in in_order(energy)}
    needed = {str(month): float(out) for month, out in zip(months, hours, strict=True) if out > 0}
    energy_mwh = None
    if missing := [month for month in needed if month not in load_mw]:
        warnings.append(
            Diagnostic(
                "energy_unknown",
                "Energy not served is unknown, because no energy is recorded for "
                f"{listed(missing, most=_MONTHS_NAMED)}.",
                severity=len(missing),
                values={"months": len(missing)},
            )
        )
    else:
        energy_mwh = sum(out * load_mw[month].mean_load_mw for month, out in needed.items())
        if any(load_mw[month].estimated for month in needed):
            warnings.append(
                Diagnostic(
                    "energy_estimated",
                    "Energy not served rests in part on estimated monthly energy.",
                )
            )

    years = float((closes - opens - np.diff(unwatched).sum()) / _HOUR) / HOURS_PER_YEAR
    count, total_hours = int(counted.sum()), float(hours.sum())
    rate = failure_rates(failures=count, exposure_years=years, confidence=confidence)[0]
    return HistoricalIndices(
        mode=mode,
        outages=count,
        years=years,
        rate_per_year=rate,
        outage_hours_per_year=total_hours / years,
        mean_outage_hours=total_hours / count if count else None,
        energy_not_served_mwh_per_year=None if energy_mwh is None else energy_mwh / years,
        mean_load_lost_mw=energy_mwh / total_hours if energy_mwh is not None and needed else None,
        warnings=(*warnings, *rate.warnings),
    )


def _times(name: str, values: object) -> Times:
    try:
        return np.atleast_1d(np.asarray(values, dtype="datetime64[us]"))
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold times such as 2003-03-10T10:00: {error}.") from error


def _merged(start: Times, end: Times) -> tuple[Times, Times]:
    if not len(start):
        return start, end
    order = np.argsort(start)
    start, reach = start[order], np.maximum.accumulate(end[order])
    gap = start[1:] > reach[:-1]
    return start[np.append(True, gap)], reach[np.append(gap, True)]


def _hours_out_before(instants: Times, start: Times, end: Times) -> Floats:
    """For outages that are in order and do not overlap."""
    if not len(start):
        return np.zeros(len(instants))
    latest = np.maximum(np.searchsorted(start, instants) - 1, 0)
    still_to_come = np.clip(instants, start[latest], end[latest]) - end[latest]
    return np.asarray((np.cumsum(end - start)[latest] + still_to_come) / _HOUR, dtype=np.float64)
