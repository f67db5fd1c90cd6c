"""What the fleet's studies take."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.cache import fingerprint
from gridward.engine.cost.inputs import Costs
from gridward.engine.cost.life_cycle import outage_per_served, served
from gridward.engine.errors import InputError
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Line
from gridward.engine.weather.climate import Climate

_DESCRIPTIONS = "tower_ids", "inferences", "design_winds"
"""The fields of a line that move no figure."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Member:
    """A line of the fleet."""

    line: Line
    station_id: str = ""
    """Lines on one station share each storm."""
    costs: Costs = field(default_factory=Costs)
    structure_ids: tuple[str | None, ...] = ()
    """Empty, or one for each tower. Towers with the same id are one physical tower."""
    joint_load_mw: float = 0.0
    """Its share of the further load that is shed as other lines fall in the same storm. It is a
    mean over its failures, priced as the line's own load is."""

    def __post_init__(self) -> None:
        if len(self.structure_ids) not in (0, len(self.line)):
            raise InputError(
                f"Line {self.line.line_id}: give a structure id, or None, for each of its "
                f"{len(self.line)} towers."
            )

    def outage_cost(self, *, failures: float, towers: float) -> float:
        alone = served(self.costs) * outage_per_served(self.costs, failures, towers)
        return alone + self.joint_load_mw * outage_per_served(self.costs, failures, 0.0)

    def fingerprint(self) -> bytes:
        """Of the line and its prices."""
        names = (each.name for each in fields(self.line) if each.name not in _DESCRIPTIONS)
        line = [getattr(self.line, name) for name in names]
        return fingerprint((line, self.costs, self.joint_load_mw))

    def rebuild_prices(self, model: FailureModel) -> Floats:
        is_anchor = self.line.is_anchor & (model.cascade_of(self.line) != "simplified")
        prices = self.costs.anchor_rebuild_price, self.costs.suspension_rebuild_price
        return np.where(is_anchor, *map(float, prices))


@dataclass(frozen=True, kw_only=True, eq=False)
class Station:
    """A climate, with the optional extras that `line_risk` takes under the same names."""

    climate: Climate
    record_years: float | None = None
    record_storms: int | None = None
    gumbel_samples: Floats | None = None


def in_order(members: Sequence[Member]) -> list[Member]:
    """By id, so that no result depends on the order in which lines are given."""
    if not members:
        raise InputError("A fleet needs at least one line.")
    for line_id, count in Counter(member.line.line_id for member in members).items():
        if count > 1:
            raise InputError(f"The fleet lists line {line_id} {count} times. Keep one.")
    return sorted(members, key=lambda member: member.line.line_id)


def line_offsets(members: Sequence[Member]) -> Ints:
    """With all towers laid end to end as rows, line `i` has `offsets[i]:offsets[i + 1]`."""
    return np.cumsum([0, *(len(member.line) for member in members)])


def places_of(members: Sequence[Member], places: Mapping[str, Places]) -> list[Places]:
    for member in members:
        if len(places.get(member.line.line_id, ())) != len(member.line):
            raise InputError(f"Line {member.line.line_id}: give a place for each of its towers.")
    return [places[member.line.line_id] for member in members]


def require_some(studied: Sequence[object], skipped: Mapping[str, str]) -> None:
    if not studied:
        line_id, why = next(iter(skipped.items()))
        raise InputError(f"No line can be studied. Line {line_id}: " + why)
