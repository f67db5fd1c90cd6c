"""What one storm does to all lines together."""

from datetime import datetime

from gridward.schema.results.base import Record, Result
from gridward.schema.results.fleet import FleetLineRow, FleetTowerRow, SkippedLine


class FleetLineChance(FleetLineRow):
    headline = (
        "rank",
        "line_id",
        "station_id",
        "peak_ms",
        "probability",
        "expected_towers_lost",
        "expected_loss",
    )

    peak_ms: float
    """The highest wind at a tower, site factor included; of an ensemble, a weighted mean."""
    probability: float
    """The chance that any tower falls, which ranks the lines."""
    expected_towers_lost: float
    """As for the line alone, so a shared tower counts in each of its lines."""
    expected_loss: float
    """Its outage, and its rebuilding with an equal part of each shared tower's."""
    lowest_member_probability: float | None = None
    """Its chance of failing in the member of the storm's ensemble that spares it most."""
    highest_member_probability: float | None = None
    """The same in the member that is worst for it."""
    towers_without_wind: int = 0
    """Those that the storm does not reach. Its figures leave out their own collapse."""
    outage_load_mw: float | None = None
    """The load that an outage takes, where that prices it."""


class FleetTowerChance(FleetTowerRow):
    peak_ms: float | None
    """The highest wind that it meets, weighted over members; null if the storm gives it none."""
    probability: float | None
    """Its chance of falling, to the wind or in a cascade, which ranks the towers."""
    direct_probability: float | None
    """Its chance of falling to the wind alone; null without a wind."""


class FleetStormMember(Record):
    member: str
    """The member of the storm's ensemble."""
    weight: float
    """How likely it is. The weights add up to 1."""
    peak_ms: float | None
    """Its highest wind at any tower; null if it reaches none."""
    expected_lines_failed: float
    """Should it come true."""
    expected_towers_lost: float
    """Should it come true, with each physical tower counted once."""


class FleetStormUnknown(Record):
    unknown: str
    """The wind, with any ensemble's members, or the towers' strength."""
    towers_lost_median: int
    """The median count if only this were unknown, beside chance."""
    towers_lost_low: int
    """Its 5th percentile then."""
    towers_lost_high: int
    """Its 95th percentile then."""


class FleetStormExceedance(Record):
    towers_lost: int
    """A number of towers: 1, or one of the count's percentiles."""
    probability: float
    """The chance of losing at least that many. Simulated."""


class FleetStorm(Result):
    """What one storm, past or forecast, does to all lines."""

    study = "fleet_storm"
    identity = ("storm", "scope", "wind_multiplier")
    main_table = "lines"
    long_tables = ("towers",)

    storm: str
    """Its name, or the period of the stored weather."""
    scope: str
    """All lines, or those that were named."""
    wind_multiplier: float
    """1, or the factor of a scenario."""
    start_time: datetime | None
    """Its first reading (UTC)."""
    end_time: datetime | None
    """Its last reading (UTC)."""
    lines_studied: int
    """Those that are in the figures."""
    towers_studied: int
    """Their physical towers."""
    expected_lines_failed: float
    """The mean number of lines that lose a tower."""
    expected_towers_lost: float
    """With each physical tower counted once."""
    towers_lost_median: int | None = None
    """The median count, over strength, the wind's error, members and chance. Simulated."""
    towers_lost_low: int | None = None
    """The count's 5th percentile."""
    towers_lost_high: int | None = None
    """Its 95th percentile."""
    largest_unknown: str | None = None
    """Which of wind and strength leaves the count more open, where both are unknown."""
    wind_error: float = 0.0
    """The standard deviation of the error in the wind's logarithm; 0 if no line takes one."""
    towers_without_wind: int = 0
    """Of those studied, the ones that the storm does not reach."""
    currency: str
    """Of all money."""
    expected_loss: float
    """Rebuilding, and the outages that are priced."""
    lines: list[FleetLineChance]
    """The lines, by their chance of failing."""
    towers: list[FleetTowerChance]
    """The physical towers, by their chance of falling."""
    members: list[FleetStormMember] = []
    """What each member of an ensemble would do. Empty for a single storm."""
    unknowns: list[FleetStormUnknown] = []
    """The range that each unknown would leave by itself, the wider first."""
    exceedance: list[FleetStormExceedance] = []
    """The chance of losing at least so many towers. Empty where only chance would decide."""
    skipped: list[SkippedLine]
    """The lines that are in no figure."""
