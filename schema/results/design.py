"""What the design checks share, and what those of a tower and a line answer."""

from gridward.schema.results.base import Record, Report, Result


class DesignInput(Record):
    input: str
    """What it is."""
    value: str
    """As text, since some inputs are choices or lists."""
    unit: str
    """Empty for a pure number or a choice."""
    origin: str
    """description, register, option, grid, fitted, derived, 1986 default, or default (ours)."""
    key: str | None = None
    """Where a description gives it."""


class DesignRate(Record):
    basis: str
    """modelled or observed."""
    event: str
    """What is counted."""
    per_year: float
    """For the whole line."""
    per_year_low: float
    """Lower end of the modelled range, or of the observed rate's interval."""
    per_year_high: float
    """Upper end of it."""
    outages: int | None = None
    """The number observed."""
    exposure_years: float | None = None
    """The time in service in which they were."""


class DesignLevel(Record):
    level: int
    """The reliability level of IEC 60826."""
    return_period_years: int
    """Of the load. It is not that of a failure."""
    wind_ms: float
    """The 10-minute mean at 10 m in open terrain, before any site factor."""
    wind_low_ms: float | None = None
    """Lower end of its interval."""
    wind_high_ms: float | None = None
    """Upper end of its interval."""


class TowerLevel(DesignLevel):
    collapse_probability: float
    """Of the weakest tower in that wind."""
    towers_short: int
    """Towers with over a 10% chance of collapse in it: the standard's exclusion limit."""


class StrengthPoint(Record):
    wind_ms: float
    """The 10-minute mean at 10 m in open terrain."""
    exceedance_probability: float
    """That a year's highest wind is above it."""
    wind_density_per_ms: float
    """The probability density of the year's highest wind."""
    collapse_probability: float
    """Of the tower in this wind."""
    strength_density_per_ms: float
    """The probability density of the wind at which the tower collapses."""


class DesignResult(Result):
    identity = ("subject",)
    long_tables = ("inputs", "curve", "costs")

    subject: str
    """What was checked."""
    climate: str
    """Where the wind comes from."""
    annual_risk: float
    """The chance of failure in a year."""
    annual_risk_low: float | None = None
    """Lower end of its interval, from the wind fit alone; null for a wind that was not fitted."""
    annual_risk_high: float | None = None
    """Upper end of that interval."""
    confidence: float | None = None
    """The level of the intervals."""
    annual_risk_with_more_wind: float
    """If every wind speed were 10% higher."""
    line_risk_low: float
    """The line's yearly chance of a failure, if only the worst stretch under one storm counts."""
    line_risk_one_storm: float
    """If each storm covers the whole line."""
    line_risk_high: float
    """If places fail independently, which is an upper bound."""
    methods: list[str]
    """With the numbers of their equations in Żmuda (1986)."""
    rates: list[DesignRate]
    """The modelled rate beside the observed one, if the log has the line's outages."""
    inputs: list[DesignInput]
    """Each input, with its unit and origin."""

    def remarks(self) -> dict[str, list[str]]:
        stated = [f"{i.input}: {f'{i.value} {i.unit}'.strip()} ({i.origin})" for i in self.inputs]
        return {"Inputs": stated} | super().remarks()


class PartCheck(Record):
    headline = (
        "part",
        "load",
        "annual_risk",
        "beta",
        "target_beta",
        "present_load_factor",
        "load_factor_needed",
        "optimal_beta",
        "first_to_fail_probability",
    )

    part: str
    """The tower, or a part's name in the description."""
    kind: str
    """Which sets its target and defaults."""
    load: str
    """wind, ice, or wind on ice."""
    annual_risk: float
    """The chance that this load breaks it in a year."""
    beta: float
    """The reliability index of that chance."""
    target_beta: float | None = None
    """The towers' target, plus the margin by which the part should outlast them."""
    beta_margin: float | None = None
    """Beta less the target."""
    present_load_factor: float | None = None
    """That of its design."""
    load_factor_needed: float | None = None
    """For the target, against this load alone."""
    published_load_factors: str | None = None
    """Those that the source gives for 400 kV."""
    optimal_beta: float | None = None
    """By the source's rough costs for the voltage; with its partner, for a part in series."""
    first_to_fail_probability: float | None = None
    """Given that the load breaks this part or the tower, the chance that the part goes first."""


class MemberForce(Record):
    member: str
    """Its name in the description."""
    load_case: str
    """Its name in the description."""
    dead_mean_kn: float
    """The force from the weights of conductors and tower."""
    dead_sd_kn: float
    """Its standard deviation."""
    weather_mean_kn: float
    """The force from the year's highest weather loads."""
    weather_sd_kn: float
    """Its standard deviation."""
    mean_kn: float
    """Of both together."""
    sd_kn: float
    """Its standard deviation."""
    combination_factor: float | None = None
    """On the sum of the design loads, where just two weather loads act in the same sense."""


