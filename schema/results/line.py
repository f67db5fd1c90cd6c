"""What storms do to a line, and what that costs."""

from gridward.schema.results.base import Record, Result
from gridward.schema.results.yearly import UnknownRow


class TowerRow(Record):
    tower_id: str
    """The tower. Rows are in order along the line."""
    role: str
    """anchor or suspension, as recorded or inferred."""
    condition: str
    """The condition whose curves were used."""
    bearing_deg: float
    """The line's direction at the tower."""
    design_wind_ms: float | None = None
    """The wind that it was designed for, as a 10-minute mean. Null if it has a named condition."""
    design_wind_source: str | None = None
    """tower, line, a rule by its number, all towers, or its site's wind of a return period."""
    strength_kept: float | None = None
    """The share of its collapse wind that corrosion has left. Null if its line does not corrode."""


class TowerChance(TowerRow):
    probability: float
    """Its chance of falling, to the wind or in a cascade."""
    direct_probability: float
    """Its chance of falling to the wind alone."""


class LossChance(Record):
    towers_lost: int
    """A number of towers."""
    probability: float
    """The chance of losing exactly that many."""


class LineEvent(Result):
    """What one wind does to a line."""

    study = "line_event"
    identity = ("line_id", "strategy", "speed_ms", "direction_deg", "ice_mm")
    main_table = "towers"

    line_id: str
    """The line."""
    strategy: str | None
    """The strategy applied first; null for the line as it stands."""
    speed_ms: float
    """The 10-minute mean wind at 10 m."""
    direction_deg: float
    """Where the wind comes from."""
    ice_mm: float
    """Radial ice."""
    failure_probability: float
    """The chance that any tower falls."""
    expected_towers_lost: float
    """The mean number of towers that fall."""
    towers_lost_median: int | None = None
    """The median count, over chance and any error in strength or wind."""
    towers_lost_low: int | None = None
    """The count's 5th percentile."""
    towers_lost_high: int | None = None
    """Its 95th percentile."""
    towers: list[TowerChance]
    """Each tower's chance of falling."""
    losses: list[LossChance]
    """The chance of each number of towers lost."""


class TowerRate(TowerRow):
    per_year: float
    """How often it falls."""
    per_year_error: float
    """Standard error from sampling."""


class LossRate(Record):
    towers_lost: int
    """Towers lost in one failure."""
    anchors_lost: int
    """How many of them are anchors."""
    per_year: float
    """How often such a failure happens."""
    per_year_error: float
    """Standard error from sampling."""


class Exceedance(Record):
    towers_lost: int
    """Towers lost in one year."""
    probability: float
    """The share of years that lose at least that many."""


class ValueAtRisk(Record):
    return_period_years: int
    """One year in this many loses more."""
    towers_lost: float
    """The value at risk (VaR), in towers."""
    rebuild_cost: float
    """The value at risk, as the price of rebuilding."""
    tail_rebuild_cost: float
    """The mean price of rebuilding in the worst years, one in that many (CVaR)."""


class YearAhead(Record):
    years_ahead: int
    """From the day for which the towers' strength was taken."""
    year: int
    """The calendar year."""
    failures_per_year: float
    """By then, with no further work, at the median strength and without sampling."""
    towers_lost_per_year: float
    """The same, in towers."""
    towers_weakened: int
    """Those that have lost steel. A shared tower counts on each of its lines."""
    least_strength_kept: float
    """The share of its collapse wind that the most corroded tower has left."""


