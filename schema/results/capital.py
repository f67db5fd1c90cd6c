"""What `gridward capital-plan` and `gridward capital-plans` answer."""

from datetime import datetime

from gridward.schema.results.base import Record, Report, Result
from gridward.schema.results.fleet import SkippedLine


class CapitalWork(Record):
    headline = ("year", "asset_id", "asset_class", "action", "treatment", "price", "saving")

    asset_id: str
    """As in the register: LINE/TOWER for a tower, and the line for its conductor."""
    year: int
    """Of the plan, counted from 0. Work is done at the year's start."""
    calendar_year: int
    """In which that year of the plan starts."""
    action: str
    """replace, refurbish, paint, or strengthen against storms."""
    asset_class: str
    """The class of what is worked on."""
    substation_id: str | None = None
    """Where the asset stands."""
    line_id: str | None = None
    """The line that it is part of."""
    section: int | None = None
    """Of a tower, counted from 1."""
    treatment: str | None = None
    """How a tower is strengthened."""
    price: float
    """What the year's budget is charged, not discounted and without set-up."""
    currency: str
    """Of the price and the saving."""
    saving: float
    """Against leaving it out of the plan, after its price. A line's is shared out by price."""
    is_required: bool = False
    """True if the work was demanded, and not chosen."""
    age_years: float | None = None
    """At the plan's start. Null if it is not known."""
    score: float | None = None
    """Its health score at the plan's start."""
    is_presumed: bool | None = None
    """True for a tower that is not on record, so that it may stand elsewhere or not at all."""
    from_tower_id: str | None = None
    """The anchor at which a tower's section starts."""
    to_tower_id: str | None = None
    """The next anchor."""
    latitude: float | None = None
    """Degrees north (WGS 84), of a tower or of the asset's substation."""
    longitude: float | None = None
    """Degrees east (WGS 84)."""


class CapitalYear(Record):
    year: int
    """Of the plan, counted from 0."""
    calendar_year: int
    """In which it starts."""
    budget: float
    """The most that may be spent."""
    spend: float
    """On work and set-up, not discounted."""
    setup_spend: float
    """The part of that which sets up sites."""
    jobs: int
    """Rows of the work list."""
    loss_without: float
    """What failures are expected to cost in this year with no work, not discounted."""
    loss_with: float
    """And with the plan."""
    worth_of_more_money: float
    """What one more unit of this year's budget would save, net, if jobs could be split."""
    saving_with_extra: float | None = None
    """What the extra budget would save in this year alone, in whole jobs. Null if none is given."""


class CapitalSpending(Record):
    year: int
    """Of the plan, counted from 0."""
    calendar_year: int
    """In which it starts."""
    asset_class: str
    """The class of what is worked on."""
    action: str
    """replace, refurbish, paint or strengthen."""
    jobs: int
    """Rows of the work list."""
    spend: float
    """Their price, without set-up."""


class CapitalCandidate(Record):
    asset_id: str
    """An asset, or a line that could be strengthened. Those with most to save come first."""
    asset_class: str
    """Its class, or line_towers for the strengthening of a line."""
    is_in_plan: bool
    """True if it gets work."""
    why: str
    """A code for the explanation, such as pays, required, no_money or not_due."""
    explanation: str
    """Why it is or is not in the plan."""
    action: str | None
    """The work that it gets, or else the best that it could get."""
    year: int | None
    """Of that work."""
    price: float | None
    """Of that work."""
    saving: float | None
    """What that work saves after its price, in present value. Below 0 it does not pay."""
    cost_without: float
    """Its expected cost to the horizon if it is left out of the plan, in present value."""
    age_years: float | None = None
    """At the plan's start. Null if it is not known."""
    score: float | None = None
    """Its health score at the plan's start."""
    life_from: str | None = None
    """What gives its chance of failure: own, life_fit, health or storms."""


class CapitalApproach(Record):
    approach: str
    """plan, oldest first, worst score first, or no work."""
    jobs: int
    """Assets that get work."""
    spend: float
    """Over the plan's years, not discounted."""
    total_cost: float
    """Expected to the horizon, in present value."""
    excess_cost: float
    """How much more that is than the plan's."""


class CapitalPlan(Result):
    """The work, year by year, that gives all assets their lowest cost within yearly budgets."""

    study = "capital_plan"
    identity = ("scope", "name", "currency")
    main_table = "work"
    long_tables = ("spending", "candidates")
    pinned_stay_in_views = True

    name: str
    """As it was given; empty if it has none."""
    scope: str
    """The assets that were planned for."""
    as_of: str
    """The day on which year 0 starts."""
    plan_years: int
    """Those that have a budget."""
    currency: str
    """The currency of all costs."""
    budget: float
    """Of all years together."""
    spend: float
    """On work and set-up in all years, not discounted."""
    jobs: int
    """Rows of the work list."""
    total_cost: float
    """Of work, failures and later replacements: expected to the horizon, in present value."""
    cost_without_plan: float
    """The same with no work in the plan's years."""
    worth: float
    """How much less the plan costs than that."""
    gain_over_oldest_first: float
    """What it saves against working from the oldest down."""
    gain_over_worst_score_first: float
    """What it saves against working from the worst health score down."""
    gap: float
    """No choice among the options is cheaper by more than this fraction of the total cost."""
    years: int
    """The horizon."""
    discount_rate: float
    """A fraction a year."""
    by_year: list[CapitalYear]
    """Spend and risk in each year of the plan."""
    work: list[CapitalWork]
    """The work list, with a row for each asset, and so for each tower."""
    spending: list[CapitalSpending]
    """The work, summed by year, class and action."""
    approaches: list[CapitalApproach]
    """The plan beside simpler ways to spend the same budgets."""
    candidates: list[CapitalCandidate]
    """Why each asset or line is or is not in the plan."""
    skipped: list[SkippedLine] = []
    """The lines whose storm risk could not be studied."""


class StoredPlan(Record):
    result_id: int
    """Its number, which pins it."""
    name: str
    as_of: str
    plan_years: int
    budget: float
    spend: float
    jobs: int
    total_cost: float
    currency: str
    is_pinned: bool
    is_stale: bool
    is_trial: bool
    computed_at: datetime


class StoredPlans(Report):
    main_table = "plans"
    is_list = True

    plans: list[StoredPlan]


class PlanChange(Record):
    asset_id: str
    asset_class: str
    change: str
    """added, dropped, earlier, later or other work: from the first plan to the second."""
    first_work: str | None
    first_year: int | None
    """A calendar year, as the plans may start in different ones."""
    first_price: float | None
    second_work: str | None
    second_year: int | None
    second_price: float | None


class YearCompared(Record):
    calendar_year: int
    first_spend: float | None
    second_spend: float | None
    first_loss: float | None
    """What failures are expected to cost in this year under the first plan."""
    second_loss: float | None


class PlanComparison(Report):
    main_table = "changes"

    cost_difference: float | None
    """The second's total cost less the first's. Null if they do not measure the same."""
    jobs_in_common: int
    plans: list[StoredPlan]
    by_year: list[YearCompared]
    changes: list[PlanChange]
