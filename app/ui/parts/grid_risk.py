"""What the pages of a grid's risk index and of its islanding share."""

from typing import Any

from gridward.app.core.options.grid_wind import (
    BranchCurveOptions,
    StormChoiceOptions,
    StormReachOptions,
    StormShapeOptions,
)
from gridward.app.core.options.weather import WindOptions
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.grid import PresentOptions, ScenarioOptions, numbers_by_id
from gridward.app.ui.parts import fields
from gridward.app.ui.parts.grids import grid_field, storm_field
from gridward.app.ui.parts.options import grid, option_row
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading
from gridward.schema.results.grid_island import GridIsland
from gridward.schema.results.grid_sri import GridSri, IndexFigures

SHARED_GROUPS = (
    PresentOptions,
    ScenarioOptions,
    StormChoiceOptions,
    StormShapeOptions,
    StormReachOptions,
    BranchCurveOptions,
    WindOptions,
)
TITLES = {
    "sri_mwh": "Index (MWh)",
    "sri_error_mwh": "Standard error (MWh)",
    "avoidable_mwh": "Avoided if it holds (MWh)",
    "avoidable_error_mwh": "Standard error (MWh)",
    "failures": "Branches that fail",
    "share": "Share of the index",
    "islanded_shed_mw": "Shed with the split (MW)",
}


def contingency_fields(*, first: str) -> dict[str, Any]:
    """The grid, and the three usual ways to name its contingencies."""
    places = grid(4)
    with places[0]:
        keywords: dict[str, Any] = {"grid": grid_field(first=first)}
    keywords |= option_row(StormChoiceOptions, ["peak_ms"], places[1:])
    with places[2]:
        keywords["storm"] = storm_field()
    with places[3]:
        keywords["probability"] = numbers_field(
            "Or probabilities",
            "probability",
            otherwise="As in 21=0.1",
            help="BRANCH=PROBABILITY: its chance of failing in the next hour, in place of a storm.",
        )
    return keywords


def numbers_field(text: str, name: str, *, otherwise: str, help: str) -> dict[str, float] | None:
    return numbers_by_id(text, fields.words(text, name, otherwise=otherwise, help=help))


def in_the_hour(result: GridSri | GridIsland) -> str:
    return "in the next hour" if result.hour is None else f"in hour {result.hour}"


def precision(index: IndexFigures, error_mwh: float | None) -> str:
    if index.probability_kept is not None:
        return f"From {percent(index.probability_kept)} of the probability"
    if error_mwh is None:
        return "Reduced, and so biased"
    return f"Sampled, standard error {significant(error_mwh, 2)}" if index.samples else "Exact"


def chance(share: float, *, samples: int | None) -> str:
    """Samples cannot show that something is certain, or impossible.

    >>> [chance(share, samples=200) for share in (0, 0.455, 1)], chance(1, samples=None)
    (['0 of 200', '46%', '200 of 200'], '100%')
    """
    if not samples:
        return percent(share)
    return percent(share, 2) if 0 < share < 1 else f"{share * samples:,.0f} of {samples:,}"


def show_contributors(result: GridSri | GridIsland) -> None:
    if result.contributors:
        heading("Largest contributors", f"The contingencies that add most {in_the_hour(result)}.")
        titles = TITLES | (
            {} if result.method in ("exact", "cut-off") else {"probability": "Weight"}
        )
        show_rows(result, "contributors", result.contributors[0].headline, titles=titles)
