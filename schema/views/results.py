"""Stored results as flat views, generated from the result types."""

import json
from collections.abc import Iterator
from datetime import datetime
from typing import Any, Literal, get_args, get_origin

from gridward.schema.results import result_types
from gridward.schema.results.base import Record, Result, plain_type
from gridward.schema.results.calibration import FleetCalibration
from gridward.schema.sql import identifier, literal
from gridward.schema.tables.basis import ResultChoices
from gridward.schema.tables.provenance import LoadSubject, ResultInput, StoredResult
from gridward.schema.tables.retention import ResultUse
from gridward.schema.views.base import View, column_comments, table_comment
from gridward.schema.views.special_inputs import CALIBRATION, THIS_YEAR

_SQL_TYPES = {
    str: "VARCHAR",
    float: "DOUBLE",
    int: "BIGINT",
    bool: "BOOLEAN",
    datetime: "TIMESTAMP",
}

RESULT_COLUMNS = column_comments(ResultChoices, ResultUse, StoredResult) | {
    "is_pinned": "True if it was pinned, so that no refresh or prune removes it.",
    "is_stale": (
        "True if the data or the basis that it rests on have changed since, or if it took assets' "
        "ages as of today and a new year has begun."
    ),
    "is_latest": (
        "False once the same study has been run again with the same choices. A run that was "
        "cancelled never displaces a whole one on the same data. A calibration that is no trial "
        "displaces the earlier ones, whatever their choices."
    ),
}


def _fingerprints(wanted: str = "true") -> str:
    """Of every whole view, and of the subjects that are wanted."""
    return f"""
        WITH changes AS (
            SELECT view_name, subject, load_id FROM load_subjects WHERE subject <> '' AND {wanted}
            UNION ALL SELECT DISTINCT view_name, '', load_id FROM load_subjects
        )
        SELECT view_name, subject, list(load_id ORDER BY load_id) AS load_ids,
            md5(string_agg(sha256 || options || rows_loaded, '' ORDER BY load_id)) AS fingerprint
        FROM changes JOIN loads USING (load_id) WHERE status = 'loaded'
        GROUP BY view_name, subject"""


# Daily logs name ever more assets, whose checksums few results need.
_USED_FINGERPRINTS = f"""({_fingerprints("subject IN (SELECT subject FROM result_inputs)")})
    UNION ALL BY NAME
    SELECT 'basis' AS view_name, name AS subject, value AS fingerprint FROM basis
    UNION ALL BY NAME
    SELECT {literal(THIS_YEAR)} AS view_name, '' AS subject,
        year(make_timestamp(epoch_us(now())))::VARCHAR AS fingerprint"""

_INPUT_FINGERPRINTS = View(
    name="input_fingerprints",
    comment="The present checksum of each station, line or other input of studies.",
    query=_fingerprints(),
    columns=column_comments(LoadSubject, ResultInput) | {"load_ids": "The loads that make it up."},
)

WEATHER_FINGERPRINT = (
    "SELECT fingerprint FROM input_fingerprints WHERE view_name = 'weather' AND subject = ''"
)

_RESULTS = View(
    name="results",
    comment="Every result that is kept, with its verdict and whether it still holds.",
    query=f"""
        WITH on_other_data AS MATERIALIZED (
            SELECT result_id FROM result_inputs AS used
            LEFT JOIN ({_USED_FINGERPRINTS}) AS present USING (view_name, subject)
            WHERE used.fingerprint IS DISTINCT FROM present.fingerprint
                AND view_name <> {literal(CALIBRATION)}
        ), calibration AS (
            SELECT result_id || if(is_outdated OR result_id IN (FROM on_other_data), ' stale', '')
            FROM stored_results JOIN result_choices USING (result_id)
            WHERE study = {literal(FleetCalibration.study)} AND NOT is_trial
            ORDER BY is_outdated, result_id DESC LIMIT 1
        )
        SELECT result_id, study, subject, verdict,
            is_outdated OR result_id IN (FROM on_other_data) OR result_id IN (
                SELECT result_id FROM result_inputs WHERE view_name = {literal(CALIBRATION)}
                    AND fingerprint IS DISTINCT FROM (FROM calibration)
            ) AS is_stale,
            row_number() OVER (
                PARTITION BY study,
                    if(study = {literal(FleetCalibration.study)} AND NOT is_trial, '', choices)
                ORDER BY counts DESC, is_outdated, result_id DESC
            ) = 1 AS is_latest,
            parameters, seed, program_version, inputs_fingerprint, computed_at,
            cancelled_after_seconds, pinned_at IS NOT NULL AS is_pinned, pinned_at, pinned_by,
            reported_at, coalesce(predates_retention, true) AS predates_retention,
            choices, is_trial
        FROM (
            SELECT stored_results.* EXCLUDE (content),
                coalesce(placed.choices, parameters) AS choices,
                placed.is_trial IS TRUE AS is_trial, placed.is_outdated IS TRUE AS is_outdated,
                cancelled_after_seconds IS NULL AS is_whole,
                is_whole OR NOT bool_or(is_whole) OVER (
                    PARTITION BY study, parameters, inputs_fingerprint, program_version
                ) AS counts
            FROM stored_results LEFT JOIN result_choices AS placed USING (result_id)
        ) LEFT JOIN result_uses USING (result_id)""",
    columns=RESULT_COLUMNS,
)


