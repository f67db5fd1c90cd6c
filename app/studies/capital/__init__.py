"""Planning the capital of several years across all assets."""

from typing import Annotated, Any

from annotated_types import Ge, Gt, Le, MaxLen
from pydantic import AfterValidator, BeforeValidator, StringConstraints

from gridward.app.core.options.base import PARTIAL, WHAT_IF, Flag, Options, Otherwise
from gridward.app.core.options.costs import CostOptions
from gridward.app.core.options.cyclones import CycloneClimateOptions
from gridward.app.core.options.lives import LifeOptions
from gridward.app.core.options.quantities import Money, Names
from gridward.app.core.options.strengthening import StrengtheningOptions
from gridward.app.core.options.towers import FailureOptions
from gridward.app.core.options.weather import FleetClimateOptions
from gridward.app.core.study import OnThreads, Study
from gridward.app.studies.fleet import OverLines
from gridward.engine import published
from gridward.engine.errors import InputError
from gridward.engine.limits import MOST_CAPITAL_HORIZON_YEARS, MOST_CAPITAL_YEARS
from gridward.schema.results.capital import CapitalPlan

ACTIONS = ("replace", "refurbish", "paint", "strengthen")
PlanYears = Annotated[int, Ge(1), Le(MOST_CAPITAL_YEARS)]
_WHEN = Flag(metavar="ID[=WORK]")


def _name(text: str) -> str:
    if (name := " ".join(text.split())).isdecimal():
        raise InputError(
            f'The name "{name}" could be taken for a result\'s number. Add a word, as in "Plan '
            f'{name}".'
        )
    return name


def _as_typed(limits: Any) -> Any:
    """Python may give a list, with a number for each year."""
    if not isinstance(limits, dict):
        return limits
    return {k: ",".join(map(str, v)) if isinstance(v, list) else v for k, v in limits.items()}


class Constraints(Options):
    """Constraints"""

    must: Annotated[
        Names | None,
        "Work that must be done on an asset, or on each of a class or substation: T1, T1=2028, "
        '"T1=replace by 2". Repeat for more.',
        _WHEN,
    ] = None
    must_not: Annotated[
        Names | None,
        "Work that must not be done on an asset, class, substation or line: T1, S1=0-1, "
        "tower=paint. Repeat for more.",
        _WHEN,
    ] = None
    most_jobs: Annotated[
        dict[str, str] | None,
        "The most jobs a year of a class, an action or all: breaker=4, or by year breaker=4,4,2. "
        "Join with + what one crew does: transformer+breaker=5.",
        Flag(metavar="CREW=JOBS"),
        BeforeValidator(_as_typed),
    ] = None
    substation_setup_cost: Annotated[Money, "Once for each substation and year with work."] = 0
    line_setup_cost: Annotated[Money, "Once for each line and year with work."] = 0
    actions: Annotated[
        Names | None,
        "Repeat to allow only these: replace, refurbish, paint, strengthen.",
        Otherwise("all"),
        Flag("--action"),
    ] = None
    keep_plan: Annotated[
        str | None, "Keep the work of this pinned plan, in its years.", Flag(metavar="NAME")
    ] = None
    keep_years: Annotated[
        PlanYears | None, "Keep only what falls in so many first years.", Otherwise("all")
    ] = None


class LineParams(
    OverLines,
    CostOptions,
    StrengtheningOptions,
    FleetClimateOptions,
    FailureOptions,
    CycloneClimateOptions,
):
    """All that the lines' side takes of a study's parameters, but `as_of`."""


class Params(OnThreads, Constraints, LifeOptions, LineParams):
    """What to replace, refurbish, paint or strengthen in which year, within yearly budgets.

    One plan for equipment, towers and lines, with the lowest expected cost of work and failures.
    """

    budget: Annotated[
        list[Money],
        "The most to spend in a year. Repeat for each year.",
        MaxLen(MOST_CAPITAL_YEARS),
    ]
    plan_years: Annotated[
        PlanYears | None,
        "Repeat the last budget up to so many years.",
        Otherwise("one for each budget"),
    ] = None
    name: Annotated[
        Annotated[str, StringConstraints(max_length=100), AfterValidator(_name)] | None,
        "By which to recall and compare the plan, in up to 100 characters.",
    ] = None
    years: Annotated[int, "The horizon.", Ge(1), Le(MOST_CAPITAL_HORIZON_YEARS)] = (
        published.HORIZON_YEARS
    )
    asset_class: Annotated[
        Names | None, "Repeat to plan only these classes or families.", Otherwise("all"), PARTIAL
    ] = None
    substation: Annotated[Names | None, "Repeat to plan only these.", Otherwise("all"), PARTIAL] = (
        None
    )
    without_storms: Annotated[bool, "Leave out storm risk, and with it strengthening.", WHAT_IF] = (
        False
    )
    extra_budget: Annotated[
        Money | None, "Also plan with so much more in each year in turn, and give the saving."
    ] = None
    gap: Annotated[
        float, "Stop once the plan is proven within this fraction of the best.", Gt(0), Le(1)
    ] = 0.001

    @property
    def budgets(self) -> list[float]:
        """One for each year of the plan."""
        lacking = (self.plan_years or len(self.budget)) - len(self.budget)
        if lacking < 0:
            raise InputError(
                f"There are {len(self.budget)} budgets for a plan of {self.plan_years} years.",
                fix="Give fewer, or raise {plan_years}.",
            )
        if len(self.budget) + lacking > self.years:
            raise InputError(
                f"The plan goes on beyond its horizon of {self.years} years.", fix="Raise {years}."
            )
        return [*self.budget, *self.budget[-1:] * lacking]


STUDY = Study(Params, CapitalPlan)
