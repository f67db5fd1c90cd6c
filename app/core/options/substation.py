"""The options of a substation's layout."""

from typing import Annotated

from annotated_types import Lt, MaxLen
from typing_extensions import TypedDict

from gridward.app.core.options.quantities import Fraction, Hours, Power
from gridward.engine import limits


class LayoutOptions(TypedDict, total=False):
    """Events to count"""

    third_order: Annotated[bool, "Overlaps of three outages too."]
    adverse_share: Annotated[Fraction, "The share of the time with adverse weather."]
    adverse_spell_hours: Annotated[Hours, "How long a spell of it lasts."]
    load_curve: Annotated[
        list[Power], "Equally likely load levels, for partial loss. Repeat.", MaxLen(1_000_000)
    ]


class SchemeSizeOptions(TypedDict, total=False):
    """Bus scheme"""

    sources: Annotated[int, "Incoming lines (2).", Lt(limits.MOST_CIRCUITS)]
    loads: Annotated[int, "Load points (2).", Lt(limits.MOST_CIRCUITS)]
    load_mw: Annotated[Power, "The mean load at each (10)."]
    line_capacity_mw: Annotated[Power, "Of each incoming line, for partial loss."]
    measured: Annotated[dict[str, str], "KIND=CLASS: give that kind a class's measured rates."]


class SchemeOptions(SchemeSizeOptions, LayoutOptions):
    pass
