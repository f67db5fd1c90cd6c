"""The inputs of results that no load gives. Studies name them without importing the views."""

from gridward.schema.sql import Row

CALIBRATION = "calibration"
"""What `result_inputs` calls the calibration that stands."""

THIS_YEAR = "year"
"""What it calls the calendar year, on which a result rests that took today for its date."""

YEAR_OF_STORMS = "storms of "
"""With a year, the subject by which a result goes stale when a past storm of that year changes."""


def calibration_fingerprint(run: Row) -> str:
    """Of its row of `results`. What rests on a calibration goes stale when that does."""
    return f"{run['result_id']}{' stale' * run['is_stale']}"
