"""A line of towers, in the form that the risk methods take."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, get_args

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.checks import require_choice
from gridward.engine.errors import InputError
from gridward.engine.line.local_wind import LocalWind
from gridward.engine.strength.corrosion import Event, Steel

Role = Literal["anchor", "suspension"]
ROLES: tuple[Role, ...] = ("suspension", "anchor")
"""In this order, so that `is_anchor` indexes it."""
DESIGN_WIND = "design-wind"
"""The condition of towers whose strength follows from their design wind."""
Cascade = Literal["sections", "simplified", "neighbours", "runs", "none"]
_CASCADES = get_args(Cascade)


@dataclass(frozen=True, kw_only=True)
class Tower:
    """A tower as recorded. `build_line` works out whatever is None."""

    tower_id: str
    role: Role | None = None
    condition: str | None = None
    bearing_deg: float | None = None
    """The direction of the line at this tower, clockwise from north."""
    latitude: float | None = None
    longitude: float | None = None
    site_factor: float | None = None
    """Multiplies the wind at this tower."""
    is_junction: bool = False
    """Lines that share the tower part here, or one of them ends here."""
    role_on_other_line: Role | None = None
    """What another line that shares the tower records."""
    is_presumed: bool | None = None
    """Only a corner of the line's route says that a tower stands here."""
    stops_cascade: bool | None = None
    """An anti-cascade tower, which no neighbour pulls down."""


class Inference(NamedTuple):
    """A value that was worked out or assumed, not recorded."""

    tower_id: str
    field: Literal["role", "condition", "bearing_deg", "site_factor", "is_presumed"]
    value: str | float
    reason: str


