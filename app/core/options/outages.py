"""The options that select from the outage log."""

from typing import Annotated

from annotated_types import Le

from gridward.app.core.options.base import Options, Otherwise
from gridward.app.core.options.quantities import Fraction


class LogOptions(Options):
    """Window"""

    section = "outages"

    start: Annotated[str | None, "The window's first day.", Otherwise("where the log begins")] = (
        None
    )
    end: Annotated[str | None, "The day after its last.", Otherwise("where the log ends")] = None
    as_of: Annotated[str | None, "When the data end. Open outages count up to it."] = None
    timezone: Annotated[str | None, "Of those three.", Otherwise("UTC")] = None
    momentary_seconds: Annotated[
        float, "Shorter outages are momentary, not failures.", Le(86_400)
    ] = 60


class WindowOptions(LogOptions):
    """Window"""

    confidence: Annotated[Fraction, "The level of the intervals."] = 0.95


class FilterOptions(Options):
    """Selection"""

    asset_class: Annotated[list[str] | None, "Only this class. Repeat for several."] = None
    substation: Annotated[list[str] | None, "Only this substation's assets."] = None
    where: Annotated[
        list[str] | None, "As in insulation=oil|sf6, cause!=unknown or voltage_kv>=150."
    ] = None


class GroupOptions(Options):
    """Selection"""

    by: Annotated[
        list[str] | None,
        "A column of the register or the log, year, or all.",
        Otherwise("asset_class"),
    ] = None


class AssetOptions(WindowOptions, FilterOptions):
    pass


class SelectionOptions(AssetOptions, GroupOptions):
    pass
