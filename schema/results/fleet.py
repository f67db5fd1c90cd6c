"""The yearly storm risk of all lines together, and the rows that fleet studies share."""

from typing import Annotated

from pydantic import Field

from gridward.schema.results.base import Record, Result
from gridward.schema.results.diagnostics import Worded
from gridward.schema.results.line import YearAhead
from gridward.schema.results.yearly import UnknownRow


class SkippedLine(Record):
    line_id: str
    """The line."""
    reason: Worded
    """Why it cannot be studied. Its risk is unknown, not zero."""


class FleetLineRow(Record):
    rank: int
    """1 for the highest."""
    line_id: str
    """The line."""
    towers: int
    """Its towers in service."""
    station_id: str | None
    """The station whose wind most of its towers take; null if the wind is no station's."""
    station_choice: str | None
    """given (for all lines), own (in `lines`), nearest, or interpolated with others."""
    station_km: float | None
    """The station's mean distance from the towers; null without coordinates."""
    outage_priced_by: str | None
    """grid, people_served, load_mw, default_people or default_load_mw; null if not priced."""
    warnings: list[str]
    """Reasons to doubt this line's figures."""


class FleetLineRisk(FleetLineRow):
    headline = (
        "rank",
        "line_id",
        "towers",
        "station_id",
        "failures_per_year",
        "loss_per_year",
        "outage_priced_by",
        "reason",
    )

    failures_per_year: float
    """How often it loses any tower."""
    failures_per_year_low: float | None
    """The interval's lower end, from the uncertainty of the wind and of any design group."""
    failures_per_year_high: float | None
    """Its upper end."""
    knock_on_per_year: float
    """The failures in which only another line brought a shared tower down. Simulated."""
    back_test_failures_per_year: float | None
    """From the recorded storms at their own speeds, without knock-ons."""
    cyclone_failures_per_year: float | None = None
    """The part of its failures that cyclones cause; null if they are left out."""
    unshifted_failures_per_year: float | None = None
    """The same with each historical track only where it ran, and without knock-ons."""
    towers_lost_per_year: float
    """As for the line alone, so a shared tower counts in each of its lines."""
    rebuild_cost_per_year: float
    """With an equal part of each shared tower's."""
    outage_cost_per_year: float | None
    """Null if its outages are not priced."""
    loss_per_year: float
    """The two together, which ranks the lines."""
    outage_load_mw: float | None = None
    """The load that an outage takes, where that prices it."""
    joint_load_mw: float | None = None
    """With a grid: its share of the further load that lines shed when down together, by failure."""
    station_farthest_km: float | None = None
    """Its distance from the farthest; if interpolated, the most of any tower from its nearest."""
    length_km: float | None = None
    """As recorded, or else the sum of its spans."""
    loss_per_km_year: float | None = None
    """Its loss a year over its length."""
    collapse_wind_ms: float | None = None
    """The mean of its towers' median collapse winds, each at its weakest angle and with no ice."""
    lowest_collapse_wind_ms: float | None = None
    """That of its weakest tower."""
    loss_ratio: float | None = None
    """Its loss over that of the average line studied. The four effects multiply to it."""
    wind_effect: float | None = None
    """The loss of the fleet's lines in its wind, ground and ice, over their loss in their own."""
    strength_effect: float | None = None
    """Its loss over that with the fleet's towers. Above 1, its own are weaker."""
    length_effect: float | None = None
    """That loss over the same with the fleet's numbers of towers."""
    consequence_effect: float | None = None
    """Its loss over that of the same failures and collapses at the fleet's average costs."""
    reason: str | None = None
    """Its largest effects, in a few words. Null for a line alone, and in older results."""


class FleetSection(Record):
    rank: int
    """1 for the highest loss."""
    line_id: str
    """The line."""
    from_tower_id: str
    """The anchor at which it starts."""
    to_tower_id: str
    """The next anchor."""
    suspension_towers: int
    """Between the two."""
    failures_per_year: float | None
    """How often it is down. Null unless cascades follow the sections rule."""
    loss_per_year: float
    """Its towers' rebuilding and its part of the line's outages. They add up to the line's."""


class FleetTowerRow(Record):
    rank: int
    """1 for the highest."""
    line_id: str
    """The line on which it is likeliest to fall."""
    tower_id: str
    """Its id on that line."""
    structure_id: str | None
    """The physical tower's id, if it has one."""
    lines_carried: int
    """How many of the studied lines it carries."""
    role: str
    """anchor or suspension, as recorded or inferred."""
    condition: str
    """The condition whose curves were used."""
    latitude: float | None
    """Degrees north (WGS 84)."""
    longitude: float | None
    """Degrees east (WGS 84)."""
    design_wind_ms: float | None = None
    """The wind that it was designed for, as a 10-minute mean. Null if it has a named condition."""
    design_wind_source: str | None = None
    """tower, line, a rule by its number, all towers, or its site's wind of a return period."""
    strength_kept: float | None = None
    """The share of its collapse wind that corrosion has left. Null if its line does not corrode."""


TOWERS_WITH_EFFECTS = 100_000
# As nulls, their names alone would swell the result of a million towers.
_OfWorstTowers = Annotated[float | None, Field(exclude_if=lambda effect: effect is None)]


