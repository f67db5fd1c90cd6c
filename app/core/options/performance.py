"""How the yearly tables class assets and outages. The basis keeps these."""

from typing import Annotated, Literal

from annotated_types import Ge, Gt, Le, MaxLen, MinLen
from pydantic import AfterValidator, Field

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.app.core.options.quantities import Names

MOST_VOLTAGE_BANDS = 20
MOST_YEARS_BEFORE = 30
NONE = "none"
"""Given alone, it empties a list that would otherwise have a default."""
OTHER_CAUSES = (
    *("operational", "emergency", "urgent", "forced", "switching", "voltage control"),
    *("load control", "foreign request", "customer request", "third party"),
)
NORMALLY_OUT_CAUSES = ("normally out", "normally open", "standby", "reserve")

_Edges = Annotated[
    list[Annotated[float, Gt(0), Le(1500)]],
    MinLen(1),
    MaxLen(MOST_VOLTAGE_BANDS),
    AfterValidator(lambda edges: sorted(set(edges))),
]


class PerformanceOptions(Options):
    """Yearly tables"""

    section = "outages"

    voltage_bands_kv: Annotated[
        _Edges,
        "The voltage at which a class begins. Repeat for each.",
        Flag("--voltage-band", metavar="KV"),
    ] = Field(default=[100.0, 200.0, 300.0, 400.0, 600.0])
    dc_assets: Annotated[
        Names | None,
        "The assets that are DC, as in voltage_kv=1000 or asset_id=A|B; or none. Repeat for more.",
        Otherwise("guessed from their names"),
        Flag(metavar="FILTER"),
    ] = None
    other_causes: Annotated[
        Names | None,
        "A planned outage with this cause is the 'other' part of unavailability; or none.",
        Otherwise(", ".join(OTHER_CAUSES)),
        Flag("--other-cause"),
    ] = None
    normally_out_causes: Annotated[
        Names | None,
        "A planned outage with this cause is no unavailability; or none.",
        Otherwise(", ".join(NORMALLY_OUT_CAUSES)),
        Flag("--normally-out-cause"),
    ] = None
    years_before: Annotated[
        int, "How many earlier years to set the year against.", Ge(0), Le(MOST_YEARS_BEFORE)
    ] = 5
    length_unit: Annotated[Literal["km", "miles"], "Of the rates by length that are shown."] = "km"
