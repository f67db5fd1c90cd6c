"""Estimates by handbook methods, for equipment that has no record of its own."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.failures import handbook as methods
from gridward.engine import reliability
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.reliability import Estimate, handbook
from gridward.schema.results.life import Figure, Handbook


class _Found(NamedTuple):
    finding: str
    """With places for the `name` and `amount` of the first figure."""
    figures: Mapping[str, float | Estimate]
    warnings: tuple[Diagnostic, ...] = ()


_LEAST_SPELT = 1e-12  # rates an hour are tiny, and "under" would read as a bound


def read(inputs: Inputs, params: methods.Params) -> None:
    """It rests on no stored data, so it never goes stale."""


def compute(data: None, params: methods.Params, run: Run) -> Handbook:
    finding, found, warnings = _apply(params)
    assumptions, figures = [str(type(params).__doc__)], []
    for name, figure in found.items():
        if isinstance(figure, Estimate):
            figures.append(Figure(name=name, value=figure.value, low=figure.low, high=figure.high))
            assumptions.append(f"The interval's level is {figure.confidence:.0%}.")
            warnings += figure.warnings
        else:
            figures.append(Figure(name=name, value=figure))
    chief = figures[0]
    bound = f"at most {significant(chief.high or 0, least=_LEAST_SPELT)}"
    amount = bound if chief.value is None else significant(chief.value, 4, least=_LEAST_SPELT)
    return Handbook(
        verdict=f"By the handbook method, {finding.format(name=chief.name, amount=amount)}.",
        warnings=list(warnings),
        assumptions=assumptions,
        method=params.method,
        figures=figures,
    )


def _apply(params: methods.Params) -> _Found:
    inputs = params.model_dump(exclude={"method"})
    match params:
        case methods.Merge():
            merged = handbook.merged_rate(**inputs)
            return _Found("the rate is {amount} failures per unit of exposure", {"rate": merged})
        case methods.Life():
            life = handbook.weibull_life_from_totals(**inputs)
            figures = {name: value for name, value in vars(life).items() if name != "warnings"}
            return _Found("the Weibull scale is {amount} hours", figures, life.warnings)
        case methods.Ranks():
            weibull = reliability.rank_regression(failure_ages=params.ages)
            figures = {"shape": 1 / weibull.spread, "scale": math.exp(weibull.location)}
            scale = f"the scale {significant(math.exp(weibull.location), 4)} in the ages' unit"
            return _Found("the Weibull shape is {amount}, and " + scale, figures)
        case methods.Growth():
            figures = {"factor": handbook.growth_factor(**inputs)}
            return _Found("the newer parts fail {amount} times as often as the old", figures)
        case methods.Modes():
            counts = handbook.counts_from_percentages(params.percentages)
            shares = handbook.mode_shares([counts])
            figures = {f"the share of {mode}": share for mode, share in shares.items()}
            figures |= {f"the count of {mode}": counts[mode] for mode in shares}
            return _Found("{name} is {amount}", figures)
        case methods.Parts():
            rate = handbook.parts_count_rate(**inputs)
            return _Found("the rate is {amount}, in the unit of the parts' rates", {"rate": rate})
        case methods.Stress():
            rate = handbook.part_stress_rate(**inputs)
            return _Found("the rate is {amount}, in the unit of the base rate", {"rate": rate})
        case methods.Demand():
            posterior = reliability.BetaProbability(
                failures=params.prior_failures, successes=params.prior_successes
            ).updated(failures=params.failures, demands=params.demands)
            level = reliability.eireda_confidence(failures=params.failures)
            chance = posterior.estimate(confidence=level)
            return _Found("the chance of failing is {amount} a demand", {"probability": chance})
        case methods.Pair():
            pair = reliability.redundant_pair(**inputs)
            figures = {
                "total_per_year": pair.total_per_year,
                "independent_per_year": pair.independent_per_year,
                "common_cause_per_year": pair.common_cause_per_year,
            }
            return _Found("both units fail together {amount} times a year", figures)
    raise NotImplementedError(params.method)