class FleetTowerRisk(FleetTowerRow):
    per_year: float
    """How often it falls."""
    loss_per_year: float
    """Its rebuilding and its part of the outages, which ranks the towers."""
    loss_ratio: float | None = None
    """Its loss over that of the average tower studied. The four effects multiply to it.

    Only the worst 100,000 towers have them.
    """
    wind_effect: _OfWorstTowers = None
    """The collapses of the fleet's towers in its wind, ground and ice, over those in their own."""
    strength_effect: _OfWorstTowers = None
    """Its collapses over those of the fleet's towers in its place. Above 1, it is weaker."""
    cascade_effect: _OfWorstTowers = None
    """Its falls for each collapse of its own, over the fleet's."""
    consequence_effect: _OfWorstTowers = None
    """The cost of its fall, over the fleet's."""
    reason: str | None = None
    """Its largest effects, in a few words. Null in older results."""


class FleetExceedance(Record):
    probability: float
    """The share of years that lose more."""
    independent_loss: float
    """If the stations' storms have nothing to do with each other."""
    dependent_loss: float
    """If all stations have their bad years together."""
    shared_loss: float | None = None
    """With stations sharing storms as their records do. Null if those cannot tell."""


class FleetValueAtRisk(Record):
    headline = (
        "return_period_years",
        "shared_loss",
        "shared_loss_error",
        "independent_loss",
        "independent_loss_error",
        "dependent_loss",
        "dependent_tail_loss",
    )

    return_period_years: int
    """One year in so many loses more."""
    independent_loss: float
    """If the stations' storms have nothing to do with each other."""
    independent_loss_error: float
    """Its standard error from sampling."""
    independent_tail_loss: float
    """The mean loss of the years beyond (CVaR)."""
    dependent_loss: float
    """If all stations have their bad years together."""
    dependent_tail_loss: float
    """The mean loss of the years beyond (CVaR). No other dependence between stations gives more."""
    shared_loss: float | None = None
    """With stations sharing storms as their records do. Null if those cannot tell."""
    shared_loss_error: float | None = None
    """Its standard error from sampling, with the wind fits and the recorded storms as certain."""
    shared_tail_loss: float | None = None
    """The mean loss of the years beyond (CVaR)."""


class FleetYearAhead(YearAhead):
    loss_per_year: float
    """Rebuilding and outages, at today's prices."""


class LineYearAhead(FleetYearAhead):
    line_id: str
    """The line."""


class FleetRisk(Result):
    """The yearly storm risk of all lines together."""

    study = "fleet_risk"
    identity = ("scope", "wind_multiplier")
    main_table = "lines"
    long_tables = ("sections", "towers", "exceedance", "lines_ahead")

    scope: str
    """All lines, or those that were named."""
    wind_multiplier: float
    """1, or the factor of a climate scenario."""
    lines_studied: int
    """Those that are in the figures."""
    towers_studied: int
    """Their physical towers."""
    failures_per_year: float
    """Of all those lines."""
    towers_lost_per_year: float
    """With each physical tower counted once."""
    collapses_per_tower_year: float | None = None
    """How often the wind itself fells a tower: at the median strength, and before cascades."""
    cyclone_archive: str | None = None
    """The tracks whose cyclones are in the figures; null if none are."""
    cyclone_years: float | None = None
    """The years that those tracks cover."""
    cyclone_failures_per_year: float | None = None
    """The part of the failures that cyclones cause."""
    cyclone_towers_lost_per_year: float | None = None
    """And of the towers lost."""
    unshifted_failures_per_year: float | None = None
    """The cyclones' failures with each track only where it ran; null for synthetic tracks."""
    unshifted_towers_lost_per_year: float | None = None
    """The same, in towers."""
    currency: str
    """Of all money."""
    rebuild_cost_per_year: float
    """The expected cost of rebuilding."""
    outage_cost_per_year: float
    """The expected cost of outages, on the lines where they are priced."""
    loss_per_year: float
    """The two together."""
    loss_per_year_low: float | None
    """The interval's lower end, from the uncertainty of the wind and of any design group."""
    loss_per_year_high: float | None
    """Its upper end."""
    confidence: float
    """The level of the intervals."""
    years: int
    """The horizon."""
    discount_rate: float
    """A fraction a year."""
    horizon_loss: float
    """The present value of the expected losses over the horizon."""
    simulated_years: int
    """How many years were simulated for the distribution of a year's loss."""
    shared_storms: int | None = None
    """The recorded storms that tell how far several stations share theirs. Null if none do."""
    effective_stations: float | None = None
    """Their extremal coefficient: 1 if they share every storm, their number if they share none."""
    lines: list[FleetLineRisk]
    """The lines, by expected loss."""
    sections: list[FleetSection]
    """The sections, by expected loss."""
    towers: list[FleetTowerRisk]
    """The physical towers, by expected loss."""
    value_at_risk: list[FleetValueAtRisk]
    """The loss of a bad year (VaR). Lines on one station share each storm."""
    exceedance: list[FleetExceedance]
    """The curve of a year's loss."""
    unknowns: list[UnknownRow] = []
    """What leaves most open in the loss a year. Empty with no design group."""
    ahead: list[FleetYearAhead] = []
    """The risk in the years to come. Empty if no tower weakens in them."""
    lines_ahead: list[LineYearAhead] = []
    """The same, for each line whose towers weaken."""
    skipped: list[SkippedLine]
    """The lines that are in no figure."""
