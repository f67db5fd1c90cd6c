"""A tower's fragility from its design data."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import require_not_negative, require_positive
from gridward.engine.design import ice, wind
from gridward.engine.design.numbers import floats, positive
from gridward.engine.design.wind_load import BARE_CONDUCTOR, SPANS_400_KV, across_share
from gridward.engine.errors import InputError
from gridward.engine.line.fragility import Curve, FragilityRow
from gridward.engine.line.towers import Role

MODEL_DISPERSION = round(BARE_CONDUCTOR.dispersion(span_variation=SPANS_400_KV.wind_variation), 3)
"""Of a conductor's load in a known wind."""

ICES_MM = (0.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 40.0, 50.0)
ANGLES_DEG = (0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 58.0, 65.0, 70.0, 74.0, 78.0, 82.0, 86.0, 90.0)
"""Close together where the risk is, because studies interpolate between them in straight lines."""


def collapse_load(
    design_load: ArrayLike, *, load_factor: ArrayLike, test_ratio: ArrayLike, utilisation: ArrayLike
) -> Floats:
    """The median, in the design load's unit. Utilisation is the real load over the design's."""
    return floats(
        positive("The design load", design_load)
        * positive("The load factor", load_factor)
        * positive("The test ratio", test_ratio)
        / positive("The utilisation", utilisation)
    )


def curve_of_pressure(*, median_pa: float, dispersion: float) -> Curve:
    return Curve(median_ms=float(wind.speed_at_pressure_ms(median_pa)), dispersion=dispersion / 2)


def design_curve(
    *,
    design_wind_ms: float,
    load_factor: float,
    test_ratio: float = 1.3,
    utilisation: float = 1.0,
    strength_dispersion: float = 0.075,
    model_dispersion: float = MODEL_DISPERSION,
) -> Curve:
    """Collapse against the reference speed, for a wind square to the line.

    >>> curve = design_curve(design_wind_ms=26, load_factor=1.3, utilisation=0.9)
    >>> round(curve.median_ms, 2), round(curve.dispersion, 3)
    (35.63, 0.087)
    """
    require_positive("The design wind", design_wind_ms)
    require_positive("The strength's dispersion", strength_dispersion)
    require_not_negative("The model's dispersion", model_dispersion)
    median_pa = collapse_load(
        wind.pressure_pa(design_wind_ms),
        load_factor=load_factor,
        test_ratio=test_ratio,
        utilisation=utilisation,
    )
    dispersion = math.hypot(strength_dispersion, model_dispersion)
    return curve_of_pressure(median_pa=float(median_pa), dispersion=dispersion)


def load_ratio(
    *,
    angle_to_line_deg: ArrayLike,
    ice_mm: ArrayLike = 0.0,
    diameter_mm: float = ice.REFERENCE_DIAMETER_MM,
    conductor_share: float | None = None,
) -> Floats:
    """A tower's wind load over that in a square wind on bare conductors.

    `conductor_share` is the part of the latter that the conductors give. Where it is unknown the
    worst is assumed both ways: all the load grows with ice, and none falls with the angle.
    """
    wider = ice.widening(thickness_mm=ice_mm, diameter_mm=diameter_mm)
    if conductor_share is None:
        return wider * np.ones_like(floats(angle_to_line_deg))
    if not 0 <= conductor_share < 1:
        raise InputError(f"The conductors' share is {conductor_share}. Give one from 0 to below 1.")
    return floats(conductor_share * wider * across_share(angle_to_line_deg) + 1 - conductor_share)


def fragility_rows(
    curve: Curve, *, condition: str, role: Role, diameter_mm: float, conductor_share: float | None
) -> list[FragilityRow]:
    """The full grid of ice and angles that the studies of lines take."""
    angles: Sequence[float] = (90.0,) if conductor_share is None else ANGLES_DEG
    ratios = load_ratio(
        angle_to_line_deg=angles,
        ice_mm=floats(ICES_MM)[:, None],
        diameter_mm=diameter_mm,
        conductor_share=conductor_share,
    )
    return [
        FragilityRow(
            condition=condition,
            role=role,
            ice_mm=ice_mm,
            angle_to_line_deg=angle,
            median_ms=curve.median_ms / math.sqrt(ratio),
            dispersion=curve.dispersion,
        )
        for ice_mm, row in zip(ICES_MM, ratios.tolist(), strict=True)
        for angle, ratio in zip(angles, row, strict=True)
    ]
