"""Finding a study's result in the store, so that opening a page computes nothing."""

import inspect
import json
from collections.abc import Mapping
from importlib.metadata import version
from typing import Any

from gridward.app.ui import reading
from gridward.app.workspace import Workspace
from gridward.schema.results import RESULT_TYPES
from gridward.schema.results.base import Provenance, Result, Source

_TYPES = {result.study: result for result in RESULT_TYPES}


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
    (row,) = reading.rows(
        """SELECT results.*, content FROM results JOIN stored_results USING (result_id)
        WHERE result_id = ?""",
        result_id,
    )
    provenance = Provenance(
        **row | {"parameters": json.loads(row["parameters"])},
        sources=[] if row["is_stale"] else _sources(result_id),
    )
    found = _TYPES[row["study"]].model_validate_json(row["content"])
    return found.model_copy(update={"provenance": provenance})


def _sources(result_id: int) -> list[Source]:
    """Today's loads of the result's inputs, which are its own only while it is not stale."""
    loads = reading.rows(
        """FROM loads WHERE load_id IN (
            SELECT unnest(load_ids) FROM result_inputs
            JOIN input_fingerprints USING (view_name, subject) WHERE result_id = ?
        ) ORDER BY load_id""",
        result_id,
    )
    return [Source(**load) for load in loads]
