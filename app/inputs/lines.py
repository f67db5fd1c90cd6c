"""A line's data in the store, turned into the engine's line, curves and failure model."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any, Self

import numpy as np

from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.app.inputs import ageing, design_winds
from gridward.app.inputs.ageing_remarks import ageing_warnings
from gridward.app.inputs.calibration import Calibration, read_calibration
from gridward.app.inputs.cascades import cascade_rules, read_failure_model, with_cascade_rule
from gridward.app.inputs.design_remarks import design_warnings
from gridward.app.inputs.strategies import read_strategy
from gridward.engine.arrays import Floats
from gridward.engine.cost import apply_strategy
from gridward.engine.diagnostics import Diagnostic, Level, caveat
from gridward.engine.errors import InputError
from gridward.engine.line import (
    FailureModel,
    Fragility,
    FragilityRow,
    Line,
    Tower,
    build_line,
)
from gridward.engine.strength.uncertainty import StrengthUncertainty
from gridward.schema.sql import Row, fetch_column, fetch_rows

_TOWER_FIELDS = [field.name for field in fields(Tower)]
TOWER_COLUMNS = (*_TOWER_FIELDS, *design_winds.COLUMNS, *ageing.COLUMNS)
"""What `Strength.line_of` needs of each tower."""
_TRIALS = {"maximum": "one strength a storm", "independent": "a fresh trial every 10 minutes"}


@dataclass(frozen=True, kw_only=True)
class Strength:
    """How towers fail."""

    fragility: Fragility
    borrowed: set[tuple[str, str]]
    """The conditions and roles whose curves describe another tower design."""
    caveats: dict[tuple[str, str], str]
    """Of the curves, by condition and role."""
    model: FailureModel
    uncertainty: StrengthUncertainty
    """About the lines as they are built, which have the median strength."""
    options: CascadeOptions
    designs: design_winds.Designs
    ageing: ageing.Ageing
    warnings: list[Diagnostic]
    calibration: Calibration | None = None

    def with_calibration(self, calibration: Calibration | None) -> Self:
        """Of a strength that has none yet."""
        if calibration is None:
            return self
        return replace(
            self,
            fragility=self.fragility.scaled(calibration.conditions),
            model=calibration.model(self.model),
            uncertainty=replace(self.uncertainty, calibrated=calibration.draws),
            calibration=calibration,
        )

    def line_of(self, line_id: str, recorded: Row, towers: Sequence[Row]) -> Line:
        """The one way from stored towers, in their order, to the line that studies take."""
        as_recorded = [Tower(**{name: row[name] for name in _TOWER_FIELDS}) for row in towers]
        line = build_line(line_id, as_recorded, anchor_turn_deg=self.options.anchor_turn_deg)
        line = self.designs.applied(line, recorded, towers)
        return self.calibrated(self.ageing.applied(line, recorded, towers))

    def calibrated(self, line: Line) -> Line:
        """Of a line at its stated strength. It also gets its cascade rule."""
        line = self.calibration.line(line) if self.calibration else line
        return with_cascade_rule(line, self.options)

    def rules(self, lines: Iterable[Line]) -> str:
        rules, trials = cascade_rules(lines, self.model), _TRIALS[self.model.over_storm]
        return f"Cascades follow {rules}, and a tower has {trials}."

    @property
    def of_calibration(self) -> list[str]:
        """For a result's assumptions."""
        return [self.calibration.in_words] if self.calibration else []

    def curve_warnings(self, lines: Iterable[Line]) -> list[Diagnostic]:
        """Give every line as it stands, and as any treatment would leave it."""
        lines = list(lines)
        used = {pair for line in lines for pair in zip(line.conditions, line.roles, strict=True)}
        said: dict[str, list[Diagnostic]] = {}
        for pair in sorted(used & self.caveats.keys()):
            said.setdefault(pair[0], []).append(caveat(self.caveats[pair]))
        warnings = gathered("Tower condition", said)
        warnings += design_warnings(self.designs, lines, self.borrowed, self.model)
        warnings += ageing_warnings(self.ageing, lines)
        of_others = {condition for condition, _ in used & self.borrowed}
        calibrated = of_others & self.calibration.conditions.keys() if self.calibration else set()
        if names := sorted(calibrated):
            cause = (
                f"The calibration scales the borrowed curves ({', '.join(names)}), but their "
                "dispersion, and the effect of angle and ice, are still another tower design's."
            )
            warnings.append(Diagnostic("borrowed_shape", cause, label="stand_in"))
        if names := sorted(of_others - calibrated):
            borrowed = Diagnostic(
                "borrowed_curves",
                f"The fragility curves ({', '.join(names)}) are borrowed from another tower "
                "design, and yours may be far stronger or weaker.",
                fix="Load your own with {command:import fragility}, or fit them to collapse "
                "trials with {command:import trials} and {command:curves save}.",
                level=Level.DECISIVE,
                severity=len(names),
                label="stand_in",
            )
            warnings.append(borrowed)
        return warnings


