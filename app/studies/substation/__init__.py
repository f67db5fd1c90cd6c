"""Studies of substations."""

from typing import Annotated

from annotated_types import Lt, MaxLen

from gridward.app.core.options.base import Options
from gridward.app.core.options.outages import LogOptions
from gridward.app.core.options.quantities import Fraction, Hours, Power
from gridward.engine import limits


class LayoutOptions(Options):
    """Events to count"""

    third_order: Annotated[bool, "Overlaps of three outages too."] = False
    adverse_share: Annotated[Fraction | None, "The share of the time with adverse weather."] = None
    adverse_spell_hours: Annotated[Hours | None, "How long a spell of it lasts."] = None
    load_curve: Annotated[
        list[Power] | None,
        "Equally likely load levels, for partial loss. Repeat.",
        MaxLen(1_000_000),
    ] = None


class SchemeSizeOptions(Options):
    """Bus scheme"""

    sources: Annotated[int, "Incoming lines.", Lt(limits.MOST_CIRCUITS)] = 2
    loads: Annotated[int, "Load points.", Lt(limits.MOST_CIRCUITS)] = 2
    load_mw: Annotated[Power, "The mean load at each."] = 10
    line_capacity_mw: Annotated[Power | None, "Of each incoming line, for partial loss."] = None
    measured: Annotated[
        dict[str, str] | None, "KIND=CLASS: give that kind a class's measured rates."
    ] = None


class SchemeOptions(SchemeSizeOptions, LayoutOptions, LogOptions):
    pass
