"""What the study of asset health answers."""

from datetime import datetime
from typing import Literal

from gridward.schema.results.base import Record, Result

BANDS = ("HI1", "HI2", "HI3", "HI4", "HI5")
Finding = Literal["more", "less", "unclear", "untested"]


class AssetHealth(Record):
    headline = (
        *("asset_id", "score", "band", "driver", "failures_per_year", "score_ahead"),
        *("criticality", "risk_per_year", "reason"),
    )

    rank: int
    """1 for the highest risk."""
    asset_id: str
    """As in `register`. A line stands for its conductor and fittings."""
    asset_class: str
    """Its class."""
    substation_id: str | None = None
    """The substation that it is in."""
    age_years: float
    """Since it was commissioned or last replaced; a default if `lacks` says so."""
    score: float
    """From 0.5 when new to 10. Age alone takes it to 5.5."""
    band: str
    """HI1, the best, to HI5."""
    part: str
    """Its worst part, which gives it its score."""
    driver: str
    """What does most to make that part's score."""
    failures_per_year: float
    """Mostly defects. Scaled to the outage log, if its class is."""
    unscaled_failures_per_year: float
    """By the tables alone."""
    final_failures_per_year: float
    """Those of the failures that would end its life."""
    score_ahead: float
    """After the years ahead, with no work done. It may reach 15."""
    band_ahead: str
    """The band of that score."""
    failures_per_year_ahead: float
    """The failures at that score."""
    criticality: str
    """C1 to C4, the highest: the cost of a final failure against that of others of its kind."""
    final_failure_cost: float
    """A new unit, and the consequence on top."""
    defect_cost: float
    """The cost of a failure that does not end its life."""
    failure_priced_by: str
    """Where the consequence came from."""
    risk_per_year: float
    """The expected cost of its failures. A tower's leaves out storms."""
    risk_per_year_ahead: float
    """The same after the years ahead, not discounted."""
    last_record: datetime | None = None
    """The date of its latest inspection or oil test that counts."""
    lacks: str | None = None
    """What a default stands in for: model, age, records, or recent records."""
    risk_ratio: float | None = None
    """Its risk over that of the average asset scored. The five effects multiply to it."""
    class_effect: float | None = None
    """The average risk of its class, over that of all."""
    age_effect: float | None = None
    """What age, site and duty multiply its risk by, over the same for its class."""
    condition_effect: float | None = None
    """What inspections and oil tests then multiply it by, over the same for its class."""
    size_effect: float | None = None
    """Its failures if it were new, which follow its length and model, over its class's."""
    consequence_effect: float | None = None
    """The cost of one of those failures, over its class's."""
    reason: str | None = None
    """Its largest effects, in a few words. Null for an asset alone, and in older results."""


class ClassHealth(Record):
    headline = (
        *("asset_class", "assets", "mean_score", "poor_assets", "unscaled_failures_per_year"),
        *("scale", "failures_per_year", "risk_per_year", "worse_failed"),
    )

    asset_class: str
    """The class."""
    assets: int
    """Those in service."""
    mean_score: float
    """The mean of their scores."""
    mean_age_years: float | None = None
    """The mean of their ages."""
    poor_assets: int
    """Those in HI4 or HI5."""
    poor_assets_ahead: int
    """The same after the years ahead."""
    unscaled_failures_per_year: float
    """Their sum, by the tables alone."""
    failures_per_year: float
    """Their sum, scaled."""
    risk_per_year: float
    """The expected cost of those failures."""
    logged_failures: int | None = None
    """Those of the whole class in the log's window."""
    modelled_failures: float | None = None
    """What the tables expect of the same assets and time; null for towers of which none failed."""
    scale: float | None = None
    """The factor on the tables' rates; null if they are kept."""
    scale_low: float | None = None
    """Lower end of its interval, for independent failures."""
    scale_high: float | None = None
    """Upper end of that interval."""
    outside_share: float | None = None
    """The part of the scale owed to weather and the like, which no score or work changes."""
    worse_failed: Finding = "untested"
    """Whether its assets with worse scores failed more or less."""
    ratio_per_point: float | None = None
    """How many times as often they failed for each point of score."""
    ratio_per_point_low: float | None = None
    """Lower end of its interval."""
    ratio_per_point_high: float | None = None
    """Upper end of its interval."""


class RiskCell(Record):
    band: str
    """The band of health."""
    criticality: str
    """The band of criticality."""
    assets: int
    """Those in both."""
    risk_per_year: float
    """The expected cost of their failures."""
    assets_ahead: int
    """Those in both after the years ahead."""
    risk_per_year_ahead: float
    """The expected cost of theirs."""


