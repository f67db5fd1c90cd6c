"""Clock times to UTC."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Bools, Times
from gridward.engine.errors import InputError
from gridward.etl.formats.weather.lines import Lines, as_bools


def to_utc(lines: Lines, written: Times, zone: str, *, where: Bools) -> Times:
    """Rejects the lines, among `where`, whose time the clocks skipped or passed twice."""
    local = pa.array(written.astype("datetime64[us]"))
    try:
        early, late = (
            pc.assume_timezone(local, zone, ambiguous=side, nonexistent=side)
            for side in ("earliest", "latest")
        )
    except pa.ArrowInvalid:
        raise InputError(f'--timezone: "{zone}" is not a time zone, as Europe/Berlin is.') from None
    lines.reject(where & as_bools(pc.not_equal(early, late)), f"no single time in {zone}", "time")
    return np.asarray(early.cast(pa.timestamp("us")))
