"""Refusing a slip in a report's options, which would otherwise pass for a lack of data."""

from collections.abc import Mapping
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.instants import instant
from gridward.app.core.options.basis import OutagesSection
from gridward.app.core.options.report import ReportOptions, SupplyOptions
from gridward.app.core.validation import parsed, unknown, validated
from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.engine.substation import BUS_SCHEMES
from gridward.etl.reading.zones import zone_named
from gridward.schema.sql import fetch_column

LINES = """SELECT line_id FROM lines UNION SELECT line_id FROM towers
    UNION SELECT asset_id FROM assets WHERE asset_class = 'line' ORDER BY 1"""
"""An outage log can name a line that has neither towers nor a row in `lines`."""

_KNOWN = {
    "line": LINES,
    "substation": "SELECT substation_id FROM substations ORDER BY 1",
    "station": "SELECT station_id FROM station_records WHERE has_wind ORDER BY 1",
    "layout": "SELECT DISTINCT layout_id FROM layouts ORDER BY 1",
}
_SUITS: dict[str, tuple[str, ...]] = {
    "station": ("the fleet", "a line"),
    "budget": ("the fleet", "a line"),
    "people": ("a line",),
    "layout": ("a substation",),
}
_NOT_OF_A_YEAR = ("start", "end", *_SUITS)
_SUITS |= dict.fromkeys(("exclude", *SupplyOptions.__annotations__), ("the fleet",))


def checked(
    workspace: Folder, options: Mapping[str, Any], *, needs_year: bool = False
) -> dict[str, Any]:
    ids = {name: str(options[name]) for name in _KNOWN if options.get(name) is not None}
    chosen = validated(ReportOptions, {**options, **ids}, "Options")
    if "line" in chosen and "substation" in chosen:
        raise InputError("A report is about a line or a substation. Name one, or neither.")
    if needs_year and "year" not in chosen:
        raise InputError("Only the report on a year is pinned.", fix="Pass {year}.")
    for name in _NOT_OF_A_YEAR if "year" in chosen else ():
        if name in chosen:
            raise InputError(
                "A report on a year tells what happened in that year.",
                fix=phrase("Leave out {$name}, or {year}.", name=name),
            )
    of_the_logs = {name: chosen[name] for name in chosen.keys() & OutagesSection.model_fields}
    parsed(OutagesSection, of_the_logs, "Options")
    if "timezone" in chosen:
        zone_named(chosen["timezone"])
    subject = next((f"a {name}" for name in ("line", "substation") if name in chosen), "the fleet")
    for name, subjects in _SUITS.items():
        if name in chosen and subject not in subjects:
            raise InputError(
                f"The option {name} is for a report on {' or '.join(subjects)}, not on {subject}."
            )
    times = {
        name: instant(chosen[name], phrase("{$name}", name=name), chosen.get("timezone"))
        for name in ("start", "end", "as_of")
        if name in chosen
    }
    if "start" in times and any(times[end] <= times["start"] for end in times.keys() - {"start"}):
        raise InputError("The window must begin before it ends.")
    with workspace._store.reading() as connection:
        for name, given in ids.items():
            known = fetch_column(connection, _KNOWN[name])
            known += BUS_SCHEMES if name == "layout" else ()
            if given not in known:
                raise unknown("station with wind" if name == "station" else name, given, known)
    return chosen
