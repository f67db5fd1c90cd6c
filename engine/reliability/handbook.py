"""Data-book methods, for equipment with little or no record of its own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks
from gridward.engine.reliability.estimate import Estimate
from gridward.engine.reliability.handbook_tables import GROWTH_PER_YEAR, PERCENT_FAILED
from gridward.engine.reliability.rates import failure_rates

__all__ = [
    "GROWTH_PER_YEAR",
    "counts_from_percentages",
    "growth_factor",
    "merged_rate",
    "mode_shares",
    "part_stress_rate",
    "parts_count_rate",
    "series_survival",
    "weibull_life_from_totals",
]

_BOLTZMANN_EV_PER_KELVIN = 8.617333262e-5
_MERGED_LOG_DEVIATION = 1.5


@dataclass(frozen=True, kw_only=True)
class HandbookLife:
    scale_hours: float
    percent_failed: float
    hours_per_unit: float
    age_over_scale: float
    warnings: tuple[Diagnostic, ...] = ()


def series_survival(*, rates_per_year: ArrayLike, years: float) -> float:
    """The chance that none of several parts with constant rates fails in this time."""
    checks.not_negative(years=years)
    return math.exp(-checks.amounts("rates_per_year", rates_per_year).sum() * years)


def part_stress_rate(
    *,
    base_rate: float,
    activation_energy_ev: float,
    temperature_k: float,
    factors: Sequence[float] = (),
) -> float:
    """An Arrhenius rate times its quality, environment and stress factors."""
    checks.not_negative(base_rate=base_rate, activation_energy_ev=activation_energy_ev)
    checks.positive(temperature_k=temperature_k)
    exponent = activation_energy_ev / (_BOLTZMANN_EV_PER_KELVIN * temperature_k)
    return base_rate * math.exp(-exponent) * float(checks.amounts("factors", factors).prod())


def parts_count_rate(
    *, quantities: ArrayLike, rates: ArrayLike, quality_factors: ArrayLike | None = None
) -> float:
    """The rate of an assembly that fails when any part does, in the unit of `rates`."""
    quantity, rate = checks.counts("quantities", quantities), checks.amounts("rates", rates)
    factors = np.ones(len(rate)) if quality_factors is None else quality_factors
    quality = checks.amounts("quality_factors", factors)
    checks.same_length(quantities=quantity, rates=rate, quality_factors=quality)
    return float((quantity * rate * quality).sum())


def merged_rate(*, failures: ArrayLike, exposure: ArrayLike, confidence: float = 0.9) -> Estimate:
    """One rate from several unlike sources, as NPRD merges them, per unit of `exposure`.

    >>> round(merged_rate(failures=[2, 16, 0], exposure=[1, 2, 1]).value, 6)
    3.0
    """
    count, time = checks.counts("failures", failures), checks.amounts("exposure", exposure)
    checks.same_length(failures=count, exposure=time)
    if not len(time) or (time == 0).any():
        raise InputError("Every source needs an exposure above zero. Remove those without one.")
    failed = count > 0
    if not failed.any():
        bound = failure_rates(failures=0, exposure_years=time.sum(), confidence=confidence)[0]
        warning = Diagnostic(
            "upper_bound_only", "No source saw a failure, so there is only an upper bound."
        )
        return Estimate(
            value=None, low=0.0, high=bound.high, confidence=confidence, warnings=(warning,)
        )
    geometric_mean = math.exp(np.log(count[failed] / time[failed]).mean())
    rate = geometric_mean * float(time[failed].sum() / time.sum())
    factor = math.exp(-_MERGED_LOG_DEVIATION * special.ndtri(checks.tail_probability(confidence)))
    warning = Diagnostic(
        "data_book_scatter",
        "The interval is the data book's usual scatter between sources, whatever the counts.",
        level=Level.NOTE,
    )
    return Estimate(
        value=rate,
        low=rate / factor,
        high=rate * factor,
        confidence=confidence,
        warnings=(warning,),
    )


def weibull_life_from_totals(
    *, failures: int, population: int, operating_hours: float, shape: int
) -> HandbookLife:
    """A Weibull scale from fleet totals alone, by NPRD's table, for a whole shape from 1 to 6."""
    checks.positive(failures=failures, population=population, operating_hours=operating_hours)
    if shape not in range(1, 7):
        raise InputError(f"The handbook table has the shapes 1 to 6 only, not {shape:g}.")
    percent = 100 * failures / population
    table = np.array([(0.0,) * 7, *PERCENT_FAILED])
    ratios, percents = table[:, 0], table[:, int(shape)]
    if percent > percents[-1]:
        ratio = max(percent / 100, float(ratios[-1]))
    else:
        above = int(np.searchsorted(percents, percent))
        rows = slice(above - 1, above + 1)
        ratio = float(np.interp(percent, percents[rows], ratios[rows]))

    warnings = [
        Diagnostic(
            "handbook_approximation",
            "This is a handbook approximation: its table departs from the exact Weibull renewal "
            "function. Fit the units' own ages where they are known.",
        )
    ]
    if ratio < 0.1:
        warnings.append(
            Diagnostic(
                "too_little_run",
                "The units have run under a tenth of the scale, too little to estimate it.",
                level=Level.DECISIVE,
            )
        )
    if shape == 5 and ratio > 0.7:
        warnings.append(
            Diagnostic(
                "doubtful_table_column",
                "The table's column for shape 5 is doubtful here: compare shapes 4 and 6.",
            )
        )
    return HandbookLife(
        scale_hours=operating_hours / population / ratio,
        percent_failed=percent,
        hours_per_unit=operating_hours / population,
        age_over_scale=ratio,
        warnings=tuple(warnings),
    )


def growth_factor(*, growth_per_year: float, years: float) -> float:
    """What to multiply an old rate by for parts made `years` later (see `GROWTH_PER_YEAR`)."""
    checks.not_negative(growth_per_year=growth_per_year, years=years)
    return math.exp(-growth_per_year * years)


def counts_from_percentages(percentages: Mapping[str, float]) -> dict[str, int]:
    """Small counts that give each failure mode's share to within one percentage point.

    >>> counts_from_percentages({"leak": 50, "stuck": 30, "worn": 20})
    {'leak': 5, 'stuck': 3, 'worn': 2}
    """
    given = checks.amounts("percentages", list(percentages.values()))
    if not given.any():
        raise InputError("At least one failure mode needs a percentage above zero.")
    shares, multiples = given / given.sum(), given / given[given > 0].min()
    rarest = 1
    while True:
        counts = np.floor(rarest * multiples + 0.5 + 1e-9)
        if np.abs(counts / counts.sum() - shares).max() <= 0.01 + 1e-12:
            return {mode: int(count) for mode, count in zip(percentages, counts, strict=True)}
        rarest += 1


def mode_shares(
    sources: Sequence[Mapping[str, int]], *, drop: Sequence[str] = ()
) -> dict[str, float]:
    """Each mode's share of the sources' counts, largest first. Times a rate, it is the mode's."""
    totals: dict[str, float] = {}
    for source in sources:
        counts = checks.counts("failure-mode counts", list(source.values()))
        for mode, count in zip(source, counts, strict=True):
            if mode not in drop:
                totals[mode] = totals.get(mode, 0) + float(count)
    total = sum(totals.values())
    if total == 0:
        raise InputError("No failures are left to share out. Add a source or drop fewer modes.")
    return {mode: totals[mode] / total for mode in sorted(totals, key=lambda m: (-totals[m], m))}