class DesignWind(NamedTuple):
    """What a tower was built for."""

    speed_ms: float
    """As the reference wind."""
    utilisation: float = 0.9
    """The share of its design resistance that the tower uses in that wind."""
    group: str | None = None
    source: str = "given"
    """Where the speed came from, as results show it."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Line:
    """Towers in their order along the line, with nothing left unknown."""

    line_id: str
    """Keys the random streams, together with the seed."""
    tower_ids: tuple[str, ...]
    is_anchor: Bools
    conditions: tuple[str, ...]
    bearing_deg: Floats
    site_factor: Floats
    inferences: tuple[Inference, ...] = ()
    local_wind: LocalWind | None = None
    """For yearly risk in one station's climate. None if every tower has that climate."""
    strength_factor: Floats = field(default_factory=lambda: np.ones(0))
    """Multiplies the median of each tower's curves. Without it, 1."""
    design_groups: tuple[str | None, ...] = ()
    """Towers of one group share the error in their strength. None takes the curves as they are."""
    condition_groups: Mapping[str, str] = field(default_factory=dict)
    """The design group that a new tower joins, for each condition that is calibrated."""
    design_winds: tuple[DesignWind | None, ...] = ()
    """For results to show. `with_design_winds` has put their effect in the strength factors."""
    cascade: Cascade | None = None
    """The line's own cascade rule, which goes before that of the failure model."""
    stops_cascade: Bools = field(default_factory=lambda: np.zeros(0, bool))
    """Anti-cascade towers, which no neighbour pulls down. Each is taken as an anchor."""
    deciding_turn_deg: Floats = field(default_factory=lambda: np.zeros(0))
    """The line's turn at each tower whose role was inferred from that, and NaN at the others."""
    steel: Steel | None = None
    """None if no tower corrodes. `with_steel` has put its effect in the strength factors."""

    def __post_init__(self) -> None:
        if not len(self.strength_factor):
            object.__setattr__(self, "strength_factor", np.ones(len(self)))
        if not len(self.deciding_turn_deg):
            object.__setattr__(self, "deciding_turn_deg", np.full(len(self), np.nan))
        for name in ("design_groups", "design_winds"):
            if not getattr(self, name):
                object.__setattr__(self, name, (None,) * len(self))
        object.__setattr__(self, "is_anchor", np.array(self.is_anchor, bool))
        for name in ("bearing_deg", "site_factor", "strength_factor"):
            object.__setattr__(self, name, np.array(getattr(self, name), float))
        place = f"Line {self.line_id}"
        if not len(self):
            raise InputError(f"{place} has no towers. Import its towers first.")
        shapes = {self.is_anchor.shape, self.bearing_deg.shape, self.site_factor.shape}
        if shapes != {(len(self),)} or len(self.conditions) != len(self):
            raise InputError(
                f"{place}: give one role, condition, bearing and site factor "
                f"for each of its {len(self)} towers."
            )
        if self.strength_factor.shape != (len(self),) or len(self.design_groups) != len(self):
            raise InputError(
                f"{place}: give one strength factor and design group "
                f"for each of its {len(self)} towers."
            )
        self._settle_cascades()
        if self.local_wind and self.local_wind.gain.shape != (len(self),):
            raise InputError(f"{place}: give a local wind for each of its {len(self)} towers.")
        if not (self.is_anchor[0] and self.is_anchor[-1]):
            raise InputError(f"{place} ends in a suspension tower. Make both ends anchors.")
        for usable, need in (
            (np.isfinite(self.bearing_deg), "a bearing in degrees"),
            (np.isfinite(self.site_factor) & (self.site_factor > 0), "a site factor above 0"),
            (np.isfinite(self.strength_factor) & (self.strength_factor > 0), "a strength above 0"),
        ):
            if not usable.all():
                raise InputError(f"{place}, tower {self.tower_ids[usable.argmin()]}: give {need}.")

    def _settle_cascades(self) -> None:
        if self.cascade is not None:
            require_choice(f"Line {self.line_id}: the cascade rule", self.cascade, _CASCADES)
        stops = np.array(self.stops_cascade if len(self.stops_cascade) else [0] * len(self), bool)
        if stops.shape != (len(self),):
            raise InputError(
                f"Line {self.line_id}: say of each of its {len(self)} towers whether it stops a "
                "cascade."
            )
        object.__setattr__(self, "stops_cascade", stops)
        object.__setattr__(self, "is_anchor", self.is_anchor | stops)

    def __len__(self) -> int:
        return len(self.tower_ids)

    def without_site_factors(self) -> "Line":
        """For a wind that is given at the towers themselves."""
        return replace(self, site_factor=np.ones(len(self)))

    def with_anchors_from(self, turn_deg: float) -> "Line":
        """With the roles that another angle would have given."""
        turn = self.deciding_turn_deg
        return replace(self, is_anchor=np.where(np.isnan(turn), self.is_anchor, turn > turn_deg))

    @property
    def strength_kept(self) -> Floats:
        """The share of each tower's median that corrosion has left."""
        return self.steel.strength_kept if self.steel else np.ones(len(self))

    def with_steel(self, steel: Steel) -> "Line":
        factor = self.strength_factor * (steel.strength_kept / self.strength_kept)
        return replace(self, steel=steel, strength_factor=factor)

    def without_corrosion(self) -> "Line":
        return self.with_steel(self.steel.treated(Event.REPLACE)) if self.steel else self

    def after(self, years: float) -> "Line":
        """With no work meanwhile."""
        return self.with_steel(self.steel.after(years)) if self.steel else self

    def with_new_towers(self, conditions: Sequence[str | None]) -> "Line":
        """A tower that is given a condition keeps nothing of the old one's strength."""
        towers = list(zip(conditions, self.conditions, self.design_groups, strict=True))
        return replace(
            self,
            conditions=tuple(new or old for new, old, _ in towers),
            strength_factor=np.where(list(map(bool, conditions)), 1.0, self.strength_factor),
            steel=self.steel and self.steel.without(np.array(list(map(bool, conditions)))),
            design_groups=tuple(
                self.condition_groups.get(new) if new else group for new, _, group in towers
            ),
            design_winds=tuple(
                None if new else old for new, old in zip(conditions, self.design_winds, strict=True)
            ),
        )

    @property
    def roles(self) -> tuple[Role, ...]:
        return tuple(ROLES[is_anchor] for is_anchor in self.is_anchor.tolist())

    @property
    def notes(self) -> tuple[str, ...]:
        """The inferences in a few sentences, one for each reason."""
        counts = Counter(inference.reason for inference in self.inferences)
        return tuple(f"{count} of {len(self)} towers: {why}." for why, count in counts.items())
