"""One mast's stored row, turned into its wind distribution, curves, directions and risk."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from gridward.app.core.validation import unknown
from gridward.app.inputs.station_choice import Climates
from gridward.app.inputs.stations import StationClimate
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_positive
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve
from gridward.engine.mast import STAND_IN_CURVES, MastCurves, MastRisk, mast_risk
from gridward.engine.mast.curves import DIAGONAL_DEG
from gridward.engine.mast.risk import chance_of_failure
from gridward.engine.weather import Gumbel, HazardSettings
from gridward.schema.results.masts import MastRate
from gridward.schema.sql import Row

ZONE_WINDS_MS = {"coastal": 33.0, "inland": 27.0}
"""The basic wind speeds of the Greek annex to EN 1991-1-4."""
STAND_IN = "stand-in"

_ALL_ALIKE = "all alike"
_POINTS_IN_A_SECTOR = 30
_FREQUENT_PER_YEAR = 0.1
_COPIED = ("mast_id", "name", "station_id", "latitude", "longitude", "caveat")


class Sites:
    """Rates masts one by one, and keeps what must be said of each."""

    def __init__(
        self, curves: list[Row], climates: Climates, *, years: float, options: Mapping[str, Any]
    ) -> None:
        by_design: dict[str, dict[float, Curve]] = defaultdict(dict)
        for row in curves:
            curve = Curve(median_ms=row["median_ms"], dispersion=row["dispersion"])
            by_design[row["design"]][row["angle_deg"]] = curve
        self._designs = {name: MastCurves(each) for name, each in by_design.items()}
        self._climates, self._years = climates, years
        self._risks: dict[tuple[Any, ...], MastRisk] = {}
        self.confidence: float = options.get("confidence", HazardSettings.confidence)
        self.zone_winds_ms: dict[str | None, float | None] = {
            None: options.get("design_wind_ms"),
            **{zone: options.get(f"{zone}_wind_ms", ms) for zone, ms in ZONE_WINDS_MS.items()},
        }
        self.warnings: dict[str, list[str]] = defaultdict(list)
        self.stations: dict[str, StationClimate] = {}
        """Those whose Gumbel distribution was used."""
        require_positive("The number of years", years)
        require_fraction("The confidence", self.confidence)
        for speed_ms in self.zone_winds_ms.values():
            if speed_ms is not None:
                require_positive("A design wind", speed_ms)

    def rate(self, mast: Row) -> MastRate:
        warnings = self.warnings[mast["mast_id"]]
        warnings += filter(None, [mast["caveat"]])
        described: Row = {name: mast[name] for name in _COPIED} | {
            "curves": mast["design"] or STAND_IN,
            "stand_in": mast["design"] is None,
            "design_wind_ms": mast["design_wind_ms"] or self.zone_winds_ms[mast["wind_zone"]],
        }
        try:
            figures = self._figures(mast, warnings)
        except InputError as error:
            warnings.append(f"Left out. {error}")
            return MastRate(**described, problem=str(error))
        if design_ms := described["design_wind_ms"]:
            figures["exceeds_design"] = figures["wind_50_year_ms"] > design_ms
        else:
            warnings.append(
                "There is no design wind to compare with. Import a wind_zone or a design_wind_ms, "
                "or pass --design-wind-ms."
            )
        if figures["failures_per_year"] > _FREQUENT_PER_YEAR:
            warnings.append(
                "Only each year's strongest wind is counted, so a rate above "
                f"{_FREQUENT_PER_YEAR:g} a year is too low for a mast that is rebuilt at once."
            )
        return MastRate(**described, **figures)

    def _figures(self, mast: Row, warnings: list[str]) -> Row:
        curves = self._curves(mast["design"], warnings)
        if mast["gumbel_loc_ms"]:
            gumbel = Gumbel(loc_ms=mast["gumbel_loc_ms"], scale_ms=mast["gumbel_scale_ms"])
            samples = None
        else:
            site = self.stations[mast["station_id"]] = self._climates.of(mast["station_id"])
            gumbel, samples = site.climate.annual_maximum, site.gumbel_samples
        source, angle_deg, share = _ALL_ALIKE, None, None
        if curves.depend_on_angle:
            try:
                source, direction_deg, share = self._directions(mast)
                angle_deg = direction_deg - mast["bearing_deg"]
            except InputError as error:
                warnings.append(f"Every wind direction is taken as equally likely. {error}")
        bearing_deg = None if angle_deg is None else mast["bearing_deg"]
        alike = (
            gumbel,
            samples is None,
            bearing_deg,
            mast["station_id"],
            mast["site_factor"],
            curves,
        )
        if alike not in self._risks:
            self._risks[alike] = mast_risk(
                gumbel,
                curves,
                angle_deg=angle_deg,
                share=share,
                site_factor=mast["site_factor"] or 1.0,
                gumbel_samples=samples,
                confidence=self.confidence,
            )
        return self._columns(self._risks[alike]) | {
            "gumbel_loc_ms": gumbel.loc_ms,
            "gumbel_scale_ms": gumbel.scale_ms,
            "directions": source,
        }

    def _curves(self, design: str | None, warnings: list[str]) -> MastCurves:
        if design is None:
            return STAND_IN_CURVES
        if design not in self._designs:
            way_out = "Load its curves with `gridward import mast-curves`."
            raise unknown("mast design", design, list(self._designs), way_out)
        angles = self._designs[design].angles_deg
        if (angles[0], angles[-1]) != (0, DIAGONAL_DEG):
            warnings.append(
                f"The curves of {design} are given only at {', '.join(f'{a:g}°' for a in angles)}. "
                "The nearest stands for other angles, at which the mast may be weaker."
            )
        return self._designs[design]

    def _directions(self, mast: Row) -> tuple[str, Floats, Floats]:
        """Where they are from, the directions, and their shares."""
        for column in ("bearing_deg", "station_id"):
            if mast[column] is None:
                raise InputError(f"A wind rose needs a {column}, which is not given.")
        site = self._climates.of(mast["station_id"])
        if site.hazard and (rose := site.hazard.rose):
            # Spread over each sector, whose middles alone would miss some angles altogether.
            across = (np.arange(_POINTS_IN_A_SECTOR) + 0.5) / _POINTS_IN_A_SECTOR - 0.5
            spread_deg = rose.direction_deg[:, None] + across * 360 / len(rose.direction_deg)
            return "wind rose", spread_deg.ravel(), rose.share.sum(axis=1).repeat(len(across))
        raise InputError(f"Station {mast['station_id']} has no record of directions in use.")

    def _columns(self, risk: MastRisk) -> Row:
        def chance(rate: float | None) -> float | None:
            return rate and chance_of_failure(failures_per_year=rate, years=self._years)

        rate_low, rate_high = risk.failures_per_year_interval or (None, None)
        wind_low, wind_high = risk.wind_50_year_interval_ms or (None, None)
        return {
            "failures_per_year": risk.failures_per_year,
            "failures_per_year_low": rate_low,
            "failures_per_year_high": rate_high,
            "probability": chance(risk.failures_per_year),
            "probability_low": chance(rate_low),
            "probability_high": chance(rate_high),
            "wind_50_year_ms": risk.wind_50_year_ms,
            "wind_50_year_low_ms": wind_low,
            "wind_50_year_high_ms": wind_high,
        }
