"""The wind and ice that a check assumes: a stored station's, the description's, or of 1986."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gridward.app.inputs import station_data, stations
from gridward.app.studies.design import DesignFitOptions
from gridward.app.studies.design.description import FITTED, GIVEN, PUBLISHED, REGISTER, Sheet
from gridward.engine.arrays import Floats
from gridward.engine.design import ice, terrain, wind
from gridward.engine.design.distributions import LogNormal
from gridward.engine.design.wind import WindPressure
from gridward.engine.design.wind_tables import STATIONS, ZONES
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.strength.draws import central_interval
from gridward.engine.weather import Gumbel, HazardSettings, hazard_from_maxima
from gridward.engine.weather.climate import rate_of_return_period
from gridward.engine.wording import listed
from gridward.schema.sql import Row

_WAYS = ("zone", "published_stations", "gumbel_loc_ms", "annual_maxima_ms", "wind_50_year_ms")
_SOURCES = tuple(f"climate.{name}" for name in _WAYS)
# The checks take no direction from a station, and no ice.
_OF_STORMS = {"no_listed_storms", "listed_storms", "no_ice_estimate"}
_OF_POLAND = "describes Poland in 1951 to 1983, and may be far from yours"


@dataclass(frozen=True, kw_only=True, eq=False)
class Wind:
    """The yearly maximum of the reference speed."""

    gumbel: Gumbel
    source: str
    origin: str
    settings: HazardSettings
    samples: Floats | None = None
    """Rows of location and scale that the record cannot tell apart."""

    @property
    def pressure(self) -> WindPressure:
        return WindPressure.of(self.gumbel)

    def interval(self, figure: Callable[[WindPressure], Floats]) -> Row:
        """Of a risk that is worked out for a column of distributions at once."""
        if self.samples is None:
            return {}
        pressures = WindPressure(loc_ms=self.samples[:, :1], scale_ms=self.samples[:, 1:])
        low, high = central_interval(figure(pressures).ravel(), self.settings.confidence)
        return {"annual_risk_low": low, "annual_risk_high": high}

    def levels(self) -> list[Row]:
        """The fields of `DesignLevel`, for each level of IEC 60826."""
        rows = []
        for level, years in enumerate(wind.IEC_RETURN_PERIODS_YEARS, start=1):
            row = {"level": level, "return_period_years": years}
            speed: Row = {"wind_ms": float(self.gumbel.return_level_ms(years))}
            if self.samples is not None:
                speeds = self.samples @ [1, -np.log(rate_of_return_period(years))]
                low, high = central_interval(speeds, self.settings.confidence)
                speed |= {"wind_low_ms": low, "wind_high_ms": high}
            rows.append(row | speed)
        return rows

    def times(self, factor: float) -> "Wind":
        samples = None if self.samples is None else self.samples * factor
        return replace(self, gumbel=wind.scaled(self.gumbel, factor), samples=samples)


def describes_wind(sheet: Sheet) -> bool:
    if sheet.given("climate.gumbel_scale_ms"):
        sheet.need("climate.gumbel_loc_ms")
    return sheet.only_one(*_SOURCES) is not None


def wind_of(
    sheet: Sheet, station: station_data.StationData | None, options: DesignFitOptions
) -> Wind:
    is_described = describes_wind(sheet)
    if station:
        if is_described:
            sheet.warn("wind_replaced", "The named station replaces the description's wind.")
        found = _of_station(sheet, station, options)
    else:
        sheet.warnings.extend(stations.scenario_warnings(options.wind_multiplier))
        found = _described(sheet, stations.hazard_settings(options)).times(options.wind_multiplier)
    for name, value in (("location", found.gumbel.loc_ms), ("scale", found.gumbel.scale_ms)):
        sheet.note(f"Yearly maximum reference wind: Gumbel {name}", value, "m/s", found.origin)
    sheet.methods.append("Gumbel distribution of the yearly maximum wind (A.18)")
    return found


def _of_station(sheet: Sheet, station: station_data.StationData, options: DesignFitOptions) -> Wind:
    site = stations.station_climate(station, options)
    sheet.warnings.extend(each for each in site.warnings if each.code not in _OF_STORMS)
    sheet.assumptions.extend(a for a in site.assumptions if Diagnostic.of(a).code not in _OF_STORMS)
    sheet.assume("The station is taken to stand in open terrain.")
    how = (
        f"fitted to {fit.years_used} years"
        if (fit := site.hazard)
        else "by its stated distribution"
    )
    return Wind(
        gumbel=site.climate.annual_maximum,
        source=f"station {station.station_id}, {how}",
        origin=FITTED if site.hazard else REGISTER,
        settings=site.settings,
        samples=site.gumbel_samples,
    )


def _described(sheet: Sheet, settings: HazardSettings) -> Wind:
    way = sheet.only_one(*_SOURCES)
    if way in (None, *_SOURCES[:2]):
        return _published(sheet, settings)
    samples, origin = None, GIVEN
    if way == "climate.annual_maxima_ms":
        maxima = sheet.get(way)
        hazard = hazard_from_maxima(
            year=range(1, len(maxima) + 1),
            speed_ms=maxima,
            settings=replace(settings, method=sheet.get("climate.fit")),
        )
        sheet.warnings.extend(hazard.warnings)
        fit, gumbel, origin = hazard.gumbel_fit, hazard.climate.annual_maximum, FITTED
        samples = np.column_stack([fit.loc_samples_ms, fit.scale_samples_ms])
        source = f"the description, fitted to {len(maxima)} years"
    elif way == "climate.gumbel_loc_ms":
        gumbel = Gumbel(loc_ms=sheet.get(way), scale_ms=sheet.need("climate.gumbel_scale_ms"))
        source = "the description's Gumbel distribution"
    else:
        gumbel = wind.gumbel_of_return_level(
            speed_ms=sheet.get("climate.wind_50_year_ms"),
            years=50,
            variation=sheet.get("climate.variation"),
        )
        source = "the description's 50-year wind"
    found = Wind(gumbel=gumbel, source=source, origin=origin, settings=settings, samples=samples)
    return found.times(reference_factor(sheet, settings, lambda name: f"climate.{name}"))


def _published(sheet: Sheet, settings: HazardSettings) -> Wind:
    if names := sheet.get("climate.published_stations"):
        gumbel, place = wind.pooled([STATIONS[name] for name in names]), listed(names)
        if len(names) > 1:
            sheet.methods.append("Stations pooled by the average of their distributions (A.20)")
    else:
        zone = sheet.get("climate.zone")
        gumbel, place = ZONES[zone].annual_maximum, f"{zone} zone"
    sheet.warn(
        "published_wind",
        f"The wind is a 1986 default ({place}). It {_OF_POLAND}.",
        fix="Pass {station}, or give your own wind under [climate].",
        level=Level.DECISIVE,
        label="stand_in",
    )
    return Wind(gumbel=gumbel, source=f"1986 default, {place}", origin=PUBLISHED, settings=settings)


def reference_factor(sheet: Sheet, settings: HazardSettings, path: Callable[[str], str]) -> float:
    """What turns a stated speed into the 10-minute mean at 10 m in open terrain."""
    factor = terrain.to_reference(
        terrain.TERRAINS[sheet.get(path("terrain"))],
        height_m=sheet.get(path("height_m")),
        averaging=sheet.get(path("averaging")),
        gust_factor=settings.gust_factor,
        hourly_factor=settings.hourly_factor,
    )
    if factor != 1:
        sheet.methods.append("Speeds converted for height, terrain and gusts (A.13 to A.15)")
    return factor


def site_terrain(sheet: Sheet) -> terrain.Terrain:
    if sheet.only_one("site.terrain", "site.roughness_length_m") == "site.roughness_length_m":
        sheet.methods.append("Logarithmic wind profile (A.5, A.12, A.16)")
        return terrain.Terrain.of_roughness(sheet.get("site.roughness_length_m"))
    sheet.methods.append("Power law of the wind with height (A.13, A.14)")
    return terrain.TERRAINS[sheet.get("site.terrain")]


def ice_of(sheet: Sheet) -> LogNormal | ice.MixedIce:
    """The yearly maximum mass on the description's conductor."""
    way = sheet.only_one("ice.median_kg_per_m", "ice.types", "ice.annual_maxima_kg_per_m")
    distribution: LogNormal | ice.MixedIce
    if way == "ice.types":
        types = tuple(ice.ICE_TYPES[name] for name in sorted(set(sheet.get(way))))
        distribution = ice.MixedIce(types=types)
        sheet.methods.append("The heaviest of several types of ice (A.32, A.33 as a product)")
    elif way == "ice.annual_maxima_kg_per_m":
        masses = sheet.get(way)
        if sheet.get("ice.from_rig"):
            masses = ice.mass_from_rig(masses)
            sheet.methods.append("Ice brought from a rig at 2 m to 10 m (A.28)")
        distribution = LogNormal.fitted(way, masses)
        sheet.note("Yearly ice: median", distribution.median, "kg/m", FITTED)
        sheet.note("Yearly ice: dispersion", distribution.dispersion, "", FITTED)
        fit = f"The ice is fitted to {len(masses)} years, and no interval covers that fit's error."
        sheet.warn("ice_fit_without_interval", fit)
    else:
        median = sheet.get("ice.median_kg_per_m")
        distribution = LogNormal(median=median, dispersion=sheet.get("ice.dispersion"))
    own = "" if way in (None, "ice.types") else "wind on the "
    sheet.warn(
        "published_ice", f"The {own}ice is a 1986 default. It {_OF_POLAND}.", label="stand_in"
    )
    sheet.methods.append("Ice by diameter and height (A.26, A.29), and wind on it (A.34, A.35)")
    return ice.on_conductor(
        distribution,
        diameter_mm=sheet.get("conductor.diameter_mm"),
        height_m=sheet.need("conductor.height_m"),
    )


def pressure_on_ice(sheet: Sheet) -> LogNormal:
    """The yearly maximum that loads the bare conductor as the wind does the iced one."""
    speed = ice.highest_wind_on_ice(diameter_mm=sheet.get("conductor.diameter_mm"))
    sheet.note(
        "Yearly maximum wind on ice: median equivalent speed", speed.median, "m/s", PUBLISHED
    )
    return LogNormal(median=float(wind.pressure_pa(speed.median)), dispersion=2 * speed.dispersion)