class DesignTower(DesignResult):
    """A tower's risk from its design data, with its parts and its members' forces."""

    study = "design_tower"
    main_table = "parts"

    role: str
    """anchor or suspension."""
    governing_load: str
    """The one that gives the most risk."""
    beta: float
    """The reliability index of the annual risk."""
    target_beta: float | None = None
    """The description's, or the published one for the voltage."""
    risk_in_50_years: float
    """The chance of failure in that time, with no ageing."""
    annual_risk_any_direction: float | None = None
    """If storms come from all sides alike, and not square to the line."""
    median_collapse_wind_ms: float
    """The 10-minute mean at 10 m, square to the line, that fells half of such towers."""
    dispersion: float
    """The standard deviation of the logarithm of the collapse wind."""
    risk_elasticity: float | None = None
    """The percentage by which the wind's risk falls with 1% more strength."""
    line_length_load_factor: float | None = None
    """What the line's length would add to design loads. No risk here includes it."""
    estimated_weight_kn: float | None = None
    """From the base shear and the height."""
    parts: list[PartCheck]
    """The tower under each load, and then its parts."""
    members: list[MemberForce]
    """The force in each member, in each load case."""
    levels: list[TowerLevel]
    """The winds of IEC 60826, and what they do to the tower."""
    curve: list[StrengthPoint]
    """Strength and load against the wind."""


class TowerSaving(Record):
    headline = (
        "tower_id",
        "role",
        "annual_risk",
        "beta",
        "optimal_beta",
        "strength_ratio",
        "saving_per_year",
        "worth_paying",
    )

    tower_id: str
    """The tower's id."""
    role: str
    """anchor or suspension."""
    median_collapse_wind_ms: float
    """The reference wind that fells half of such towers here, with the site factor."""
    annual_risk: float
    """The chance that it fails by itself in a year."""
    beta: float
    """The reliability index of that chance."""
    failure_cost: float
    """Rebuilding all that falls with it, and the outage."""
    optimal_beta: float | None = None
    """Null if a failure is too cheap for any strength to pay."""
    strength_ratio: float | None = None
    """The best strength over the present one."""
    saving_per_year: float
    """At most: the loss avoided at that strength, less the yearly charge for a dearer tower."""
    worth_paying: float
    """The loss avoided over the horizon, discounted: the most that the work can be worth."""


class CostPoint(Record):
    beta: float
    """The reliability index of the typical tower, made stronger or weaker."""
    strength_ratio: float
    """Its strength over the present one."""
    charge_per_year: float
    """The yearly charge for such a tower."""
    loss_per_year: float
    """The expected cost of its failures."""
    cost_per_year: float
    """Both together."""


class DesignLine(DesignResult):
    """The reliability that a line has and should have, and the towers worth strengthening."""

    study = "design_line"
    main_table = "towers"

    strength_from: str
    """design data, or stored curves."""
    typical_tower_id: str
    """The suspension tower of median risk, which the following figures are for."""
    beta: float
    """Its reliability index."""
    optimal_beta: float | None = None
    """At which its charge and its losses cost least; null if there is none."""
    optimal_beta_by_formula: float | None = None
    """The same by the source's equation, on lognormal distributions fitted to the loads' tails."""
    optimal_beta_in_group: float | None = None
    """The same if a storm that fells several like towers is paid for only once."""
    target_beta: float | None = None
    """The description's, or the published one for the voltage."""
    failure_cost_ratio: float
    """Its failure's cost over its own."""
    weakest_tower_id: str
    """The likeliest to fail."""
    lowest_beta: float
    """That tower's reliability index."""
    towers_below_target: int | None = None
    """By their reliability index."""
    towers_to_strengthen: int
    """Those with a saving."""
    currency: str
    """Of all money."""
    towers: list[TowerSaving]
    """Each tower, the greatest saving first."""
    levels: list[TowerLevel]
    """The winds of IEC 60826, and what they do to the towers."""
    costs: list[CostPoint]
    """The typical tower's yearly cost against its reliability."""
    curve: list[StrengthPoint]
    """The weakest tower's strength, and the load, against the wind."""


class SavedCondition(Record):
    condition: str
    role: str
    strength_ratio: float
    """Over the design as described."""
    median_collapse_wind_ms: float
    """The 10-minute mean at 10 m, square to the line and on bare conductors."""
    dispersion: float
    work_price: float | None = None
    """Of bringing one tower to this condition."""


class SavedDesign(Report):
    main_table = "conditions"

    condition: str
    strategies: list[str]
    line_id: str | None
    """The line whose towers got the condition."""
    currency: str
    load_ids: list[int]
    """What `undo` takes, the last one first."""
    conditions: list[SavedCondition]

    def remarks(self) -> dict[str, list[str]]:
        named = "".join(f" --strategy {name}" for name in ("do-nothing", *self.strategies))
        line = self.line_id or "LINE"
        return {"Next": [f"gridward line risk {line}", f"gridward line compare {line}{named}"]}
