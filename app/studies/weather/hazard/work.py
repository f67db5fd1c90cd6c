"""Fitting the hazard at a station."""

from typing import Any

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.stations import StationClimate, StationData, read_station, station_climate
from gridward.app.studies.weather.hazard import FitOptions, Params
from gridward.engine.reliability.estimate import known
from gridward.engine.weather import Hazard
from gridward.schema.results.hazard import HazardFit, ReturnLevel, RoseCell, Storm, YearMaximum

_HEADLINE_YEARS = 50


def read(inputs: Inputs, params: Params) -> StationData:
    return read_station(inputs, params.station)


def compute(data: StationData, params: Params, run: Run) -> HazardFit:
    found = station_climate(data, params, **params.model_dump(include=set(FitOptions.model_fields)))
    levels = _return_levels(found)
    run.seed = params.seed if found.hazard else None
    return HazardFit(
        verdict=_verdict(params.station, levels, found),
        warnings=[*found.warnings],
        assumptions=found.assumptions,
        station_id=params.station,
        as_measured=params.as_measured,
        confidence=params.confidence,
        return_levels=levels,
        **(_fitted_figures(found.hazard) if found.hazard else _stated_figures(found)),
    )


def _return_levels(found: StationClimate) -> list[ReturnLevel]:
    if found.hazard:
        return [
            ReturnLevel(return_period_years=level.years, **vars(level))
            for level in found.hazard.return_levels
        ]
    periods = found.settings.return_periods_years
    speeds = found.climate.annual_maximum.return_level_ms(periods)
    return [
        ReturnLevel(return_period_years=years, speed_ms=speed, low_ms=None, high_ms=None)
        for years, speed in zip(periods, speeds, strict=True)
    ]


def _verdict(station: str, levels: list[ReturnLevel], found: StationClimate) -> str:
    level = min(levels, key=lambda level: abs(level.return_period_years - _HEADLINE_YEARS))
    wind = (
        f"The {level.return_period_years:g}-year wind at station {station} "
        f"is {level.speed_ms:.1f} m/s"
    )
    if found.hazard is None:
        return f"{wind}, by its stated distribution."
    return (
        f"{wind} ({found.settings.confidence:.0%} interval {level.low_ms:.1f} to "
        f"{level.high_ms:.1f}), from {found.hazard.years_used} years."
    )


def _stated_figures(found: StationClimate) -> dict[str, Any]:
    gumbel = found.climate.annual_maximum
    return {
        "method": "given",
        "years_used": 0,
        "loc_ms": gumbel.loc_ms,
        "scale_ms": gumbel.scale_ms,
        "shape": 0,
    }


def _fitted_figures(hazard: Hazard) -> dict[str, Any]:
    ice, storms = hazard.ice, hazard.recorded_storms
    return {
        "method": hazard.fit.method,
        "years_used": hazard.years_used,
        "loc_ms": hazard.fit.loc_ms,
        "scale_ms": hazard.fit.scale_ms,
        "shape": hazard.fit.shape,
        "storms_per_year": storms.per_year if storms else None,
        "prevailing_direction_deg": hazard.rose.prevailing_deg if hazard.rose else None,
        "ice_source": ice.source if ice else "none",
        "greatest_ice_mm": ice.greatest_mm if ice and ice.source != "none" else None,
        "annual_maxima": _annual_maxima(hazard),
        "storms": _storms(hazard),
        "wind_rose": _rose(hazard),
    }


def _annual_maxima(hazard: Hazard) -> list[YearMaximum]:
    maxima, ranked = hazard.maxima, hazard.plotting_positions
    periods = dict(zip(ranked.year.tolist(), ranked.return_period_years.tolist(), strict=True))
    return [
        YearMaximum(
            year=year,
            speed_ms=maxima.speed_ms[index],
            coverage=known(maxima.coverage[index]),
            used=bool(maxima.used[index]),
            return_period_years=periods.get(year),
        )
        for index, year in enumerate(maxima.year.tolist())
    ]


def _storms(hazard: Hazard) -> list[Storm]:
    if (storms := hazard.recorded_storms) is None:
        return []
    return [
        Storm(
            start_time=storms.start[index].item(),
            end_time=storms.end[index].item(),
            peak_ms=storms.peak_ms[index],
            direction_deg=known(storms.direction_deg[index]),
            ice_mm=storms.ice_mm[index],
        )
        for index in np.argsort(-storms.peak_ms, kind="stable")
    ]


def _rose(hazard: Hazard) -> list[RoseCell]:
    if (rose := hazard.rose) is None:
        return []
    return [
        RoseCell(
            direction_deg=float(rose.direction_deg[sector]),
            speed_from_ms=float(rose.speed_from_ms[speed_class]),
            share=float(share),
        )
        for (sector, speed_class), share in np.ndenumerate(rose.share)
    ]
