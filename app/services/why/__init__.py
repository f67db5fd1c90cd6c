"""Why a line, a tower or an asset ranks where it does, by the results that stand."""

from typing import cast

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import warnings_of
from gridward.app.core.results import stored_result
from gridward.app.core.validation import unknown
from gridward.app.services.data.queries import query
from gridward.app.services.standing import LATEST_RUNS, Run, runs_of, standing
from gridward.app.services.why import wording
from gridward.app.services.why.wording import Explained
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.schema.results.base import Result
from gridward.schema.results.fleet import FleetRisk
from gridward.schema.results.health import Health
from gridward.schema.results.why import Why
from gridward.schema.sql import Row

_NAMED = """SELECT line_id, NULL AS tower_id, NULL AS structure_id, 1 AS turn
        FROM line_inventory WHERE line_id = $1
    UNION ALL SELECT line_id, tower_id, structure_id, 2
        FROM towers WHERE line_id || '/' || tower_id = $1
    UNION ALL SELECT NULL, NULL, NULL, 3 FROM assets WHERE asset_id = $1 ORDER BY turn"""
_ON_OTHER_LINES = "SELECT line_id || '/' || tower_id FROM towers WHERE structure_id = ?"
_IDS = "SELECT line_id FROM line_inventory UNION SELECT asset_id FROM assets ORDER BY 1"


def why(workspace: Folder, asset_id: str) -> Why:
    """Why a line, an asset or a tower (LINE/TOWER) ranks where it does.

    It reads the results of `fleet_risk` and `health` that stand, and computes nothing.
    """
    if not (named := query(workspace, _NAMED, [asset_id]).to_pylist()):
        ids = query(workspace, _IDS).column(0).to_pylist()
        raise unknown("line, asset or tower", asset_id, ids, "A tower's id is LINE/TOWER.")
    subject, runs = named[0], runs_of(query(workspace, LATEST_RUNS).to_pylist())
    found: list[Explained] = []
    warnings: list[str] = []
    if subject["line_id"] and (run := standing(runs, "fleet_risk", line=subject["line_id"])):
        risk = cast(FleetRisk, stored_result(workspace, run.result_id))
        if explained := _in_storms(run, risk, subject):
            found.append(explained)
            warnings += _doubts(run, risk, "{command:fleet risk}")
    if run := standing(runs, "health"):
        health = cast(Health, stored_result(workspace, run.result_id))
        shared = query(workspace, _ON_OTHER_LINES, [subject["structure_id"]]).column(0)
        names = {asset_id, *shared.to_pylist()}
        if row := next((each for each in health.assets if each.asset_id in names), None):
            figures = vars(health) | {"classes": list(map(vars, health.classes))}
            found.append(wording.of_asset(run.result_id, figures, vars(row)))
            warnings += _doubts(run, health, "{command:health}")
    if not found:
        raise InputError(
            f"No stored ranking has {asset_id}.",
            fix="Run {command:fleet risk} for lines and towers, or {command:health} for any asset.",
        )
    return Why(
        verdict=" ".join(each.sentences for each in found),
        warnings=list(dict.fromkeys(warnings)),
        asset_id=asset_id,
        places=[each.place for each in found],
        effects=[effect for each in found for effect in each.effects],
    )


def _in_storms(run: Run, risk: FleetRisk, subject: Row) -> Explained | None:
    figures = vars(risk) | {"lines": list(map(vars, risk.lines))}
    if subject["tower_id"] is None:
        return wording.of_line(run.result_id, figures, subject["line_id"])
    key = ("structure_id",) if subject["structure_id"] else ("line_id", "tower_id")
    for tower in map(vars, risk.towers):
        if all(tower[name] == subject[name] for name in key):
            return wording.of_tower(run.result_id, figures, tower)
    return None


def _doubts(run: Run, result: Result, command: str) -> list[str]:
    """Those of its warnings that change the answer, or that own up to a stand-in."""
    doubts = [each for each in warnings_of(result) if each.level == Level.DECISIVE or each.label]
    cause = f"The data or the basis have changed since result {run.result_id}."
    stale = Diagnostic("stale_ranking", cause, fix=f"Run {command} again.", level=Level.DECISIVE)
    return [*[stale] * run.is_stale, *doubts]
