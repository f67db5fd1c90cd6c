"""Each asset's health, failure rate and risk."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import money, significant
from gridward.app.inputs.asset_consequences import AssetConsequences
from gridward.app.inputs.health import score_assets
from gridward.app.inputs.health.gassing import diagnosed_tests, trends_of
from gridward.app.inputs.health.provisos import provisos
from gridward.app.inputs.health.scaling import History, read_history
from gridward.app.inputs.health.timeline import score_timeline
from gridward.app.studies.assets.health import Params, tables
from gridward.app.studies.assets.health.choosing import chosen
from gridward.app.studies.assets.health.evidence import Evidence, effect_columns
from gridward.app.studies.idle import lacking
from gridward.engine import limits
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.wording import counted
from gridward.schema.results.health import Health

_SUMS = (
    *("poor_assets", "poor_assets_ahead", "unscaled_failures_per_year"),
    *("failures_per_year", "risk_per_year"),
)
_RISK = (
    "Risk is the failures a year times their cost, at today's prices. It leaves out the storms "
    "that fell towers. Figures ahead assume no work, and no replacement on failure."
)
_TRIANGLE = (
    "A fault is named by Duval's first triangle, which agreed with 370 of 589 published faults "
    "(63%). Confirm it with a further test."
)


class Data(NamedTuple):
    history: History
    consequences: AssetConsequences


def read(inputs: Inputs, params: Params) -> Data:
    return Data(read_history(inputs, params), AssetConsequences(inputs, params))


def compute(data: Data, params: Params, run: Run) -> Health:
    as_of, ahead = data.history.as_of, params.years_ahead
    condition, selection = chosen(data.history.condition, params)
    unscaled = score_assets(condition, as_of)
    if not len(unscaled):
        raise InputError(
            f"None of {counted(len(condition.assets), 'asset')} is in service on {as_of:%Y-%m-%d}.",
            fix="Pass {as_of} with another date.",
        )
    scaling = data.history.scaling(set(unscaled.classes))
    evidence = Evidence(scaling, params.confidence)
    assets, costs = scaling.applied(unscaled), data.consequences.of(unscaled.ids)
    rows = tables.by_asset(assets, unscaled.failures_per_year, costs, ahead)
    classes = tables.by_class(rows)
    tests = diagnosed_tests(assets)
    latest = tests.drop_duplicates("asset", keep="last")
    latest = latest.assign(is_quiet=latest.reason.isna()).sort_values(
        ["is_quiet", "gas_score", "asset"], ascending=[True, False, True]
    )
    window = scaling.log.window if scaling.log else None
    said = (assets.remarks, scaling.remarks, costs)
    health = Health(
        verdict="",
        selection=selection,
        as_of=as_of,
        years_ahead=ahead,
        assets_scored=len(assets),
        **{name: classes[name].sum().item() for name in _SUMS},
        failures_per_year_ahead=rows.failures_per_year_ahead.sum(),
        risk_per_year_ahead=rows.risk_per_year_ahead.sum(),
        currency=costs.currency,
        window_start=window.start if window else None,
        window_end=window.end if window else None,
        **effect_columns(evidence.effect),
        p_value=evidence.effect.p_value,
        confidence=params.confidence,
        assets=_records(rows.head(limits.MOST_ASSETS_LISTED)),
        classes=[row | evidence.of_class(row["asset_class"]) for row in _records(classes)],
        matrix=_records(tables.matrix(rows)),
        years=_records(tables.by_year(assets, costs, ahead)),
        bands=evidence.bands,
        diagnoses=_records(latest),
        gas_trends=_records(latest[["asset_id"]].merge(trends_of(tests, params.confidence))),
        history=_records(score_timeline(condition, as_of, ahead)) if params.asset else [],
        warnings=[
            *(warning for each in said for warning in each.warnings),
            *scaling.doubts_on_lives(assets.classes, "{command:life fit} gives their life."),
            *evidence.warnings(),
            *_unlisted(len(assets)),
        ],
        assumptions=[
            *(assumption for each in said for assumption in each.assumptions),
            _RISK,
            *[_TRIANGLE] * bool(latest.zone.notna().any()),
        ],
    )
    unknown = int(np.count_nonzero(~(assets.is_age_known | assets.has_records)))
    verdict = " ".join(_verdict(health, evidence, unknown))
    of_classes = health.assumptions if len(assets) > 1 else []
    verdict += provisos([*health.warnings, *of_classes], "the worst assets' risk", assets.classes)
    return health.model_copy(update={"verdict": verdict})


def _records(rows: pd.DataFrame) -> list[Any]:
    """Mappings, with null for NaN, which the result makes its rows from."""
    return list(pa.Table.from_pandas(rows, preserve_index=False).to_pylist())


def _unlisted(count: int) -> Iterator[Diagnostic]:
    if count > limits.MOST_ASSETS_LISTED:
        yield Diagnostic(
            "assets_unlisted",
            f"The sums are of all {count:,} assets, but only the {limits.MOST_ASSETS_LISTED:,} of "
            "the highest risk are listed.",
            fix="Pass {asset_class}, {substation} or {lines} for the others.",
            level=Level.DECISIVE,
        )


def _verdict(health: Health, evidence: Evidence, unknown: int) -> Iterator[str]:
    """The first sentence is quoted alone, so it says if most have nothing to be judged by."""
    first, years = health.assets[0], counted(health.years_ahead, "year")
    risk = money(health.risk_per_year, health.currency)
    if health.assets_scored == 1:
        yield (
            f"On {health.as_of:%Y-%m-%d}, {first.asset_id} scores {significant(first.score)} "
            f"({first.band}; driver: {first.driver.replace('_', ' ')}), and would score "
            f"{significant(first.score_ahead)} in {years}. It fails "
            f"{significant(first.failures_per_year)} times a year, at a risk of {risk} a year."
        )
    else:
        whose = lacking(unknown, health.assets_scored, "asset", "age or record of condition")
        but = f", but {whose}" * (2 * unknown > health.assets_scored)
        yield (
            f"On {health.as_of:%Y-%m-%d}, {health.poor_assets:,} of {health.assets_scored:,} "
            f"assets {'is' if health.poor_assets == 1 else 'are'} in poor health (HI4 or HI5), "
            f"and {health.poor_assets_ahead:,} would be in {years}{but}. The risk is {risk} a "
            f"year, and highest for {first.asset_id} (score {significant(first.score)})."
        )
    faults = [row for row in health.diagnoses if row.reason is not None]
    if faults and health.assets_scored == 1:
        yield f"Its gases point to {faults[0].fault or 'a fault'}."
    elif faults:
        yield f"Gases point to a fault in {counted(len(faults), 'transformer')}."
    if health.assets_scored > 1 and evidence.effect.finding != "untested":
        yield evidence.sentence()
