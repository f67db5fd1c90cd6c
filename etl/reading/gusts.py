"""Gusts in a file that is read for its mean winds."""

import re
from dataclasses import replace

import pyarrow.compute as pc

from gridward.engine.diagnostics import Diagnostic, Level, Phrase, phrase
from gridward.engine.weather.settings import HazardSettings
from gridward.etl.reading.checks import NO_VALUE, reject
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.headings import key
from gridward.etl.reading.parsed import Parsed

MEAN = "wind_speed_ms"
GUST_FACTOR = Column(
    name="gust_factor",
    type="number",
    help="With it, the speeds are gusts, and are divided by it.",
    minimum=1,
    maximum=3,
    unasked_beside=(),
)
"""For a kind that has no column for gusts. With it, the winds are gusts, and are divided by it."""


def says_gust(header: str) -> bool:
    """
    >>> [says_gust(text) for text in ("MaxGust (kn)", "GST", "Böe", "August wind", "gust factor")]
    [True, True, True, False, False]
    """
    return bool(re.search(r"(?<!au)gust(?!factor)|^gst|^(wind)?boe|rafale|rafaga", key(header)))


def way_to_read(header: str) -> Phrase:
    return f"{quoted(header)} holds gusts, and {MEAN} is a 10-minute mean. " + phrase(
        'To convert them, pass {columns="$name=$header"} and {values=gust_factor=$usual}, or your '
        "own ratio of gust to mean.",
        name=MEAN,
        header=header,
        usual=f"{HazardSettings().gust_factor:g}",
    )


def as_means(parsed: Parsed) -> Parsed:
    rows, header = parsed.rows, parsed.headers.get(MEAN, "")
    if GUST_FACTOR.name not in rows.column_names:
        if not says_gust(header):
            return parsed
        cause = "Its winds were loaded as they are, and so are too high. " + way_to_read(header)
        warning = Diagnostic("gusts_as_means", cause, level=Level.DECISIVE)
        return replace(parsed, warnings=(*parsed.warnings, warning))
    is_unsaid = pc.is_null(rows[GUST_FACTOR.name])
    parsed = reject(parsed, is_unsaid, column=GUST_FACTOR.name, reason=NO_VALUE)
    rows = parsed.rows
    means = pc.divide(rows[MEAN], rows[GUST_FACTOR.name])
    rows = rows.set_column(rows.column_names.index(MEAN), MEAN, means)
    return replace(
        parsed,
        rows=rows.drop_columns(GUST_FACTOR.name),
        notes=(*parsed.notes, f"{MEAN}: gusts were divided by gust_factor."),
    )
