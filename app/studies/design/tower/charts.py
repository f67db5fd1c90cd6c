"""Strength against load."""

from collections.abc import Sequence

import altair as alt

from gridward.app.charts.limits import captioned_rules, in_series
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.design import DesignTower, StrengthPoint, TowerLevel

_WIND = "10-minute wind at 10 m (m/s)"
_LEAST_CHANCE = 1e-7
_ODDS = "datum.value < 1 ? '1 in ' + format(1 / datum.value, '.1~s') : 'Certain'"


def strength_and_load(points: Sequence[StrengthPoint], levels: Sequence[TowerLevel]) -> Chart:
    names = {
        "wind_density_per_ms": "The year's highest wind",
        "strength_density_per_ms": "The wind that fells the tower",
    }
    areas = (
        alt.Chart(in_series(frame(points), "wind_ms", names))
        .mark_area(opacity=0.55)
        .encode(
            x=alt.X("wind_ms:Q", title=_WIND, scale=alt.Scale(zero=False, nice=False)),
            y=alt.Y("figure:Q", title="Probability density (per m/s)", stack=None),
            color=colour("series", list(names.values())),
            tooltip=tips("wind_ms", series="Of"),
        )
    )
    captions = [f"{level.return_period_years} years" for level in levels]
    return alt.layer(areas, *captioned_rules(frame(levels, caption=captions), "wind_ms"))


def chances(points: Sequence[StrengthPoint]) -> Chart:
    names = {
        "exceedance_probability": "A year has more wind",
        "collapse_probability": "The tower falls in this wind",
    }
    rows = in_series(frame(points), "wind_ms", names)
    return (
        alt.Chart(rows[rows.figure >= _LEAST_CHANCE])
        .mark_line()
        .encode(
            x=alt.X("wind_ms:Q", title=_WIND, scale=alt.Scale(zero=False, nice=False)),
            y=alt.Y(
                "figure:Q",
                title="Chance (logarithmic)",
                scale=alt.Scale(type="log", domain=[_LEAST_CHANCE, 1]),
                axis=alt.Axis(labelExpr=_ODDS, values=[10.0**-power for power in range(8)]),
            ),
            color=colour("series", list(names.values())),
            tooltip=[*tips("wind_ms"), alt.Tooltip("figure:Q", title="Chance", format=".3~r")],
        )
    )


def chart(tower: DesignTower) -> Chart:
    return strength_and_load(tower.curve, tower.levels)
