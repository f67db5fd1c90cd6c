"""One mast's stored row, turned into its wind distribution, curves, directions and risk."""

from collections import defaultdict
from typing import Any

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.validation import unknown
from gridward.app.inputs.station_choice import Climates
from gridward.app.inputs.stations import StationClimate
from gridward.app.studies.estimates import with_ends
from gridward.app.studies.mast.risk import Params
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic, Level, caveat, neutral, phrase
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve
from gridward.engine.mast import STAND_IN_CURVES, MastCurves, MastRisk, mast_risk
from gridward.engine.mast.curves import DIAGONAL_DEG
from gridward.engine.mast.risk import chance_of_failure
from gridward.engine.weather import Gumbel
from gridward.schema.results.masts import MastRate
from gridward.schema.sql import Row

_POINTS_IN_A_SECTOR = 30
_FREQUENT_PER_YEAR = 0.1
_COPIED = ("mast_id", "name", "station_id", "latitude", "longitude", "caveat")


class Sites:
    """Rates masts one by one, and keeps what must be said of each."""

    def __init__(self, curves: list[Row], climates: Climates, params: Params) -> None:
        by_design: dict[str, dict[float, Curve]] = defaultdict(dict)
        for row in curves:
            curve = Curve(median_ms=row["median_ms"], dispersion=row["dispersion"])
            by_design[row["design"]][row["angle_deg"]] = curve
        self._designs = {name: MastCurves(each) for name, each in by_design.items()}
        self._climates, self._params = climates, params
        self._zone_winds_ms = {"coastal": params.coastal_wind_ms, "inland": params.inland_wind_ms}
        self._risks: dict[tuple[Any, ...], MastRisk] = {}
        self.remarks: dict[str, Remarks] = defaultdict(Remarks)
        self.problems: dict[str, list[Diagnostic]] = {}
        self.stations: dict[str, StationClimate] = {}
        """Those whose Gumbel distribution was used."""

    def rate(self, mast: Row) -> MastRate:
        said = self.remarks[mast["mast_id"]]
        if mast["caveat"]:
            said.warnings.append(caveat(mast["caveat"]))
        of_zone_ms = self._zone_winds_ms.get(mast["wind_zone"], self._params.design_wind_ms)
        described: Row = {name: mast[name] for name in _COPIED} | {
            "curves": mast["design"] or "stand-in",
            "stand_in": mast["design"] is None,
            "design_wind_ms": mast["design_wind_ms"] or of_zone_ms,
        }
        try:
            figures = self._figures(mast, said)
        except InputError as error:
            self.problems[mast["mast_id"]] = [error.diagnostic]
            said.warn("mast_left_out", "Left out. " + error.diagnostic, level=Level.DECISIVE)
            return MastRate(**described, problem=neutral(error.diagnostic))
        if design_ms := described["design_wind_ms"]:
            figures["exceeds_design"] = figures["wind_50_year_ms"] > design_ms
        else:
            said.warn(
                "no_design_wind",
                "There is no design wind to compare with.",
                fix="Import a {column:wind_zone} or a {column:design_wind_ms}, or pass "
                "{design_wind_ms}.",
            )
        if figures["failures_per_year"] > _FREQUENT_PER_YEAR:
            said.warn(
                "mast_fails_often",
                "Only each year's strongest wind is counted, so a rate above "
                f"{_FREQUENT_PER_YEAR:g} a year is too low for a mast that is rebuilt at once.",
            )
        return MastRate(**described, **figures)

    def _figures(self, mast: Row, said: Remarks) -> Row:
        curves = self._curves(mast["design"], said)
        if mast["gumbel_loc_ms"]:
            gumbel = Gumbel(loc_ms=mast["gumbel_loc_ms"], scale_ms=mast["gumbel_scale_ms"])
            samples = None
        else:
            site = self.stations[mast["station_id"]] = self._climates.of(mast["station_id"])
            gumbel, samples = site.climate.annual_maximum, site.gumbel_samples
        source, angle_deg, share = "all alike", None, None
        if curves.depend_on_angle:
            try:
                source, direction_deg, share = self._directions(mast)
                angle_deg = direction_deg - mast["bearing_deg"]
            except InputError as error:
                cause = "Every wind direction is taken as equally likely. " + error.diagnostic
                said.warn("directions_alike", cause)
        facing = None if angle_deg is None else mast["bearing_deg"]
        alike = (gumbel, samples is None, facing, mast["station_id"], mast["site_factor"], curves)
        if alike not in self._risks:
            self._risks[alike] = mast_risk(
                gumbel,
                curves,
                angle_deg=angle_deg,
                share=share,
                site_factor=mast["site_factor"] or 1.0,
                gumbel_samples=samples,
                confidence=self._params.confidence,
            )
        return self._columns(self._risks[alike]) | {
            "gumbel_loc_ms": gumbel.loc_ms,
            "gumbel_scale_ms": gumbel.scale_ms,
            "directions": source,
        }

    def _curves(self, design: str | None, said: Remarks) -> MastCurves:
        if design is None:
            return STAND_IN_CURVES
        if design not in self._designs:
            way_out = "Load its curves with {command:import mast-curves}."
            raise unknown("mast design", design, list(self._designs), way_out)
        angles = self._designs[design].angles_deg
        if (angles[0], angles[-1]) != (0, DIAGONAL_DEG):
            said.warn(
                "few_curve_angles",
                f"The curves of {design} are given only at {', '.join(f'{a:g}°' for a in angles)}. "
                "The nearest stands for other angles, at which the mast may be weaker.",
            )
        return self._designs[design]

    def _directions(self, mast: Row) -> tuple[str, Floats, Floats]:
        """Where they are from, the directions, and their shares."""
        for column in ("bearing_deg", "station_id"):
            if mast[column] is None:
                lacking = "A wind rose needs a {column:$name}, which is not given."
                raise InputError(phrase(lacking, name=column))
        site = self._climates.of(mast["station_id"])
        if site.hazard and (rose := site.hazard.rose):
            # Spread over each sector, whose middles alone would miss some angles altogether.
            across = (np.arange(_POINTS_IN_A_SECTOR) + 0.5) / _POINTS_IN_A_SECTOR - 0.5
            spread_deg = rose.direction_deg[:, None] + across * 360 / len(rose.direction_deg)
            return "wind rose", spread_deg.ravel(), rose.share.sum(axis=1).repeat(len(across))
        raise InputError(f"Station {mast['station_id']} has no record of directions in use.")

    def _columns(self, risk: MastRisk) -> Row:
        def chance(rate: float) -> float:
            return rate and chance_of_failure(failures_per_year=rate, years=self._params.years)

        rate, ends = risk.failures_per_year, risk.failures_per_year_interval
        return {
            **with_ends("failures_per_year", rate, ends),
            **with_ends("probability", chance(rate), ends and (chance(ends[0]), chance(ends[1]))),
            **with_ends("wind_50_year", risk.wind_50_year_ms, risk.wind_50_year_interval_ms, "_ms"),
        }
