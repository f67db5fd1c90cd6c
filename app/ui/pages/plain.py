"""The page of any study that has none of its own."""

import pyarrow as pa
import streamlit as st

from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import study_named
from gridward.app.export.names import title
from gridward.app.export.tables import figures
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import form
from gridward.app.ui.parts.tables import as_text, show_rows, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.base import Result


def show(name: str) -> None:
    study, chosen = study_named(name), {}
    if study.variants:
        chosen["method"] = fields.tabs("Method", "method", list(study.variants))
        fields.forget_on_change("method", chosen["method"], keep=("method", "token"))
    params = study.params_for(chosen)
    own = [
        option.name
        for option in options_of(params).values()
        if option.is_kept and (option.is_required or not option.panel) and option.name not in chosen
    ]
    show_study(study, chosen | form(params, *own, but=chosen), _show)


def _show(result: Result) -> None:
    rows = [
        {"figure": title(name), "value": as_text(name, value)}
        for name, value in figures(result).items()
        if value not in (None, [])
    ]
    if rows:
        show_table(pa.Table.from_pylist(rows), height="content")
    for name, row_type in result.row_types().items():
        if not getattr(result, name):
            continue
        if name not in result.long_tables:
            heading(title(name))
            show_rows(result, name, row_type.headline)
        if name in result.long_tables or row_type.headline:
            with st.expander(f"{title(name)}, with every figure"):
                show_rows(result, name)
