"""What rate suits equipment that has no record?"""

import pyarrow as pa
import streamlit as st

from gridward.app.export.names import title
from gridward.app.studies.failures.handbook import STUDY
from gridward.app.ui.contents import HANDBOOK_METHODS
from gridward.app.ui.pages.plain import plain_form
from gridward.app.ui.parts.study import show_study
from gridward.app.ui.parts.study_form import Field
from gridward.app.ui.parts.tables import show_table
from gridward.schema.results.life import Handbook

_FIELDS = (
    Field("years", "Years between old and new"),
    Field("operating_hours", "Hours run by all units"),
    Field("percentages", otherwise="As in open=60"),
    Field("beta", "Common-cause share, beta"),
)


def show() -> None:
    by_title = {text: name for name, text in HANDBOOK_METHODS.items()}
    with st.expander("Which method?"):
        st.markdown(
            "\n".join(
                f"- **{text}**: {STUDY.variants[name].__doc__}" for text, name in by_title.items()
            )
        )
    show_study(STUDY, plain_form(STUDY, by_title, *_FIELDS), _show, verb="Estimate")


def _show(estimate: Handbook) -> None:
    figures = [row.model_dump() | {"name": _name_of(row.name)} for row in estimate.figures]
    show_table(
        pa.Table.from_pylist(figures), titles={"name": "Figure", "low": "From", "high": "To"}
    )


def _name_of(figure: str) -> str:
    """Those of failure modes are words already, and hold the user's."""
    return figure[0].upper() + figure[1:] if " " in figure else title(figure)
