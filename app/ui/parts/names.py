"""What columns, options and codes are called on a page."""

from gridward.app.output.labels import label

_NAMES = {
    "loc_ms": "Location (m/s)",
    "low_ms": "Interval from (m/s)",
    "high_ms": "Interval to (m/s)",
    "return_period_years": "Return period (years)",
    "return_periods_years": "Return periods (years)",
    "break_even_years": "Breaks even (years)",
    "years": "Horizon (years)",
    "per_year": "Times a year",
    "per_year_error": "Standard error",
    "loaded_at": "Loaded (UTC)",
    "last_loaded_at": "Last changed (UTC)",
    "start_time": "Start (UTC)",
    "end_time": "End (UTC)",
    "row_number": "Row",
    "row_text": "Whole row",
    "column_name": "Column",
    "sha256": "SHA-256",
    "timezone": "Time zone",
    "over_storm": "Over one storm",
    "value_of_lost_load_per_mwh": "Value of lost load per MWh",
}


def title(name: str) -> str:
    """
    >>> title("loc_ms"), title("rate_low"), title("tower_id")
    ('Location (m/s)', 'Rate, from', 'Tower')
    """
    if name in _NAMES:
        return _NAMES[name]
    for suffix, word in (("_low", "from"), ("_high", "to")):
        if name.endswith(suffix):
            return f"{title(name.removesuffix(suffix))}, {word}"
    return label(name)
