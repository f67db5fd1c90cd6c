"""Lognormal collapse curves, tabulated by tower condition, role, ice and wind angle."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from scipy.special import ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.checks import (
    require_choice,
    require_finite,
    require_not_negative,
    require_positive,
)
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.line.towers import ROLES, Role
from gridward.engine.wording import listed

CERTAIN_HAZARD = 40.0
"""The cap on a hazard, −ln(1 − p). From about there on, p rounds to 1."""


@dataclass(frozen=True, kw_only=True)
class Curve:
    """The chance of collapse against wind speed.

    >>> Curve(median_ms=30, dispersion=0.1).probability(speed_ms=30)
    0.5
    """

    median_ms: float
    dispersion: float

    def probability(self, *, speed_ms: float) -> float:
        require_not_negative("The wind speed", speed_ms)
        if speed_ms == 0:
            return 0.0
        return float(ndtr(np.log(speed_ms / self.median_ms) / self.dispersion))


@dataclass(frozen=True, kw_only=True)
class FragilityRow:
    """One curve of a fragility table."""

    condition: str
    role: Role
    ice_mm: float
    angle_to_line_deg: float
    """From 0 (wind along the line) to 90."""
    median_ms: float
    dispersion: float

    def __post_init__(self) -> None:
        place = f'Fragility of "{self.condition}" {self.role} towers'
        require_choice(f"{place}: the role", self.role, ROLES)
        require_not_negative(f"{place}: the ice", self.ice_mm)
        require_positive(f"{place}: the median", self.median_ms)
        require_positive(f"{place}: the dispersion", self.dispersion)
        if not 0 <= self.angle_to_line_deg <= 90:
            raise InputError(
                f"{place}: the angle is {self.angle_to_line_deg}. "
                "Give it from 0 (wind along the line) to 90 degrees."
            )


@dataclass(frozen=True, kw_only=True, eq=False)
class CurveGrid:
    """The curves of one condition and role, with a row for each ice and a column for each angle."""

    name: str
    ice_mm: Floats
    angle_deg: Floats
    median_ms: Floats
    dispersion: Floats

    def at(self, ice_mm: Floats, angle_deg: Floats) -> tuple[Floats, Floats]:
        """Medians and dispersions for every pair of these ices and folded angles."""
        low, high, share = _bracket(self.ice_mm, ice_mm)
        median = self.median_ms[low] * (self.median_ms[high] / self.median_ms[low]) ** share
        # A dispersion extrapolated in ice could turn negative, so it is held at the edge.
        dispersion = _blend(self.dispersion[low], self.dispersion[high], share.clip(0, 1))
        low, high, share = _bracket(self.angle_deg, angle_deg)
        share = share.clip(0, 1).T
        return (
            _blend(median[:, low], median[:, high], share),
            _blend(dispersion[:, low], dispersion[:, high], share),
        )


class Fragility:
    """A table of curves. Each condition and role has its own full grid of ice and angles."""

    def __init__(self, rows: Iterable[FragilityRow]) -> None:
        grouped: dict[tuple[str, Role], list[FragilityRow]] = defaultdict(list)
        for row in rows:
            grouped[row.condition, row.role].append(row)
        self._grids = {key: _as_grid(grouped[key]) for key in sorted(grouped)}

    def conditions(self, role: Role) -> tuple[str, ...]:
        """The conditions that have curves for this role."""
        return tuple(condition for condition, its_role in self._grids if its_role == role)

    def scaled(self, factors: Mapping[str, float]) -> "Fragility":
        """With the medians of these conditions multiplied."""
        scaled = Fragility([])
        scaled._grids = {
            key: replace(grid, median_ms=grid.median_ms * factors.get(key[0], 1))
            for key, grid in self._grids.items()
        }
        return scaled

    def grid(self, condition: str, role: Role) -> CurveGrid:
        if (condition, role) not in self._grids:
            raise InputError(
                f'There are no fragility curves for "{condition}" {role} towers. Import some, '
                f"or use a condition that has them: {', '.join(self.conditions(role)) or 'none'}."
            )
        return self._grids[condition, role]

    def curve(
        self, condition: str, role: Role, *, angle_to_line_deg: float, ice_mm: float = 0.0
    ) -> Curve:
        """The curve for any ice, and any angle between wind and line."""
        require_finite("The angle", angle_to_line_deg)
        require_not_negative("The ice", ice_mm)
        folded_deg = 90 - abs(angle_to_line_deg % 180 - 90)
        grid = self.grid(condition, role)
        median, dispersion = grid.at(np.array([ice_mm], float), np.array([folded_deg], float))
        return Curve(median_ms=median.item(), dispersion=dispersion.item())


def coverage_warnings(grids: Iterable[CurveGrid], ice_mm: Floats) -> tuple[Diagnostic, ...]:
    """Where the weather lies outside these grids, with like cases in one sentence."""
    names: dict[tuple[str, str, float], list[str]] = defaultdict(list)
    for grid in grids:
        for code, what, beyond in _gaps(grid, ice_mm):
            names[code, what, beyond].append(grid.name)
    return tuple(
        Diagnostic(code, f"Fragility curves {what}: {', '.join(who)}.", severity=beyond)
        for (code, what, beyond), who in names.items()
    )


def _gaps(grid: CurveGrid, ice_mm: Floats) -> Iterator[tuple[str, str, float]]:
    """Each one's code, its words, and by how many mm or degrees the weather lies outside."""
    thinnest, thickest = grid.ice_mm[0], grid.ice_mm[-1]
    outside = ice_mm[(ice_mm < thinnest) | (ice_mm > thickest)]
    if len(outside) and thinnest == thickest:
        farthest = outside[np.abs(outside - thickest).argmax()]
        what = f"given only for {thickest:g} mm of ice were used unchanged for {farthest:.3g} mm"
        yield "curves_for_one_ice", what, abs(farthest - thickest)
    elif len(outside):
        farthest = outside.max() if outside.max() > thickest else outside.min()
        what = (
            f"given for {thinnest:g} to {thickest:g} mm of ice were extrapolated to "
            f"{farthest:.3g} mm"
        )
        yield "curves_extrapolated_in_ice", what, max(farthest - thickest, thinnest - farthest)
    least, most = grid.angle_deg[0], grid.angle_deg[-1]
    if 0 < most - least < 90:
        what = (
            f"given for wind at {least:g}° to {most:g}° to the line were held at their edge for "
            "other angles"
        )
        yield "curves_held_in_angle", what, 90 - (most - least)


