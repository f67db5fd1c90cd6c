"""The basis: the prices and assumptions on which a workspace's own figures rest.

It lives in `gridward.toml`. The store has a copy, so that SQL can tell which results have left it.
"""

import json
from collections.abc import Mapping
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.registry import study_named
from gridward.app.core.requests import Request, as_key
from gridward.engine.errors import InputError
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, fetch_value, insert_row

Basis = Mapping[str, Any]


def keep_up(workspace: Folder) -> None:
    """Let the store hear of an edit that was made to the file."""
    with workspace._store.reading() as connection:
        if not is_behind(connection, workspace._basis()):
            return
    with workspace._changing(is_result=True) as connection:
        record(connection, workspace._basis())


def is_behind(connection: Connection, basis: Basis) -> bool:
    """Results from a store of format 1 have yet to be placed against it."""
    unplaced = "SELECT count(*) FROM stored_results ANTI JOIN result_choices USING (result_id)"
    return _stored(connection) != basis or fetch_value(connection, unplaced) > 0


def record(connection: Connection, basis: Basis) -> bool:
    """Store the basis, and for each result where it stands to it. True if any was placed anew."""
    if is_changed := _stored(connection) != basis:
        connection.execute("DELETE FROM basis")
        for name, value in basis.items():
            insert_row(connection, "basis", name=name, value=json.dumps(value))
    # In the order of their claim to the standing budget. Format 1's reports showed the last.
    query = f"""SELECT result_id, study, subject, parameters, choices FROM stored_results
        LEFT JOIN result_choices USING (result_id) WHERE {is_changed} OR choices IS NULL
        ORDER BY if(choices IS NULL, -result_id, result_id)"""
    standings, budget = [], standing_budget(connection)
    for run in fetch_rows(connection, query):
        standings.append(row := standing(run, basis, budget))
        if budget is None and not row["is_trial"]:
            budget = _fleet_budget(json.loads(row["choices"]))
    if standings:
        numbers = [row["result_id"] for row in standings]
        connection.execute(
            "DELETE FROM result_choices WHERE list_contains(?, result_id)", [numbers]
        )
        connection.execute(
            "INSERT INTO result_choices BY NAME SELECT unnest(?, recursive := true)", [standings]
        )
    return bool(standings)


def standing_budget(connection: Connection) -> float | None:
    """While the basis names none, the first that was planned for the whole fleet is as good."""
    found = fetch_column(
        connection,
        """SELECT (parameters->>'budget')::DOUBLE
        FROM stored_results JOIN result_choices USING (result_id)
        WHERE study = 'plan' AND NOT is_trial AND (parameters->'lines') IS NULL
        ORDER BY result_id DESC LIMIT 1""",
    )
    return next(iter(found), None)


def standing(run: Row, basis: Basis, budget: float | None) -> Row:
    """A stored run's row of `result_choices`. A trial whose values became the basis is none now."""
    parameters = json.loads(run["parameters"])
    if run["study"].startswith("grid_") and "grid" in parameters:
        parameters["grid"] = run["subject"]  # format 1 kept it as it was typed
    row = {"result_id": run["result_id"], "choices": run["choices"] or as_key(parameters)}
    try:
        study = study_named(run["study"])
        then = Request.of(study, parameters, {})
        now = Request.of(study, _unfollowed(then, basis) | json.loads(row["choices"]), basis)
    except InputError:  # it passes a limit of today's, which no basis does
        return row | {"is_trial": True, "is_outdated": True}
    is_other_budget = budget is not None and _fleet_budget(now.choices) not in (None, budget)
    return row | {
        "choices": as_key(now.choices),
        "is_trial": now.is_trial or is_other_budget,
        "is_outdated": now.parameters != then.parameters,
    }


def _fleet_budget(choices: Row) -> float | None:
    return None if "lines" in choices else choices.get("budget")


def _unfollowed(run: Request, basis: Basis) -> Row:
    """A run keeps its wind multiplier, and a plan its budget if the basis has lost that."""
    kept = {"wind_multiplier", *{"budget"} - basis.keys()}
    return {name: value for name, value in run.parameters.items() if name in kept}


def _stored(connection: Connection) -> Basis:
    return {row["name"]: json.loads(row["value"]) for row in fetch_rows(connection, "FROM basis")}
