"""The option that says where the chance of an asset's final failure comes from."""

from typing import Annotated, Literal

from gridward.app.core.options.base import WHAT_IF
from gridward.app.core.options.health_scaling import ScalingOptions


class LifeOptions(ScalingOptions):
    """Lives"""

    life_from: Annotated[
        Literal["health", "life-fit"],
        "For assets with no life of their own: the health score, or a Weibull fit of the class.",
        WHAT_IF,
    ] = "health"
