"""How long area-wide disturbances last."""

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.studies.failures.durations import Durations, distributions, verdict_on
from gridward.app.studies.failures.restoration import Params
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.schema.results.failures import RestorationTimes
from gridward.schema.sql import fetch_column, fetch_rows


def read(inputs: Inputs, params: Params) -> tuple[Durations, list[Diagnostic]]:
    inputs.use("disturbances")
    query = "SELECT DISTINCT publisher FROM disturbances ORDER BY 1"
    publishers = fetch_column(inputs.connection, query)
    if params.publisher and publishers and params.publisher not in publishers:
        raise unknown("publisher", params.publisher, list(filter(None, publishers)))
    causes = fetch_rows(  # one list has "Severe Weather", and another "severe weather"
        inputs.connection,
        """SELECT max(cause) AS cause, count(*) - count(hours) AS unknown,
            list(hours ORDER BY hours) FILTER (hours IS NOT NULL) AS hours
        FROM (
            SELECT cause, coalesce(duration_hours, epoch(end_time - start_time) / 3600) AS hours
            FROM disturbances WHERE $1::VARCHAR IS NULL OR publisher = $1
        ) GROUP BY lower(cause)""",
        [params.publisher],
    )
    hours = {(row["cause"],): np.array(row["hours"]) for row in causes if row["hours"]}
    if not hours:
        fix = "Load a list with {command:import disturbances}."
        raise InputError("No disturbance has a duration.", fix=fix)
    warnings = []
    if len(publishers) > 1 and not params.publisher:
        pooled = "Several lists are pooled, and may hold the same events."
        warnings.append(Diagnostic("lists_pooled", pooled, fix="Choose one with {publisher}."))
    if count := sum(row["unknown"] for row in causes):
        left_out = (
            f"Disturbances whose restoration is not known are left out: {count:,}. If those were "
            "the long ones, these times are too short."
        )
        warnings.append(Diagnostic("restoration_unknown", left_out, values={"left_out": count}))
    return {key: (own, np.zeros(len(own))) for key, own in hours.items()}, warnings


def compute(data: tuple[Durations, list[Diagnostic]], params: Params, run: Run) -> RestorationTimes:
    hours, on_lists = data
    groups, curve, on_groups = distributions(hours, ["cause"], params.confidence)
    return RestorationTimes(
        verdict=verdict_on(groups),
        warnings=[*on_lists, *on_groups],
        assumptions=[
            "These are losses of supply to areas. They say nothing of any asset's failure rate."
        ],
        publisher=params.publisher or "all",
        confidence=params.confidence,
        groups=groups,
        curve=curve,
    )
