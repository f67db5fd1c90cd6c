"""The part of the outage log that a study looks at."""

from collections.abc import Sequence
from datetime import datetime

from gridward.app.core.instants import instant
from gridward.app.core.options.outages import AssetOptions, LogOptions, PeriodOptions
from gridward.app.core.results import Inputs
from gridward.engine.diagnostics import phrase
from gridward.etl.failures.selection import Selection, select
from gridward.etl.failures.window import Window, resolve_window
from gridward.schema.views.coverage import LOGS

_VIEWS = ("assets", "lines", "towers", "substations", "asset_classes", "outage_records")


def read_window(inputs: Inputs, period: PeriodOptions, kind: str = "outages") -> Window:
    def in_utc(text: str | None, option: str) -> datetime | None:
        return instant(text, phrase(option), period.timezone) if text else None

    for view in _VIEWS if kind == "outages" else [LOGS[kind].view]:
        inputs.use(view)
    return resolve_window(
        inputs.connection,
        start=in_utc(period.start, "{start}"),
        end=in_utc(period.end, "{end}"),
        as_of=in_utc(period.as_of, "{as_of}"),
        kind=kind,
    )


def read_selection(
    inputs: Inputs,
    options: LogOptions,
    by: Sequence[str] = (),
    window: Window | None = None,
    **equal: list[str] | None,
) -> Selection:
    """The assets that pass the options' filters, if any, and have the `equal` columns' values."""
    where = None
    if isinstance(options, AssetOptions):
        equal = {"asset_class": options.asset_class, "substation_id": options.substation} | equal
        where = options.where
    return select(
        inputs.connection,
        window or read_window(inputs, options),
        by=by,
        equal={column: values for column, values in equal.items() if values},
        where=where or (),
        momentary_seconds=options.momentary_seconds,
        timezone=options.timezone,
    )
