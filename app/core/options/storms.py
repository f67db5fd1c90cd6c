"""The options that turn a stored storm into wind. Every study of a storm has them."""

from typing import Annotated

from gridward.app.core.options.base import Options
from gridward.app.core.options.cyclones import CycloneOptions
from gridward.app.core.options.weather import WindOptions


class WindGridOptions(Options):
    """Wind grids"""

    fit_to_station: Annotated[
        str | None, "Scale a grid's wind so that its peak at this station is the one measured."
    ] = None


class FootprintOptions(WindOptions, CycloneOptions, WindGridOptions):
    """A source of storms that has options adds its group to the bases."""
