"""Collapse curves from the literature, each in its authors' own measure of wind."""

from dataclasses import dataclass

from gridward.engine.line.fragility import FragilityRow
from gridward.engine.line.towers import DESIGN_WIND, ROLES


@dataclass(frozen=True, kw_only=True)
class GustCurve:
    """One curve for every role, angle and ice, against the 3-second gust at 10 m."""

    condition: str
    median_kmh: float
    dispersion: float
    credit: str

    def rows(self, *, gust_factor: float) -> list[FragilityRow]:
        """Against the reference wind."""
        return [
            FragilityRow(
                condition=self.condition,
                role=role,
                ice_mm=0,
                angle_to_line_deg=90,
                median_ms=self.median_kmh / 3.6 / gust_factor,
                dispersion=self.dispersion,
            )
            for role in ROLES
        ]


RAJ = GustCurve(
    condition="raj",
    median_kmh=295.14,
    dispersion=0.1017,
    credit="Raj, Kumar and Bhatia (arXiv 2107.06072) fitted it to the towers that cyclone Fani "
    "felled in Odisha. It belongs to their wind model, whose gusts are far above the weather "
    "service's, and it already counts the towers that others pulled down.",
)
PANTELI = GustCurve(
    condition="panteli",
    median_kmh=294,
    dispersion=0.25,
    credit="It is that of Panteli et al. (2017) for British towers, at second hand: as Raj, Kumar "
    "and Bhatia (arXiv 2107.06072) restate it.",
)
GUST_CURVES = {curve.condition: curve for curve in (RAJ, PANTELI)}
OF_ANY_DESIGN = frozenset([DESIGN_WIND, *GUST_CURVES])
"""The conditions that describe no one tower, so that no other steel's curves can replace them."""

WISTL_RATIOS = (1.05, 1.18)
"""The median over the design wind, of suspension towers and of strainers in a straight run.
WISTL's ratios are at the tower's height, and in the design's terrain they hold at 10 m too."""
WISTL_DISPERSIONS = (0.03, 0.04)
WISTL_CREDIT = "the example ratios of Geoscience Australia's WISTL"
