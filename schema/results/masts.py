"""What the study of masts answers."""

from gridward.schema.results.base import Record, Result


class MastRate(Record):
    headline = (
        "mast_id",
        "failures_per_year",
        "probability",
        "wind_50_year_ms",
        "design_wind_ms",
        "exceeds_design",
        "curves",
        "problem",
    )

    mast_id: str
    """The mast's id."""
    name: str | None = None
    """The mast's name."""
    failures_per_year: float | None = None
    """The yearly failure rate; null if there is a problem."""
    failures_per_year_low: float | None = None
    """Lower end of its interval, from the Gumbel fit alone; null for a stated distribution."""
    failures_per_year_high: float | None = None
    """Upper end of that interval."""
    probability: float | None = None
    """The chance of at least one failure within the horizon."""
    probability_low: float | None = None
    """Lower end of its interval."""
    probability_high: float | None = None
    """Upper end of its interval."""
    wind_50_year_ms: float | None = None
    """The 10-minute wind at 10 m that one year in 50 exceeds, with the site factor."""
    wind_50_year_low_ms: float | None = None
    """Lower end of its interval."""
    wind_50_year_high_ms: float | None = None
    """Upper end of its interval."""
    design_wind_ms: float | None = None
    """The mast's own design wind, or else its zone's."""
    exceeds_design: bool | None = None
    """True if the 50-year wind is above the design wind."""
    curves: str
    """The design whose curves were used, or stand-in."""
    stand_in: bool
    """True if the rate rests on the stand-in curve, and not on this mast's strength."""
    gumbel_loc_ms: float | None = None
    """Location of the distribution of the yearly maximum wind, before the site factor."""
    gumbel_scale_ms: float | None = None
    """Scale of that distribution."""
    station_id: str | None = None
    """The mast's weather station."""
    directions: str | None = None
    """What weighted the wind's directions: wind rose, or all alike."""
    latitude: float | None = None
    """Degrees north (WGS 84)."""
    longitude: float | None = None
    """Degrees east (WGS 84)."""
    caveat: str | None = None
    """What the register says to bear in mind of this mast."""
    problem: str | None = None
    """Why the mast has no figures."""


class MastRisk(Result):
    """How often masts fail in the wind, and their 50-year wind against the design wind."""

    study = "mast_risk"
    identity = ("selection", "years")
    main_table = "masts"

    selection: str
    """The masts that were asked for, or all masts."""
    years: float
    """The horizon of the probabilities."""
    failures_per_year: float
    """The sum over the masts that have figures."""
    masts_above_design: int
    """Masts whose 50-year wind is above their design wind."""
    confidence: float
    """The level of the intervals."""
    masts: list[MastRate]
    """Each mast, the likeliest to fail first."""
