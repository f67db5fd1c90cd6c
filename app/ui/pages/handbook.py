"""Estimates by handbook methods, for equipment that has no record of its own."""

import pyarrow as pa
import streamlit as st

from gridward.app.export.names import title
from gridward.app.studies.failures.handbook import METHODS, STUDY
from gridward.app.ui.contents import HANDBOOK_METHODS
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.options import option_fields
from gridward.app.ui.parts.study import presented, study
from gridward.app.ui.parts.tables import show_table


def show() -> None:
    by_title = {HANDBOOK_METHODS[name]: name for name in METHODS}
    with st.expander("Which method?"):
        st.markdown(
            "\n".join(f"- **{text}**: {METHODS[name].__doc__}" for text, name in by_title.items())
        )
    method = by_title[fields.tabs("Method", "method", list(by_title))]
    fields.forget_on_change("method", method, keep=("method",))
    keywords = {"method": method} | option_fields(METHODS[method], but=["method"])
    if estimate := study(STUDY, keywords, verb="Estimate"):
        with presented(estimate, "handbook"):
            figures = [
                row.model_dump() | {"name": row.name if " " in row.name else title(row.name)}
                for row in estimate.figures
            ]
            titles = {"name": "Figure", "low": "From", "high": "To"}
            show_table(pa.Table.from_pylist(figures), titles=titles)
