"""Each asset against its class."""

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.failures.assets import Params
from gridward.app.studies.failures.groups import GroupedLog
from gridward.engine.reliability import frequent_failers, shrunk_rates
from gridward.engine.reliability.estimate import known
from gridward.schema.results.failures import AssetRate, WorstAssets


def read(inputs: Inputs, params: Params) -> GroupedLog:
    return GroupedLog(inputs, params, ["asset_class", "asset_id"])


def compute(log: GroupedLog, params: Params, run: Run) -> WorstAssets:
    classes, ids = (log.sums[key].to_pylist() for key in log.selection.keys)
    failures, years, km_years = (
        log.sums[name].to_numpy() for name in ("failures", "exposure_years", "exposure_km_years")
    )
    # A long line is expected to fail more, so those with a length are compared per km.
    size = np.where(km_years > 0, km_years / years, 1.0)
    peers = [f"{name} {km > 0}" for name, km in zip(classes, km_years, strict=True)]
    record = {"failures": failures, "exposure_years": years * size, "classes": peers}
    tested = frequent_failers(**record, false_discovery_rate=params.false_discovery_rate)
    shrunk = shrunk_rates(**record, confidence=params.confidence)
    rate = shrunk.rate_per_year
    order = np.lexsort((-failures, np.nan_to_num(tested.p_value, nan=1.0), ~tested.flagged))
    assets = [
        AssetRate(
            asset_id=ids[n],
            asset_class=classes[n],
            failures=int(failures[n]),
            exposure_years=years[n],
            expected_failures=known(tested.expected_failures[n]),
            fails_more=bool(tested.flagged[n]),
            q_value=known(tested.q_value[n]),
            shrunk_rate_per_year=known(rate.value[n] * size[n]),
            shrunk_rate_low=known(rate.low[n] * size[n]),
            shrunk_rate_high=known(rate.high[n] * size[n]),
            own_weight=known(shrunk.own_weight[n]),
        )
        for n in order
    ]
    flagged, worst = int(tested.flagged.sum()), assets[0]
    verdict = f"None of {len(assets):,} assets fails significantly more than its class."
    if flagged:
        verdict = (
            f"{flagged:,} of {len(assets):,} assets fail significantly more than their class. The "
            f"clearest is {worst.asset_id}: {worst.failures} failures, where "
            f"{significant(worst.expected_failures or 0, 2)} were expected."
        )
    per_km = "Assets with a length are compared per km with others that have one."
    return WorstAssets(
        verdict=verdict,
        false_discovery_rate=params.false_discovery_rate,
        flagged=flagged,
        assets=assets,
        **log.described([*tested.warnings, *shrunk.warnings], *[per_km] * bool(km_years.any())),
    )
