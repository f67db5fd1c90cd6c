"""A line whose towers each have a Gumbel distribution of their own."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.errors import InputError
from gridward.engine.weather.climate import Climate, Gumbel

LEAST_SHARE = 0.01
"""Of the station's peak. It keeps a calm tower's wind in a weak storm above 0."""
_LOWEST_THRESHOLD_MS = 1.0


@dataclass(frozen=True, kw_only=True, eq=False)
class LocalWind:
    """A storm that peaks at v at the line's station peaks at `offset_ms + gain × v` at a tower.

    That wind is as rare there as v is at the station. The site factor comes on top of it.
    """

    offset_ms: Floats
    gain: Floats

    def __post_init__(self) -> None:
        usable = np.isfinite(self.offset_ms).all() and np.isfinite(self.gain).all()
        if self.offset_ms.shape != self.gain.shape or not (usable and (self.gain > 0).all()):
            raise InputError("A local wind needs an offset and a gain above 0 for each tower.")

    @classmethod
    def of(cls, station: Gumbel, *, loc_ms: Floats, scale_ms: Floats) -> Self:
        """From each tower's own distribution.

        >>> station, own = Gumbel(loc_ms=18, scale_ms=2), np.array([[24.0], [3.0]])
        >>> local = LocalWind.of(station, loc_ms=own[0], scale_ms=own[1])
        >>> np.exp(local.log_peak(np.log([18, 20]))).round(9).tolist()
        [[24.0, 27.0]]
        """
        gain = scale_ms / station.scale_ms
        return cls(offset_ms=loc_ms - gain * station.loc_ms, gain=gain)

    def __getitem__(self, towers: Ints) -> Self:
        return type(self)(offset_ms=self.offset_ms[towers], gain=self.gain[towers])

    def log_peak(self, at_station: Floats) -> Floats:
        """By tower and storm, from the logarithms of the peaks at the station."""
        peak_ms = np.exp(at_station)
        local_ms = self.offset_ms[:, None] + self.gain[:, None] * peak_ms
        found: Floats = np.log(np.maximum(local_ms, LEAST_SHARE * peak_ms, out=local_ms))
        return found

    def at_station_ms(self, peak_ms: Floats | float) -> Floats:
        """The station's peak at which each tower has this one."""
        return np.maximum((peak_ms - self.offset_ms) / self.gain, _LOWEST_THRESHOLD_MS)


def counting_for(climate: Climate, winds: Iterable[LocalWind | None]) -> Climate:
    """With its threshold lowered, so that a storm counts if it passes the old one at any tower."""
    needed = [float(each.at_station_ms(climate.threshold_ms).min()) for each in winds if each]
    return replace(climate, threshold_ms=min([climate.threshold_ms, *needed]))
