"""The formats in which operators and agencies publish outages."""

from gridward.etl.formats.outages.aemo import AEMO
from gridward.etl.formats.outages.bpa import BPA
from gridward.etl.formats.outages.disturbances import OE_417, PURDUE
from gridward.etl.formats.outages.entsoe import ENTSOE

FORMATS = (ENTSOE, BPA, AEMO, OE_417, PURDUE)

__all__ = ["FORMATS"]
