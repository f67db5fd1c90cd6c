"""The assets that stand out from their class."""

from gridward.app.charts.estimates import ranking
from gridward.app.charts.style import Chart
from gridward.schema.results.failures import WorstAssets


def chart(worst: WorstAssets) -> Chart:
    first, ends = worst.assets[: max(worst.flagged, 10)], ("shrunk_rate_low", "shrunk_rate_high")
    text = "Failures a year"
    return ranking(first, "asset_id", "shrunk_rate_per_year", ends, text, keep_order=True)
