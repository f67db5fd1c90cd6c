"""How long assets live, and estimates from handbooks."""

from gridward.schema.results.base import Record, Result


class Weibull(Record):
    basis: str
    """estimated; assumed shape, where too few failed to tell it; or bound, where none did."""
    shape: float | None
    """Above 1, failures grow likelier with age."""
    shape_low: float | None
    """Lower end of its interval."""
    shape_high: float | None
    """Upper end of its interval."""
    scale_years: float | None
    """The age by which 63% have failed; null if none has."""
    scale_low_years: float | None
    """Lower end of its interval."""
    scale_high_years: float | None
    """Upper end of its interval."""
    log_likelihood: float | None
    """Of the fit."""
    fitted_shape: float | None = None
    """What the records fit, also where another shape is assumed; null if they show none."""
    fitted_shape_low: float | None = None
    """Lower end of its interval."""
    fitted_shape_high: float | None = None
    """Upper end of its interval."""


class Lognormal(Record):
    median_years: float | None
    """The age by which half have failed."""
    median_low_years: float | None
    """Lower end of its interval."""
    median_high_years: float | None
    """Upper end of its interval."""
    sigma: float | None
    """Standard deviation of the logarithm of the life."""
    sigma_low: float | None
    """Lower end of its interval."""
    sigma_high: float | None
    """Upper end of its interval."""
    log_likelihood: float | None
    """Of the fit."""


class Replacement(Record):
    run_to_failure: bool
    """True if no replacement age is cheaper than waiting for failure."""
    age_years: float | None
    """The cheapest age at which to replace."""
    age_low_years: float | None
    """Lower end of its interval."""
    age_high_years: float | None
    """Upper end of its interval; null stands for never."""
    cost_per_year: float | None
    """The steady yearly cost of one unit under that policy."""
    run_to_failure_cost_per_year: float | None
    """The same if it is run to failure."""


class LawFit(Record):
    law: str
    """The distribution. The lowest AIC comes first."""
    parameters: str
    """Its parameters, with ages in years."""
    aic: float | None
    """Akaike's criterion."""
    goodness_p_value: float | None
    """A small value means that the distribution does not fit."""


class SurvivalPoint(Record):
    age_years: float
    """An age at which units failed."""
    survival: float
    """The share that lives beyond it (Kaplan-Meier)."""
    survival_low: float | None
    """Lower end of its interval."""
    survival_high: float | None
    """Upper end of its interval."""
    at_risk: int
    """Units under observation at that age."""
    fitted_survival: float
    """The same share by the fitted distribution."""


class ForecastYear(Record):
    years_ahead: int
    """1 is the coming year."""
    failures: float | None
    """Expected in that year among the units still working, leaving out their replacements."""
    failures_low: float | None
    """Lower end of the interval for the count itself."""
    failures_high: float | None
    """Upper end of that interval."""
    cumulative: float | None
    """Expected up to and including that year."""
    cumulative_low: float | None
    """Lower end of its interval."""
    cumulative_high: float | None
    """Upper end of its interval."""


class ReplacementCost(Record):
    age_years: float
    """A replacement age."""
    cost_per_year: float
    """The steady yearly cost of one unit if it is replaced then."""


class LifeFit(Result):
    """A group's life distribution, the failures to expect, and when to replace."""

    study = "life_fit"
    identity = ("life_group",)
    main_table = "forecast"
    long_tables = ("survival", "replacement_costs")

    life_group: str
    """A group of imported lifetimes, or a class in the register."""
    law: str
    """The distribution behind the forecast and the replacement age."""
    units: int
    """Lives observed."""
    failures: int
    """Those that ended in failure."""
    survivors: int
    """Units still working, for which the forecast is made."""
    confidence: float
    """The level of the intervals."""
    weibull: Weibull
    lognormal: Lognormal | None
    replacement: Replacement | None
    laws: list[LawFit]
    """The distributions that the records support."""
    forecast: list[ForecastYear]
    """The failures to expect in the coming years."""
    survival: list[SurvivalPoint]
    """The Kaplan-Meier curve, at up to 500 ages."""
    replacement_costs: list[ReplacementCost]
    """Cost against the replacement age. Empty unless costs were given."""


class Figure(Record):
    name: str
    """What the figure is."""
    value: float | None
    """The figure."""
    low: float | None = None
    """Lower end of its interval, where the method gives one."""
    high: float | None = None
    """Upper end of that interval."""


class Handbook(Result):
    """An estimate by a handbook method, from figures that the user gave."""

    study = "handbook"
    identity = ("method",)
    main_table = "figures"

    method: str
    """The method. Its inputs are in `results.parameters`."""
    figures: list[Figure]
    """What it gives."""
