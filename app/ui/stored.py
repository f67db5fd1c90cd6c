"""Finding a study's result in the store, so that opening a page computes nothing."""

import inspect
import json
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

import streamlit as st

from gridward.app.studies import stored_result
from gridward.app.ui import reading
from gridward.app.ui.workspace import current
from gridward.app.workspace import Workspace
from gridward.schema.results.base import Result


def essential(study: str, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as they are stored, less those that only repeat the method's defaults.

    >>> essential("line_risk", {"line": "L1", "method": "monte-carlo", "station": None, "seed": 0})
    {'line': 'L1', 'seed': 0}
    """
    declared = inspect.signature(getattr(Workspace, study)).parameters
    return {
        name: value
        for name, value in json.loads(json.dumps(keywords, default=str)).items()
        if value not in (None, [], {})
        and not (name in declared and value == declared[name].default)
    }


def result_id_for(study: str, keywords: Mapping[str, Any]) -> int | None:
    """The latest run with these keywords by this version of the program."""
    runs = reading.rows(
        """SELECT result_id, parameters FROM results
        WHERE study = ? AND is_latest AND program_version = ? ORDER BY result_id DESC""",
        study,
        version("gridward"),
    )
    wanted = essential(study, keywords)
    matches = (run for run in runs if essential(study, json.loads(run["parameters"])) == wanted)
    return next((run["result_id"] for run in matches), None)


def result(result_id: int) -> Result:
    return _result(reading.revision(), result_id)


@st.cache_resource(max_entries=20, show_spinner=False)  # results are frozen, so safe to share
def _result(revision: str, result_id: int) -> Result:
    return stored_result(current(), result_id)
