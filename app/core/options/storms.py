"""The options that turn a stored storm into wind. Every study of a storm has them."""

from gridward.app.core.options.cyclones import CycloneOptions
from gridward.app.core.options.weather import WindOptions


class FootprintOptions(WindOptions, CycloneOptions):
    """A source of storms that has options adds its group to the bases."""
