"""One asset's condition over time, for its own page. It needs no study, and stores nothing."""

from dataclasses import dataclass

import pandas as pd

from gridward.app.core.folder import Folder
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.health import read_condition, score_assets
from gridward.app.inputs.health.gassing import diagnosed_tests, trends_of
from gridward.app.inputs.health.timeline import score_timeline
from gridward.schema.results.health import BANDS
from gridward.schema.store import utc_now

_YEARS_AHEAD, _CONFIDENCE = 10, 0.95


@dataclass(frozen=True, kw_only=True, eq=False)
class AssetCondition:
    timeline: pd.DataFrame
    band_edges: list[float]
    parts: pd.DataFrame
    """Today's, the worst first. An asset that is not in service has none."""
    tests: pd.DataFrame
    trends: pd.DataFrame
    warnings: list[str]


def condition_of(workspace: Folder, asset_id: str) -> AssetCondition:
    with reading_inputs(workspace) as inputs:
        condition = read_condition(inputs, [asset_id])
    scored, lookups = score_assets(condition, utc_now().date()), condition.tables.lookups
    scores, tests = scored.scores, diagnosed_tests(scored)
    parts = pd.DataFrame(
        {
            "part": scored.part_names.ravel(),
            "score": scores.now.ravel(),
            "band": [BANDS[band - 1] for band in lookups.band(scores.now.ravel())],
            "driver": scored.part_drivers.ravel(),
            "age_years": scores.age_years.ravel(),
            "expected_life_years": scores.life_years.ravel(),
            "score_by_age": scores.by_age.ravel(),
        }
    )
    return AssetCondition(
        timeline=score_timeline(condition, scored.as_of, _YEARS_AHEAD),
        band_edges=lookups.tables["band"][0][1:].tolist(),
        parts=parts[parts.score > 0].sort_values("score", ascending=False, kind="stable"),
        tests=tests,
        trends=trends_of(tests, _CONFIDENCE).drop(columns="asset_id"),
        warnings=list(scored.warnings),
    )
