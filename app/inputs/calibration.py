"""The calibration that stands, as every study of towers takes it."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, partial
from typing import Any, Self

import numpy as np

from gridward.app.core.options.base import Options
from gridward.app.core.options.corrosion import CorrosionOptions
from gridward.app.core.options.cyclones import CycloneOptions
from gridward.app.core.options.design_wind import DesignStrengthOptions
from gridward.app.core.options.towers import CascadeOptions
from gridward.app.core.options.weather import ConversionOptions
from gridward.app.core.results import Inputs
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, joined, phrase
from gridward.engine.line import FailureModel, Line
from gridward.engine.line.runs import DEFAULT_RUN_CHANCE
from gridward.engine.strength.uncertainty import at_strength
from gridward.engine.wording import counted, listed
from gridward.schema.results.calibration import FleetCalibration
from gridward.schema.sql import Connection, Row, fetch_rows, fetch_value
from gridward.schema.views.special_inputs import CALIBRATION, calibration_fingerprint

_SHIFTING_STRENGTH = (DesignStrengthOptions, CorrosionOptions, CycloneOptions, ConversionOptions)
"""θ is relative to the medians and the winds that these options give."""


def group_of_condition(condition: str) -> str:
    return f"condition {condition}"


@dataclass(frozen=True, kw_only=True, eq=False)
class Calibration:
    fit: FleetCalibration
    parameters: Mapping[str, Any]
    computed_at: datetime | None = None
    """None for one that was fitted for this study alone."""
    is_stale: bool = False

    @classmethod
    def stored(cls, connection: Connection, run: Row) -> Self:
        """From its row of `results`."""
        query = "SELECT content FROM stored_results WHERE result_id = ?"
        content = fetch_value(connection, query, [run["result_id"]])
        return cls(
            fit=FleetCalibration.model_validate_json(content),
            parameters=json.loads(run["parameters"]),
            computed_at=run["computed_at"],
            is_stale=run["is_stale"],
        )

    @cached_property
    def median_theta(self) -> dict[str, float]:
        """Of the groups that storms have tested. The others stay as they are."""
        tested = (group for group in self.fit.groups if group.is_tested)
        return {group.design_group: math.log(group.strength_factor) for group in tested}

    @cached_property
    def draws(self) -> dict[str, Floats]:
        """About the median."""
        theta: dict[str, list[float]] = {group: [] for group in self.median_theta}
        for row in self.fit.draws:
            theta[row.design_group].append(row.theta)
        return {group: np.array(theta[group]) - at for group, at in self.median_theta.items()}

    @cached_property
    def conditions(self) -> dict[str, float]:
        """The factor on each calibrated condition."""
        tested = (group for group in self.fit.groups if group.is_tested)
        return {group.condition: group.strength_factor for group in tested if group.condition}

    def line(self, line: Line) -> Line:
        """A condition's factor goes into its curves instead, so that new towers have it too."""
        line = at_strength(line, self.median_theta)
        named = {condition: group_of_condition(condition) for condition in self.conditions}
        towers = zip(line.design_groups, line.conditions, strict=True)
        groups = tuple(group or named.get(own) for group, own in towers)
        return replace(line, design_groups=groups, condition_groups=named)

    def model(self, model: FailureModel) -> FailureModel:
        """The fitted chance of a run going on takes the place of the default, not of a user's."""
        if self.fit.run_chance is None or model.run_chance != DEFAULT_RUN_CHANCE:
            return model
        return replace(model, run_chance=self.fit.run_chance)

    @property
    def in_words(self) -> str:
        fit = self.fit
        when = f" of {self.computed_at:%Y-%m-%d}" if self.computed_at else ""
        if not self.median_theta:
            return f"The calibration{when} leaves the strength as it is: no storm has tested it."
        return (
            f"The calibration{when}, on {counted(fit.storms_used, 'storm')}, multiplies strength "
            f"by {fit.strength_factor:.3g} (90% interval {fit.strength_factor_low:.3g} to "
            f"{fit.strength_factor_high:.3g})"
            + f", on average over {len(self.median_theta)} groups" * (len(self.median_theta) > 1)
            + "."
        )


def standing_calibration(connection: Connection) -> Row:
    """Its row of `results`, or an empty one."""
    study = [FleetCalibration.study]
    if not fetch_value(connection, "SELECT count(*) FROM stored_results WHERE study = ?", study):
        return {}
    query = "FROM results WHERE study = ? AND is_latest AND NOT is_trial"
    return next(iter(fetch_rows(connection, query, study)), {})


def read_calibration(
    inputs: Inputs, options: CascadeOptions, *, is_refitted: bool = False
) -> Calibration | None:
    """It gives the study its warnings itself, so that none can leave them out.

    `is_refitted`: if the study takes only its parameters, and fits it anew.
    """
    if options.uncalibrated:
        return None
    if CALIBRATION not in inputs.read_once:
        run = standing_calibration(inputs.connection)
        inputs.use_as(CALIBRATION, calibration_fingerprint(run) if run else None)
        found = Calibration.stored(inputs.connection, run) if run else None
        inputs.read_once[CALIBRATION] = found
        if found and not is_refitted:
            inputs.warnings += _doubts(found, options)
            inputs.last_warnings.append(partial(source_warnings, found, inputs.wind_sources))
    calibration: Calibration | None = inputs.read_once[CALIBRATION]
    return calibration


def _doubts(calibration: Calibration, options: Options) -> list[Diagnostic]:
    if calibration.is_stale:
        stale = Diagnostic(
            "calibration_stale",
            f"The calibration of {calibration.computed_at:%Y-%m-%d} is used, but its data or the "
            "basis have changed since, so the towers' strength may be far off.",
            fix="Run {command:refresh} or {command:fleet calibrate}, or pass {uncalibrated}.",
            level=Level.DECISIVE,
        )
        return [stale]
    own = options.model_dump(mode="json")
    others = [
        phrase("{$name}", name=name)
        for group in _SHIFTING_STRENGTH
        for name, declared in group.model_fields.items()
        if name in own
        and name != "cyclone_wind_sd"
        and own[name] != calibration.parameters.get(name, declared.default)
    ]
    if own.get("over_storm") == "independent":  # a calibration gives a tower one strength a storm
        others.append(phrase("{over_storm}"))
    if not (others and calibration.median_theta):
        return []
    cause = "The calibration corrects the towers' strength for other values of " + joined(
        others, ", "
    )
    mismatch = Diagnostic(
        "calibrated_otherwise",
        cause + " than this run's, and its factor comes on top of them.",
        fix="To take them as they are, pass {uncalibrated}.",
        level=Level.DECISIVE,
    )
    return [mismatch]


def source_warnings(calibration: Calibration, used: set[str]) -> list[Diagnostic]:
    fitted = calibration.fit.wind_sources
    if not calibration.median_theta or not (others := sorted(used - set(fitted))):
        return []
    warning = Diagnostic(
        "calibrated_on_other_winds",
        f"The strength was calibrated on {listed(fitted)}, and so makes up for any bias of theirs. "
        f"It may not hold for {listed(others)}: 5% more wind can double the collapses.",
        fix="To see how much rests on it, pass {uncalibrated}.",
        level=Level.CAUTION if used & set(fitted) else Level.DECISIVE,
        subjects=others,
    )
    return [warning]
