"""Each asset against its class."""

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.failures.assets import Params
from gridward.app.studies.failures.groups import GroupedLog
from gridward.engine.arrays import Floats
from gridward.engine.reliability import frequent_failers, shrunk_rates
from gridward.engine.reliability.estimate import known
from gridward.engine.reliability.line_rates import line_rate_parts
from gridward.schema.results.failures import AssetRate, LineRateParts, WorstAssets


def read(inputs: Inputs, params: Params) -> GroupedLog:
    return GroupedLog(inputs, params, ["asset_class", "asset_id"])


def compute(log: GroupedLog, params: Params, run: Run) -> WorstAssets:
    classes, ids = (log.sums[key].to_pylist() for key in log.selection.keys)
    failures, years, km_years = (
        log.sums[name].to_numpy() for name in ("failures", "exposure_years", "exposure_km_years")
    )
    size, parts = _sizes(log, np.array(classes))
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
    in_parts = [
        f"An asset of the class {part.asset_class} that has a length is expected to fail "
        f"{significant(part.terminal_rate_per_year)} times a year by terminal, and "
        f"{significant(part.length_rate_per_100_km_years)} more for each 100 km."
        for part in parts
    ]
    return WorstAssets(
        verdict=verdict,
        false_discovery_rate=params.false_discovery_rate,
        flagged=flagged,
        assets=assets,
        rate_parts=parts,
        **log.described([*tested.warnings, *shrunk.warnings], *in_parts),
    )


def _sizes(log: GroupedLog, classes: np.ndarray) -> tuple[Floats, list[LineRateParts]]:
    """How much each asset is expected to fail, as a multiple of its class's mean."""
    failures, at_terminals, years, km_years = (
        log.sums[name].to_numpy()
        for name in ("failures", "terminal_failures", "exposure_years", "exposure_km_years")
    )
    size, parts = np.ones(len(years)), []
    for name in np.unique(classes[km_years > 0]):
        own = (classes == name) & (km_years > 0)
        fit = line_rate_parts(
            failures=failures[own],
            terminal_failures=at_terminals[own],
            exposure_years=years[own],
            length_km=km_years[own] / years[own],
        )
        size[own] = fit.relative_rate
        parts.append(
            LineRateParts(
                asset_class=name,
                assets=own.sum(),
                terminal_rate_per_year=fit.terminal_per_year,
                length_rate_per_100_km_years=100 * fit.per_km_year,
            )
        )
    return size, parts
