"""The inputs of each handbook method. Its docstring says what it gives."""

from typing import Annotated, Any

from typing_extensions import TypedDict


class Merge(TypedDict):
    """One rate from several unlike sources, as NPRD merges them."""

    failures: Annotated[list[int], "One for each source."]
    exposure: Annotated[list[float], "One for each source; the rate is per unit of this."]


class Life(TypedDict):
    """A Weibull scale from fleet totals alone, by NPRD's table."""

    failures: Annotated[int, "In the whole fleet."]
    population: Annotated[int, "Units in the fleet."]
    operating_hours: Annotated[float, "Of the whole fleet."]
    shape: Annotated[int, "The assumed Weibull shape, from 1 to 6."]


class Ranks(TypedDict):
    """A Weibull law by least squares on median ranks, for units that all failed."""

    ages: Annotated[list[float], "One for each unit."]


class Growth(TypedDict):
    """How far an old rate has fallen for newer parts, after EPRD."""

    growth_per_year: Annotated[float, "The growth constant B."]
    years: Annotated[float, "Between the old parts' making and the new."]


class Modes(TypedDict):
    """Counts and shares of failure modes from a source that gives only percentages, after FMD."""

    percentages: Annotated[dict[str, float], "MODE=PERCENT, one for each mode."]


class Parts(TypedDict):
    """The rate of an assembly that fails when any of its parts does."""

    quantities: Annotated[list[int], "One for each kind of part."]
    rates: Annotated[list[float], "One for each kind of part, times its quality factor."]


class Stress(TypedDict):
    """A part's rate at a temperature, by Arrhenius's law."""

    base_rate: Annotated[float, "The constant A, times any quality and stress factors."]
    activation_energy_ev: Annotated[float, "The activation energy."]
    temperature_k: Annotated[float, "The part's temperature."]


class Demand(TypedDict):
    """The chance of failing on demand, from a beta prior and a record, after EIReDA."""

    prior_failures: Annotated[float, "The prior's a."]
    prior_successes: Annotated[float, "The prior's b."]
    failures: Annotated[int, "Observed."]
    demands: Annotated[int, "Observed."]


class Pair(TypedDict):
    """How often a redundant pair fails together, with a common-cause beta factor."""

    failures_per_year: Annotated[float, "Of each unit."]
    repair_hours: Annotated[float, "Of each unit."]
    beta: Annotated[float, "The share of failures that have a common cause."]


METHODS: dict[str, Any] = {
    inputs.__name__.lower(): inputs
    for inputs in (Merge, Life, Ranks, Growth, Modes, Parts, Stress, Demand, Pair)
}
