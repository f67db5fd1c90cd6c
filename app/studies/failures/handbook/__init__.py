"""Handbook methods, and the inputs of each. Its docstring says what it gives."""

from typing import Annotated

from annotated_types import Le, MaxLen
from pydantic import Field

from gridward.app.core.options.quantities import Hours, Share
from gridward.app.core.study import Study, StudyParams
from gridward.schema.results.life import Handbook

_Count = Annotated[int, Le(10**15)]
_Amount = Annotated[float, Le(10**18)]
_ROWS = MaxLen(1_000_000)


class Params(StudyParams):
    """Estimates for equipment that has no record of its own. Each method has its own inputs."""

    method: str = Field(kw_only=False)


class Merge(Params):
    """One rate from several unlike sources, as NPRD merges them."""

    failures: Annotated[list[_Count], "One for each source.", _ROWS]
    exposure: Annotated[list[_Amount], "One for each source; the rate is per unit of this.", _ROWS]


class Life(Params):
    """A Weibull scale from fleet totals alone, by NPRD's table."""

    failures: Annotated[_Count, "In the whole fleet."]
    population: Annotated[_Count, "Units in the fleet."]
    operating_hours: Annotated[_Amount, "Of the whole fleet."]
    shape: Annotated[int, "The assumed Weibull shape, from 1 to 6.", Le(6)]


class Ranks(Params):
    """A Weibull distribution by least squares on median ranks, for units that all failed."""

    ages: Annotated[list[_Amount], "One for each unit.", _ROWS]


class Growth(Params):
    """How far an old rate has fallen for newer parts, after EPRD."""

    growth_per_year: Annotated[_Amount, "The growth constant B."]
    years: Annotated[_Amount, "Between the old parts' making and the new."]


class Modes(Params):
    """Counts and shares of failure modes from a source that gives only percentages, after FMD."""

    percentages: Annotated[dict[str, _Amount], "MODE=PERCENT, one for each mode.", MaxLen(1000)]


class Parts(Params):
    """The rate of an assembly that fails when any of its parts does."""

    quantities: Annotated[list[_Count], "One for each kind of part.", _ROWS]
    rates: Annotated[list[_Amount], "One for each kind of part, times its quality factor.", _ROWS]


class Stress(Params):
    """A part's rate at a temperature, by Arrhenius's law."""

    base_rate: Annotated[_Amount, "The constant A, times any quality and stress factors."]
    activation_energy_ev: Annotated[_Amount, "The activation energy."]
    temperature_k: Annotated[_Amount, "The part's temperature."]


class Demand(Params):
    """The chance of failing on demand, from a beta prior and a record, after EIReDA."""

    prior_failures: Annotated[_Amount, "The prior's a."]
    prior_successes: Annotated[_Amount, "The prior's b."]
    failures: Annotated[_Count, "Observed."]
    demands: Annotated[_Count, "Observed."]


class Pair(Params):
    """How often a redundant pair fails together, with a common-cause beta factor."""

    failures_per_year: Annotated[_Amount, "Of each unit."]
    repair_hours: Annotated[Hours, "The MTTR of each unit."]
    beta: Annotated[Share, "The share of failures that have a common cause."]


METHODS: dict[str, type[Params]] = {
    inputs.__name__.lower(): inputs
    for inputs in (Merge, Life, Ranks, Growth, Modes, Parts, Stress, Demand, Pair)
}

STUDY = Study(Params, Handbook, variants=METHODS)
