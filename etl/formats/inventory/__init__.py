"""The formats in which operators publish their substations and lines."""

from gridward.etl.formats.inventory.ons import ONS_LINES, ONS_SUBSTATIONS

FORMATS = (ONS_SUBSTATIONS, ONS_LINES)

__all__ = ["FORMATS"]
