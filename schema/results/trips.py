"""Lines' chances of a trip in one storm, and how such chances did in the past."""

from datetime import datetime

from gridward.schema.results.base import Record, Result
from gridward.schema.results.fleet import SkippedLine


class LineTrips(Record):
    headline = (
        "rank",
        "line_id",
        "peak_ms",
        "trip_probability",
        "plain_probability",
        "collapse_probability",
        "curve",
        "logged_trips",
    )

    rank: int
    """By the higher of its chances of a trip and of a collapse."""
    line_id: str
    """The line's id."""
    line_class: str
    """Its voltage."""
    peak_ms: float
    """Its highest hourly reference wind, before site factors, weighted over members."""
    peak_hour: int
    """The hour of that wind, counted from the storm's start."""
    peak_time: datetime | None = None
    """When that hour begins (UTC); null if the storm has no date."""
    trip_probability: float | None = None
    """The chance of at least one trip in the storm, from any cause; null with no history."""
    curve_probability: float | None = None
    """The same by its curve alone. Where a collapse is likelier, `trip_probability` is that."""
    plain_probability: float | None = None
    """The same at its plain rate, which ignores the wind."""
    collapse_probability: float | None = None
    """The chance that any tower falls, as in `fleet storm`; null if its towers are unknown."""
    lowest_member_probability: float | None = None
    """Its chance of a trip in the member of the storm's ensemble that spares it most."""
    highest_member_probability: float | None = None
    """The same in the member that is worst for it."""
    curve: str = "none"
    """own (shrunk towards its class), class, plain rate (no wind effect shows), or none."""
    pooled_with: str | None = None
    """The class whose curve it takes or is shrunk towards: its voltage, or all lines."""
    station_id: str | None = None
    """The station to whose wind its outages were joined."""
    logged_trips: int = 0
    """Those of its own that the curve rests on."""
    exposure_years: float = 0.0
    """Its time in service that has both a log and a wind reading."""
    calm_rate_per_1000_hours: float | None = None
    """The curve is calm rate + wind rate × (speed / 15 m/s) ^ exponent."""
    wind_rate_per_1000_hours: float | None = None
    """What the wind adds at 15 m/s."""
    exponent: float | None = None
    """How steeply the wind's part rises. The lines of a class share it."""
    strongest_wind_ms: float | None = None
    """The strongest wind in its class's history. Above it the curve is extrapolated."""
    unextrapolated_probability: float | None = None
    """Its chance of a trip if the rate rises no further above that wind."""
    brier_skill: float | None = None
    """On its own days in the years left out. Above 0, the curve beat its plain rate."""


class LineTripHour(Record):
    line_id: str
    """The line's id."""
    hour: int
    """Counted from the storm's start."""
    time: datetime | None
    """When the hour begins (UTC); null if the storm has no date."""
    wind_ms: float | None
    """The highest reference wind on the line, weighted over members; null if none is given."""
    trip_probability: float | None
    """The chance of a trip in this hour, for a line that is in service."""
    cumulative_probability: float | None
    """The chance of at least one trip by the hour's end."""


class TripHour(Record):
    hour: int
    """Counted from the storm's start."""
    time: datetime | None
    """When the hour begins (UTC); null if the storm has no date."""
    wind_ms: float | None
    """The highest of the lines' winds."""
    expected_lines_tripping: float | None
    """The mean number of lines that trip in this hour, if all are in service."""
    expected_lines_tripped: float | None
    """The mean number that have tripped at least once by its end."""


class TripScore(Record):
    headline = (
        "scope",
        "finding",
        "line_days",
        "days_with_trip",
        "expected_days_with_trip",
        "brier_skill",
        "log_loss_skill",
    )

    scope: str
    """all days, windy days (a station's windiest 5%), or the lines of one class."""
    finding: str
    """better, not clearly better, or no better than the plain rate."""
    line_days: int
    """The days that were forecast, each by curves fitted without its year."""
    days_with_trip: int
    """Those on which the line tripped."""
    expected_days_with_trip: float
    """The sum of the forecast chances."""
    brier_score: float
    """The mean squared error of the chances. Lower is better."""
    plain_brier_score: float
    """The same for the line's plain rate."""
    brier_skill: float
    """1 less their ratio: 0 is no better than the plain rate, and 1 is perfect."""
    brier_skill_low: float
    """Lower end of its 95% interval, by resampling whole weeks."""
    brier_skill_high: float
    """Upper end of that interval."""
    log_loss: float
    """The mean of minus the natural logarithm of the chance given to what happened."""
    plain_log_loss: float
    """The same for the line's plain rate."""
    log_loss_skill: float
    """1 less their ratio."""
    log_loss_skill_low: float
    """Lower end of its 95% interval."""
    log_loss_skill_high: float
    """Upper end of that interval."""


class TripReliability(Record):
    from_probability: float
    """Where the band of forecast chances begins."""
    line_days: int
    """The days left out whose forecast fell in the band."""
    days_with_trip: int
    """Those on which the line tripped."""
    forecast_probability: float
    """Their mean forecast."""
    observed_share: float
    """The share of them with a trip."""
    observed_share_low: float
    """Lower end of its 95% interval, widened for trips that share a storm."""
    observed_share_high: float
    """Upper end of that interval."""


class StormTrips(Result):
    """Which lines one storm is likely to trip, and when."""

    study = "storm_trips"
    identity = ("storm", "scope", "wind_multiplier")
    main_table = "lines"
    long_tables = ("hours", "line_hours", "reliability", "skipped")

    storm: str
    """Its name, or the period of the stored weather."""
    scope: str
    """All lines, or those that were named."""
    wind_multiplier: float
    """1, or the factor of a scenario."""
    start_time: datetime | None
    """When its hour 0 begins (UTC)."""
    storm_hours: int
    """The hours that the chances cover."""
    peak_hour: int
    """The hour with most trips; where the wind's effect is unknown, with the highest wind."""
    peak_time: datetime | None
    """When that hour begins (UTC)."""
    lines_studied: int
    """Those that are in the figures."""
    expected_lines_tripped: float | None
    """The mean number of lines that trip at least once; null with no history."""
    plain_lines_tripped: float | None
    """The same at the lines' plain rates, which ignore the wind."""
    expected_lines_failed: float | None
    """The mean number of lines that lose a tower; null if no line's towers are known."""
    finding: str
    """better, not clearly better, no better, not judged, no wind effect, or no history."""
    brier_skill: float | None = None
    """Over all days of the years left out. 0 is no better than the plain rate."""
    logged_trips: int = 0
    """Those that the curves rest on."""
    exposure_years: float = 0.0
    """The line-years that they rest on."""
    lines: list[LineTrips]
    """The lines, the likeliest to go out first."""
    hours: list[TripHour]
    """All lines together, hour by hour."""
    line_hours: list[LineTripHour]
    """Each line, hour by hour."""
    scores: list[TripScore] = []
    """How daily chances did on years left out of the fit, against the plain rate."""
    reliability: list[TripReliability] = []
    """The reliability diagram: how often the days that were given a chance had a trip."""
    skipped: list[SkippedLine]
    """The lines that are in no figure."""
