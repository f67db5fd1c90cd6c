"""What the gases in a transformer's oil say: Duval's first triangle, and each gas's trend."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.reliability import checks

FAULTS = {
    "PD": "partial discharges",
    "T1": "overheating below 300 °C",
    "T2": "overheating at 300 to 700 °C",
    "T3": "overheating above 700 °C",
    "D1": "discharges of low energy",
    "D2": "discharges of high energy",
    "DT": "discharges with overheating",
}
"""By the triangle's zone."""
ACETYLENE_GATE_PPM = 5
RISE_GATE = 0.25
TREND_YEARS = 3

_DIGITS = 9  # so that 0.7 of 3.5 ppm is on the line at 20%, whichever way floats round


def triangle_percent(
    *, ch4_ppm: Floats, c2h4_ppm: Floats, c2h2_ppm: Floats
) -> tuple[Floats, Floats, Floats]:
    """Each gas's part of the three. NaN if one is unknown, or all are 0."""
    total = ch4_ppm + c2h4_ppm + c2h2_ppm
    total = np.where(total > 0, total, np.nan)
    ch4, c2h4, c2h2 = (
        np.round(100 * gas / total, _DIGITS) for gas in (ch4_ppm, c2h4_ppm, c2h2_ppm)
    )
    return ch4, c2h4, c2h2


def duval_zones(*, ch4_ppm: Floats, c2h4_ppm: Floats, c2h2_ppm: Floats) -> NDArray[np.str_]:
    """Empty off the triangle. It names a fault even in sound oil, so ask `is_gassing` first.

    >>> duval_zones(ch4_ppm=np.array([30.0, 0]), c2h4_ppm=np.array([65.0, 0]), c2h2_ppm=np.zeros(2))
    array(['T3', ''], dtype='<U2')
    """
    ch4, c2h4, c2h2 = triangle_percent(ch4_ppm=ch4_ppm, c2h4_ppm=c2h4_ppm, c2h2_ppm=c2h2_ppm)
    first_that_holds = {
        "": np.isnan(ch4),
        "PD": ch4 >= 98,
        "T1": (c2h2 < 4) & (c2h4 < 20),
        "T2": (c2h2 < 4) & (c2h4 < 50),
        "T3": (c2h2 < 15) & (c2h4 >= 50),
        "D1": (c2h2 >= 13) & (c2h4 < 23),
        "D2": (c2h2 >= 29) | ((c2h2 >= 13) & (c2h4 < 40)),
    }
    return np.select(list(first_that_holds.values()), list(first_that_holds), "DT")


def is_gassing(
    *, has_high_gas: Bools, c2h2_ppm: Floats, gas_score: Floats, gas_score_before: Floats
) -> Bools:
    """Whether there is a fault to name. A high gas is in one of its two highest states."""
    is_rising = has_risen(gas_score=gas_score, gas_score_before=gas_score_before)
    return np.asarray(has_high_gas | (c2h2_ppm > ACETYLENE_GATE_PPM) | is_rising)


def has_risen(*, gas_score: Floats, gas_score_before: Floats) -> Bools:
    return np.asarray(gas_score > (1 + RISE_GATE) * gas_score_before)


@dataclass(frozen=True, kw_only=True, eq=False)
class Worsening:
    test: int
    against: int | None
    """The test that it is worse than; None for an asset's first."""
    gases: Bools


def last_worsening(
    *, ppm: Floats, states: Floats, is_high: Bools, is_gassing: Bools
) -> Worsening | None:
    """Among one asset's tests by date, since it last was not gassing. A column is a gas.

    A gas is worse if it has become high, or has risen by `RISE_GATE` and is high or in a higher
    state. That is against the last test that was worse or quiet, so that a slow rise adds up.
    """
    found, against = None, None
    for test in range(len(ppm)):
        if not is_gassing[test]:
            found, against = None, test
            continue
        worse = is_high[test]
        if against is not None:
            matters = is_high[test] | (states[test] > states[against])
            has_grown = ppm[test] > (1 + RISE_GATE) * ppm[against]
            worse = (is_high[test] & ~is_high[against]) | (matters & has_grown)
        if worse.any():
            found, against = Worsening(test=test, against=against, gases=worse), test
    return found


@dataclass(frozen=True, kw_only=True, eq=False)
class Trends:
    """For each asset. A slope needs two dates, and its interval three tests; else they are NaN."""

    tests: Ints
    ppm_per_year: Floats
    low: Floats
    high: Floats


def gas_trends(
    *, asset: Ints, years: Floats, ppm: Floats, assets: int, confidence: float = 0.95
) -> Trends:
    """The least-squares line through each asset's readings of one gas, which may be in any order.

    It takes those within `TREND_YEARS` of the last, or else the last two dates.
    """
    tail = checks.tail_probability(confidence)
    order = np.lexsort((ppm, years, asset))
    order = order[~np.isnan(ppm[order])]
    asset, years, ppm = asset[order], years[order], ppm[order]

    def latest(among: Bools) -> Floats:
        found = np.full(assets, -np.inf)
        np.maximum.at(found, asset[among], years[among])
        return found[asset]

    last = latest(np.ones(len(asset), bool))
    is_recent = years >= np.minimum(last - TREND_YEARS, latest(years < last))
    asset, years, ppm = asset[is_recent], (years - last)[is_recent], ppm[is_recent]

    def total(values: Floats) -> Floats:
        return np.asarray(np.bincount(asset, values, assets), float)

    tests = np.bincount(asset, minlength=assets)
    time, gas = (each - total(each)[asset] / tests[asset] for each in (years, ppm))
    spread = total(time**2)
    spread = np.where(spread > 0, spread, np.nan)
    slope = total(time * gas) / spread
    freedom = np.where(tests > 2, tests - 2, np.nan)
    error = np.sqrt(total((gas - slope[asset] * time) ** 2) / freedom / spread)
    reach = special.stdtrit(freedom, 1 - tail) * error
    return Trends(tests=tests, ppm_per_year=slope, low=slope - reach, high=slope + reach)
