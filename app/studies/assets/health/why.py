"""The columns that say why each asset ranks where it does."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gridward.app.inputs.asset_consequences import AssetCosts
from gridward.app.inputs.health import ScoredAssets
from gridward.app.studies.reasons import effect_columns
from gridward.engine.arrays import Floats
from gridward.engine.health.effects import asset_effects
from gridward.engine.health.findings import NEW_SCORE
from gridward.schema.sql import Row
from gridward.schema.tables.health import PARTS

_WORDS = {
    "class": ("high-risk class", "low-risk class"),
    "age": ("late in its life", "early in its life"),
    "condition": ("poor condition", "better condition"),
    "size": ("model that fails more", "model that fails less"),
    "consequence": ("costly failures", "cheap failures"),
}
_HAS_LENGTH = np.isin(list(PARTS), ("line", "cable"))


def columns(assets: ScoredAssets, costs: AssetCosts) -> Row:
    def at(scores: Floats) -> tuple[Floats, Floats]:
        """Failures and risk a year, if its parts had these scores."""
        so = replace(assets, scores=replace(assets.scores, now=scores))
        every, final = so.failures_per_year, so.final_failures_per_year_at(0)
        return every, costs.risk_per_year(final, every - final)

    new_failures, new_risk = at(np.minimum(NEW_SCORE, assets.scores.highest_score))
    effects = asset_effects(
        pd.factorize(assets.classes)[0],
        new_failures_per_year=new_failures,
        new_risk_per_year=new_risk,
        risk_by_age_per_year=at(assets.scores.by_age)[1],
        risk_per_year=at(assets.scores.now)[1],
    )
    instead = {
        "age": (~assets.is_age_known, ("assumed age",) * 2),
        "condition": (~assets.has_records, ("no record of its condition",) * 2),
        "size": (_HAS_LENGTH[assets.column("family")], ("long route", "short route")),
    }
    return effect_columns(effects, _WORDS, instead)
