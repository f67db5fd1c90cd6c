"""What the main tanks' gases say, from the tests that the score counts."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gridward.app.inputs.health import ScoredAssets
from gridward.app.inputs.health.findings import gas_record
from gridward.app.inputs.health.records import GAS_COLUMNS, WHOLE
from gridward.engine.arrays import Bools
from gridward.engine.health import GASES, Lookups, gas_score, gas_states, years_between
from gridward.engine.health.gases import (
    ACETYLENE_GATE_PPM,
    FAULTS,
    duval_zones,
    gas_trends,
    has_risen,
    is_gassing,
    triangle_percent,
)

FORMULAS = {
    f"{gas}_ppm": gas.upper().translate(str.maketrans("246", "₂₄₆"))
    for gas in (*GASES, "co", "co2")
}
"""By the column of `oil_tests`."""


def diagnosed_tests(assets: ScoredAssets) -> pd.DataFrame:
    """Every test for gases, by asset and date, with its gases and the columns of `Diagnosis`."""
    tests, lookups = _tests(assets), assets.condition.tables.lookups
    # As in the score: a gas that a test left out stands, and one that is new has not risen.
    ppm = tests.groupby("asset")[GAS_COLUMNS].ffill()
    before = ppm.groupby(tests.asset).shift().fillna(ppm)
    score = gas_score(lookups, ppm)
    score_before = np.where(tests.asset.duplicated(), gas_score(lookups, before), np.nan)
    is_high = high_gases(lookups, ppm)
    acetylene = ppm.c2h2_ppm.to_numpy(float)
    rise = {"gas_score": score, "gas_score_before": score_before}
    is_faulty = is_gassing(has_high_gas=np.asarray(is_high.any(axis=1)), c2h2_ppm=acetylene, **rise)
    signs = [*(f"high {FORMULAS[name]}" for name in GAS_COLUMNS), "rising gas score"]
    reasons = np.full(len(tests), "", dtype=object)
    for sign, holds in zip(signs, [*is_high.T, has_risen(**rise)], strict=True):
        reasons[holds] += f", {sign}"
    three = {name: tests[name].to_numpy(float) for name in ("ch4_ppm", "c2h4_ppm", "c2h2_ppm")}
    zones = pd.Series(duval_zones(**three), dtype=object)
    zones = zones.where(is_faulty & (zones != ""))
    ch4, c2h4, c2h2 = triangle_percent(**three)
    return tests.assign(
        asset_id=assets.ids[tests.asset],
        zone=zones,
        fault=zones.map(FAULTS),
        reason=pd.Series(reasons, dtype=object).str.removeprefix(", ").where(is_faulty),
        **rise,
        ch4_percent=ch4,
        c2h4_percent=c2h4,
        c2h2_percent=c2h2,
    )


def high_gases(lookups: Lookups, ppm: ArrayLike) -> Bools:
    """By test and gas: in one of its two highest states, or acetylene above its gate."""
    states, acetylene = gas_states(lookups, ppm), GASES.index("c2h2")
    second_highest = [np.unique(lookups.values(f"{gas}_state"))[-2:][0] for gas in GASES]
    is_high = np.asarray((states >= second_highest) & (states > 0))
    is_high[:, acetylene] |= np.asarray(ppm, float)[:, acetylene] > ACETYLENE_GATE_PPM
    return is_high


def trends_of(tests: pd.DataFrame, confidence: float) -> pd.DataFrame:
    """From `diagnosed_tests`: the columns of `GasTrend`, by asset and gas."""
    asset, ids = pd.factorize(tests.asset_id)
    years = years_between(np.datetime64(0, "us"), tests.date.to_numpy("datetime64[us]"))
    found = []
    for column in tests.columns.intersection(list(FORMULAS)):
        ppm = tests[column].to_numpy(float)
        trends = gas_trends(
            asset=asset, years=years, ppm=ppm, assets=len(ids), confidence=confidence
        )
        last = tests[["asset_id", "date"]].assign(gas=FORMULAS[column], ppm=ppm).set_index(asset)
        last = last.dropna(subset="ppm").drop_duplicates("asset_id", keep="last")
        found.append(
            last.assign(
                tests=trends.tests[last.index],
                ppm_per_year=trends.ppm_per_year[last.index],
                ppm_per_year_low=trends.low[last.index],
                ppm_per_year_high=trends.high[last.index],
            )
        )
    return pd.concat(found).sort_index(kind="stable")


def _tests(assets: ScoredAssets) -> pd.DataFrame:
    works, tests = assets.condition.works, assets.oil_tests.dropna(subset=GAS_COLUMNS, how="all")
    is_treatment = works.is_refurbishment & works.place.isin((0, WHOLE))
    treated = works[is_treatment & (works.date <= assets.as_of)].groupby("asset").date.max()
    since = treated.reindex(assets.rows[tests.asset]).to_numpy("datetime64[us]")
    return gas_record(tests, since).reset_index(drop=True)
