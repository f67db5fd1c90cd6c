"""Fitting the hazard at a station."""

from typing import Any

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.inputs.station_data import StationData, read_station
from gridward.app.inputs.stations import StationClimate, station_climate
from gridward.app.studies.rows import rows_of
from gridward.app.studies.weather.hazard import FitOptions, Params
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
    return rows_of(
        ReturnLevel, return_period_years=periods, speed_ms=speeds, low_ms=None, high_ms=None
    )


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
    period_years = [periods.get(year) for year in maxima.year.tolist()]
    own = {name: getattr(maxima, name) for name in ("year", "speed_ms", "coverage", "used")}
    return rows_of(YearMaximum, **own, return_period_years=period_years)


def _storms(hazard: Hazard) -> list[Storm]:
    if (storms := hazard.recorded_storms) is None:
        return []
    own = {name: getattr(storms, name) for name in ("peak_ms", "direction_deg", "ice_mm")}
    rows = rows_of(Storm, start_time=storms.start, end_time=storms.end, **own)
    return sorted(rows, key=lambda storm: -storm.peak_ms)


def _rose(hazard: Hazard) -> list[RoseCell]:
    if (rose := hazard.rose) is None:
        return []
    sectors, classes = rose.direction_deg[:, None], rose.speed_from_ms
    return rows_of(RoseCell, direction_deg=sectors, speed_from_ms=classes, share=rose.share)
