"""The page of any study that has none of its own."""

from collections.abc import Mapping
from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import study_named
from gridward.app.core.study import Study
from gridward.app.export.names import title
from gridward.app.export.tables import figures, says_something
from gridward.app.notebook import main_chart
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field, Keywords, form, own_options
from gridward.app.ui.parts.tables import as_text, show_rows, show_table
from gridward.app.ui.parts.text import heading
from gridward.schema.results.base import Result


def show(name: str) -> None:
    study = study_named(name)
    show_study(study, plain_form(study, {method: method for method in study.variants}), _show)


def plain_form(study: Study[Any, Any], methods: Mapping[str, str], *special: Field) -> Keywords:
    """`methods` has the study's variants by their titles."""
    chosen = {}
    if methods:
        chosen["method"] = methods[fields.tabs("Method", "method", list(methods))]
    params: Any = study.params_for(chosen)
    if methods:
        st.caption(escaped(params.__doc__))
        # "failures" is a list in one method, and a total in the next
        fields.clear_on_change("method", chosen["method"], options_of(params).keys() - {"method"})
    by_name = {each.name: each for each in special}
    own = (by_name.get(name, name) for name in own_options(params) if name not in chosen)
    return chosen | form(params, *own, but=chosen)


def _show(result: Result) -> None:
    rows = [
        {"figure": title(name), "value": as_text(name, value)}
        for name, value in figures(result).items()
        if says_something(name, [value])
    ]
    if rows:
        show_table(pa.Table.from_pylist(rows), height="content")
    show_chart(main_chart(result))
    for name, row_type in result.row_types().items():
        if not getattr(result, name):
            continue
        if name not in result.long_tables:
            heading(title(name))
            show_rows(result, name, row_type.headline)
        if name in result.long_tables or row_type.headline:
            with st.expander(f"{title(name)}, with every figure"):
                show_rows(result, name)
