"""The import kind for counts of collapses."""

from gridward.etl.kinds.base import Kind, Rule
from gridward.etl.kinds.lines import FRAGILITY
from gridward.schema.tables.trials import TrialCount

TRIALS = Kind(
    name="trials",
    table=TrialCount,
    synonyms={
        "condition": ("design", "tower condition"),
        "role": FRAGILITY.synonyms["role"],
        "ice_mm": ("ice thickness",),
        "angle_deg": ("wind angle", "angle to line"),
        "wind_speed_ms": ("speed", "wind"),
        "batch": ("series",),
        "trials": ("analyses", "tests", "runs"),
        "collapses": ("failures", "collapsed", "failed"),
    },
    codes={"role": {**FRAGILITY.codes["role"], "mast": ()}},
    lower_case=("condition",),
    group=("condition", "role"),
    rules=(
        Rule(
            column="collapses",
            broken_when="collapses > trials",
            reason="there are more collapses than trials",
        ),
        Rule(
            column="angle_deg",
            broken_when="role = 'mast' AND angle_deg > 45",
            reason="a mast's angle runs from 0 (onto a face) to 45 (onto a corner)",
        ),
        Rule(
            column="ice_mm",
            broken_when="role = 'mast' AND ice_mm > 0",
            reason="a mast's curves are for wind without ice",
        ),
    ),
)
