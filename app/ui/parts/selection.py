"""The fields that choose a window, assets and groups from the outage log."""

from typing import Any

import streamlit as st

from gridward.app.export.names import spoken, title
from gridward.app.ui import reading
from gridward.app.ui.parts import codes, fields
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import nothing_yet
from gridward.schema.results.base import plain_type
from gridward.schema.tables.outages import OutageRecord
from gridward.schema.tables.register import Asset

_OF_THE_REGISTER = ("pool", "family", "region", "substation_type", "manufacturer")
_RATINGS = [
    name
    for name in Asset.data_columns()
    if plain_type(Asset.model_fields[name].annotation) is float
]
_CODED = [*_OF_THE_REGISTER, *(name for name in Asset.code_lists if name != "asset_class")]
_COMMON_GROUPS = ("asset_class", "all", "year", "substation_id", "asset_id")


def has_outages() -> bool:
    """Says so on the page if there are none."""
    found = bool(reading.rows("SELECT 1 FROM outage_records LIMIT 1"))
    if not found:
        nothing_yet("outage log", "outages")
    return found


def window_fields(start: Any, end: Any) -> dict[str, Any]:
    """Draws the two ends of the window in the given places."""
    with start:
        first = fields.day(title("start"), "start", help="If empty, where the log begins.")
    with end:
        after = fields.day(title("end"), "end", help="If empty, where the log ends.")
    return {"start": first, "end": after}


def selection_fields(*, grouped: bool) -> dict[str, Any]:
    places = grid(6, across=3)
    keywords: dict[str, Any] = {}
    with places[0]:
        classes = codes.classes_in_use()
        keywords["asset_class"] = fields.choices("Classes", "asset_class", classes, otherwise="All")
    with places[1]:
        known = codes.substation_ids()
        keywords["substation"] = fields.choices("Substations", "substation", known, otherwise="All")
    attributes = [*_filled(), *OutageRecord.code_lists]
    with places[2]:
        criteria = fields.choices("Filter by", "filter_by", attributes, otherwise="Nothing more")
    keywords |= window_fields(places[3], places[4])
    if grouped:
        with places[5]:
            keywords["by"] = fields.words(
                "Group by",
                "by",
                [*_COMMON_GROUPS, *attributes],
                otherwise="asset class",
                help="Or type the name of a further column of your files.",
            )
    return keywords | {"where": _conditions(criteria)}


def with_options(keywords: dict[str, Any], options: dict[str, Any]) -> dict[str, Any]:
    """Conditions that were picked and those that were typed all apply."""
    return keywords | options | {"where": [*keywords["where"], *options.get("where", [])]}


def _filled() -> list[str]:
    names = [*_CODED, *_RATINGS]
    (counts,) = reading.rows(f"SELECT count(COLUMNS({names})) FROM register")
    return [name for name in names if counts[name]]


def _conditions(criteria: list[str]) -> list[str]:
    """A criterion without a value is ignored."""
    conditions = []
    for name, place in zip(criteria, grid(len(criteria), across=3), strict=False):
        if name in _RATINGS:
            ends = ((">=", "low"), ("<=", "high"))
            for (sign, end), half in zip(
                ends, place.columns(2, vertical_alignment="bottom"), strict=True
            ):
                with half:
                    limit = fields.number(title(f"{name}_{end}"), f"{name}_{end}")
                conditions += [] if limit is None else [f"{name}{sign}{limit!r}"]
            continue
        view = "outage_records" if name in OutageRecord.code_lists else "register"
        known = reading.column(
            f"SELECT DISTINCT {name} FROM {view} WHERE {name} IS NOT NULL ORDER BY 1"
        )
        chosen = place.multiselect(
            title(name), known, format_func=spoken, placeholder="Any", key=name, bind="query-params"
        )
        conditions += [f"{name}={'|'.join(chosen)}"] if chosen else []
    return conditions


def window_caption(start: Any, end: Any, more: str = "") -> None:
    st.caption(f"Window: {start:%Y-%m-%d %H:%M} to {end:%Y-%m-%d %H:%M} UTC. {more}")
