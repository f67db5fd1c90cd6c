"""From the store to scored assets: `read_condition` under the lock, `score_assets` outside it."""

from gridward.app.inputs.health.records import Condition, read_condition
from gridward.app.inputs.health.scored import ScoredAssets, score_assets

__all__ = ["Condition", "ScoredAssets", "read_condition", "score_assets"]
