"""A life distribution, the failures to expect, and the cheapest replacement age."""

from typing import Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.outages import CONFIDENCE, with_interval
from gridward.app.studies.failures.life import Params
from gridward.app.studies.failures.life.data import LifeData, read_lives
from gridward.app.studies.failures.repairs.work import parameters_text, spread_out
from gridward.engine import reliability
from gridward.engine.errors import InputError
from gridward.engine.reliability.estimate import known
from gridward.engine.reliability.replacement import Replacement
from gridward.schema.results import life as results
from gridward.schema.sql import Row

_CURVE_POINTS = 500


def life_fit(workspace: Folder, group: str, **options: Unpack[Params]) -> results.LifeFit:
    """Fit a group of imported lifetimes, or a class in the register, allowing for late entry.

    Forecasts the failures to come and, given both costs, finds the cheapest replacement age.
    """
    chosen = workspace._options(Params, options)
    distribution, shape = chosen.get("law", "weibull"), chosen.get("shape")
    costs = {name: chosen[name] for name in ("planned_cost", "failure_cost") if name in chosen}
    if len(costs) == 1:
        raise InputError("A replacement age needs both --planned-cost and --failure-cost.")
    with reading_inputs(workspace) as inputs:
        data = read_lives(inputs, group, chosen.get("end_of_life"), chosen)
    records, confidence = data.records, chosen.get("confidence", CONFIDENCE)
    fit = reliability.fit_life(records, law=distribution, shape=shape, confidence=confidence)
    candidates = reliability.compare_laws(records, confidence=confidence)
    weibull = (
        fit if distribution == "weibull" else reliability.fit_life(records, confidence=confidence)
    )
    lognormal = next((each for each in candidates if each.law.name == "lognormal"), None)
    forecast, forecast_warnings = _forecast(fit, data, chosen.get("forecast_years", 10))
    replacement = None
    if costs:
        discount_rate = chosen.get("discount_rate", 0.0)
        replacement = reliability.cheapest_replacement(fit, discount_rate=discount_rate, **costs)
        data.assumptions.append(f"Costs are discounted at {discount_rate:.2%} a year.")
    result = results.LifeFit(
        verdict=_verdict(group, fit, forecast, len(data.ages_in_service), replacement),
        warnings=[
            *data.warnings,
            *fit.warnings,
            *forecast_warnings,
            *(replacement.warnings if replacement else ()),
        ],
        assumptions=data.assumptions,
        life_group=group,
        law=fit.law.name,
        units=len(records),
        failures=records.failures,
        survivors=len(data.ages_in_service),
        confidence=confidence,
        weibull=results.Weibull(basis=weibull.basis, **_parameters(weibull, "shape", "scale")),
        lognormal=results.Lognormal(**_parameters(lognormal, "sigma", "median"))
        if lognormal
        else None,
        replacement=_replacement(replacement) if replacement else None,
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
        replacement_costs=_cost_curve(replacement) if replacement else [],
    )
    return keep(workspace, result, inputs=inputs, parameters={"group": group} | chosen)


def _parameters(fit: reliability.LifeFit, spread: str, age: str) -> Row:
    return (
        with_interval(fit.parameters[spread], spread, f"{spread}_low", f"{spread}_high")
        | with_interval(
            fit.parameters[age], f"{age}_years", f"{age}_low_years", f"{age}_high_years"
        )
        | {"log_likelihood": fit.log_likelihood}
    )


def _forecast(
    fit: reliability.LifeFit, data: LifeData, years: int
) -> tuple[list[results.ForecastYear], tuple[str, ...]]:
    if not len(data.ages_in_service):
        return [], ()
    forecast = reliability.forecast_failures(fit, ages_years=data.ages_in_service, years=years)
    rows = [
        results.ForecastYear(
            years_ahead=row + 1,
            **with_interval(forecast.each_year[row], "failures", "failures_low", "failures_high"),
            **with_interval(
                forecast.cumulative[row], "cumulative", "cumulative_low", "cumulative_high"
            ),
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


def _replacement(found: Replacement) -> results.Replacement:
    return results.Replacement(
        run_to_failure=found.run_to_failure,
        **with_interval(found.age_years, "age_years", "age_low_years", "age_high_years"),
        cost_per_year=found.cost_per_year,
        run_to_failure_cost_per_year=found.run_to_failure_cost_per_year,
    )


def _cost_curve(found: Replacement) -> list[results.ReplacementCost]:
    points = zip(found.curve_age_years, found.curve_cost_per_year, strict=True)
    return [
        results.ReplacementCost(age_years=age, cost_per_year=cost)
        for age, cost in points
        if known(cost)
    ]


def _verdict(
    group: str,
    fit: reliability.LifeFit,
    forecast: list[results.ForecastYear],
    survivors: int,
    replacement: Replacement | None,
) -> str:
    median = significant(float(fit.law.quantile(0.5)))
    if fit.basis == "bound":
        return (
            f"None of {fit.units:,} units of {group} has failed, so their life has only a lower "
            "bound."
        )
    assumed = ", with an assumed shape" if fit.basis == "assumed shape" else ""
    sentences = [
        f"Half of the {group} units fail by {median} years "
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
        sentences.append("Run to failure: no replacement age is shown to be cheaper.")
    return " ".join(sentences)
