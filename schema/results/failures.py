"""Statistics of the outage log."""

from datetime import datetime

from pydantic import ConfigDict

from gridward.schema.results.base import Record, Result


class Group(Record):
    """In JSON and exports, a row also has each column that it is grouped by."""

    model_config = ConfigDict(extra="allow")

    group_name: str
    """The values that the group shares, separated by slashes."""


class Windowed(Result):
    identity = ("selection", "grouped_by", "window_start", "window_end")

    selection: str
    """The filters, or "all assets"."""
    grouped_by: str
    """The columns that make the groups."""
    window_start: datetime
    """The window's first instant (UTC)."""
    window_end: datetime
    """The instant after its last (UTC)."""
    as_of: datetime
    """When the data end (UTC). Open outages count up to it."""
    confidence: float
    """The level of the intervals."""


class RateGroup(Group):
    headline = (
        "group_name",
        "assets",
        "exposure_years",
        "failures",
        "momentary",
        "rate_per_year",
        "rate_low",
        "rate_high",
        "rate_per_100_km_years",
        "mean_repair_hours",
        "median_repair_hours",
        "unavailability",
    )

    assets: int
    """Assets in service in the window, whether or not they failed."""
    exposure_years: float
    """Their time in service, in years of 8,760 hours."""
    failures: int
    """Sustained forced outages that began in the window."""
    momentary: int
    """Forced outages too short to count as failures."""
    still_open: int
    """Failures that had not ended by as_of."""
    rate_per_year: float | None
    """Failures a unit-year. With none seen it is 0, which only rate_high qualifies."""
    rate_low: float | None
    """Lower end of its interval."""
    rate_high: float | None
    """Upper end of its interval."""
    momentary_per_year: float | None
    """Momentary outages a unit-year."""
    momentary_per_year_low: float | None
    """Lower end of its interval."""
    momentary_per_year_high: float | None
    """Upper end of its interval."""
    exposure_km_years: float | None
    """Length times time in service, of the assets that have a length."""
    rate_per_100_km_years: float | None
    """Their failures, without terminal faults, per 100 km and year."""
    rate_per_100_km_years_low: float | None
    """Lower end of its interval."""
    rate_per_100_km_years_high: float | None
    """Upper end of its interval."""
    mean_repair_hours: float | None
    """MTTR: all hours of the failures, open ones too, over the failures that ended."""
    mean_repair_low_hours: float | None
    """Lower end of its interval."""
    mean_repair_high_hours: float | None
    """Upper end of its interval."""
    median_repair_hours: float | None
    """Kaplan-Meier median; not worked out for over 1,000 groups."""
    percentile_90_repair_hours: float | None
    """Kaplan-Meier 90th percentile."""
    unavailability: float | None
    """The share of the time in service that was forced downtime."""
    unavailability_low: float | None
    """Lower end of its interval."""
    unavailability_high: float | None
    """Upper end of its interval."""
    planned: int
    """Planned outages that began in the window."""
    planned_per_year: float | None
    """The maintenance rate a unit-year."""
    mean_planned_hours: float | None
    """The mean length of maintenance."""
    unknown_ends: int = 0
    """Failures of which the log does not say when they ended. They give no repair time."""


class Rates(Windowed):
    """Failure rates, repair times and unavailability."""

    study = "rates"
    main_table = "groups"
    is_list = True

    groups: list[RateGroup]
    """Each group's rates, with their intervals."""


class RepairGroup(Group):
    headline = (
        "group_name",
        "closed",
        "still_open",
        "mean_hours",
        "median_hours",
        "median_low_hours",
        "median_high_hours",
        "percentile_90_hours",
        "law",
        "law_parameters",
    )

    closed: int
    """Outages that have ended."""
    still_open: int
    """Outages that count for their hours so far."""
    mean_hours: float | None
    """MTTR, or the mean time to restore: all their hours over those that ended."""
    mean_low_hours: float | None
    """Lower end of its interval, widened for long tails."""
    mean_high_hours: float | None
    """Upper end of its interval."""
    median_hours: float | None
    """Kaplan-Meier median."""
    median_low_hours: float | None
    """Lower end of its interval."""
    median_high_hours: float | None
    """Upper end of its interval."""
    percentile_90_hours: float | None
    """Nine in ten end within this."""
    percentile_90_low_hours: float | None
    """Lower end of its interval."""
    percentile_90_high_hours: float | None
    """Upper end of its interval."""
    law: str | None
    """The best distribution of exponential, weibull and lognormal, by AIC."""
    law_parameters: str | None
    """Its parameters, with times in hours."""


class RepairPoint(Record):
    group_name: str
    """The group."""
    hours: float
    """Time since the outage began."""
    share_out: float
    """The share still unrestored (Kaplan-Meier)."""
    share_low: float | None
    """Lower end of its interval."""
    share_high: float | None
    """Upper end of its interval."""


class RepairTimes(Windowed):
    """How long failures last."""

    study = "repair_times"
    main_table = "groups"
    long_tables = ("curve",)

    groups: list[RepairGroup]
    """Each group's mean, median, 90th percentile and distribution."""
    curve: list[RepairPoint]
    """The share still unrestored, at up to 200 times for each group."""


