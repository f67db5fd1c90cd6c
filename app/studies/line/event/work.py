"""One wind on one line."""

from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.lines import read_line, tower_columns
from gridward.engine import line as engine
from gridward.schema.results.line import LineEvent, LossChance, TowerChance


def line_event(
    workspace: Folder,
    line: str,
    *,
    speed_ms: float,
    direction_deg: float,
    ice_mm: float = 0.0,
    strategy: str | None = None,
    **options: Unpack[FailureOptions],
) -> LineEvent:
    """What a given 10-minute wind at 10 m, from a given direction, does to a line."""
    line = str(line)
    chosen = workspace._options(FailureOptions, options)
    with reading_inputs(workspace) as inputs:
        data = read_line(inputs, line, chosen, strategy)
    wind: dict[str, Any] = {
        "speed_ms": float(speed_ms),
        "direction_deg": float(direction_deg),
        "ice_mm": float(ice_mm),
    }
    event = engine.line_event(data.line, data.fragility, model=data.model, **wind)
    towers = tower_columns(
        data.line, probability=event.tower_probability, direct_probability=event.direct_probability
    )
    result = LineEvent(
        verdict=(
            f"In {speed_ms:g} m/s from {direction_deg:g}°"
            f"{f' with {ice_mm:g} mm of ice' if ice_mm else ''}, line {line} fails with a chance "
            f"of {percent(event.failure_probability)} and loses "
            f"{significant(event.expected_towers_lost)} of its {len(data.line):,} towers "
            "on average."
        ),
        warnings=[*data.warnings, *event.warnings, *data.curve_warnings([data.line])],
        assumptions=[*data.assumptions, f"Cascades follow the {data.model.cascade} rule."],
        line_id=line,
        strategy=strategy,
        **wind,
        failure_probability=event.failure_probability,
        expected_towers_lost=event.expected_towers_lost,
        towers=[TowerChance(**tower) for tower in towers],
        losses=[
            LossChance(towers_lost=count, probability=probability)
            for count, probability in enumerate(event.towers_lost_probability.tolist())
        ],
    )
    parameters = {"line": line, "strategy": strategy} | wind | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters)
