"""Strength against load, and cost against reliability."""

from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from gridward.app.ui.charts import style
from gridward.app.ui.charts.style import Chart, colour, frame, tips
from gridward.schema.results.design import DesignLine, StrengthPoint, TowerLevel
from gridward.schema.results.design_wires import DesignClearance, DesignSpan

_WIND = "10-minute wind at 10 m (m/s)"
_LEAST_CHANCE = 1e-7


def _long(rows: pd.DataFrame, kept: str, names: Mapping[str, str]) -> pd.DataFrame:
    return rows.rename(columns=dict(names)).melt([kept], list(names.values()), "series", "figure")


def _marks(rows: pd.DataFrame, field: str) -> list[Chart]:
    """Dashed lines with their captions, which step down so that close ones stay apart."""
    stepped = rows.sort_values(field).assign(top=range(4, 4 + 15 * len(rows), 15))
    base = alt.Chart(stepped).encode(x=f"{field}:Q", y=alt.Y("top:Q", scale=None))
    caption = base.mark_text(align="left", baseline="top", dx=4, color=style.INK)
    return [
        base.mark_rule(color=style.GREY, strokeDash=[4, 3]).encode(y2=alt.value("height")),
        caption.encode(text="caption:N"),
    ]


def strength_and_load(points: Sequence[StrengthPoint], levels: Sequence[TowerLevel]) -> Chart:
    names = {
        "wind_density_per_ms": "The year's highest wind",
        "strength_density_per_ms": "The wind that fells the tower",
    }
    areas = (
        alt.Chart(_long(frame(points), "wind_ms", names))
        .mark_area(opacity=0.55)
        .encode(
            x=alt.X("wind_ms:Q", title=_WIND, scale=alt.Scale(zero=False, nice=False)),
            y=alt.Y("figure:Q", title="Probability density (per m/s)", stack=None),
            color=colour("series", list(names.values())),
            tooltip=tips("wind_ms", series="Of"),
        )
    )
    captions = [f"{level.return_period_years} years" for level in levels]
    return alt.layer(areas, *_marks(frame(levels, caption=captions), "wind_ms"))


def chances(points: Sequence[StrengthPoint]) -> Chart:
    names = {
        "exceedance_probability": "A year has more wind",
        "collapse_probability": "The tower falls in this wind",
    }
    rows = _long(frame(points), "wind_ms", names)
    return (
        alt.Chart(rows[rows.figure >= _LEAST_CHANCE])
        .mark_line()
        .encode(
            x=alt.X("wind_ms:Q", title=_WIND, scale=alt.Scale(zero=False, nice=False)),
            y=alt.Y(
                "figure:Q",
                title="Chance (logarithmic)",
                scale=alt.Scale(type="log", domain=[_LEAST_CHANCE, 1]),
                axis=alt.Axis(format="~e", values=[10.0**-power for power in range(8)]),
            ),
            color=colour("series", list(names.values())),
            tooltip=[*tips("wind_ms"), alt.Tooltip("figure:Q", title="Chance", format=".3~g")],
        )
    )


def cost_by_reliability(line: DesignLine) -> Chart:
    names = {
        "cost_per_year": "Both",
        "charge_per_year": "The tower's yearly charge",
        "loss_per_year": "Expected loss",
    }
    lines = (
        alt.Chart(_long(frame(line.costs), "beta", names))
        .mark_line()
        .encode(
            x=alt.X("beta:Q", title="Reliability index, beta", scale=alt.Scale(zero=False)),
            y=alt.Y("figure:Q", title=f"Cost a year ({line.currency})"),
            color=colour("series", list(names.values()), (style.INK, style.BLUE, style.VERMILION)),
            tooltip=[*tips("beta"), alt.Tooltip("figure:Q", title="Cost a year", format=",.0f")],
        )
    )
    marked = {"Today": line.beta, "Target": line.target_beta, "Optimum": line.optimal_beta}
    rows = [
        {"caption": f"{name} {beta:.2f}", "beta": beta} for name, beta in marked.items() if beta
    ]
    return alt.layer(lines, *_marks(pd.DataFrame(rows), "beta"))


def _bars(
    rows: pd.DataFrame, name: str, field: str, title: str, limit: Mapping[str, float]
) -> Chart:
    bars = (
        alt.Chart(rows)
        .mark_bar(color=style.BLUE)
        .encode(
            x=alt.X(f"{field}:Q", title=title),
            y=alt.Y(f"{name}:N", title=None, sort=None),
            tooltip=tips(field),
        )
    )
    mark = alt.Chart(pd.DataFrame({"caption": list(limit), field: list(limit.values())}))
    rule = mark.mark_rule(color=style.VERMILION, size=2).encode(x=f"{field}:Q")
    caption = mark.mark_text(align="right", dy=-8, color=style.INK)
    return alt.layer(bars, rule, caption.encode(x=f"{field}:Q", y=alt.value(0), text="caption:N"))


def tensions(span: DesignSpan) -> Chart:
    rows = frame(state for state in span.states if state.tension_kn)
    limit = {"Breaking strength": span.breaking_strength_kn}
    return _bars(rows, "state", "tension_kn", "Tension (kN)", limit)


def crossarms(clearance: DesignClearance) -> Chart:
    limit = {"The crossarm": clearance.crossarm_m}
    return _bars(frame(clearance.gaps), "stress", "crossarm_needed_m", "Crossarm needed (m)", limit)
