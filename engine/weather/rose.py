"""How much of the time the wind blows from each side, and how hard."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.weather.annual_maxima import WindSeries

SPEED_CLASSES_MS = (0.5, 5.0, 10.0, 15.0, 20.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class WindRose:
    direction_deg: Floats
    """The middle of each sector, from north."""
    speed_from_ms: Floats
    """Where each class of speed begins. Below the first, the air is calm."""
    share: Floats
    """By sector and class of speed: the share of the time with wind from a known direction."""
    calm_share: float
    """Of the whole time, as is the next."""
    no_direction_share: float

    @property
    def prevailing_deg(self) -> float:
        return float(self.direction_deg[self.share.sum(axis=1).argmax()])


def wind_rose(wind: WindSeries, *, sectors: int) -> WindRose | None:
    """None if the record has no direction."""
    calm = wind.speed_ms < SPEED_CLASSES_MS[0]
    known = ~calm & ~np.isnan(wind.direction_deg)
    if not known.any():
        return None
    width_deg, classes = 360 / sectors, len(SPEED_CLASSES_MS)
    # Every reading is counted, as picking some takes longer. Turns past north are folded in last.
    sector = (np.fmax(wind.direction_deg, 0) / width_deg + 0.5).astype(np.int16)
    speed_class = sum((wind.speed_ms >= limit).view(np.int8) for limit in SPEED_CLASSES_MS[1:])
    minutes = wind.duration_minutes
    cells = np.bincount(sector * classes + speed_class, minutes * known, (sectors + 1) * classes)
    cells[:classes] += cells[-classes:]
    cells = cells[:-classes]
    return WindRose(
        direction_deg=np.arange(sectors, dtype=float) * width_deg,
        speed_from_ms=np.array(SPEED_CLASSES_MS),
        share=cells.reshape(sectors, classes) / cells.sum(),
        calm_share=float(minutes[calm].sum() / minutes.sum()),
        no_direction_share=float(minutes[~calm & ~known].sum() / minutes.sum()),
    )
