"""Fitted curves beside the evidence for them."""

import altair as alt
import pandas as pd

from gridward.app.ui.charts import style
from gridward.app.ui.charts.style import Chart, colour, frame, tips
from gridward.schema.results.evidence import FragilityFit, TrialCase, WindOutages

_LOWEST_SHARE = 0.1  # of the lowest rate seen, at which the logarithmic axis is cut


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
        _band(curve, "fitted_low", "fitted_high"),
        curve.mark_line().encode(y="fitted_probability:Q", color="fitted:N"),
    ]
    if fit.added_dispersion:
        layers.append(curve.mark_line(strokeDash=[6, 3]).encode(y="probability:Q", color="total:N"))
    return alt.layer(*layers, dots)


def outage_rates(result: WindOutages, line_id: str) -> Chart:
    """Each band at its mean speed. A band without outages has only its upper bound."""
    seen, bound, fitted = "Wind band", "Upper bound: no outage seen", "Fitted curve"
    bands = frame(band for band in result.bands if band.line_id == line_id)
    bands["shown"] = bands.rate_per_1000_hours.where(bands.outages > 0, bands.rate_high)
    bands["kind"] = [seen if outages else bound for outages in bands.outages]
    key = {seen: style.INK, bound: style.ORANGE, fitted: style.BLUE}
    if bands.outages.all():
        del key[bound]
    if not (points := [point for point in result.points if point.line_id == line_id]):
        del key[fitted]
    floor = _LOWEST_SHARE * bands.shown.min()
    speed = alt.X("wind_speed_ms:Q", title="Wind (m/s)")
    rate = alt.Y(
        "shown:Q",
        title="Outages per 1,000 hours (logarithmic)",
        scale=alt.Scale(type="log", domainMin=floor, clamp=True),
        axis=alt.Axis(format=",.4~r", tickCount=5),
    )
    base = alt.Chart(bands.assign(low=bands.rate_low.clip(lower=floor))).encode(
        x=speed,
        tooltip=tips("from_ms", "exposure_hours", "outages", "rate_per_1000_hours", "rate_high"),
    )
    layers = [
        base.mark_rule(color=style.GREY).encode(y="low:Q", y2="rate_high:Q"),
        base.mark_circle(size=90, opacity=1).encode(
            y=rate, color=colour("kind", list(key), list(key.values()))
        ),
    ]
    if points:
        rows, rates = frame(points, kind=fitted), ["rate_per_1000_hours", "rate_low", "rate_high"]
        rows[rates] = rows[rates].clip(lower=floor)
        curve = alt.Chart(rows).encode(x=speed)
        line = curve.mark_line().encode(y="rate_per_1000_hours:Q", color="kind:N")
        layers = [_band(curve, "rate_low", "rate_high"), line, *layers]
    return alt.layer(*layers)


def _band(curve: Chart, low: str, high: str) -> Chart:
    area = curve.mark_area(opacity=style.BAND_OPACITY, color=style.BLUE)
    return area.encode(y=f"{low}:Q", y2=f"{high}:Q")
