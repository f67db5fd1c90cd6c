"""How towers fail, and how the sampling methods run."""

from dataclasses import dataclass
from typing import Literal, get_args

from gridward.engine import limits
from gridward.engine.checks import (
    require_choice,
    require_fraction,
    require_not_negative,
    require_whole,
)
from gridward.engine.errors import InputError
from gridward.engine.line.runs import DEFAULT_RUN_CHANCE, require_run_chance
from gridward.engine.line.towers import DESIGN_WIND, ROLES, Line, Role
from gridward.engine.line.towers import Cascade as Cascade

Method = Literal["exact", "monte-carlo", "catalogue"]
OverStorm = Literal["maximum", "independent"]


@dataclass(frozen=True, kw_only=True)
class PullRange:
    """The neighbours that a collapsing tower may pull down: -1 to 2 is one behind, two ahead."""

    role: Role
    first: int
    last: int
    probability: float

    def __post_init__(self) -> None:
        place = f"Cascade range {self.first} to {self.last}"
        require_choice(f"{place}: the role", self.role, ROLES)
        require_not_negative(f"{place}: the probability", self.probability)
        if not self.first <= 0 <= self.last or self.first % 1 or self.last % 1:
            raise InputError(
                f"{place} must count whole towers and include the collapsing one, which is 0. "
                "Write, for example, -1 to 2."
            )


@dataclass(frozen=True, kw_only=True)
class FailureModel:
    """The rules by which a storm brings towers down."""

    cascade: Cascade = "sections"
    """For the lines that have no rule of their own."""
    ranges: tuple[PullRange, ...] = ()
    """The table of the `neighbours` rule. A role with no rows pulls nobody down."""
    over_storm: OverStorm = "maximum"
    """`maximum`: one strength a storm. `independent`: a fresh trial every 10 minutes."""
    unbalanced_strength: float = 0.7
    """Multiplies the median of an anchor that has lost the section on one side."""
    run_chance: float = DEFAULT_RUN_CHANCE
    """Under the `runs` rule, the chance that a fall goes on to the next tower."""

    def __post_init__(self) -> None:
        require_run_chance(self.run_chance)
        require_choice("The cascade rule", self.cascade, get_args(Cascade))
        require_choice("The rule over one storm", self.over_storm, get_args(OverStorm))
        if not 0 < self.unbalanced_strength <= 1:
            raise InputError(
                f"The unbalanced strength is {self.unbalanced_strength}. "
                "Give a share above 0 and up to 1."
            )
        if self.cascade == "neighbours" and not self.ranges:
            raise InputError("The neighbours rule needs a table of ranges. Import one first.")
        for role in ROLES:
            total = sum(pull.probability for pull in self.ranges if pull.role == role)
            if total > 1 + 1e-9:
                raise InputError(
                    f"The cascade ranges of {role} towers add up to a probability of {total:g}. "
                    "A tower draws one range at most, so make them add up to 1 or less."
                )

    def cascade_of(self, line: Line) -> Cascade:
        return line.cascade or self.cascade


@dataclass(frozen=True, kw_only=True)
class Renewal:
    """Fallen towers are rebuilt in a new condition, and keep it until the horizon."""

    anchor_condition: str = "s355"
    suspension_condition: str = "s355"
    horizon_years: int = 60
    rebuilt_alike: frozenset[str] = frozenset([DESIGN_WIND])
    """Towers in these conditions are rebuilt to the same design, in sound steel."""

    def __post_init__(self) -> None:
        require_whole(
            "The renewal horizon in years",
            self.horizon_years,
            least=1,
            most=limits.MOST_HORIZON_YEARS,
        )


@dataclass(frozen=True, kw_only=True)
class Sampling:
    """Settings of `monte-carlo` and `catalogue`. Errors are standard errors, as a share."""

    seed: int = 0
    target_error: float = 0.003
    """`monte-carlo` runs until the towers lost a year are this precise. Its failures are exact."""
    group_error: float | None = None
    """If given, it also runs until the rarest group of towers lost is this precise."""
    max_samples: int = 20_000_000
    """`monte-carlo` stops here, with a warning, if a target is still not met."""
    years: int = 1_000_000
    """The length of the `catalogue`. With renewal it is rounded up to whole horizons."""

    def __post_init__(self) -> None:
        require_whole("The seed", self.seed, least=0)
        require_fraction("The target error", self.target_error)
        if self.group_error is not None:
            require_fraction("The target error of the rarest group", self.group_error)
        require_whole(
            "The largest number of samples",
            self.max_samples,
            least=100,
            most=limits.MOST_LINE_SAMPLES,
        )
        require_whole(
            "The number of catalogue years", self.years, least=2, most=limits.MOST_LINE_YEARS
        )


DEFAULT_MODEL = FailureModel()
DEFAULT_SAMPLING = Sampling()
