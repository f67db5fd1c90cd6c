"""A layout's rows in the store, and the engine's layout."""

import re
from collections.abc import Sequence
from dataclasses import fields

from gridward.engine.diagnostics import caveat
from gridward.engine.substation import CommonMode, Component, Figures, Layout
from gridward.etl.kinds.substations import COMMON_MODE
from gridward.schema.sql import Row

_FIGURES = tuple(field.name for field in fields(Figures))
_PLAIN = ("kind", "normally_open", "interlock", "capacity_mw", "load_mw", "x", "y")


def layout_from_rows(rows: Sequence[Row]) -> Layout:
    ids = {row["component_id"] for row in rows}

    def neighbours(row: Row) -> tuple[str, ...]:
        names = [name.strip() for name in re.split("[;|]", row["connects_to"] or "")]
        # Commas and spaces separate too, unless they are part of a component's id.
        split = ([name] if name in ids else re.split(r"[,\s]+", name) for name in names)
        return tuple(name for several in split for name in several if name)

    return Layout(
        name=rows[0]["layout_id"],
        components=tuple(
            Component(
                id=row["component_id"],
                connects_to=neighbours(row),
                figures=Figures(**{name: row[name] for name in _FIGURES if row[name] is not None}),
                **{name: row[name] for name in _PLAIN},
            )
            for row in rows
            if row["kind"] != COMMON_MODE
        ),
        common_modes=tuple(
            CommonMode(
                id=row["component_id"],
                components=neighbours(row),
                events_per_year=row["failures_per_year"] or 0.0,
                duration_hours=row["repair_hours"] or 0.0,
            )
            for row in rows
            if row["kind"] == COMMON_MODE
        ),
        warnings=tuple(dict.fromkeys(caveat(row["caveat"]) for row in rows if row["caveat"])),
    )
