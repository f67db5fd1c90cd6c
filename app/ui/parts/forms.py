"""The form for one row of the register, made from its table's declaration."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import streamlit as st

from gridward.app.export.names import spoken, title
from gridward.app.ui import reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import codes, known, typed
from gridward.app.ui.parts.dialogs import field_key
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.tables import DATES
from gridward.etl.kinds.base import Kind
from gridward.schema.results.base import plain_type
from gridward.schema.sql import Row
from gridward.schema.tables.base import UtcTime
from gridward.schema.tables.condition import Inspection
from gridward.schema.tables.register import Asset

_VOLTAGES_KV = {"ehv_centre": (400.0, 150.0)} | dict.fromkeys(
    ("hv_mv", "hv_customer", "steam_plant", "thermal_plant", "hydro_plant"), (150.0, 20.0)
)
_FIRST = {"assets": ("asset_id", "substation_id")}  # the class on offer depends on the substation


def row_form(kind: Kind, row: Row, *, is_new: bool) -> Row:
    """The values of a new row, or those of a stored row that were changed.

    Sending only changes keeps what a field cannot show, and what someone else edited meanwhile.
    """
    hidden = {*kind.made, "other_columns"}
    names = _FIRST.get(kind.name, ()) + kind.table.data_columns()
    names = tuple(name for name in dict.fromkeys(names) if name not in hidden)
    common = [
        name for name in names if kind.table is not Asset or name in Asset.family_columns(None)
    ]
    form = _Form(kind, row, is_new)
    form.draw(common)
    if kind.table is Asset:
        query = "SELECT family FROM asset_classes WHERE asset_class = ?"
        family = next(iter(reading.column(query, form.values["asset_class"])), None)
        if own := [
            name for name in Asset.family_columns(family) if name in names and name not in common
        ]:
            st.markdown(f"**{escaped(str(family).capitalize())}**")
            form.draw(own)
    if is_new:
        return {name: value for name, value in form.values.items() if value is not None}
    return {name: value for name, value in form.values.items() if value != form.starts[name]}


class _Form:
    def __init__(self, kind: Kind, row: Row, is_new: bool) -> None:
        self.kind, self.row, self.is_new = kind, row, is_new
        self.values: Row = {}
        self.starts: Row = {}

    def draw(self, names: Sequence[str]) -> None:
        for name, place in zip(names, grid(len(names)), strict=False):
            with place:
                self.starts[name] = self._start(name)
                self.values[name] = self._field(name, self.starts[name])

    def _start(self, name: str) -> Any:
        value = self.row.get(name)
        if isinstance(value, datetime):
            return value.date().isoformat() if name in DATES else typed.spelt(value)
        if value is not None or not self.is_new:
            return value
        sides = ("upper_voltage_kv", "lower_voltage_kv")
        if name in sides and self.values["substation_type"] in _VOLTAGES_KV:
            return _VOLTAGES_KV[self.values["substation_type"]][sides.index(name)]
        declared = self.kind.table.model_fields[name]
        return None if declared.is_required() else declared.default

    def _field(self, name: str, start: Any) -> Any:
        declared = self.kind.table.model_fields[name]
        text = title(name) + (" \\*" if declared.is_required() else "")
        look: dict[str, Any] = {
            "key": field_key(f"form_{name}:{start}"),  # a new default makes a new field
            "help": escaped((declared.description or "").replace("`", "")),
            "disabled": name in self.kind.table.key and not self.is_new,
        }
        value_type = plain_type(declared.annotation)
        if value_type is UtcTime and name not in DATES:
            return typed.moment_field(text, start or "", **look)
        if value_type is UtcTime:
            return typed.day_field(text, start or "", **look)
        if value_type in (int, float):
            return typed.number_field(text, start, whole=value_type is int, **look)
        # A field that is given its value as a default cannot be cleared.
        st.session_state.setdefault(look["key"], start)
        if value_type is bool:
            return _picked(text, {True: "Yes", False: "No"}, start, look)
        if (among := self._choices(name)) is not None:
            is_open = name in ("manufacturer", "item", "grade") or (
                name in self.kind.table.code_lists and name != "asset_class"
            )
            return _picked(text, among, start, look | {"accept_new_options": is_open})
        return st.text_input(text, None, **look) or None

    def _choices(self, name: str) -> dict[str, str] | None:
        table = self.kind.table
        if name == "asset_class" and table is Asset:
            return codes.classes_suiting(self.values["substation_id"])
        if table is Inspection and name == "item":
            return codes.inspected_items(self.values["asset_id"])
        if table is Inspection and name == "grade":
            return codes.grades(self.values["item"])
        if name in table.code_lists:
            return codes.pick_list(table.code_lists[name])
        if name in self.kind.codes:
            return {code: code[0].upper() + spoken(code[1:]) for code in self.kind.codes[name]}
        if table.references.get(name) == "substations":
            names = known.substations()
        elif name == "manufacturer":
            names = reading.column("SELECT DISTINCT manufacturer FROM assets ORDER BY 1")
        elif name == "condition":
            names = known.conditions()
        else:
            return None
        return {value: value for value in names if value is not None}


def _picked(text: str, among: dict[Any, str], start: Any, look: dict[str, Any]) -> Any:
    """A stored word that is in no list stays on offer, or opening the form would clear it."""
    options = list(dict.fromkeys([*among, *([] if start is None else [start])]))
    return st.selectbox(
        text,
        options,
        index=None,
        format_func=lambda code: among.get(code, code),
        placeholder=" ",
        **look,
    )
