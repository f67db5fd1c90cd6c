"""A square mast's fragility, by the angle between the wind and the normal to a face."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_positive
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve

DIAGONAL_DEG = 45.0


def folded_deg(angle_deg: ArrayLike) -> Floats:
    """By the square's symmetry, into 0 (onto a face) to 45 (onto a corner).

    >>> folded_deg([10, 80, 135, -20]).tolist()
    [10.0, 10.0, 45.0, 20.0]
    """
    return np.asarray(DIAGONAL_DEG - np.abs(np.asarray(angle_deg, float) % 90 - DIAGONAL_DEG))


class MastCurves:
    """Curves by angle, usually at 0°, 22.5° and 45°. A single curve stands for every angle."""

    def __init__(self, by_angle_deg: Mapping[float, Curve]) -> None:
        if not by_angle_deg:
            raise InputError("A mast needs at least one fragility curve.")
        for angle, curve in by_angle_deg.items():
            if not 0 <= angle <= DIAGONAL_DEG:
                raise InputError(
                    f"A mast's curve is given for {angle}°. Give the angle from 0 (wind onto a "
                    "face) to 45 degrees (onto a corner)."
                )
            require_positive(f"The median at {angle:g}°", curve.median_ms)
            require_positive(f"The dispersion at {angle:g}°", curve.dispersion)
        self.angles_deg = tuple(sorted(by_angle_deg))
        self._curves = [by_angle_deg[angle] for angle in self.angles_deg]

    @property
    def depend_on_angle(self) -> bool:
        return len({(curve.median_ms, curve.dispersion) for curve in self._curves}) > 1

    def at(self, angle_deg: ArrayLike) -> tuple[Floats, Floats]:
        """Medians and dispersions: linear between the given angles, and held beyond them."""
        angle = folded_deg(angle_deg)
        return (
            np.interp(angle, self.angles_deg, [curve.median_ms for curve in self._curves]),
            np.interp(angle, self.angles_deg, [curve.dispersion for curve in self._curves]),
        )


STAND_IN_CURVES = MastCurves({0.0: Curve(median_ms=42.6, dispersion=0.20)})
"""Fitted to the rates that Bilionis et al. print for one 48 m mast. It is not their curve."""
