"""Curves that were fitted to evidence."""

from datetime import datetime

from gridward.schema.results.base import Record, Result


class TrialCase(Record):
    role: str
    """anchor, suspension or mast."""
    ice_mm: float
    """Radial ice thickness."""
    angle_deg: float
    """The wind's angle: 0 is along the line, or onto a mast's face."""


class FittedFragility(TrialCase):
    headline = (
        "role",
        "ice_mm",
        "angle_deg",
        "trials",
        "median_ms",
        "median_low_ms",
        "median_high_ms",
        "dispersion",
        "goodness_p_value",
        "problem",
    )

    trials: int
    """Trials at all speeds."""
    collapses: int
    """Those that ended in collapse."""
    median_ms: float | None = None
    """The wind at which half collapse; null if there is a problem."""
    median_low_ms: float | None = None
    """Lower end of its profile-likelihood interval; null if the trials do not bound it."""
    median_high_ms: float | None = None
    """Upper end of that interval."""
    dispersion: float | None = None
    """The total: the fitted and the added dispersions, in quadrature."""
    dispersion_low: float | None = None
    """Lower end of its interval, with the added dispersions taken as known."""
    dispersion_high: float | None = None
    """Upper end of that interval; null if the trials do not bound it."""
    fitted_dispersion: float | None = None
    """From the counts alone."""
    deviance: float | None = None
    """Twice the log-likelihood by which the curve falls short of the counts themselves."""
    goodness_p_value: float | None = None
    """How often a true lognormal curve would fit as badly; null with under three speeds."""
    problem: str | None = None
    """Why no curve could be fitted."""


class TrialShare(TrialCase):
    wind_speed_ms: float
    """The 10-minute wind at 10 m."""
    trials: int
    """Trials at that speed."""
    collapses: int
    """Those that ended in collapse."""


class FragilityPoint(TrialCase):
    wind_speed_ms: float
    """The 10-minute wind at 10 m."""
    probability: float
    """The chance of collapse, with the added dispersions."""
    fitted_probability: float
    """The chance of collapse in a trial, without them."""
    fitted_low: float
    """Lower end of its interval."""
    fitted_high: float
    """Upper end of its interval."""


class FragilityFit(Result):
    """Fragility curves fitted to counts of collapses."""

    study = "fragility_fit"
    identity = ("condition",)
    main_table = "curves"
    long_tables = ("counts", "points")

    condition: str
    """The design or state that was tried."""
    added_dispersion: float
    """The added dispersions, in quadrature."""
    confidence: float
    """The level of the intervals."""
    curves: list[FittedFragility]
    """A curve for each role, ice and angle."""
    counts: list[TrialShare]
    """The trials, speed by speed."""
    points: list[FragilityPoint]
    """Points on the fitted curves."""


class LineOutages(Record):
    headline = (
        "line_id",
        "finding",
        "outages",
        "without_reading",
        "outages_per_year",
        "outages_per_year_high",
        "wind_outages_per_year",
        "exponent",
        "modelled_collapses_per_year",
    )

    line_id: str
    """The line's id."""
    station_id: str | None = None
    """The station whose wind was used."""
    finding: str
    """fitted, no clear wind effect, too few outages or not studied."""
    logged: int
    """Selected forced outages of the line and its towers: the sum of the next four."""
    outages: int = 0
    """Those that count."""
    without_reading: int = 0
    """Those with no wind reading near their start."""
    while_out: int = 0
    """Those that began while the line was out already, and are part of that outage."""
    outside_period: int = 0
    """Those outside the window or the line's service dates."""
    exposure_years: float = 0.0
    """Time in service, inside the window, with a wind reading near."""
    coverage: float | None = None
    """The share of the time in service that has a reading near."""
    strongest_wind_ms: float | None = None
    """The strongest wind of that time. The history says nothing of stronger ones."""
    outages_per_year: float | None = None
    """Outages that count, over the exposure."""
    outages_per_year_low: float | None = None
    """Lower end of its interval."""
    outages_per_year_high: float | None = None
    """Upper end of its interval: the figure to go by where outages are few."""
    wind_outages_per_year: float | None = None
    """Outages that the curve puts down to the wind, over the exposure; null without one."""
    wind_outages_per_year_low: float | None = None
    """Lower end of its interval."""
    wind_outages_per_year_high: float | None = None
    """Upper end of its interval."""
    calm_rate_per_1000_hours: float | None = None
    """The curve is calm rate + wind rate × (speed / 15 m/s) ^ exponent."""
    wind_rate_per_1000_hours: float | None = None
    """What the wind adds at 15 m/s. For the curve's interval, see its points."""
    exponent: float | None = None
    """How steeply the wind's part rises."""
    exponent_low: float | None = None
    """Lower end of its interval; null if that is 1 or less."""
    exponent_high: float | None = None
    """Upper end of its interval; null if that is 30 or more."""
    dispersion: float | None = None
    """The variance of the count over that of independent outages. It widens the intervals."""
    modelled_collapses_per_year: float | None = None
    """How often towers fall by `line risk`. Not a rate of trips, which have many other causes."""
    modelled_collapses_per_year_low: float | None = None
    """Lower end of its interval, from the Gumbel fit alone."""
    modelled_collapses_per_year_high: float | None = None
    """Upper end of that interval."""
    borrowed: bool | None = None
    """True if the modelled rate rests on curves of another tower design."""
    problem: str | None = None
    """Why the line was not studied."""


class OutageRate(Record):
    line_id: str
    """The line's id."""
    wind_speed_ms: float
    """The reference wind; of a band, its mean."""
    rate_per_1000_hours: float
    """Outages in 1,000 hours of such wind."""
    rate_low: float
    """Lower end of its interval."""
    rate_high: float
    """Upper end of its interval."""


class WindBand(OutageRate):
    headline = (
        "line_id",
        "from_ms",
        "to_ms",
        "exposure_hours",
        "outages",
        "fitted_outages",
        "rate_per_1000_hours",
        "rate_low",
        "rate_high",
    )

    from_ms: float
    """Where the band begins."""
    to_ms: float | None
    """Where the next begins; null for the last."""
    exposure_hours: float
    """Time in service with the wind in this band."""
    outages: int
    """Outages that began in that time."""
    fitted_outages: float | None
    """How many the curve expects."""


class WindOutages(Result):
    """How lines' outage rates rise with the wind, beside their modelled collapse rates."""

    study = "wind_outages"
    identity = ("selection",)
    main_table = "lines"
    long_tables = ("points",)

    selection: str
    """The lines that were asked for, or all lines."""
    window_start: datetime
    """The start of the period that the log covers (UTC)."""
    window_end: datetime
    """Its end (UTC)."""
    confidence: float
    """The level of the intervals."""
    lines: list[LineOutages]
    """Each line's outages, curve and modelled collapse rate."""
    bands: list[WindBand]
    """Each line's outage rate in each band of wind that it has been through."""
    points: list[OutageRate]
    """Points on each fitted curve, up to the strongest wind that the line has been through."""
