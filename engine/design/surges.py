"""Flashover under switching surges: the risk for each operation."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from gridward.engine.arrays import Floats
from gridward.engine.checks import (
    require_choice,
    require_fraction,
    require_not_negative,
    require_positive,
    require_whole,
)
from gridward.engine.design import gaps
from gridward.engine.design.distributions import reliability_index
from gridward.engine.design.numbers import floats
from gridward.engine.design.swing import USUAL_FORCE_VARIATION, Suspension
from gridward.engine.errors import InputError
from gridward.engine.weather.climate import Gumbel

Profile = Literal["linear", "convex"]

FLAT_LAYOUT = 1.5
"""A line's risk over that of one phase."""
DESIGN_WINDS_MS = (7.3, 10.6)
"""The range printed for a 400 kV line."""
WIDEST_CONVEX_VARIATION = 0.1
"""Beyond it the formula for a convex profile heads for a change of sign."""

_WIND_DIFFERENCE_MS = 2.0  # the standard deviation between distant points of a line
_VARIATES = np.arange(-4, 30, 0.02)


@dataclass(frozen=True, kw_only=True)
class Surges:
    highest_voltage_kv: float
    overvoltage_pu: float
    """That 2% of the surges exceed, at the open end."""
    towers: int
    surge_variation: float = 0.15
    flashover_variation: float = 0.05
    weather_variation: float = 0.0
    end_ratio: float = 1.333
    """The surge at the open end over that at the sending end."""
    profile: Profile = "linear"
    gap_factor: float = 1.27

    def __post_init__(self) -> None:
        require_positive("The highest voltage", self.highest_voltage_kv)
        require_positive("The overvoltage", self.overvoltage_pu)
        require_whole("The number of towers", self.towers, least=1)
        require_fraction("The surges' variation", self.surge_variation)
        require_fraction("The flashover voltage's variation", self.flashover_variation)
        require_not_negative("The weather's variation", self.weather_variation)
        require_choice("The profile", self.profile, ("linear", "convex"))
        if not 1 <= self.end_ratio < math.inf:
            raise InputError(f"The end ratio is {self.end_ratio}. Give a number of 1 or more.")

    @property
    def mean_kv(self) -> float:
        crest_kv = gaps.phase_crest_kv(self.highest_voltage_kv)
        return self.overvoltage_pu * crest_kv / (1 + 2.05 * self.surge_variation)

    def equivalent_towers(self, flashover_variation: ArrayLike) -> Floats:
        """So many towers under the open end's surge have the risk of the whole line."""
        scatter = floats(flashover_variation)
        if self.end_ratio == 1:
            return np.full(scatter.shape, float(self.towers))
        if self.profile == "linear":
            share = 0.59 * scatter / (1 - 1 / self.end_ratio)
        else:
            scatter = np.minimum(scatter, WIDEST_CONVEX_VARIATION)
            share = (3.22 - 25.9 * scatter) / (8.21 - 66.2 * scatter - 1 / self.end_ratio)
        return floats(np.clip(share * self.towers**0.94, 1, self.towers))

    def _weakest(self, flashover_variation: ArrayLike) -> tuple[Floats, Floats]:
        """The mean and deviation of the weakest gap's strength, over one gap's mean."""
        scatter = floats(flashover_variation)
        drop, spread = gaps.lowest_of(self.equivalent_towers(scatter))
        mean = 1 - drop * scatter
        return mean, np.hypot(scatter * spread, self.weather_variation * mean)

    def phase_risk(self, gap_m: ArrayLike, *, added_variation: ArrayLike = 0.0) -> Floats:
        strength_kv = gaps.switching_strength_kv(gap_m=gap_m, gap_factor=self.gap_factor)
        mean, sd = self._weakest(np.hypot(self.flashover_variation, floats(added_variation)))
        spread_kv = np.hypot(sd * strength_kv, self.surge_variation * self.mean_kv)
        return floats(ndtr((self.mean_kv - mean * strength_kv) / spread_kv))

    def safety_factor(self, *, phase_risk: float) -> float:
        """The strength that one gap needs, over the 2% surge."""
        require_fraction("The risk of flashover", phase_risk)
        index = float(reliability_index(phase_risk))
        mean, sd = map(float, self._weakest(self.flashover_variation))
        room = 1 - (index * sd / mean) ** 2
        if index < 0 or mean <= 0 or room <= 0:
            raise InputError(
                f"No gap has a risk of {phase_risk:.2g} a phase with this scatter of flashover. "
                "Check the target and the variations."
            )
        root = math.sqrt(1 - room * (1 - (index * self.surge_variation) ** 2))
        return (1 + root) / ((1 + 2.05 * self.surge_variation) * mean * room)

    def gap_for_m(self, *, phase_risk: float) -> float:
        surge_kv = self.overvoltage_pu * gaps.phase_crest_kv(self.highest_voltage_kv)
        strength_kv = surge_kv * self.safety_factor(phase_risk=phase_risk)
        return gaps.switching_gap_m(strength_kv=strength_kv, gap_factor=self.gap_factor)

    def phase_risk_in_wind(
        self,
        suspension: Suspension,
        everyday: Gumbel,
        *,
        windy_share: float,
        crossarm_m: float,
        span_ratio: float,
        force_variation: float = USUAL_FORCE_VARIATION,
    ) -> float:
        """To the tower, from a phase that the wind blows towards it. The loads are mean ones."""
        speed_ms = np.append(0, np.maximum(everyday.loc_ms + everyday.scale_ms * _VARIATES, 0))
        angle_deg = suspension.angle_deg(speed_ms=speed_ms, span_ratio=span_ratio)
        gap_m = np.maximum(suspension.gap_m(crossarm_m=crossarm_m, angle_deg=angle_deg), 1e-3)
        angle, slope = np.radians(angle_deg), math.radians(suspension.face_slope_deg)
        metres_per_ms = suspension.string_length_m * np.sin(2 * angle) * np.cos(angle - slope)
        metres_per_ms /= np.maximum(speed_ms, 1e-9)
        wind_sd_ms = np.hypot(_WIND_DIFFERENCE_MS, force_variation * speed_ms / 2)
        added = gaps.switching_slope_per_m(gap_m) * metres_per_ms * wind_sd_ms
        risks = self.phase_risk(gap_m, added_variation=added)
        weights = np.exp(-_VARIATES - np.exp(-_VARIATES))
        return float(
            (1 - windy_share) * risks[0] + windy_share * risks[1:] @ weights / weights.sum()
        )
