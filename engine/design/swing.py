"""The swing of a suspension string, and the gap that it leaves to the tower."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative, require_positive
from gridward.engine.design.numbers import floats, not_negative, positive
from gridward.engine.design.wind import pressure_pa, speed_at_pressure_ms
from gridward.engine.errors import InputError

USUAL_FORCE_VARIATION = 0.2


@dataclass(frozen=True, kw_only=True)
class Suspension:
    """One phase on its string. A *span ratio* is the weight span over the wind span."""

    string_length_m: float
    string_weight_n: float
    conductor_weight_n: float
    """Over the wind span."""
    string_wind_m2: float
    conductor_wind_m2: float
    """Wind loads for each pascal of reference pressure, with exposure and drag."""
    face_slope_deg: float = 0.0
    """Of the tower's face from the vertical; positive if it falls away below the crossarm."""

    def __post_init__(self) -> None:
        require_positive("The string's length", self.string_length_m)
        require_not_negative("The string's weight", self.string_weight_n)
        require_positive("The conductor's weight", self.conductor_weight_n)
        require_not_negative("The string's wind area", self.string_wind_m2)
        require_positive("The conductor's wind area", self.conductor_wind_m2)
        if not abs(self.face_slope_deg) < 90:
            raise InputError(f"The face's slope is {self.face_slope_deg}°. Give one below 90.")

    def _down_n(self, span_ratio: ArrayLike) -> Floats:
        ratio = positive("The span ratio", span_ratio)
        return ratio * self.conductor_weight_n + self.string_weight_n / 2

    @property
    def _wind_m2(self) -> float:
        return self.conductor_wind_m2 + self.string_wind_m2 / 2

    def angle_deg(self, *, speed_ms: ArrayLike, span_ratio: ArrayLike) -> Floats:
        across_n = pressure_pa(speed_ms) * self._wind_m2
        return floats(np.degrees(np.arctan2(across_n, self._down_n(span_ratio))))

    def _reach_m(self, angle_deg: ArrayLike) -> Floats:
        towards_face = np.minimum(floats(angle_deg) - self.face_slope_deg, 90)
        return floats(self.string_length_m * np.sin(np.radians(towards_face)))

    @property
    def _face_cosine(self) -> float:
        return math.cos(math.radians(self.face_slope_deg))

    def crossarm_m(self, *, gap_m: ArrayLike, angle_deg: ArrayLike) -> Floats:
        """The length that leaves this gap at this swing."""
        return (not_negative("The gap", gap_m) + self._reach_m(angle_deg)) / self._face_cosine

    def gap_m(self, *, crossarm_m: float, angle_deg: ArrayLike) -> Floats:
        """0 if the conductor touches the tower."""
        require_positive("The crossarm's length", crossarm_m)
        return floats(np.maximum(crossarm_m * self._face_cosine - self._reach_m(angle_deg), 0))

    def closing_speed_ms(self, *, crossarm_m: float, gap_m: float, span_ratio: ArrayLike) -> Floats:
        """The wind that leaves only this gap: 0 if calm air does, infinite if no wind can."""
        sine = (crossarm_m * self._face_cosine - gap_m) / self.string_length_m
        angle = math.asin(min(max(sine, -1), 1)) + math.radians(self.face_slope_deg)
        tangent = math.inf if sine >= 1 or angle >= math.pi / 2 else math.tan(max(angle, 0))
        return speed_at_pressure_ms(tangent * self._down_n(span_ratio) / self._wind_m2)


def angle_sd_deg(angle_deg: ArrayLike, *, force_variation: float = USUAL_FORCE_VARIATION) -> Floats:
    """By how much gusts move the string about its mean."""
    return floats(np.degrees(force_variation / 2 * np.sin(2 * np.radians(floats(angle_deg)))))