class LineRisk(Result):
    """How often a line fails in a station's climate, and how many towers go with it."""

    study = "line_risk"
    identity = ("line_id", "station_id", "strategy", "method")
    main_table = "towers"
    long_tables = ("exceedance",)

    line_id: str
    """The line."""
    station_id: str | None
    """The weather station; null for cyclones alone."""
    strategy: str | None
    """The strategy applied first; null for the line as it stands."""
    method: str
    """exact, monte-carlo or catalogue."""
    cascade: str
    """The rule by which towers pull others down: sections, simplified or neighbours."""
    failures_per_year: float
    """Storms a year that bring down any tower."""
    failures_per_year_error: float
    """Standard error from sampling."""
    failures_per_year_low: float | None
    """Lower end of the interval, from the uncertainty of the wind and of any design group."""
    failures_per_year_high: float | None
    """Upper end of that interval."""
    towers_lost_per_year: float
    """Towers that fall a year."""
    towers_lost_per_year_error: float
    """Standard error from sampling."""
    towers_lost_per_year_low: float | None
    """Lower end of the interval, from the uncertainty of the wind and of any design group."""
    towers_lost_per_year_high: float | None
    """Upper end of that interval."""
    collapses_per_tower_year: float | None = None
    """How often the wind itself fells a tower: at the median strength, and before cascades."""
    confidence: float
    """The level of the intervals."""
    back_test_failures_per_year: float | None
    """What the recorded storms would have done at their own speeds."""
    back_test_towers_lost_per_year: float | None
    """The same, in towers."""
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
    currency: str | None
    """The currency of the value at risk."""
    towers: list[TowerRate]
    """How often each tower falls."""
    losses: list[LossRate]
    """Failures by the towers that they take. Empty for the exact method."""
    exceedance: list[Exceedance]
    """The exceedance curve of a year's loss. From the catalogue only."""
    value_at_risk: list[ValueAtRisk]
    """A year's loss by return period. From the catalogue only."""
    unknowns: list[UnknownRow] = []
    """What leaves most open in the failures a year. Empty with no design group."""
    ahead: list[YearAhead] = []
    """The risk in the years to come. Empty if no tower weakens in them."""


class StrategyCost(Record):
    name: str
    """The strategy. Rows are cheapest first."""
    towers_treated: int
    """Towers whose condition it changes."""
    failures_per_year: float
    """Failures of the line afterwards."""
    initial_cost: float
    """The work."""
    direct_cost: float
    """Rebuilding fallen towers over the horizon, in present value."""
    indirect_cost: float
    """Outages over the horizon, in present value."""
    total_cost: float
    """The sum of the three."""
    total_cost_error: float
    """Standard error from sampling, which only renewal has."""
    total_cost_low: float | None
    """Lower end of the interval, from the uncertainty of the wind and of any design group."""
    total_cost_high: float | None
    """Upper end of that interval."""
    chance_best: float | None
    """The share of plausible climates and strengths in which it is the cheapest."""
    break_even_years: float | None
    """From when it is cheaper than the strategy with the least work; null for never."""


class CostByYear(Record):
    name: str
    """The strategy."""
    years: int
    """The horizon."""
    total_cost: float
    """The total over that horizon."""


class BestRange(Record):
    name: str
    """The strategy."""
    served_from: float
    """It is the cheapest from this many people, or MW where outages are priced by load."""
    served_to: float | None
    """Up to this many; null for however many more."""


class LineCompare(Result):
    """The strategies for a line, ranked by their cost over its life."""

    study = "line_compare"
    identity = ("line_id", "station_id", "currency")
    main_table = "strategies"
    long_tables = ("cost_by_year",)

    line_id: str
    """The line."""
    station_id: str | None
    """The weather station; null for cyclones alone."""
    cyclone_archive: str | None = None
    """The tracks whose cyclones are in the figures; null if none are."""
    best: str
    """The cheapest strategy."""
    best_holds: bool | None = None
    """Whether it beats each other one across the interval of their difference; null with none."""
    collapses_per_tower_year: float | None = None
    """How often the wind itself fells a tower with the least work, at the median strength."""
    people: float | None
    """People who lose supply; null where outages are priced by load."""
    load_mw: float | None
    """Load lost; null where outages are priced by people."""
    grid_id: str | None = None
    """The grid whose shed gave that load, if one did."""
    years: int
    """The horizon."""
    discount_rate: float
    """A fraction a year."""
    currency: str
    """The currency of all costs."""
    confidence: float
    """The level of the intervals."""
    strategies: list[StrategyCost]
    """Each strategy's cost."""
    best_ranges: list[BestRange]
    """How the best strategy changes with the people or load served."""
    cost_by_year: list[CostByYear]
    """Each strategy's total against the horizon."""
    unknowns: list[UnknownRow] = []
    """What leaves most open in the losses that set the best apart from the next."""