class BandInYear(Record):
    years_ahead: int
    """From the date of the scores."""
    band: str
    """The band of health."""
    assets: int
    """Those in it by then, if none is replaced."""
    failures_per_year: float
    """Their failures."""
    risk_per_year: float
    """The expected cost of those, not discounted."""


class BandRecord(Record):
    band: str
    """The band that assets were in, by the records of the time."""
    exposure_years: float
    """Their time in service in it, within the log's window."""
    failures: int
    """Their failures in that time."""
    modelled_failures: float
    """What the scaled tables expect."""
    failures_if_alike: float
    """What their classes' rates of the time expect, whatever the score."""
    ratio: float | None = None
    """failures / failures_if_alike."""
    ratio_low: float | None = None
    """Lower end of its interval, for independent failures."""
    ratio_high: float | None = None
    """Upper end of that interval."""


class Diagnosis(Record):
    headline = ("asset_id", "date", "zone", "fault", "reason", "gas_score")

    asset_id: str
    """The transformer."""
    date: datetime
    """Of its main tank's latest test for gases."""
    zone: str | None = None
    """Of Duval's first triangle; null if nothing points to a fault, or it is off the triangle."""
    fault: str | None = None
    """What that zone stands for."""
    reason: str | None = None
    """What points to a fault; null if nothing does."""
    gas_score: float
    """The weighted sum of the five gases' states."""
    gas_score_before: float | None = None
    """That of the test before."""
    ch4_percent: float | None = None
    """Methane, of the triangle's three gases."""
    c2h4_percent: float | None = None
    """Ethylene, of those."""
    c2h2_percent: float | None = None
    """Acetylene, of those."""


class GasTrend(Record):
    asset_id: str
    """The transformer."""
    gas: str
    """Its formula."""
    date: datetime
    """Of the latest test that measured it."""
    ppm: float
    """What that test found."""
    tests: int
    """Those of the three years up to it, or else of the last two dates."""
    ppm_per_year: float | None = None
    """The slope of a straight line through them."""
    ppm_per_year_low: float | None = None
    """Lower end of its interval, which needs three tests."""
    ppm_per_year_high: float | None = None
    """Upper end of its interval."""


class ScoreOnDate(Record):
    date: datetime
    """The day."""
    score: float
    """By the records up to that day."""
    driver: str | None = None
    """What did most to make it; null in the forecast."""
    is_forecast: bool
    """True after the date of the study."""


class Health(Result):
    """Each asset's health score, failure rate and risk, now and ahead."""

    study = "health"
    identity = ("selection", "as_of")
    main_table = "assets"
    long_tables = ("matrix", "years", "gas_trends", "diagnoses")

    selection: str
    """The assets that were asked for, or all assets."""
    as_of: datetime
    """The date of the scores. Later records and outages do not count."""
    years_ahead: int
    """How far the figures that end in _ahead look."""
    assets_scored: int
    """Those in service on that date."""
    poor_assets: int
    """Those in HI4 or HI5."""
    poor_assets_ahead: int
    """The same after the years ahead, with no work done."""
    failures_per_year: float
    """Of all of them, scaled to the log where it allows. Most are defects."""
    unscaled_failures_per_year: float
    """By the tables alone."""
    failures_per_year_ahead: float
    """Scaled, after the years ahead."""
    currency: str
    """Of all costs."""
    risk_per_year: float
    """The expected cost of their failures, without the storms that fell towers."""
    risk_per_year_ahead: float
    """The same after the years ahead, not discounted."""
    window_start: datetime | None = None
    """Of the part of the outage log that was used."""
    window_end: datetime | None = None
    """Its end."""
    worse_failed: Finding
    """Whether, within these classes, assets with worse scores failed more or less."""
    ratio_per_point: float | None = None
    """How many times as often they failed for each point of score."""
    ratio_per_point_low: float | None = None
    """Lower end of its interval."""
    ratio_per_point_high: float | None = None
    """Upper end of its interval."""
    p_value: float | None = None
    """Of that ratio against 1, two-sided."""
    confidence: float
    """The level of the intervals."""
    assets: list[AssetHealth]
    """Each asset, the highest risk first."""
    classes: list[ClassHealth]
    """Each class, with its scale and its test against the log."""
    matrix: list[RiskCell]
    """Health against criticality."""
    years: list[BandInYear]
    """Each band in each year ahead."""
    bands: list[BandRecord]
    """The log's failures, by the band that each asset was in beforehand."""
    diagnoses: list[Diagnosis]
    """What each transformer's latest gases say, those that point to a fault first."""
    gas_trends: list[GasTrend]
    """Each gas of each transformer, and how fast it changes."""
    history: list[ScoreOnDate]
    """The score over time, if one asset was asked for."""
