"""What storms do to a grid, and how it recovers."""

from gridward.schema.results.base import Record, Result


class _OfScenario(Record):
    scenario: str
    """The base case, or what was changed in it."""


class StormScenario(_OfScenario):
    """One scenario, as means over its trials. Every `_error` is a standard error."""

    headline = (
        "scenario",
        "branches_failed",
        "energy_not_served_mwh",
        "energy_not_served_error_mwh",
        "energy_change_mwh",
        "energy_change_error_mwh",
        "restoration_hours",
    )

    expected_branches_failed: float
    """Branches that fail at least once, in closed form."""
    branches_failed: float
    """The same in the trials."""
    branches_failed_error: float
    """Its standard error."""
    branches_change: float | None
    """Against the base case, trial by trial on the same draws."""
    branches_change_error: float | None
    """Its standard error."""
    shed_probability: float
    """The share of the trials in which the damage costs some load."""
    peak_shed_mw: float
    """A trial's highest shed, beyond that of the intact grid."""
    energy_not_served_mwh: float
    """EENS, beyond what the intact grid sheds. Too low if trials are censored."""
    energy_not_served_error_mwh: float
    """Its standard error."""
    energy_percentile_95_mwh: float
    """One trial in 20 loses more."""
    energy_change_mwh: float | None
    """Against the base case, trial by trial on the same draws."""
    energy_change_error_mwh: float | None
    """Its standard error."""
    restoration_hours: float
    """From the last storm's end to the last repair."""
    restoration_error_hours: float
    """Its standard error."""
    restoration_change_hours: float | None
    """Against the base case, trial by trial on the same draws."""
    restoration_change_error_hours: float | None
    """Its standard error."""
    censored_trials: int
    """Trials that reached the horizon before the last repair."""


class StormWindow(Record):
    """One storm of the base case."""

    storm_number: int
    """From 1."""
    description: str
    """Where its winds come from."""
    start_hour: int
    """On the curves."""
    end_hour: int
    """Repairs start then."""
    peak_ms: float
    """The highest wind on any branch."""


class _OfIndicator(_OfScenario):
    storm_number: int
    """From 1."""
    indicator: str
    """circuits (branches in service), capacity (connected) or load (served)."""
    unit: str
    """Of the indicator: circuits, MW, or % of the demand if that varies."""


class StormTrapezoid(_OfIndicator):
    """The means of the trials' main metrics. `metrics` has them all, with their errors."""

    headline = (
        "scenario",
        "storm_number",
        "indicator",
        "unit",
        "fall_per_hour",
        "depth",
        "wait_hours",
        "recovery_per_hour",
        "area",
    )

    fall_per_hour: float | None
    """Φ: the change over the storm, an hour."""
    depth: float | None
    """Λ: the level at the storm's start less that at its end."""
    wait_hours: float | None
    """E: from the storm's end until the level starts to rise. Null if it did not fall."""
    recovery_per_hour: float | None
    """Π: the depth over the time from then until it is back. Null too if censored."""
    area: float | None
    """Of the trapezoid: the performance lost, in unit-hours. Null if censored."""
    exact_area: float | None
    """Between the curve and its initial level, until it is back or censored, in unit-hours."""


class TrialTrapezoid(StormTrapezoid):
    """The metrics of one of the listed trials."""

    trial: int
    """From 1."""
    minimum: float
    """The lowest level from the storm's start until the next storm."""
    fall_area: float
    """The trapezoid's part during the storm."""
    wait_area: float | None
    """Its part during the wait."""
    recovery_area: float | None
    """Its part during the recovery."""
    is_censored: bool
    """The next storm or the horizon came before the level was back."""


class StormMetric(_OfIndicator):
    """One metric of the resilience trapezoid, over all trials."""

    metric: str
    """Named like the columns of the trials' trapezoids; also initial, degraded, recovery_hours."""
    mean: float | None
    """Over the trials that have it. Null if more than 5% lack it through censoring."""
    error: float | None
    """Its standard error."""
    trials_counted: int
    """The trials that have it. One without a fall has no wait and no recovery."""
    censored_trials: int
    """Trials in which the next storm or the horizon came before the level was back."""
    of_mean_curve: float | None
    """The metric of the mean curve, which is not the mean of the metric."""
    change: float | None
    """Against the base case, over the trials in which both have it."""
    change_error: float | None
    """Its standard error."""


class StormCurvePoint(_OfScenario):
    """An indicator at the start of one hour, over all trials."""

    indicator: str
    """circuits (branches in service), capacity (MW connected) or load (MW served)."""
    hour: int
    """From the start of the simulation."""
    mean: float
    """The mean level."""
    low: float
    """The percentile at the band's lower edge."""
    median: float
    """Half the trials lie below."""
    high: float
    """The percentile at the band's upper edge."""
    mean_percent: float | None
    """Of the intact level, or for load of the demand. Null if that is 0."""
    low_percent: float | None
    """Likewise."""
    median_percent: float | None
    """Likewise."""
    high_percent: float | None
    """Likewise."""


class StormBranch(Record):
    """A branch that can fail in the base case. The likeliest come first."""

    headline = ("branch_id", "from_bus", "to_bus", "line_id", "peak_ms", "probability", "out_hours")

    branch_id: str
    """The branch."""
    from_bus: str
    """One of its ends."""
    to_bus: str
    """The other."""
    line_id: str | None
    """The line of the register that it is linked to."""
    peak_ms: float
    """Its highest wind."""
    probability: float
    """That it fails in any of the storms, in closed form."""
    share: float
    """Of the trials in which it did."""
    out_hours: float
    """The mean over all trials, up to the horizon."""


class StormTrial(_OfScenario):
    """One of the listed trials."""

    trial: int
    """From 1. The same number has the same draws in every scenario."""
    branches_failed: int
    """Branches that failed at least once."""
    peak_shed_mw: float
    """Mean energy not served (EENS) beyond what the intact grid sheds."""
    energy_not_served_mwh: float
    """Likewise."""
    restoration_hours: int
    """From the last storm's end to the last repair."""
    is_censored: bool
    """The horizon came before the last repair."""


class GridStorm(Result):
    """Storms over a grid, with repairs. The figures are those of the base case."""

    study = "grid_storm"
    identity = ("grid_id", "storm")
    main_table = "scenarios"
    long_tables = ("storms", "metrics", "curves", "listed_trials", "listed_trapezoids")

    grid_id: str
    """The grid."""
    storm: str
    """The storm or storms, in words."""
    trials: int
    """Of each scenario."""
    crews: int | None
    """Null if unlimited."""
    branches_exposed: int
    """Overhead branches in service that the wind reaches."""
    expected_branches_failed: float
    """In closed form."""
    shed_probability: float
    """The share of the trials in which the damage costs some load."""
    energy_not_served_mwh: float
    """The storm's expected energy not served (EENS), beyond what the intact grid sheds."""
    energy_not_served_error_mwh: float
    """Its standard error."""
    restoration_hours: float
    """The mean time from the last storm's end to the last repair."""
    band: float
    """The share of the trials between the curves' low and high percentiles."""
    scenarios: list[StormScenario]
    trapezoids: list[StormTrapezoid]
    branches: list[StormBranch]
    storms: list[StormWindow]
    metrics: list[StormMetric]
    curves: list[StormCurvePoint]
    listed_trials: list[StormTrial]
    listed_trapezoids: list[TrialTrapezoid]
