"""A life distribution, the failures to expect, and the cheapest replacement age."""

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent, significant
from gridward.app.studies.estimates import parameters_text, spread_out, with_interval
from gridward.app.studies.failures.life import Params
from gridward.app.studies.failures.life.data import LifeData, read_lives
from gridward.engine import reliability
from gridward.engine.diagnostics import Diagnostic, phrase
from gridward.engine.errors import InputError
from gridward.engine.reliability.estimate import known
from gridward.engine.reliability.life_fit import fitted_shape
from gridward.engine.reliability.replacement import Replacement
from gridward.schema.results import life as results
from gridward.schema.sql import Row

_CURVE_POINTS = 500
_FARTHEST_MEDIAN = 10  # times the oldest age on record; the records say nothing of one beyond


def read(inputs: Inputs, params: Params) -> LifeData:
    if (params.planned_cost is None) != (params.failure_cost is None):
        raise InputError(phrase("A replacement age needs both {planned_cost} and {failure_cost}."))
    return read_lives(inputs, params)


def compute(data: LifeData, params: Params, run: Run) -> results.LifeFit:
    records, level = data.records, params.confidence
    fit = reliability.fit_life(records, law=params.law, shape=params.shape, confidence=level)
    candidates = reliability.compare_laws(records, confidence=level)
    weibull = fit if params.law == "weibull" else reliability.fit_life(records, confidence=level)
    lognormal = next((each for each in candidates if each.law.name == "lognormal"), None)
    forecast, on_forecast = _forecast(fit, data, params.forecast_years)
    warnings, replacement = [*data.warnings, *records.warnings, *fit.warnings, *on_forecast], None
    if params.planned_cost is not None and params.failure_cost is not None:
        replacement = reliability.cheapest_replacement(
            fit,
            planned_cost=params.planned_cost,
            failure_cost=params.failure_cost,
            discount_rate=params.discount_rate,
        )
        warnings += replacement.warnings
        data.assumptions.append(f"Costs are discounted at {params.discount_rate:.2%} a year.")
    shape = fitted_shape(records, confidence=level)
    verdict = _verdict(params.group, fit, forecast, len(data.ages_in_service), replacement)
    if shape and shape.value and fit.basis == "assumed shape" and params.shape is None:
        verdict += f" The records themselves fit a Weibull shape of {shape.value:.2g}."
    return results.LifeFit(
        verdict=verdict,
        warnings=list(warnings),
        assumptions=data.assumptions,
        life_group=params.group,
        law=fit.law.name,
        units=len(records),
        failures=records.failures,
        survivors=len(data.ages_in_service),
        confidence=level,
        weibull=results.Weibull(
            basis=weibull.basis,
            **_parameters(weibull, "shape", "scale"),
            **with_interval(shape, "fitted_shape") if shape else {},
        ),
        lognormal=results.Lognormal(**_parameters(lognormal, "sigma", "median"))
        if lognormal
        else None,
        laws=[
            results.LawFit(
                law=each.law.name,
                parameters=parameters_text(each),
                aic=each.aic,
                goodness_p_value=each.goodness.p_value if each.goodness else None,
            )
            for each in candidates
        ],
        forecast=forecast,
        survival=_survival(fit, records),
        **_policy(replacement),
    )


def _parameters(fit: reliability.LifeFit, spread: str, age: str) -> Row:
    ages = with_interval(fit.parameters[age], age, "_years")
    spreads = with_interval(fit.parameters[spread], spread)
    return ages | spreads | {"log_likelihood": fit.log_likelihood}


def _forecast(
    fit: reliability.LifeFit, data: LifeData, years: int
) -> tuple[list[results.ForecastYear], tuple[Diagnostic, ...]]:
    if not len(data.ages_in_service):
        return [], ()
    forecast = reliability.forecast_failures(fit, ages_years=data.ages_in_service, years=years)
    rows = [
        results.ForecastYear(
            years_ahead=row + 1,
            **with_interval(forecast.each_year[row], "failures"),
            **with_interval(forecast.cumulative[row], "cumulative"),
        )
        for row in range(len(forecast.each_year))
    ]
    return rows, forecast.warnings


def _survival(
    fit: reliability.LifeFit, records: reliability.Lifetimes
) -> list[results.SurvivalPoint]:
    curve = reliability.kaplan_meier(records, confidence=fit.confidence)
    fitted = fit.law.survival(curve.time)
    return [
        results.SurvivalPoint(
            age_years=curve.time[n],
            survival=curve.survival[n],
            survival_low=known(curve.low[n]),
            survival_high=known(curve.high[n]),
            at_risk=int(curve.at_risk[n]),
            fitted_survival=fitted[n],
        )
        for n in spread_out(len(curve.time), _CURVE_POINTS)
    ]


def _policy(found: Replacement | None) -> Row:
    if found is None:
        return {"replacement": None, "replacement_costs": []}
    policy = vars(found) | with_interval(found.age_years, "age", "_years")
    points = zip(found.curve_age_years, found.curve_cost_per_year, strict=True)
    costs = [{"age_years": age, "cost_per_year": cost} for age, cost in points if known(cost)]
    return {"replacement": policy, "replacement_costs": costs}


def _verdict(
    group: str,
    fit: reliability.LifeFit,
    forecast: list[results.ForecastYear],
    survivors: int,
    replacement: Replacement | None,
) -> str:
    if fit.basis == "bound":
        return (
            f"None of {fit.units:,} units of {group} has failed, so their life has only a lower "
            "bound."
        )
    assumed = ", with an assumed shape" if fit.basis == "assumed shape" else ""
    share, age_years = "Half", float(fit.law.quantile(0.5))
    if age_years > _FARTHEST_MEDIAN * fit.oldest_age:
        age_years = fit.oldest_age
        share = percent(1 - float(fit.law.survival(age_years)), 2)
    sentences = [
        f"{share} of the {group} units fail by {significant(age_years)} years "
        f"({fit.law.name}: {parameters_text(fit)}{assumed})."
    ]
    if forecast and (last := forecast[-1]).cumulative is not None:
        sentences.append(
            f"Of {survivors:,} in service, expect {significant(last.cumulative)} to fail within "
            f"{last.years_ahead} years ({last.cumulative_low or 0:,.0f} to "
            f"{last.cumulative_high or 0:,.0f})."
        )
    if replacement and (age := replacement.age_years.value):
        saving = percent(replacement.saving or 0, 2)
        sentences.append(
            f"Replace at {significant(age)} years: {saving} cheaper than running to failure."
        )
    elif replacement:
        # At a constant rate, it takes twice as long for a quarter to be left as for half.
        half, quarter = (float(fit.law.quantile(share)) for share in (0.5, 0.75))
        cause = "they do not fail more with age"
        if quarter < 1.999 * half:
            cause = "they wear out too slowly for what a failure costs beyond a replacement"
        sentences.append(f"Run to failure: no replacement age is shown to be cheaper, as {cause}.")
    return " ".join(sentences)
