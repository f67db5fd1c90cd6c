"""The scored and priced assets, and their sums."""

import numpy as np
import pandas as pd

from gridward.app.inputs.asset_consequences import AssetCosts
from gridward.app.inputs.health import ScoredAssets
from gridward.app.studies.assets.health import why
from gridward.engine.arrays import Floats
from gridward.engine.cost.assets import CRITICALITY_BANDS
from gridward.schema.results.health import BANDS

_POOR = BANDS[3:]


def by_asset(
    assets: ScoredAssets, unscaled: Floats, costs: AssetCosts, years_ahead: int
) -> pd.DataFrame:
    """The columns of `AssetHealth`, the highest risk first."""
    rows = pd.concat(
        [_in_year(assets, costs, 0), _in_year(assets, costs, years_ahead).add_suffix("_ahead")],
        axis="columns",
    ).assign(
        asset_id=assets.ids,
        asset_class=assets.classes,
        substation_id=pd.Series(assets.substation_ids).where(assets.substation_ids != ""),
        age_years=assets.age_years,
        part=assets.part,
        driver=assets.driver,
        unscaled_failures_per_year=unscaled,
        final_failures_per_year=assets.final_failures_per_year_at(0),
        criticality=costs.criticality,
        final_failure_cost=costs.new_unit + costs.final_failure,
        defect_cost=costs.defect,
        failure_priced_by=costs.failure_source,
        last_record=assets.last_record,
        lacks=_lacks(assets),
        **why.columns(assets, costs),
    )
    ranked = rows.iloc[np.lexsort((-rows.score, -rows.risk_per_year))]
    return ranked.assign(rank=np.arange(1, len(rows) + 1))


def by_class(rows: pd.DataFrame) -> pd.DataFrame:
    """The columns of `ClassHealth` that do not come from the log, the highest risk first."""
    sums = rows[["unscaled_failures_per_year", "failures_per_year", "risk_per_year"]].assign(
        assets=1, poor_assets=rows.band.isin(_POOR), poor_assets_ahead=rows.band_ahead.isin(_POOR)
    )
    found = sums.groupby(rows.asset_class).sum()
    means = rows[["score", "age_years"]].groupby(rows.asset_class).mean()
    found = found.join(means.add_prefix("mean_"))
    return found.sort_values("risk_per_year", ascending=False, kind="stable").reset_index()


def matrix(rows: pd.DataFrame) -> pd.DataFrame:
    """Every cell, empty ones too."""
    cells = pd.MultiIndex.from_product([BANDS, CRITICALITY_BANDS], names=["band", "criticality"])
    halves: list[pd.DataFrame] = [
        rows.groupby([f"band{end}", "criticality"])[f"risk_per_year{end}"]
        .agg(["size", "sum"])
        .set_axis([f"assets{end}", f"risk_per_year{end}"], axis="columns")
        .reindex(cells, fill_value=0)
        for end in ("", "_ahead")
    ]
    return pd.concat(halves, axis="columns").reset_index()


def by_year(assets: ScoredAssets, costs: AssetCosts, years_ahead: int) -> pd.DataFrame:
    years = {
        year: _in_year(assets, costs, year)
        .drop(columns="score")
        .assign(assets=1)
        .groupby("band", observed=False)
        .sum()
        for year in range(years_ahead + 1)
    }
    return pd.concat(years, names=["years_ahead"]).reset_index()


def _in_year(assets: ScoredAssets, costs: AssetCosts, year: int) -> pd.DataFrame:
    score, every = assets.score_at(year), assets.failures_per_year_at(year)
    final = assets.final_failures_per_year_at(year)
    return pd.DataFrame(
        {
            "score": score,
            "band": pd.Categorical.from_codes(
                assets.scores.lookups.band(score) - 1, pd.Index(BANDS)
            ),
            "failures_per_year": every,
            "risk_per_year": costs.risk_per_year(final, every - final),
        }
    )


def _lacks(assets: ScoredAssets) -> np.ndarray:
    lacking = {
        "model": ~assets.has_model,
        "age": ~assets.is_age_known,
        "records": ~assets.has_records,
        "recent records": assets.is_outdated,
    }
    wordings = [
        ", ".join(word for place, word in enumerate(lacking) if bits >> place & 1) or None
        for bits in range(2 ** len(lacking))
    ]
    bits = sum(rows.astype(int) << place for place, rows in enumerate(lacking.values()))
    return np.asarray(np.array(wordings, dtype=object)[bits])
