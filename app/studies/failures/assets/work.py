"""Each asset against its class, and each class against generic data."""

from typing import Unpack

import numpy as np

from gridward.app.core import remarks
from gridward.app.core.folder import Folder
from gridward.app.core.options.outages import AssetOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs import outages
from gridward.engine import reliability
from gridward.engine.errors import InputError
from gridward.engine.reliability import GammaRate
from gridward.engine.reliability.estimate import known
from gridward.etl.failures.totals import totals
from gridward.schema.results.failures import AssetRate, UpdatedClass, UpdatedRates, WorstAssets
from gridward.schema.sql import Row


def worst_assets(
    workspace: Folder,
    *,
    false_discovery_rate: float = 0.05,
    **options: Unpack[AssetOptions],
) -> WorstAssets:
    """The assets that fail significantly more than their class, and each asset's shrunk rate."""
    chosen = workspace._options(AssetOptions, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen, also_by=["asset_id"])
        about = outages.described(selection, chosen)
        sums = totals(selection)
    classes, ids = (sums[key].to_pylist() for key in selection.keys)
    failures, years, km_years = (
        sums[name].to_numpy() for name in ("failures", "exposure_years", "exposure_km_years")
    )
    # A long line is expected to fail more, so those with a length are compared per km.
    size = np.where(km_years > 0, km_years / years, 1.0)
    peers = [f"{name} {km > 0}" for name, km in zip(classes, km_years, strict=True)]
    record = {"failures": failures, "exposure_years": years * size, "classes": peers}
    tested = reliability.frequent_failers(**record, false_discovery_rate=false_discovery_rate)
    shrunk = reliability.shrunk_rates(**record, confidence=about["confidence"])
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
    about["warnings"] += [*tested.warnings, *shrunk.warnings]
    if km_years.any():
        about["assumptions"].append(
            "Assets with a length are compared per km with others that have one."
        )
    result = WorstAssets(
        verdict=verdict,
        false_discovery_rate=false_discovery_rate,
        flagged=flagged,
        assets=assets,
        **about,
    )
    parameters = chosen | {"false_discovery_rate": false_discovery_rate}
    return keep(workspace, result, inputs=inputs, parameters=parameters)


def updated_rates(
    workspace: Folder, *, eireda_levels: bool = False, **options: Unpack[AssetOptions]
) -> UpdatedRates:
    """Update each class's generic rate in `priors` with its own record.

    With `eireda_levels`, each interval's level follows the number of failures: 60, 80 or 90%.
    """
    chosen = workspace._options(AssetOptions, options)
    with reading_inputs(workspace) as inputs:
        selection = outages.read_selection(inputs, chosen)
        about = outages.described(selection, chosen)
        sums = {row[selection.keys[0]]: row for row in totals(selection).to_pylist()}
        priors = {row["asset_class"]: row for row in inputs.rows("priors")}
    if not (names := [name for name in sums if name in priors]):
        raise InputError("No selected class has a prior. Load some with `gridward import priors`.")
    classes = []
    for name in names:
        record = {key: sums[name][key] for key in ("failures", "exposure_years")}
        level = about["confidence"]
        if eireda_levels:
            level = reliability.eireda_confidence(failures=record["failures"])
        prior = _gamma(priors[name])
        posterior = prior.updated(**record)
        classes.append(
            UpdatedClass(
                asset_class=name,
                **record,
                prior_per_year=prior.mean_per_year,
                **outages.with_interval(
                    posterior.estimate(confidence=level), "rate_per_year", "rate_low", "rate_high"
                ),
                confidence=level,
                ten_year_survival=posterior.survival(years=10),
            )
        )
    notes = {
        "There is no prior; `gridward import priors` loads one.": [
            n for n in sums if n not in priors
        ],
        "The prior is a stand-in, not derived for your equipment.": [
            n for n in names if priors[n]["stand_in"]
        ],
    }
    about["warnings"] += [
        remarks.about(concerned, note) for note, concerned in notes.items() if concerned
    ]
    about["assumptions"] += remarks.by_group(
        {name: [f"Prior: {priors[name]['reference'] or 'no reference given'}."] for name in names}
    )
    moved = max(classes, key=lambda row: abs(np.log(row.rate_per_year / row.prior_per_year)))
    verdict = (
        f"The record moves {moved.asset_class} the most: from a generic "
        f"{significant(moved.prior_per_year)} to {significant(moved.rate_per_year)} failures a "
        "unit-year."
    )
    parameters = chosen | {"eireda_levels": eireda_levels or None}
    result = UpdatedRates(verdict=verdict, classes=classes, **about)
    return keep(workspace, result, inputs=inputs, parameters=parameters)


def _gamma(prior: Row) -> GammaRate:
    if prior["shape"]:
        return GammaRate(shape=prior["shape"], exposure_years=prior["exposure_years"])
    return GammaRate.from_error_factor(
        mean_per_year=prior["mean_per_year"], error_factor=prior["error_factor"]
    )
