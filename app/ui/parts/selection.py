"""The fields that choose a window, assets and groups from the outage log."""

from functools import partial
from typing import Any

import streamlit as st

from gridward.app.export.names import spoken, title
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import require
from gridward.app.ui.parts.study_form import Field, Keywords, field, form, in_view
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
_COMMON_GROUPS = ("asset_class", "all", "year", "month", "substation_id", "asset_id")
WINDOW_FIELDS = (field("start", is_day=True), field("end", is_day=True))


def require_outages() -> None:
    require(reading.rows("SELECT 1 FROM outage_records LIMIT 1"), "outage log", "outages")


def selection_form(params: Any) -> Keywords:
    """Conditions that were picked and those that were typed all apply."""
    attributes = [*_filled(), *OutageRecord.code_lists]
    criteria = partial(
        fields.choices, "Filter by", "filter_by", attributes, otherwise="Nothing more"
    )
    shown = [field("asset_class"), field("substation", "Substations")]
    shown += [Field("filter_by", draw=criteria), *WINDOW_FIELDS]
    if "year" in params.model_fields:  # a window would only cut off the years before
        shown[-len(WINDOW_FIELDS) :] = [field("year")]
    if "by" in params.model_fields:
        groups = [*_COMMON_GROUPS, *attributes]
        shown.append(
            Field("by", "Group by", lambda _: groups, is_open=True, otherwise="asset class")
        )
    keywords = in_view(params, *shown, across=3)
    picked = _conditions(keywords.pop("filter_by"))
    keywords |= form(params, folded=["station"], but=keywords)
    return keywords | {"where": [*picked, *keywords.get("where", [])]}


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
            title(name),
            known,
            format_func=spoken,
            placeholder="Any",
            select_all=False,
            key=name,
            bind="query-params",
        )
        conditions += [f"{name}={'|'.join(chosen)}"] if chosen else []
    return conditions


def window_caption(start: Any, end: Any, more: str = "") -> None:
    st.caption(f"Window: {start:%Y-%m-%d %H:%M} until {end:%Y-%m-%d %H:%M} UTC. {more}")
