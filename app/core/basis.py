"""The basis: the prices and assumptions on which a workspace's own figures rest.

It lives in `gridward.toml`. The store has a copy, so that SQL can tell which results have left it.
"""

import json
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.options.base import ANY_CASE, DECISION, SCENARIO
from gridward.app.core.options.reading import marked
from gridward.app.core.registry import study_named
from gridward.app.core.requests import Request, as_key, decisions
from gridward.app.core.stored_basis import Basis, is_behind, stored_basis
from gridward.app.core.study import Study
from gridward.engine.errors import InputError
from gridward.schema.sql import Connection, Row, fetch_column, fetch_rows, insert_row


def keep_up(workspace: Folder) -> None:
    """Let the store hear of an edit that was made to the file."""
    with workspace._store.reading() as connection:
        if not is_behind(connection, workspace._basis()):
            return
    with workspace._changing(is_result=True) as connection:
        record(connection, workspace._basis())


def record(connection: Connection, basis: Basis) -> bool:
    """Store the basis, and for each result where it stands to it. True if any was placed anew."""
    before = stored_basis(connection)
    if is_changed := before != basis:
        connection.execute("DELETE FROM basis")
        for name, value in basis.items():
            insert_row(connection, "basis", name=name, value=json.dumps(value))
    if before.get("anchor_turn_deg") != basis.get("anchor_turn_deg"):
        from gridward.etl.loading.tower_findings import update_findings  # slow to import

        update_findings(connection)
    # In the order of their claim to a standing decision. Format 1's reports showed the last.
    query = f"""SELECT result_id, study, subject, parameters, choices FROM stored_results
        LEFT JOIN result_choices USING (result_id) WHERE {is_changed} OR choices IS NULL
        ORDER BY if(choices IS NULL, -result_id, result_id)"""
    decided: dict[str, Row] = {}
    standings = [standing(connection, run, basis, decided) for run in fetch_rows(connection, query)]
    if standings:
        numbers = [row["result_id"] for row in standings]
        connection.execute(
            "DELETE FROM result_choices WHERE list_contains(?, result_id)", [numbers]
        )
        connection.execute(
            "INSERT INTO result_choices BY NAME SELECT unnest(?, recursive := true)", [standings]
        )
    return bool(standings)


def standing(connection: Connection, run: Row, basis: Basis, decided: dict[str, Row]) -> Row:
    """A stored run's row of `result_choices`. A trial whose values became the basis is none now.

    `decided` gathers the decisions that stand, by study, over the runs that are placed together.
    """
    parameters = json.loads(run["parameters"])
    if _took_former_default(parameters, basis):
        del parameters["cascade"]
    row = {"result_id": run["result_id"], "choices": run["choices"] or as_key(parameters)}
    try:
        study = study_named(run["study"])
        # Format 1 kept these as they were typed.
        spelt = dict.fromkeys(marked(study.params, ANY_CASE) & parameters.keys(), run["subject"])
        then = Request.of(study, parameters | spelt, {})
        now = Request.of(
            study, _unfollowed(then, basis) | json.loads(row["choices"]) | spelt, basis
        )
    except InputError:  # it passes a limit of today's, which no basis does
        return row | {"is_trial": True, "is_outdated": True}
    is_trial = now.is_trial
    if not is_trial and (own := decisions(study, now.choices)):
        if study.name not in decided:
            decided[study.name] = _standing_decisions(connection, study) or own
        is_trial = own != decided[study.name]
    return row | {
        "choices": as_key(now.choices),
        "is_trial": is_trial,
        "is_outdated": now.parameters != then.parameters,
    }


def _standing_decisions(connection: Connection, study: Study[Any, Any]) -> Row:
    query = """SELECT parameters FROM stored_results JOIN result_choices USING (result_id)
        WHERE study = ? AND NOT is_trial ORDER BY result_id DESC"""
    runs = map(json.loads, fetch_column(connection, query, [study.name]))
    return next(filter(None, (decisions(study, parameters) for parameters in runs)), {})


def _unfollowed(run: Request, basis: Basis) -> Row:
    """A run keeps its scenario, and a decision that the basis has lost."""
    group = type(run.params)
    kept = marked(group, SCENARIO) | marked(group, DECISION).difference(basis)
    return {name: value for name, value in run.parameters.items() if name in kept}


def _took_former_default(parameters: Row, basis: Basis) -> bool:
    """Before lines had rules of their own, the default was called sections."""
    is_older = "run_chance" not in parameters
    return is_older and parameters.get("cascade") == "sections" and "cascade" not in basis
