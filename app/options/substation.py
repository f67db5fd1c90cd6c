"""The options of a substation's layout."""

from typing import Annotated

from typing_extensions import TypedDict


class LayoutOptions(TypedDict, total=False):
    """Events to count"""

    third_order: Annotated[bool, "Overlaps of three outages too."]
    adverse_share: Annotated[float, "The share of the time with adverse weather."]
    adverse_spell_hours: Annotated[float, "How long a spell of it lasts."]
    load_curve: Annotated[list[float], "Equally likely load levels, for partial loss. Repeat."]


class SchemeSizeOptions(TypedDict, total=False):
    """Bus scheme"""

    sources: Annotated[int, "Incoming lines (2)."]
    loads: Annotated[int, "Load points (2)."]
    load_mw: Annotated[float, "The mean load at each (10)."]
    line_capacity_mw: Annotated[float, "Of each incoming line, for partial loss."]
    measured: Annotated[dict[str, str], "KIND=CLASS: give that kind a class's measured rates."]


class SchemeOptions(SchemeSizeOptions, LayoutOptions):
    pass
