"""The options of the study of masts."""

from typing import Annotated

from typing_extensions import TypedDict

from gridward.app.core.options.quantities import WindMs
from gridward.app.core.options.weather import StationFitOptions


class DesignWindOptions(TypedDict, total=False):
    """Design wind"""

    coastal_wind_ms: Annotated[WindMs, "Of masts in the coastal zone (33, as in Greece)."]
    inland_wind_ms: Annotated[WindMs, "Of masts in the inland zone (27, as in Greece)."]
    design_wind_ms: Annotated[WindMs, "Of masts that have neither a zone nor their own."]


class MastRiskOptions(DesignWindOptions, StationFitOptions):
    pass
