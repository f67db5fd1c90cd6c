"""Storing fitted curves, as a load that `undo` takes back."""

from collections.abc import Sequence

from gridward.app.core.folder import Folder
from gridward.app.core.runner import run_study
from gridward.app.studies.evidence.fragility import STUDY
from gridward.app.studies.evidence.fragility.work import (
    MAST,
    caveats_of,
    missing_cases,
)
from gridward.engine.errors import InputError
from gridward.engine.line.towers import ROLES
from gridward.engine.wording import counted, listed
from gridward.etl.kinds import KINDS
from gridward.etl.loading.edits import write_rows
from gridward.schema.results.evidence import FittedFragility
from gridward.schema.results.loads import Change
from gridward.schema.sql import Connection, Row, fetch_rows, fetch_value


def save_fragility(
    workspace: Folder,
    condition: str,
    *,
    name: str | None = None,
    added_dispersion: Sequence[float] | None = None,
    confidence: float | None = None,
) -> Change:
    """Fit a condition's trials, and store the curves as a tower condition or a mast design.

    They take the condition's name unless given another, and replace all curves of that name and
    role. They do not follow later changes to the trials.
    """
    given = {"condition": condition, "added_dispersion": added_dispersion, "confidence": confidence}
    fit = run_study(workspace, STUDY, given)
    name = (str(name or "").strip() or fit.condition).lower()
    if missing := missing_cases(fit.curves):
        raise InputError(
            f"Nothing was saved, as {fit.condition} has no curve for {listed(missing)}. A role "
            "needs one for every pair of its ices and angles. `gridward curves fit` shows which "
            "trials to add."
        )
    roles = {curve.role for curve in fit.curves}
    if MAST in roles and len(roles) > 1:
        raise InputError(
            f"Nothing was saved, as {fit.condition} has trials of both masts and towers. Give each "
            "a condition of its own."
        )
    kind = KINDS["mast-curves" if MAST in roles else "fragility"]
    with workspace._changing() as connection:
        trials = fetch_rows(connection, "FROM trials WHERE condition = ?", [fit.condition])
        caveat = " ".join(caveats_of(trials)) or None
        rows = [_row(name, curve, caveat) for curve in fit.curves]
        load_id = write_rows(connection, kind, rows, "edit")
        remarks = (
            _on_masts(connection, name) if MAST in roles else remarks_on_towers(connection, name)
        )
    what = f"{counted(len(fit.curves), 'curve')} as {name}"
    return Change(
        verdict=f"Saved {what}. `gridward undo {load_id}` takes that back."
        if load_id
        else f"Nothing changed: the store has {what} already.",
        warnings=[*fit.warnings, *remarks],
        kind=kind.name,
        key=[name],
        load_id=load_id,
    )


def _row(name: str, curve: FittedFragility, caveat: str | None) -> Row:
    lognormal = {"median_ms": curve.median_ms, "dispersion": curve.dispersion}
    if curve.role == MAST:
        return {"design": name, "angle_deg": curve.angle_deg} | lognormal
    case = {"role": curve.role, "ice_mm": curve.ice_mm, "angle_to_line_deg": curve.angle_deg}
    return {"condition": name, "borrowed": False, "caveat": caveat} | case | lognormal


def _on_masts(connection: Connection, name: str) -> list[str]:
    if fetch_value(connection, "SELECT count(*) FROM masts WHERE design = ?", [name]):
        return []
    return [f'No mast has the design "{name}" yet. Give it with `gridward import masts`.']


def remarks_on_towers(connection: Connection, name: str) -> list[str]:
    query = (
        "SELECT role, bool_or(borrowed) AS borrowed FROM fragility WHERE condition = ? GROUP BY 1"
    )
    borrowed = {row["role"]: row["borrowed"] for row in fetch_rows(connection, query, [name])}
    remarks = [
        f'The {role} curves of "{name}" are still borrowed.'
        if role in borrowed
        else f'"{name}" has no curves for {role} towers, which need another condition.'
        for role in ROLES
        if borrowed.get(role, True)
    ]
    if not fetch_value(connection, "SELECT count(*) FROM towers WHERE condition = ?", [name]):
        remarks.append(
            f'No tower is recorded with the condition "{name}" yet. Give it with '
            "`gridward import towers`."
        )
    return remarks