class RestorationTimes(Result):
    """How long area-wide disturbances last, by cause."""

    study = "restoration_times"
    identity = ("publisher",)
    main_table = "groups"
    long_tables = ("curve",)

    publisher: str
    """Whose list was used, or "all"."""
    confidence: float
    """The level of the intervals."""
    groups: list[RepairGroup]
    """Each cause's mean, median, 90th percentile and distribution."""
    curve: list[RepairPoint]
    """The share still unrestored, at up to 200 times for each cause."""


class TrendGroup(Group):
    direction: str
    """rising, falling, no clear trend, or too few data."""
    change_per_year: float | None
    """As a share of the rate: 0.05 is a rise of 5% a year."""
    change_per_year_low: float | None
    """Lower end of its interval."""
    change_per_year_high: float | None
    """Upper end of its interval."""
    p_value: float | None
    """The chance of so strong a trend if there were none."""


class TrendYear(Group):
    year: int
    """The calendar year (UTC), cut to the window."""
    failures: int
    """Sustained forced outages that began in it."""
    exposure_years: float
    """Time in service."""
    rate_per_year: float | None
    """Failures a unit-year."""
    rate_low: float | None
    """Lower end of its interval."""
    rate_high: float | None
    """Upper end of its interval."""


class FailureTrend(Windowed):
    """Whether failure rates are changing."""

    study = "failure_trend"
    main_table = "groups"
    long_tables = ("years",)

    groups: list[TrendGroup]
    """Each group's trend."""
    years: list[TrendYear]
    """Each group's rate, year by year."""


class CauseShare(Group):
    cause: str | None
    """The cause; null where none is recorded."""
    failures: int
    """Sustained forced outages with this cause."""
    momentary: int
    """Momentary ones."""
    share_of_failures: float | None
    """Of the group's failures."""
    share_of_hours: float | None
    """Of the hours that the group's failures lasted, whole. Those began in the window."""
    rate_per_year: float | None
    """Failures of this cause, a unit-year of the whole group."""
    rate_low: float | None
    """Lower end of its interval."""
    rate_high: float | None
    """Upper end of its interval."""
    share_of_downtime: float | None = None
    """Of the group's forced downtime inside the window, with outages that were carried into it.
    That is what unavailability measures."""


class CommonCause(Group):
    failures: int
    """All the group's failures."""
    events: int
    """Event ids that two or more of them share."""
    beta: float | None
    """The share of the failures that belong to those events."""
    beta_low: float | None
    """Lower end of its interval."""
    beta_high: float | None
    """Upper end of its interval."""


class FailureCauses(Windowed):
    """What causes failures, and how many come together."""

    study = "failure_causes"
    main_table = "causes"

    causes: list[CauseShare]
    """Each group's causes, commonest first."""
    common_cause: list[CommonCause]
    """The beta factor. Empty if no outage has an event id."""


class AssetRate(Record):
    headline = (
        "asset_id",
        "asset_class",
        "failures",
        "expected_failures",
        "fails_more",
        "shrunk_rate_per_year",
        "shrunk_rate_low",
        "shrunk_rate_high",
    )

    asset_id: str
    """The asset. Those that fail significantly more than their class come first."""
    asset_class: str
    """Its class."""
    failures: int
    """Its sustained forced outages."""
    exposure_years: float
    """Its time in service."""
    expected_failures: float | None
    """At the rate of the rest of its class; by terminal and by length where it has one."""
    fails_more: bool
    """True if it fails significantly more than that, allowing for the number of assets tested."""
    q_value: float | None
    """The lowest false discovery rate at which it would be flagged."""
    shrunk_rate_per_year: float | None
    """Its own rate, drawn towards its class's as far as its record is thin."""
    shrunk_rate_low: float | None
    """Lower end of its interval."""
    shrunk_rate_high: float | None
    """Upper end of its interval."""
    own_weight: float | None
    """From 0, where the class decides that rate, to 1, where its own record does."""


class LineRateParts(Record):
    asset_class: str
    """A class whose assets have lengths."""
    assets: int
    """Those that have one."""
    terminal_rate_per_year: float
    """The failures a year that any of them has, however short: at its terminals, or beyond."""
    length_rate_per_100_km_years: float
    """The further failures a year for each 100 km."""


class WorstAssets(Windowed):
    """Each asset's rate, and those that fail more than their class."""

    study = "worst_assets"
    main_table = "assets"

    false_discovery_rate: float
    """The share of flagged assets that may be expected to be ordinary."""
    flagged: int
    """Assets that fail significantly more than their class."""
    assets: list[AssetRate]
    """Every asset in service."""
    rate_parts: list[LineRateParts] = []
    """What is expected of an asset with a length, from its class's record."""


class UpdatedClass(Record):
    asset_class: str
    """The class."""
    failures: int
    """Its sustained forced outages."""
    exposure_years: float
    """Its time in service."""
    prior_per_year: float
    """The generic rate."""
    rate_per_year: float
    """The posterior mean."""
    rate_low: float
    """Lower end of its equal-tailed interval."""
    rate_high: float
    """Upper end of that interval."""
    confidence: float
    """The interval's level."""
    ten_year_survival: float
    """The chance that one unit goes ten years without a failure."""


class UpdatedRates(Windowed):
    """Generic rates, updated with the utility's own record."""

    study = "updated_rates"
    main_table = "classes"

    classes: list[UpdatedClass]
    """Each class that has a prior."""
