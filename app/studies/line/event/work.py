"""One wind on one line."""

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.cascades import cascade_rules
from gridward.app.inputs.lines import StoredLine, read_line, tower_columns
from gridward.app.inputs.storm_uncertainty import storm_uncertainty, uncertainty_remarks
from gridward.app.studies.line.event import Params
from gridward.app.studies.roles import role_remarks
from gridward.app.studies.rows import rows_of
from gridward.engine.line import EventResult, Line
from gridward.engine.strength.event import uncertain_event
from gridward.engine.workers import Progress
from gridward.schema.results.line import LineEvent, LossChance, TowerChance


def read(inputs: Inputs, params: Params) -> StoredLine:
    return read_line(inputs, params.line, params, params.strategy)


def compute(stored: StoredLine, params: Params, run: Run) -> LineEvent:
    data = stored.built()
    wind = params.model_dump(include={"speed_ms", "direction_deg", "ice_mm"})
    uncertainty = storm_uncertainty(data.uncertainty, params, storm=None)

    def in_the_wind(line: Line, progress: Progress | None = None) -> EventResult:
        return uncertain_event(
            line, data.fragility, uncertainty, model=data.model, progress=progress, **wind
        )

    event = in_the_wind(data.line, run.progress)
    unknowns = uncertainty_remarks(uncertainty, [data.line]).assumptions
    towers = tower_columns(data.line, direct_probability=event.direct_probability)
    sizes = event.towers_lost_probability
    low, median, high = np.searchsorted(sizes.cumsum(), [0.05, 0.5, 0.95]).tolist()
    span = f": a median of {median:,}, and {low:,} to {high:,} in 90% of outcomes"
    ice = f" with {params.ice_mm:g} mm of ice" if params.ice_mm else ""
    rule = cascade_rules([data.line], data.model)
    roles = role_remarks(
        [data.line],
        [event.tower_probability],
        lambda lines: [in_the_wind(line).expected_towers_lost for line in lines],
        turn_deg=params.anchor_turn_deg,
    )
    return LineEvent(
        verdict=f"In {params.speed_ms:g} m/s from {params.direction_deg:g}°{ice}, line "
        f"{params.line} fails with a chance of {percent(event.failure_probability)} and loses "
        f"{significant(event.expected_towers_lost)} of its {len(data.line):,} towers on average"
        f"{span if unknowns and low < high else ''}.",
        warnings=[
            *data.warnings,
            *event.warnings,
            *data.curve_warnings([data.line]),
            *roles.warnings,
        ],
        assumptions=[*data.assumptions, *roles.assumptions, f"Cascades follow {rule}.", *unknowns],
        line_id=params.line,
        strategy=params.strategy,
        **wind,
        failure_probability=event.failure_probability,
        expected_towers_lost=event.expected_towers_lost,
        towers_lost_median=median,
        towers_lost_low=low,
        towers_lost_high=high,
        towers=rows_of(TowerChance, **towers, probability=event.tower_probability),
        losses=rows_of(LossChance, towers_lost=range(len(sizes)), probability=sizes),
    )
