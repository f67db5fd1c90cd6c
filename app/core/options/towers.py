"""The options of how towers fail, and of sampling their failures."""

from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le, Lt

from gridward.app.core.options.base import Options
from gridward.app.core.options.corrosion import CorrosionOptions
from gridward.app.core.options.design_wind import DesignStrengthOptions
from gridward.app.core.options.quantities import Fraction, Seed, Share
from gridward.engine import limits


class RoleOptions(Options):
    """Roles that are not on record"""

    section = "towers"

    anchor_turn_deg: Annotated[
        float, Gt(0), Le(90), "A tower is taken as an anchor if the line turns by more at it."
    ] = 5.0


class TowerOptions(CorrosionOptions, DesignStrengthOptions, RoleOptions):
    """How towers fail"""

    section = "towers"

    cascade: Annotated[
        Literal["auto", "sections", "runs", "simplified", "neighbours", "none"],
        "The rule by which towers pull others down. auto takes runs on a line with strength "
        "from a design wind, and sections on others.",
    ] = "auto"
    run_chance: Annotated[
        float,
        Ge(0),
        Lt(1),
        "With runs, the chance that a fall goes on to the next tower. A calibration may fit the "
        "default anew.",
    ] = 0.392
    unbalanced_strength: Annotated[
        Share, "With sections, the share of its strength that an anchor keeps when unbalanced."
    ] = 0.7
    strength_sd: Annotated[
        float,
        "How far a design group's strength may be off before calibration, in its logarithm.",
        Ge(0),
        Le(0.5),
    ] = 0.15


class CascadeOptions(TowerOptions):
    """How towers fail"""

    section = "towers"

    uncalibrated: Annotated[bool, "Set the workspace's calibration of strength aside."] = False


class FailureOptions(CascadeOptions):
    """How towers fail"""

    section = "towers"

    over_storm: Annotated[
        Literal["maximum", "independent"],
        "One strength a storm, or a fresh trial every 10 minutes.",
    ] = "maximum"


class SamplingOptions(Options):
    """Sampling"""

    seed: Seed = 0
    target_error: Annotated[Fraction, "monte-carlo runs to this relative standard error."] = 0.003
    group_error: Annotated[
        Fraction | None, "And until the rarest size of failure is this precise."
    ] = None
    simulated_years: Annotated[int, "The length of the catalogue.", Le(limits.MOST_LINE_YEARS)] = (
        1_000_000
    )
