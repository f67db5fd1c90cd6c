"""The columns that say why each line and tower ranks where it does."""

from collections.abc import Sequence

import numpy as np

from gridward.app.inputs.fleet import Fleet, FleetData, PlacedLine
from gridward.app.studies.reasons import effect_columns
from gridward.engine.arrays import Floats
from gridward.engine.fleet import FleetRisk
from gridward.engine.fleet.cyclones import CycloneRisk
from gridward.engine.fleet.effects import CycloneWinds, fleet_effects
from gridward.engine.geodesy import spans_m
from gridward.engine.ratios import ratio
from gridward.schema.results.fleet import TOWERS_WITH_EFFECTS
from gridward.schema.sql import Row

_OF_A_LINE = {
    "wind": ("strong wind", "mild wind"),
    "strength": ("weak towers", "strong towers"),
    "length": ("long line", "short line"),
    "consequence": ("costly failures", "cheap failures"),
}
_OF_A_TOWER = _OF_A_LINE | {
    "strength": ("weak tower", "strong tower"),
    "cascade": ("pulled down by others", "seldom pulled down"),
    "consequence": ("costly fall", "cheap fall"),
}
_UNPRICED = "outages not priced"


def columns(
    risk: FleetRisk,
    of_cyclones: CycloneRisk | None,
    fleet: Fleet,
    data: FleetData,
    studied: Sequence[PlacedLine],
    is_priced: Sequence[bool],
) -> tuple[Row, Row]:
    """By line, and by structure."""
    winds = None
    if fleet.cyclones and of_cyclones:
        errors = [fleet.cyclones.climate.error_of(each.line_id) for each in studied]
        winds = CycloneWinds(of_cyclones.gauged_per_year, errors)
    found = fleet_effects(risk, fleet.stations, data.fragility, model=data.model, cyclones=winds)
    # Beside lines that are priced, one that is not would pass for cheap.
    unpriced = ~np.array(is_priced) & any(is_priced)
    rows_priced = np.repeat(~unpriced, [len(each.line) for each in studied])
    towers_unpriced = risk.structures.summed(rows_priced.astype(float)) == 0
    loss, km = np.array([e.loss_per_year for e in risk.lines]), np.array([*map(_km, studied)])
    by_line = effect_columns(
        found.lines,
        _OF_A_LINE,
        {"consequence": (unpriced, (_OF_A_LINE["consequence"][0], _UNPRICED))},
        otherwise=_out_of_reach(np.array([each.failures_per_year for each in risk.lines])),
    )
    by_line |= {
        "length_km": km,
        "loss_per_km_year": ratio(loss, km),
        "collapse_wind_ms": np.array([each.mean() for each in found.collapse_wind_ms]),
        "lowest_collapse_wind_ms": np.array([each.min() for each in found.collapse_wind_ms]),
    }
    by_tower = effect_columns(
        found.towers,
        _OF_A_TOWER,
        {"consequence": (towers_unpriced, (_OF_A_TOWER["consequence"][0], _UNPRICED))},
        otherwise=_out_of_reach(risk.structure_per_year),
    )
    lesser = np.argsort(-risk.structure_loss_per_year, kind="stable")[TOWERS_WITH_EFFECTS:]
    for name in by_tower:
        if name.endswith("_effect"):
            by_tower[name][lesser] = np.nan
    return by_line, by_tower


def _out_of_reach(per_year: Floats) -> np.ndarray:
    """The reason of a row with no effects."""
    words = np.array(["no storm fells it", "hardly any loss to its own wind"], object)
    return np.asarray(words[(per_year > 0).astype(np.int64)])


def _km(placed: PlacedLine) -> float:
    return float(placed.recorded.get("length_km") or spans_m(placed.coordinates).sum() / 1000)