@dataclass(frozen=True, kw_only=True)
class LineData(Strength):
    line: Line
    """After the strategy, if one was named."""
    standing: Line
    """Before it."""
    recorded: Row
    """Its row in `lines`, which may be empty."""
    coordinates: Floats
    """A row of latitude and longitude for each tower; NaN if unknown."""
    assumptions: list[str]


@dataclass(frozen=True, kw_only=True)
class StoredLine:
    """What is read of a line under the lock."""

    recorded: Row
    coordinates: Floats
    built: Callable[[], LineData]
    """Call it outside the lock: a design wind of a return period takes the fits of stations."""


def read_line(
    inputs: Inputs,
    line_id: str,
    options: CascadeOptions,
    strategy: str | None = None,
    *,
    strength: Strength | None = None,
) -> StoredLine:
    """A study of several lines reads their `strength` once."""
    towers = [row for row in inputs.rows("towers", line_id=line_id) if row["retired"] is None]
    if not towers:
        raise without_towers(inputs, line_id)
    towers.sort(key=lambda row: (row["position"], row["tower_id"]))
    strength = strength or read_strength(inputs, options)
    recorded = inputs.row("lines", line_id=line_id)
    coordinates = np.array([(row["latitude"], row["longitude"]) for row in towers], float)
    work_for = None
    if strategy is not None:
        work_for = read_strategy(inputs, strategy, strength.borrowed, strength.calibration)

    @cache
    def built() -> LineData:
        line = standing = strength.line_of(line_id, recorded, towers)
        assumptions, warnings = [*strength.of_calibration, *line.notes], list(strength.warnings)
        if work_for:
            work, said = work_for(line)
            line = apply_strategy(line, work)
            warnings += said.warnings
            assumptions += said.assumptions
        for condition in sorted(set(line.conditions)):
            inputs.use("fragility", condition)
        if recorded.get("caveat"):
            warnings.insert(0, caveat(recorded["caveat"]).about("Line", line_id))
        return LineData(
            **vars(replace(strength, warnings=warnings)),
            line=line,
            standing=standing,
            recorded=recorded,
            coordinates=coordinates,
            assumptions=assumptions,
        )

    inputs.may_use("fragility")
    return StoredLine(recorded=recorded, coordinates=coordinates, built=built)


def without_towers(inputs: Inputs, line_id: str) -> InputError:
    query = "SELECT line_id FROM line_inventory WHERE towers > 0 ORDER BY 1"
    way_out = "Load its towers with {command:import towers}."
    return unknown(
        "line with towers named", line_id, fetch_column(inputs.connection, query), way_out
    )


def read_strength(inputs: Inputs, options: CascadeOptions, *, is_past: bool = False) -> Strength:
    """The caller says with `inputs.use` which of the curves it relies on."""
    designs = design_winds.Designs(inputs, options)
    curves = designs.curves(fetch_rows(inputs.connection, "FROM fragility"))
    model, warnings = read_failure_model(inputs, options)
    stated = Strength(
        fragility=Fragility(FragilityRow(**_fields_of(FragilityRow, row)) for row in curves),
        borrowed={(row["condition"], row["role"]) for row in curves if row["borrowed"]},
        caveats={(r["condition"], r["role"]): r["caveat"] for r in curves if r["caveat"]},
        model=model,
        uncertainty=StrengthUncertainty(prior_sd=options.strength_sd),
        options=options,
        designs=designs,
        ageing=ageing.Ageing(inputs, options, is_past=is_past),
        warnings=warnings,
    )
    return stated.with_calibration(read_calibration(inputs, options))


def tower_columns(line: Line, **figures: Iterable[float]) -> dict[str, Any]:
    """For a result's table: what describes each tower, and the given figures."""
    names = {"tower_id": line.tower_ids, "role": line.roles, "condition": line.conditions}
    return names | {"bearing_deg": line.bearing_deg, **design_columns([line]), **figures}


def design_columns(lines: Iterable[Line]) -> dict[str, Any]:
    lines = list(lines)
    winds = [wind for line in lines for wind in line.design_winds]
    kept = [line.strength_kept if line.steel else np.full(len(line), np.nan) for line in lines]
    return {
        "strength_kept": np.concatenate(kept),
        "design_wind_ms": np.array([wind and wind.speed_ms for wind in winds], float),
        "design_wind_source": np.array([wind and wind.source for wind in winds], object),
    }


def _fields_of(dataclass_type: Any, row: Row) -> Row:
    return {field.name: row[field.name] for field in fields(dataclass_type)}
