"""The options of the fleet's studies."""

from typing import Annotated

from typing_extensions import TypedDict


class StationChoiceOptions(TypedDict, total=False):
    """Choice of stations"""

    station_years: Annotated[int, "Complete years that a station needs to be chosen (10)."]
    far_km: Annotated[float, "Warn when a line is farther than this from its station (50)."]
