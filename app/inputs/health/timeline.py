"""One asset's score over time: as it stood on each day of a record, and as it is forecast."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from gridward.app.inputs.health import Condition, score_assets

_MOST_DAYS, _STEPS = 24, 6
_LOOK_BACK = timedelta(days=3653)


def score_timeline(condition: Condition, as_of: datetime, years_ahead: int) -> pd.DataFrame:
    """Rows of date, score, driver and is_forecast, for a `Condition` of one asset."""
    records = (condition.inspections, condition.oil_tests, condition.works)
    days = sorted({day for each in records for day in each.date if day <= as_of})[-_MOST_DAYS:]
    since, until = (condition.assets[end].iloc[0] for end in ("commissioned", "retired"))
    last = as_of if pd.isna(until) else min(as_of, until - timedelta(days=1))
    first = min([last - _LOOK_BACK, *days])
    first = first if pd.isna(since) else min(max(first, since), last)
    # With its eve, a record shows as the step that it is.
    eves = (day - timedelta(days=1) for day in days)
    between = pd.date_range(first, last, periods=_STEPS)[1:-1].floor("D")
    rows = []
    for day in sorted({first, *between, *eves, *days, last}):
        scored = score_assets(condition, pd.Timestamp(day).to_pydatetime())
        rows += [(day, scored.score[0], scored.driver[0], False)] if len(scored) else []
    if len(scored) and day == as_of:
        years = np.arange(1, years_ahead + 1)
        rows += [
            (as_of + pd.DateOffset(years=int(year)), score, None, True)
            for year, score in zip(years, scored.score_at(years)[0], strict=True)
        ]
    return pd.DataFrame(rows, columns=["date", "score", "driver", "is_forecast"])
