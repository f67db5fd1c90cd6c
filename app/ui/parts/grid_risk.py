"""What the pages of a grid in a storm share."""

from gridward.app.export.numbers import percent, significant
from gridward.app.ui.parts.study_form import Keywords, field
from gridward.app.ui.parts.tables import show_rows
from gridward.app.ui.parts.text import heading, show_hint
from gridward.schema.results.grid_island import GridIsland
from gridward.schema.results.grid_sri import GridSri, IndexFigures

# The three usual ways to name the contingencies.
CONTINGENCY_FIELDS = (
    "peak_ms",
    field("storm", "Or an imported storm"),
    field("probability", "Or probabilities", otherwise="As in 21=0.1"),
)
TITLES = {
    "sri_mwh": "Index (MWh)",
    "avoidable_mwh": "Avoided if it holds (MWh)",
    "failures": "Branches that fail",
    "share": "Share of the index",
    "islanded_shed_mw": "Shed with the split (MW)",
}


def ask_for_contingencies(given: Keywords, more: str = "") -> None:
    if not any(map(given.get, ("probability", "peak_ms", "storm", "start", "end"))):
        show_hint(
            "Give a peak wind and the branches in the storm's path, or choose a storm, or give "
            f"probabilities. {more}"
        )


def already_out(result: GridSri | GridIsland) -> list[str]:
    return list(result.provenance.parameters.get("out", [])) if result.provenance else []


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