def _as_grid(rows: list[FragilityRow]) -> CurveGrid:
    name = f'"{rows[0].condition}" {rows[0].role}'
    cells: dict[tuple[float, float], FragilityRow] = {}
    for row in rows:
        if cells.setdefault((row.ice_mm, row.angle_to_line_deg), row) != row:
            raise InputError(
                f"Fragility of {name} towers: two different curves are given for "
                f"{row.ice_mm:g} mm at {row.angle_to_line_deg:g}°. Keep one."
            )
    ices, angles = (sorted(set(values)) for values in zip(*cells, strict=True))
    missing = [cell for cell in product(ices, angles) if cell not in cells]
    if missing:
        lacking = listed([f"{ice:g} mm at {angle:g}°" for ice, angle in missing])
        raise InputError(
            f"Fragility of {name} towers: there is no curve for {lacking}. "
            "Give a row for every pair of the table's ice thicknesses and angles."
        )
    table = [[cells[ice, angle] for angle in angles] for ice in ices]
    return CurveGrid(
        name=name,
        ice_mm=np.array(ices, float),
        angle_deg=np.array(angles, float),
        median_ms=np.array([[cell.median_ms for cell in row] for row in table], float),
        dispersion=np.array([[cell.dispersion for cell in row] for row in table], float),
    )


def _bracket(grid: Floats, values: Floats) -> tuple[Ints, Ints, Floats]:
    """The grid points either side of each value, and a column of how far it lies between them."""
    if len(grid) == 1:
        only = np.zeros(len(values), np.int64)
        return only, only, np.zeros((len(values), 1))
    low = np.searchsorted(grid[1:-1], values, side="right")
    return low, low + 1, ((values - grid[low]) / (grid[low + 1] - grid[low]))[:, None]


def _blend(low: Floats, high: Floats, share: Floats) -> Floats:
    return low + share * (high - low)
