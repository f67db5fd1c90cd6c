"""Curves from evidence: fragility from collapse trials, and outage rates from a line's history."""

from gridward.engine.evidence.bands import WindBands, wind_bands
from gridward.engine.evidence.history import station_wind, wind_history
from gridward.engine.evidence.outage_curve import OutageCurve, OutageFit, fit_outage_curve
from gridward.engine.evidence.trials import TrialFit, fit_trials

__all__ = [
    "OutageCurve",
    "OutageFit",
    "TrialFit",
    "WindBands",
    "fit_outage_curve",
    "fit_trials",
    "station_wind",
    "wind_bands",
    "wind_history",
]
