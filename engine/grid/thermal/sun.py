"""The sun on a conductor under a cloudless sky, after IEEE Std 738."""

from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats, Times
from gridward.engine.weather.record import DAY, seconds_of

# W/m² at sea level, by powers of the sun's altitude in degrees.
_CLEAR_SKY = (-42.2391, 63.8044, -1.9220, 3.46921e-2, -3.61118e-4, 1.94318e-6, -4.07608e-9)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sunshine:
    """The beam's strength, and the level parts of the unit vector towards the sun."""

    beam_w_m2: Floats
    east: Floats
    north: Floats

    def on_line_w_m2(self, bearing_deg: float | None) -> Floats:
        """The part of the beam square to a level line; all of it if the bearing is unknown."""
        if bearing_deg is None:
            return self.beam_w_m2
        bearing = np.radians(bearing_deg)
        along = self.east * np.sin(bearing) + self.north * np.cos(bearing)
        square: Floats = np.sqrt(np.maximum(0, 1 - along**2))
        return self.beam_w_m2 * square


def sunshine(time: Times, *, latitude: float, longitude: float, elevation_m: float = 0) -> Sunshine:
    """Times are UTC."""
    day = (time.astype("datetime64[D]") - time.astype("datetime64[Y]")).astype(np.int64)
    days = np.arange(1, 367)
    declination = np.radians(23.46) * np.sin(2 * np.pi * (284 + days) / 365)
    season = 2 * np.pi * (days - 81) / 364
    sundial_lead_minutes = 9.87 * np.sin(2 * season) - 7.53 * np.cos(season) - 1.5 * np.sin(season)
    turns = seconds_of(time) % DAY / DAY + longitude / 360 + sundial_lead_minutes[day] / 1440
    hour_angle = 2 * np.pi * (turns - 0.5)

    polar, equatorial = np.sin(declination)[day], np.cos(declination)[day]
    towards_noon = equatorial * np.cos(hour_angle)
    sin_latitude, cos_latitude = np.sin(np.radians(latitude)), np.cos(np.radians(latitude))
    up = np.clip(cos_latitude * towards_noon + sin_latitude * polar, 0, 1)
    at_sea_level = np.polynomial.polynomial.polyval(np.degrees(np.arcsin(up)), _CLEAR_SKY)
    thinner_air = 1 + 1.148e-4 * elevation_m - 1.108e-8 * elevation_m**2
    return Sunshine(
        beam_w_m2=np.maximum(0, at_sea_level) * thinner_air,
        east=-equatorial * np.sin(hour_angle),
        north=cos_latitude * polar - sin_latitude * towards_noon,
    )
