"""What the workspace's own figures rest on. Only a result can give an assumption a weight."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from gridward.app.core.options.design_wind import DesignWindOptions
from gridward.app.core.remarks import IMPLAUSIBLE, NO_DESIGN_WIND, typed
from gridward.app.core.result_copies import text_of
from gridward.app.export.numbers import money
from gridward.app.export.references import for_readers
from gridward.app.services.standing import Run
from gridward.engine.diagnostics import Diagnostic
from gridward.schema.results.diagnostics import DiagnosticRecord
from gridward.schema.results.guide import AssumptionRow
from gridward.schema.sql import Connection, Row, fetch_rows
from gridward.schema.store import Store

DESIGN_WIND = "The towers' design wind"


class _Gap(NamedTuple):
    assumption: str
    remedy: str
    kind: str | None
    is_in_basis: bool = False


_UNKNOWN_STRENGTH = _Gap(
    DESIGN_WIND,
    "State the wind that the towers were designed for, in the basis or line by line.",
    "lines",
    True,
)
_GAPS = {
    NO_DESIGN_WIND: _UNKNOWN_STRENGTH,
    "borrowed_curves": _Gap(
        "Borrowed curves", "Bring your towers' own fragility curves.", "fragility"
    ),
    "outages_unpriced": _Gap(
        "Who loses supply",
        "Give the people or load of each line, or a default for all.",
        "lines",
        True,
    ),
    "stand_in_work_prices": _Gap("The price of strengthening", "State your own.", None, True),
    "cyclones_alone": _Gap("Other storms", "Bring weather stations' records of wind.", "weather"),
    "few_cyclone_years": _Gap("The years of cyclones", "Bring more years of tracks.", "tracks"),
    "no_age": _Gap("The assets' ages", "Bring an inventory with commissioning dates.", "assets"),
    "stand_in_prices": _Gap("The price of new units", "Bring prices by class.", "asset-prices"),
    "assets_known_from_log": _Gap(
        "Assets that never failed", "Bring an inventory of all that the log watches.", "assets"
    ),
    "window_guessed": _Gap("The log's years", "State what it covers, beside the outages.", None),
}
"""By the code of the warning with which a result owns up to it."""
_UNKNOWNS = {"strength": "The towers' strength", "wind": "The wind climate", "prices": "Prices"}
# Beside a named condition, a blank means a sound tower of the same design.
_BARE_TOWERS = """
    SELECT count(*) AS towers, count(*) FILTER (is_bare) AS bare FROM (
        SELECT count(condition) OVER (PARTITION BY line_id) = 0
            AND coalesce(towers.design_wind_ms, lines.design_wind_ms) IS NULL AS is_bare
        FROM towers LEFT JOIN lines USING (line_id)
        WHERE towers.retired IS NULL AND lines.retired IS NULL
    )"""
_READ = (
    ("fleet_risk", "fleet_storm"),
    ("plan",),
    ("health", "capital_plan"),
    ("rates", "worst_assets", "performance"),
)
"""Of studies that own up to the same, only the first is read, as each may be tens of megabytes."""
_PARTS = ("warnings", "assumptions", "diagnostics", "unknowns", "currency", "confidence")


def assumptions_of(
    store: Store, connection: Connection, answers: Mapping[str, Run], basis: Mapping[str, Any]
) -> list[AssumptionRow]:
    """`answers` are by study. A stale one is passed over, as what it lacked may have come since."""
    is_calibrated = "fleet_calibrate" in answers and not basis.get("uncalibrated")
    rows = [] if is_calibrated else list(_design_wind(connection, basis))
    unweighed: list[AssumptionRow] = []
    for alike in _READ:
        if fresh := [answers[s] for s in alike if s in answers and not answers[s].is_stale]:
            result = _parts_of(store, connection, fresh[0])
            rows += _weighed(result, basis) if fresh[0].study == "fleet_risk" else ()
            unweighed += _owned_up_to(result)
    first_of_each: dict[str, AssumptionRow] = {}
    for row in rows + unweighed:
        first_of_each.setdefault(row.assumption, row)
    return sorted(first_of_each.values(), key=lambda row: row.assumption != DESIGN_WIND)


def _design_wind(connection: Connection, basis: Mapping[str, Any]) -> Iterator[AssumptionRow]:
    """Before any study has run. Whether design rules leave a tower out, only a study can tell."""
    if basis.keys() & {*DesignWindOptions.alternatives, "design_rules"}:
        return
    (counts,) = fetch_rows(connection, _BARE_TOWERS)
    if counts["bare"]:
        effect = (
            f"None is known for {counts['bare']:,} of {counts['towers']:,} towers. They get the "
            "curves of one weak inland tower, which can overstate collapses a hundredfold."
        )
        yield AssumptionRow(effect=effect, **_UNKNOWN_STRENGTH._asdict())


def _parts_of(store: Store, connection: Connection, run: Run) -> Row:
    result = json.loads(text_of(store, vars(run), connection).abridged(0))
    parts = {name: result.get(name) for name in _PARTS}
    return parts | {"result_id": run.result_id, "is_partial": run.is_partial}


def _weighed(risk: Row, basis: Mapping[str, Any]) -> Iterator[AssumptionRow]:
    kinds = {"strength": "damage", "wind": "tracks" if basis.get("cyclones") else "weather"}
    whose = "the studied lines'" if risk["is_partial"] else "the fleet's"
    records = risk["diagnostics"] or ()
    doubt = " It rests on synthetic data." * any(each["label"] == "synthetic" for each in records)
    doubt += " That result is implausible." * any(each["code"] == IMPLAUSIBLE for each in records)
    for row in risk["unknowns"] or ():
        name = row["unknown"]
        low, high = (money(row[end], risk["currency"]) for end in ("low", "high"))
        how = f"{100 * risk['confidence']:g}% interval"
        if name == "prices":
            how = f"if prices are off by a factor of {(row['high'] / row['low']) ** 0.5:.3g}"
        yield AssumptionRow(
            assumption=_UNKNOWNS[name],
            effect=f"By itself it puts {whose} storm loss between {low} and {high} a year ({how})."
            + doubt,
            remedy=f"{row['to_narrow'].capitalize()}.",
            kind=kinds.get(name),
            is_in_basis=name == "prices",
            low=row["low"],
            high=row["high"],
            result_id=risk["result_id"],
        )


def _owned_up_to(result: Row) -> Iterator[AssumptionRow]:
    records = [DiagnosticRecord(**each) for each in result["diagnostics"] or ()]
    said: list[Diagnostic] = typed([*result["warnings"], *(result["assumptions"] or ())], records)
    for remark in said:
        if gap := _GAPS.get(remark.code):
            effect = str(for_readers(remark))
            yield AssumptionRow(effect=effect, result_id=result["result_id"], **gap._asdict())
