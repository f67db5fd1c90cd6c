"""The warnings and assumptions of all studies, by code."""

import json

from gridward.schema.results.diagnostics import DiagnosticRecord
from gridward.schema.sql import literal
from gridward.schema.views.base import View, column_comments
from gridward.schema.views.results import RESULT_COLUMNS

_STRUCTURE = {
    "kind": "VARCHAR",
    "code": "VARCHAR",
    "level": "VARCHAR",
    "text": "VARCHAR",
    "subjects": "VARCHAR[]",
    "values": "MAP(VARCHAR, DOUBLE)",
    "label": "VARCHAR",
}

VIEWS = (
    View(
        name="result_diagnostics",
        comment="The coded warnings and assumptions of the latest results. Joins `results`.",
        query=f"""
            SELECT result_id, study, subject, item.*, is_stale FROM (
                SELECT result_id, results.study, results.subject, is_stale, unnest(from_json(
                    content, {literal(json.dumps({"diagnostics": [_STRUCTURE]}))}
                ).diagnostics) AS item
                FROM results JOIN stored_results USING (result_id) WHERE is_latest
            )""",
        columns=RESULT_COLUMNS | column_comments(DiagnosticRecord),
    ),
)
