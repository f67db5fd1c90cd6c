"""Transformers whose gases have got worse."""

import numpy as np
import pandas as pd

from gridward.app.core.folder import Folder
from gridward.app.core.results import reading_inputs
from gridward.app.inputs.health import read_condition, score_assets
from gridward.app.inputs.health.gassing import FORMULAS, diagnosed_tests, high_gases
from gridward.app.inputs.health.records import GAS_COLUMNS
from gridward.app.services.alerts.concern import TEST_DAY, Concern
from gridward.engine.health import gas_states
from gridward.engine.health.gases import Worsening, last_worsening
from gridward.schema.sql import fetch_column


def worsening_tests(workspace: Folder) -> list[Concern]:
    """Of each transformer that is gassing now, its last worse test. The highest gas score first."""
    with reading_inputs(workspace) as inputs:
        tested = fetch_column(inputs.connection, "SELECT DISTINCT asset_id FROM oil_tests")
        condition = read_condition(inputs, tested)
    assets, lookups = score_assets(condition), condition.tables.lookups
    tests = diagnosed_tests(assets)
    ppm = tests.groupby("asset")[GAS_COLUMNS].ffill().to_numpy(float)
    states, is_high = gas_states(lookups, ppm), high_gases(lookups, ppm)
    is_gassing, places = tests.reason.notna().to_numpy(), tests.groupby("asset").indices
    latest = tests.drop_duplicates("asset", keep="last").dropna(subset="reason")
    caveats, found = condition.caveats, []
    for asset in latest.sort_values("gas_score", ascending=False, kind="stable").asset:
        own = places[asset]
        if worse := last_worsening(
            ppm=ppm[own], states=states[own], is_high=is_high[own], is_gassing=is_gassing[own]
        ):
            own_caveats = sorted(set(caveats.caveat[caveats.asset == assets.rows[asset]]))
            found.append(_concern(tests.iloc[own], ppm[own], worse, own_caveats))
    return found


def _concern(tests: pd.DataFrame, ppm: np.ndarray, worse: Worsening, caveats: list[str]) -> Concern:
    test, changes = tests.iloc[worse.test], []
    for gas in np.flatnonzero(worse.gases):
        change = f"{FORMULAS[GAS_COLUMNS[gas]]} {ppm[worse.test, gas]:,g} ppm"
        if worse.against is not None and not np.isnan(before := ppm[worse.against, gas]):
            change += f", from {before:,g} on {tests.date.iloc[worse.against]:%Y-%m-%d}"
        changes.append(change)
    sentences = [f"{test.asset_id}, tested on {test.date:%Y-%m-%d}: {'; '.join(changes)}."]
    if pd.notna(test.fault):
        sentences.append(f"Duval's triangle suggests {test.fault} ({test.zone}).")
    return Concern(
        subject=test.asset_id,
        title=f"The gases of {test.asset_id} have worsened",
        message=" ".join([*sentences, "Confirm it with a further test.", *caveats]),
        figures={TEST_DAY: test.date.toordinal()},
    )
