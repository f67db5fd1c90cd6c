"""What `gridward plan` answers."""

from gridward.schema.results.base import Record, Result
from gridward.schema.results.fleet import SkippedLine
from gridward.schema.results.yearly import UnknownRow


class PlanWork(Record):
    headline = (
        "rank",
        "line_id",
        "section",
        "role",
        "towers",
        "treatment",
        "price",
        "benefit",
        "pays_throughout",
    )

    rank: int
    """Work with the best return comes first."""
    line_id: str
    """The line."""
    section: int
    """Counted from 1. An anchor goes with the section that it begins, the last with the last."""
    role: str
    """anchor for one anchor, or suspension for a section's suspension towers."""
    towers: int
    """How many towers are treated."""
    tower_ids: list[str]
    """Which."""
    shared_with: list[str]
    """The other lines that these towers carry."""
    treatment: str
    """The condition that they are brought to, the factor on their strength, or anti-cascade."""
    strategy: str
    """The strategy whose price was used."""
    price: float
    """The work."""
    benefit: float
    """The loss that it saves over the horizon, once the work of lower rank is done."""
    benefit_low: float | None = None
    """The interval's lower end, from the uncertainty of strength and of the wind."""
    benefit_high: float | None = None
    """Its upper end."""
    pays_throughout: bool | None = None
    """True if it saves its price even at the lower end. Null if there is no interval."""
    strength_factor: float = 1.0
    """Multiplies the wind at which the towers collapse."""
    anti_cascade_tower_ids: list[str] = []
    """Those that become anti-cascade towers."""


class PlanTower(Record):
    headline = (
        *("rank", "line_id", "tower_id", "from_tower_id", "to_tower_id", "role", "condition"),
        *("treatment", "is_presumed", "other_lines"),
    )

    rank: int
    """That of its row in the work list."""
    line_id: str
    """The line. A tower that several share is listed on one."""
    tower_id: str
    """Its id on that line."""
    structure_id: str | None
    """The physical tower's id, if it has one."""
    section: int
    """Counted from 1."""
    from_tower_id: str
    """The anchor at which its section starts."""
    to_tower_id: str
    """The next anchor."""
    role: str
    """anchor or suspension, as recorded or inferred."""
    condition: str | None
    """Today's, as recorded."""
    treatment: str
    """The condition that it is brought to, the factor on its strength, or anti-cascade."""
    price_share: float
    """The price of its row in the work list, divided equally among that row's towers."""
    currency: str
    """Of the price."""
    pays_throughout: bool | None
    """True if its row saves its price across the whole interval. Null if there is none."""
    is_presumed: bool
    """True if it is not on record, so that it may stand elsewhere or not at all."""
    latitude: float | None
    """Degrees north (WGS 84)."""
    longitude: float | None
    """Degrees east (WGS 84)."""
    design_wind_ms: float | None = None
    """The wind that it was designed for, as a 10-minute mean. Null if it has a named condition."""
    other_lines: str | None = None
    """The other lines that it carries, which the work may have to switch out too."""


class PlanLine(Record):
    line_id: str
    """The line. Rows with the most spend come first."""
    towers: int
    """All its towers."""
    towers_treated: int
    """A shared tower counts on one of its lines: here, in the spend and in the losses."""
    spend: float
    """The work."""
    loss_before: float
    """What its failures would cost over the horizon with no work, in present value."""
    loss_after: float
    """And after the plan."""
    failures_per_year_before: float
    """With no work."""
    failures_per_year_after: float
    """After the plan."""
    outage_priced_by: str | None
    """grid, people_served, load_mw, default_people or default_load_mw; null if not priced."""
    outage_load_mw: float | None = None
    """The load that an outage takes, where that prices it."""
    joint_load_mw: float | None = None
    """With a grid: its share of the further load that lines shed when down together, by failure."""
    station_id: str | None
    """The weather station; null for cyclones alone."""
    exhaustive: bool
    """True if every plan for the line was tried, false if they were searched."""


class PlanApproach(Record):
    approach: str
    """plan, whole lines, worst towers first, or no work. All have the same budget."""
    towers_treated: int
    """Towers that it changes."""
    spend: float
    """The work."""
    loss: float
    """What failures still cost over the horizon, in present value."""
    total_cost: float
    """The sum of the two."""
    excess_cost: float
    """How much more that is than the plan's."""


class PlanPoint(Record):
    spend: float
    """The work of a plan for another budget. A run with that budget may do a little better."""
    loss: float
    """What failures still cost over the horizon, in present value."""
    risk_bought_down: float
    """How much less that is than with no work."""
    total_cost: float
    """Spend and loss together."""


class Plan(Result):
    """The work that gives the fleet its lowest life-cycle cost within a budget."""

    study = "plan"
    identity = ("scope", "budget", "currency")
    main_table = "work"
    long_tables = ("lines", "curve")

    scope: str
    """The lines that were asked for."""
    budget: float
    """The most that the work may cost."""
    currency: str
    """The currency of all costs."""
    cyclone_archive: str | None = None
    """The tracks whose cyclones are in the figures; null if none are."""
    spend: float
    """What the work costs."""
    towers_treated: int
    """Physical towers that change."""
    loss_before: float
    """What failures would cost over the horizon with no work, in present value."""
    loss_after: float
    """And after the work."""
    total_cost: float
    """The spend and the loss after it."""
    worth: float | None = None
    """The loss that the work saves, less the spend."""
    worth_low: float | None = None
    """The interval's lower end, from strength and the wind. Null with no design group or work."""
    worth_high: float | None = None
    """Its upper end."""
    confidence: float | None = None
    """The level of the intervals."""
    spend_paying_throughout: float | None = None
    """The price of the work that pays across its whole interval."""
    collapses_per_tower_year: float | None = None
    """How often the wind itself fells a tower today: at the median strength, before cascades."""
    gain_over_whole_lines: float
    """What the plan saves against the best choice of one strategy for each line."""
    gain_over_worst_first: float
    """What it saves against treating the towers that fall most often first."""
    most_useful_budget: float
    """The spend beyond which no work was found to pay."""
    proven_optimal: bool
    """True if every plan for every line was tried, and no choice among them is better."""
    years: int
    """The horizon."""
    discount_rate: float
    """A fraction a year."""
    approaches: list[PlanApproach]
    """The plan beside simpler ways to spend the budget."""
    work: list[PlanWork]
    """The work list."""
    towers: list[PlanTower] = []
    """The work list with a row for each tower, and its place."""
    lines: list[PlanLine]
    """The plan line by line."""
    curve: list[PlanPoint]
    """Risk bought down against spend."""
    unknowns: list[UnknownRow] = []
    """What leaves most open in the loss saved. Empty with no design group, or no work."""
    skipped: list[SkippedLine]
    """The lines that could not be planned for."""
