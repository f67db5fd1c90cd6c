"""A fitted fragility curve beside its trials."""

import altair as alt
import pandas as pd

from gridward.app.charts import style
from gridward.app.charts.estimates import (
    band,
    blank,
)
from gridward.app.charts.style import Chart, colour, frame, tips
from gridward.schema.results.evidence import FragilityFit, TrialCase


def fragility(fit: FragilityFit, case: TrialCase) -> Chart:
    seen, fitted, total = "Trials", "Fitted to the trials", "With the added dispersions"
    names = [seen, fitted, total] if fit.added_dispersion else [seen, fitted]

    def of_case(rows: pd.DataFrame) -> pd.DataFrame:
        same = [rows[name] == getattr(case, name) for name in TrialCase.model_fields]
        return pd.DataFrame(rows[pd.concat(same, axis=1).all(axis=1)])

    counts = of_case(frame(fit.counts, seen=seen))
    points = of_case(frame(fit.points, fitted=fitted, total=total))
    speed = alt.X("wind_speed_ms:Q", title="Wind (m/s)", scale=alt.Scale(zero=False))
    dots = (
        alt.Chart(counts.assign(share=counts.collapses / counts.trials))
        .mark_circle(size=80, opacity=1)
        .encode(
            x=speed,
            y=alt.Y("share:Q", title="Chance of collapse", axis=alt.Axis(format="%")),
            color=colour("seen", names, (style.INK, style.BLUE, style.ORANGE)),
            tooltip=tips("wind_speed_ms", "trials", "collapses"),
        )
    )
    curve = alt.Chart(points).encode(x=speed)
    layers = [
        band(curve, "fitted_low", "fitted_high"),
        curve.mark_line().encode(y="fitted_probability:Q", color="fitted:N"),
    ]
    if fit.added_dispersion:
        layers.append(curve.mark_line(strokeDash=[6, 3]).encode(y="probability:Q", color="total:N"))
    return alt.layer(*layers, dots)


def chart(fit: FragilityFit) -> Chart:
    first = next((curve for curve in fit.curves if not curve.problem), None)
    if first is None:
        return blank("No curve could be fitted.")
    title = f"{first.role.capitalize()}, {first.ice_mm:g} mm of ice, wind at {first.angle_deg:g}°"
    return fragility(fit, first).properties(title=title)
