"""A line's parts, from Tables 3.2 to 3.5 and Annex C of K. Żmuda (1986)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

VOLTAGES_KV = (110, 220, 400)
FAILURE_COST_RATIOS = {110: 50.0, 220: 100.0, 400: 250.0}
"""Rough estimates of a failure's cost over that of a suspension tower."""

_TOWER_TARGETS = {110: 3.7, 220: 3.9, 400: 4.1}


@dataclass(frozen=True, kw_only=True)
class PartKind:
    extent: float = 1.0
    """The cost of its failure over that of a suspension tower's."""
    margin: float | None
    """By how much its target beta is above the towers'. A conductor has no target."""
    strength_variations: tuple[float, float]
    test_ratio: float = 1.3
    """The median strength over the design load."""
    cost_exponent: float | None = None
    annual_charge: float = 0.101
    """That of towers, where none is printed."""
    cost_ratios: tuple[float, ...] = ()
    """A suspension tower's cost over the part's, for two series of towers at each voltage."""
    load_factor_400_kv: Mapping[str, float] | None = None

    @property
    def strength_variation(self) -> float:
        return round(sum(self.strength_variations) / 2, 6)

    def target_beta(self, voltage_kv: int) -> float | None:
        return None if self.margin is None else round(_TOWER_TARGETS[voltage_kv] + self.margin, 6)

    def cost_ratio(self, voltage_kv: int) -> float | None:
        pair = self.cost_ratios[2 * VOLTAGES_KV.index(voltage_kv) :][:2]
        return sum(pair) / 2 if pair else None


_TOWER = PartKind(margin=0, strength_variations=(0.05, 0.10), cost_exponent=0.751)
_FOUNDATION = PartKind(margin=0.2, strength_variations=(0.10, 0.30), cost_exponent=0.678)
_STRING = PartKind(
    margin=0.4,
    strength_variations=(0.02, 0.08),
    test_ratio=1.25,
    cost_exponent=0.75,
    annual_charge=0.117,
)


def _like(
    kind: PartKind, extent: float, ratios: tuple[float, ...], factors: dict[str, float]
) -> PartKind:
    return replace(kind, extent=extent, cost_ratios=ratios, load_factor_400_kv=factors)


PARTS: Mapping[str, PartKind] = {
    "suspension-tower": _like(
        _TOWER, 1, (1.0,) * 6, {"wind on conductors": 1.3, "wind on tower": 1.4}
    ),
    "anchor-tower": _like(
        _TOWER, 2, (0.698, 0.570, 0.576, 0.643, 0.549, 0.687), {"angle tension": 1.4}
    ),
    "suspension-foundation": _like(
        _FOUNDATION,
        1.5,
        (2.39, 2.39, 2.87, 2.22, 2.62, 2.66),
        {"wind on conductors": 1.7, "wind on tower": 1.8},
    ),
    "anchor-foundation": _like(
        _FOUNDATION, 3, (1.100, 0.649, 0.991, 0.860, 0.880, 1.180), {"angle tension": 1.8}
    ),
    "suspension-crossarm": PartKind(
        extent=0.2, margin=0.2, strength_variations=(0.05, 0.10), load_factor_400_kv={"ice": 3.1}
    ),
    "suspension-string": _like(_STRING, 0.8, (15.5, 22.3, 14.6, 24.3, 7.53, 19.2), {"ice": 3.8}),
    "tension-string": _like(_STRING, 1, (10.4, 15.0, 6.02, 10.0, 2.95, 7.50), {"tension": 1.8}),
    "conductor": PartKind(extent=1, margin=None, strength_variations=(0.01, 0.05)),
}

# What follows a first failure at everyday tension (Annex B).
BROKEN_CONDUCTOR_AT_CROSSARM = (3.5, 4.5)
BROKEN_CONDUCTOR_AT_ANCHOR = 1.5
"""Dynamic loads over the static ones."""
FALLEN_TOWER_PULL = 0.35
"""The most, over the design tension."""
DROPPED_STRING_TENSION, DROPPED_STRING_SAG = 1.4, 3.0
TOWERS_LOST_IF_CONTAINED = 3
"""The tower and one neighbour on each side."""


def voltage_class_kv(voltage_kv: float) -> int:
    """The nearest voltage of the tables, by ratio.

    >>> [voltage_class_kv(kv) for kv in (66, 150, 275, 380, 750)]
    [110, 110, 220, 400, 400]
    """
    return min(VOLTAGES_KV, key=lambda kv: max(kv / voltage_kv, voltage_kv / kv))
