"""What the rates by weather say in words, and the reasons to doubt them."""

from collections.abc import Iterator, Mapping, Sequence

from gridward.app.export.names import spoken
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.failures.weather import Params
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.evidence.weather_classes import UNKNOWN
from gridward.engine.wording import listed, named
from gridward.schema.results.indices import WeatherRate

_MOSTLY_KNOWN = 0.8
_NEARLY_ALL = 0.995


def verdict(of_class: Sequence[WeatherRate]) -> str:
    normal, *bad = of_class[:UNKNOWN]
    subject = f"For the class {spoken(normal.asset_class)}"
    failures = sum(row.failures for row in (normal, *bad))
    if not (time_share := sum(row.time_share or 0 for row in bad)):
        return f"{subject}, all the weather that is known was normal."
    text = f"{subject}, adverse and major weather took {percent(time_share, 2)} of the time"
    if failures:
        in_bad = failures - normal.failures
        text += f" and brought {percent(in_bad / failures, 2)} of the failures"
        text += f" ({in_bad:,} of {failures:,})."
    else:
        text += ", and no failure began in known weather."
    if not normal.exposure_years:
        return text
    higher = _higher(normal, bad, "rate_per_year", "rate")
    if failures:
        text += f" Failures are {higher or 'not clearly more frequent in such weather'}."
    brief = _higher(normal, bad, "momentary_per_year", "momentary_per_year")
    return text + f" Momentary outages are {brief}." * bool(brief)


def _higher(normal: WeatherRate, bad: Sequence[WeatherRate], rate: str, interval: str) -> str:
    """In words, the rates whose interval lies wholly above that of normal weather."""
    usual = getattr(normal, rate)
    return " and ".join(
        (f"{significant(getattr(row, rate) / usual, 2)} times as" if usual else "more")
        + f" frequent in {row.weather} weather"
        for row in bad
        if (getattr(row, f"{interval}_low") or 0) > getattr(normal, f"{interval}_high")
    )


def doubts(
    rates: Sequence[WeatherRate],
    known_share: float,
    seconds_with: Mapping[str, float],
    grids: Sequence[str],
) -> Iterator[Diagnostic]:
    unplaced = sum(row.failures for row in rates if row.weather == "unknown")
    if known_share < _NEARLY_ALL or unplaced:
        yield Diagnostic(
            "weather_unknown",
            f"The weather is unknown for {percent(1 - known_share, 2)} of the time in service, and "
            f"for {unplaced:,} of {sum(row.failures for row in rates):,} failures. They are listed "
            "apart. The shares are those of the rest, which may not be typical.",
            level=Level.DECISIVE if known_share < _MOSTLY_KNOWN else Level.CAUTION,
            values={"known_share": known_share},
        )
    for name, what in (("ice_mm", "ice"), ("temperature_c", "temperature")):
        if (share := seconds_with[name] / seconds_with["wind_ms"]) < _MOSTLY_KNOWN:
            yield Diagnostic(
                f"no_{what}_for_weather",
                f"The {what} is not known for {percent(1 - share, 2)} of the time with wind, so "
                "some bad weather may count as normal.",
            )
    if grids:
        yield Diagnostic(
            "weather_from_grids",
            f"Where no station reports, the wind is a model's: {named('wind grid', grids)}. Models "
            "smooth the wind, a forecast may not have come true, and grids of storms alone make "
            "the share of time in bad weather too high.",
            subjects=grids,
        )


def stands_in(station: str) -> Diagnostic:
    return Diagnostic(
        "station_stands_in",
        f"Station {station} stands in for the assets that have no station of their own or near. "
        "Where its weather is not theirs, the rates differ less than they truly do.",
        label="stand_in",
    )


def assumptions(params: Params, sources: Sequence[str]) -> Iterator[str]:
    yield (
        f"Weather is major from a 10-minute mean wind of {params.major_wind_ms:g} m/s at 10 m, or "
        f"{params.major_ice_mm:g} mm of ice. It is adverse from {params.adverse_wind_ms:g} m/s, "
        f"{params.adverse_ice_mm:g} mm, {params.adverse_cold_c:g} °C or {params.adverse_heat_c:g} "
        "°C. Lightning is not seen, and mostly falls in normal weather."
    )
    choice = (
        "All assets take one station's weather."
        if params.station
        else "A line and its towers take its own station, or like equipment the nearest within "
        f"{params.far_km:g} km."
    )
    yield (
        f"{choice} A reading stands for up to {params.reach_minutes:g} minutes either way. "
        f"Sources: {listed(sources)}."
    )
    yield "Intervals are widened as far as the failures of a kind of weather cluster in weeks."
