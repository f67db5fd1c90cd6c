"""A line's data in the store, turned into the engine's line, curves and failure model."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from gridward.app.core.options import only
from gridward.app.core.options.towers import FailureOptions, SamplingOptions
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.cost import Strategy, apply_strategy
from gridward.engine.errors import InputError
from gridward.engine.line import (
    FailureModel,
    Fragility,
    FragilityRow,
    Line,
    PullRange,
    Sampling,
    Tower,
    build_line,
)
from gridward.schema.sql import Row, fetch_column, fetch_rows


@dataclass(frozen=True, kw_only=True)
class LineData:
    line: Line
    """After the strategy, if one was named."""
    recorded: Row
    """Its row in `lines`, which may be empty."""
    fragility: Fragility
    borrowed: set[tuple[str, str]]
    """The conditions and roles whose curves describe another tower design."""
    caveats: dict[tuple[str, str], str]
    """Of the curves, by condition and role."""
    model: FailureModel
    assumptions: list[str]
    warnings: list[str]

    def station_id(self, given: str | None) -> str:
        if station_id := (given or self.recorded.get("station_id")):
            return str(station_id)
        raise InputError(
            f"Line {self.line.line_id} has no weather station. Pass --station, or give it a "
            "station_id with `gridward import lines`."
        )

    def curve_warnings(self, lines: Iterable[Line]) -> list[str]:
        return curve_remarks(lines, borrowed=self.borrowed, caveats=self.caveats)


def curve_remarks(
    lines: Iterable[Line], *, borrowed: set[tuple[str, str]], caveats: Mapping[tuple[str, str], str]
) -> list[str]:
    used = {pair for line in lines for pair in zip(line.conditions, line.roles, strict=True)}
    said: dict[str, list[str]] = {}
    for pair in sorted(used & caveats.keys()):
        said.setdefault(pair[0], []).append(caveats[pair])
    remarks = gathered("Tower condition", said)
    if names := sorted({condition for condition, _ in used & borrowed}):
        remarks.append(
            f"The fragility curves ({', '.join(names)}) are borrowed from another tower design, "
            "and yours may be far stronger or weaker. Load your own with "
            "`gridward import fragility`, or fit them to collapse trials with "
            "`gridward import trials` and `gridward curves save`."
        )
    return remarks


def read_line(
    inputs: Inputs, line_id: str, options: Mapping[str, Any], strategy: str | None = None
) -> LineData:
    towers = [row for row in inputs.rows("towers", line_id=line_id) if row["retired"] is None]
    if not towers:
        known = fetch_column(
            inputs.connection, "SELECT line_id FROM line_inventory WHERE towers > 0 ORDER BY 1"
        )
        way_out = "Load its towers with `gridward import towers`."
        raise unknown("line with towers named", line_id, known, way_out)
    towers.sort(key=lambda row: (row["position"], row["tower_id"]))
    line = build_line(line_id, [Tower(**_fields_of(Tower, row)) for row in towers])
    assumptions = list(line.notes)
    if strategy is not None:
        (row,) = strategy_rows(inputs, [strategy])
        line = apply_strategy(line, strategy_of(row))
    for condition in set(line.conditions):
        inputs.use("fragility", condition)
    strength, warnings = read_strength(inputs, options)
    recorded = inputs.row("lines", line_id=line_id)
    if recorded.get("caveat"):
        warnings.insert(0, f"Line {line_id}: {recorded['caveat']}")
    return LineData(
        line=line,
        recorded=recorded,
        **strength,
        assumptions=assumptions,
        warnings=warnings,
    )


def read_strength(inputs: Inputs, options: Mapping[str, Any]) -> tuple[Row, list[str]]:
    """The `fragility`, `borrowed`, `caveats` and `model` fields, and warnings about the model.

    The caller says with `inputs.use` which of the curves it relies on.
    """
    curves = fetch_rows(inputs.connection, "FROM fragility")
    failure, warnings = only(FailureOptions, options), []
    if failure.get("cascade") == "neighbours":
        ranges = inputs.rows("cascades")
        failure["ranges"] = tuple(map(_pull_range, ranges))
        if roles := sorted({row["role"] for row in ranges if row["stand_in"]}):
            warnings.append(
                f"The cascade ranges of {' and '.join(roles)} towers are a stand-in, not "
                "measured on any line of yours. Load your own with `gridward import cascades`."
            )
    strength = {
        "fragility": Fragility(FragilityRow(**_fields_of(FragilityRow, row)) for row in curves),
        "borrowed": {(row["condition"], row["role"]) for row in curves if row["borrowed"]},
        "caveats": {(r["condition"], r["role"]): r["caveat"] for r in curves if r["caveat"]},
        "model": FailureModel(**failure),
    }
    return strength, warnings


def strategy_rows(inputs: Inputs, names: Iterable[str] | None) -> list[Row]:
    """The named strategies, or all."""
    rows = {row["strategy"]: row for row in inputs.rows("strategies")}
    chosen = list(dict.fromkeys(names or rows))
    for name in chosen:
        if name not in rows:
            raise unknown("strategy", name, list(rows))
    return [rows[name] for name in chosen]


def strategy_of(row: Row, *, price_factor: float = 1.0) -> Strategy:
    return Strategy(
        name=row["strategy"],
        anchor_condition=row["anchor_condition"],
        suspension_condition=row["suspension_condition"],
        anchor_work_price=(row["anchor_work_cost"] or 0) * price_factor,
        suspension_work_price=(row["suspension_work_cost"] or 0) * price_factor,
    )


def sampling_of(options: Mapping[str, Any]) -> Sampling:
    given = only(SamplingOptions, options)
    if "simulated_years" in given:
        given["years"] = given.pop("simulated_years")
    return Sampling(**given)


def tower_columns(line: Line, **figures: Iterable[float]) -> list[Row]:
    """One row for each tower, with its description and the given figures."""
    columns: dict[str, Iterable[object]] = {
        "tower_id": line.tower_ids,
        "role": line.roles,
        "condition": line.conditions,
        "bearing_deg": line.bearing_deg,
        **figures,
    }
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def _fields_of(dataclass_type: Any, row: Row) -> Row:
    return {field.name: row[field.name] for field in fields(dataclass_type)}


def _pull_range(row: Row) -> PullRange:
    return PullRange(
        role=row["role"],
        first=row["first_offset"],
        last=row["last_offset"],
        probability=row["probability"],
    )