def _sql_type(annotation: Any) -> str:
    plain = plain_type(annotation)
    if get_origin(plain) is Literal:
        return "VARCHAR"
    if get_origin(plain) is list:
        return _sql_type(get_args(plain)[0]) + "[]"
    return _SQL_TYPES[plain]


def _structure(record: type[Record]) -> dict[str, Any]:
    """The record's figures in the form that DuckDB's from_json takes."""
    return {
        name: _sql_type(record.model_fields[name].annotation) for name in record.figure_names()
    } | {name: _structure(part) for name, part in record.part_types().items()}


def whole_structure(result: type[Result]) -> dict[str, Any]:
    """With its tables, and its diagnostics as JSON text."""
    tables = {name: [_structure(row)] for name, row in result.row_types().items()}
    return _structure(result) | tables | {"diagnostics": "JSON"}


def _flat_columns(record: type[Record], path: str) -> Iterator[tuple[str, str, str]]:
    """Each figure's column name, expression and comment; a part's figures take its prefix."""
    comments = column_comments(record)
    for name in record.figure_names():
        yield name, f"{path}.{identifier(name)}", comments[name]
    for prefix, part in record.part_types().items():
        for name, expression, comment in _flat_columns(part, f"{path}.{identifier(prefix)}"):
            yield f"{prefix}_{name}", expression, comment


def _view(
    result: type[Result],
    *,
    name: str,
    comment: str,
    columns: list[tuple[str, str, str]],
    structure: dict[str, Any],
    unnested: str = "",
) -> View:
    selected = ", ".join(f"{expression} AS {identifier(name)}" for name, expression, _ in columns)
    state, shown = "is_stale, is_trial", "is_latest"
    if result.pinned_stay_in_views:
        state, shown = f"{state}, is_latest, is_pinned", "(is_latest OR is_pinned)"
    return View(
        name=name,
        comment=comment,
        query=f"""
            SELECT result_id, {selected}, {state} FROM (
                SELECT *{unnested and f", unnest(whole.{identifier(unnested)}) AS item"} FROM (
                    SELECT result_id, {state},
                        from_json(content, {literal(json.dumps(structure))}) AS whole
                    FROM results JOIN stored_results USING (result_id)
                    WHERE {shown} AND results.study = {literal(result.study)}
                )
            )""",
        columns=RESULT_COLUMNS | {name: comment for name, _, comment in columns},
    )


def _views(result: type[Result]) -> Iterator[View]:
    structure = _structure(result)
    columns = list(_flat_columns(result, "whole"))
    pinned = ", and those that are pinned" * result.pinned_stay_in_views
    yield _view(
        result,
        name=f"{result.study}_results",
        comment=f"{table_comment(result)} The latest run for each set of choices{pinned}.",
        columns=columns,
        structure=structure,
    )
    identity = [column for column in columns if column[0] in result.identity]
    for name, row in result.row_types().items():
        yield _view(
            result,
            name=f"{result.study}_{name}",
            comment=f"{column_comments(result)[name]} Joins `{result.study}_results` on result_id.",
            columns=[
                *(c for c in identity if c[0] not in row.model_fields),
                *_flat_columns(row, "item"),
            ],
            structure={key: structure[key] for key in result.identity} | {name: [_structure(row)]},
            unnested=name,
        )


VIEWS = (_INPUT_FINGERPRINTS, _RESULTS)
STUDY_VIEWS = tuple(view for result in result_types().values() for view in _views(result))
