"""Each class's generic rate, updated with its own record."""

import math

from gridward.app.core import remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.estimates import rate_columns
from gridward.app.studies.failures.groups import GroupedLog
from gridward.app.studies.failures.updated import Params
from gridward.engine.diagnostics import Diagnostic, caveat, phrase
from gridward.engine.errors import InputError
from gridward.engine.reliability import GammaRate, eireda_confidence
from gridward.schema.results.failures import UpdatedClass, UpdatedRates
from gridward.schema.sql import Row

_NO_PRIOR = Diagnostic("no_prior", phrase("There is no prior; {command:import priors} loads one."))
_STAND_IN = Diagnostic(
    "stand_in_prior", "The prior is a stand-in, not derived for your equipment.", label="stand_in"
)


def read(inputs: Inputs, params: Params) -> tuple[GroupedLog, dict[str, Row]]:
    priors = {row["asset_class"]: row for row in inputs.rows("priors")}
    return GroupedLog(inputs, params, ["asset_class"]), priors


def compute(data: tuple[GroupedLog, dict[str, Row]], params: Params, run: Run) -> UpdatedRates:
    log, priors = data
    sums = {row[log.selection.keys[0]]: row for row in log.sums.to_pylist()}
    if not (names := [name for name in sums if name in priors]):
        fix = "Load some with {command:import priors}."
        raise InputError("No selected class has a prior.", fix=fix)
    classes = [_updated(priors[name], sums[name], params) for name in names]
    concerned = {
        _NO_PRIOR: [name for name in sums if name not in priors],
        _STAND_IN: [name for name in names if priors[name]["stand_in"]],
    }
    warnings = [remarks.about(own, warning) for warning, own in concerned.items() if own]
    references = {
        name: ["Prior: " + caveat(priors[name]["reference"] or "no reference given") + "."]
        for name in names
    }
    moved = max(classes, key=lambda row: abs(math.log(row.rate_per_year / row.prior_per_year)))
    most = " the most:" * (len(classes) > 1)
    return UpdatedRates(
        verdict=f"The record moves the rate of class {moved.asset_class}{most} from a generic "
        f"{significant(moved.prior_per_year)} to {significant(moved.rate_per_year)} failures a "
        "unit-year.",
        classes=classes,
        **log.described(warnings, *remarks.by_group(references)),
    )


def _updated(generic: Row, sums: Row, params: Params) -> UpdatedClass:
    record = {name: sums[name] for name in ("failures", "exposure_years")}
    level = params.confidence
    if params.eireda_levels:
        level = eireda_confidence(failures=sums["failures"])
    prior = _gamma(generic)
    posterior = prior.updated(**record)
    return UpdatedClass(
        asset_class=generic["asset_class"],
        **record,
        prior_per_year=prior.mean_per_year,
        **rate_columns(posterior.estimate(confidence=level)),
        confidence=level,
        ten_year_survival=posterior.survival(years=10),
    )


def _gamma(prior: Row) -> GammaRate:
    if prior["shape"]:
        return GammaRate(shape=prior["shape"], exposure_years=prior["exposure_years"])
    return GammaRate.from_error_factor(
        mean_per_year=prior["mean_per_year"], error_factor=prior["error_factor"]
    )
