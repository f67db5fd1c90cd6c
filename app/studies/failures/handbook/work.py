"""Estimates by handbook methods, for equipment that has no record of its own."""

import math
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.studies.failures.handbook import METHODS
from gridward.engine import reliability
from gridward.engine.reliability import Estimate
from gridward.engine.reliability import handbook as engine
from gridward.schema.results.life import Figure, Handbook

Found = tuple[dict[str, float | Estimate], tuple[str, ...]]
"""Figures by name, the chief one first, and warnings."""

_FINDINGS = {
    "merge": "the rate is {amount} failures per unit of exposure",
    "life": "the Weibull scale is {amount} hours",
    "ranks": "the Weibull shape is {amount}, and the scale is in the unit of the ages",
    "growth": "the newer parts fail {amount} times as often as the old",
    "modes": "{name} is {amount}",
    "parts": "the rate is {amount}, in the unit of the parts' rates",
    "stress": "the rate is {amount}, in the unit of the base rate",
    "demand": "the chance of failing is {amount} a demand",
    "pair": "both units fail together {amount} times a year",
}


def handbook(workspace: Folder, method: str, **values: Any) -> Handbook:
    given = values
    found, warnings = _METHODS[method](**given)
    assumptions, figures = [METHODS[method].__doc__], []
    for name, figure in found.items():
        if isinstance(figure, Estimate):
            figures.append(Figure(name=name, value=figure.value, low=figure.low, high=figure.high))
            assumptions.append(f"The interval's level is {figure.confidence:.0%}.")
            warnings += figure.warnings
        else:
            figures.append(Figure(name=name, value=figure))
    chief = figures[0]
    amount = (
        f"at most {significant(chief.high or 0)}"
        if chief.value is None
        else significant(chief.value, 4)
    )
    with reading_inputs(workspace) as inputs:
        pass  # it rests on no stored data, so it never goes stale
    finding = _FINDINGS[method].format(name=chief.name, amount=amount)
    result = Handbook(
        verdict=f"By the handbook method, {finding}.",
        warnings=list(warnings),
        assumptions=assumptions,
        method=method,
        figures=figures,
    )
    return keep(workspace, result, inputs=inputs, parameters={"method": method} | given)


def _life(**totals: Any) -> Found:
    figures = asdict(engine.weibull_life_from_totals(**totals))
    warnings = figures.pop("warnings")
    return figures, warnings


def _ranks(*, ages: list[float]) -> Found:
    weibull = reliability.rank_regression(failure_ages=ages)
    return {"shape": 1 / weibull.spread, "scale": math.exp(weibull.location)}, ()


def _modes(*, percentages: dict[str, float]) -> Found:
    counts = engine.counts_from_percentages(percentages)
    shares = engine.mode_shares([counts])
    return {
        **{f"the share of {mode}": share for mode, share in shares.items()},
        **{f"the count of {mode}": count for mode, count in counts.items()},
    }, ()


def _demand(*, prior_failures: float, prior_successes: float, failures: int, demands: int) -> Found:
    prior = reliability.BetaProbability(failures=prior_failures, successes=prior_successes)
    posterior = prior.updated(failures=failures, demands=demands)
    level = reliability.eireda_confidence(failures=failures)
    return {"probability": posterior.estimate(confidence=level)}, ()


def _pair(**unit: Any) -> Found:
    pair = reliability.redundant_pair(**unit)
    names = ("total_per_year", "independent_per_year", "common_cause_per_year")
    return {name: getattr(pair, name) for name in names}, ()


def _single(name: str, compute: Callable[..., float | Estimate]) -> Callable[..., Found]:
    return lambda **inputs: ({name: compute(**inputs)}, ())


_METHODS: dict[str, Callable[..., Found]] = {
    "merge": _single("rate", engine.merged_rate),
    "life": _life,
    "ranks": _ranks,
    "growth": _single("factor", engine.growth_factor),
    "modes": _modes,
    "parts": _single("rate", engine.parts_count_rate),
    "stress": _single("rate", engine.part_stress_rate),
    "demand": _demand,
    "pair": _pair,
}
