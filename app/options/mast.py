"""The options of the study of masts."""

from typing import Annotated

from typing_extensions import TypedDict


class DesignWindOptions(TypedDict, total=False):
    """Design wind"""

    coastal_wind_ms: Annotated[float, "Of masts in the coastal zone (33, as in Greece)."]
    inland_wind_ms: Annotated[float, "Of masts in the inland zone (27, as in Greece)."]
    design_wind_ms: Annotated[float, "Of masts that have neither a zone nor their own."]


class StationFitOptions(TypedDict, total=False):
    """A station's Gumbel fit"""

    as_measured: Annotated[bool, "Take the station's speeds with no conversion."]
    min_coverage: Annotated[float, "Years with a smaller share of readings are left out (0.9)."]
    year_start_month: Annotated[int, "Yearly maxima are taken from this month on (1)."]
    height_exponent: Annotated[float, "Brings speeds to 10 m (0.2)."]
    hourly_factor: Annotated[float, "Multiplies hourly means (1.06)."]
    gust_factor: Annotated[float, "Divides gusts (1.4)."]
    confidence: Annotated[float, "Of the intervals that the fit gives (0.95)."]


class MastRiskOptions(DesignWindOptions, StationFitOptions):
    pass
