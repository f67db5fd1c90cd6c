"""A line's yearly risk in a station's climate."""

from typing import Unpack

from gridward.app.core.cluster import connected
from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.options.weather import ClimateOptions
from gridward.app.core.results import keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.lines import LineData, read_line, sampling_of, tower_columns
from gridward.app.inputs.prices import Prices
from gridward.app.inputs.stations import StationClimate, read_station, station_climate
from gridward.app.studies.line.risk import Params
from gridward.engine import line as engine
from gridward.engine.line.results import YearLosses
from gridward.engine.workers import Progress
from gridward.schema.results.line import Exceedance, LineRisk, LossRate, TowerRate, ValueAtRisk

_RETURN_PERIODS_YEARS = (10, 50, 100, 200, 500, 1000)
_FEWEST_TAIL_YEARS = 10


def line_risk(
    workspace: Folder,
    line: str,
    *,
    station: str | None = None,
    strategy: str | None = None,
    method: str = "monte-carlo",
    scheduler: str | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Unpack[Params],
) -> LineRisk:
    """How often a line fails, and each of its towers falls: as it stands, or after a strategy.

    `scheduler` is the address of a Dask scheduler, over whose workers a catalogue is spread.
    """
    line = str(line)
    chosen = workspace._options(Params, options)
    with reading_inputs(workspace) as inputs:
        data = read_line(inputs, line, chosen, strategy)
        weather = read_station(inputs, data.station_id(station))
        warn_if_far(inputs, line, weather.station_id)
    site = station_climate(weather, only(ClimateOptions, chosen))
    sampling = sampling_of(chosen)
    with connected(workspace, scheduler) as cluster:
        risk = engine.line_risk(
            data.line,
            data.fragility,
            site.climate,
            method=method,
            model=data.model,
            sampling=sampling,
            record_years=site.record_years,
            record_storms=site.record_storms,
            gumbel_samples=site.gumbel_samples,
            confidence=site.settings.confidence,
            threads=threads,
            cluster=cluster,
            progress=progress,
        )
    prices = Prices(chosen) if risk.year_losses else None
    back_test = risk.back_test
    failures = risk.failures_per_year_interval or (None, None)
    lost = risk.towers_lost_per_year_interval or (None, None)
    towers = tower_columns(
        data.line, per_year=risk.tower_per_year, per_year_error=risk.tower_per_year_error
    )
    result = LineRisk(
        verdict=_verdict(line, strategy, risk, site.settings.confidence),
        warnings=[
            *data.warnings,
            *site.warnings,
            *risk.warnings,
            *data.curve_warnings([data.line]),
        ],
        assumptions=risk_assumptions(data, site),
        line_id=line,
        station_id=weather.station_id,
        strategy=strategy,
        method=method,
        cascade=data.model.cascade,
        failures_per_year=risk.failures_per_year,
        failures_per_year_error=risk.failures_per_year_error,
        failures_per_year_low=failures[0],
        failures_per_year_high=failures[1],
        towers_lost_per_year=risk.towers_lost_per_year,
        towers_lost_per_year_error=risk.towers_lost_per_year_error,
        towers_lost_per_year_low=lost[0],
        towers_lost_per_year_high=lost[1],
        confidence=site.settings.confidence,
        back_test_failures_per_year=back_test.failures_per_year if back_test else None,
        back_test_towers_lost_per_year=back_test.towers_lost_per_year if back_test else None,
        currency=prices.currency if prices else None,
        towers=[TowerRate(**tower) for tower in towers],
        losses=[
            LossRate(
                towers_lost=group.towers_lost,
                anchors_lost=group.anchors_lost,
                per_year=group.per_year,
                per_year_error=group.per_year_error,
            )
            for group in risk.groups
        ],
        exceedance=_exceedance(risk.year_losses) if risk.year_losses else [],
        value_at_risk=_at_risk(risk.year_losses, prices) if risk.year_losses and prices else [],
    )
    parameters = {"line": line, "station": station, "strategy": strategy, "method": method}
    seed = None if method == "exact" else sampling.seed
    return keep(workspace, result, inputs=inputs, parameters=parameters | chosen, seed=seed)


def risk_assumptions(data: LineData, site: StationClimate) -> list[str]:
    climate, gumbel = site.climate, site.climate.annual_maximum
    trials = {"maximum": "one strength a storm", "independent": "a fresh trial every 10 minutes"}
    return [
        f"The yearly maximum wind is Gumbel with location {gumbel.loc_ms:.2f} and scale "
        f"{gumbel.scale_ms:.2f} m/s. Storms count from a peak of {climate.threshold_ms:g} m/s, "
        f"at the {climate.storm_rate} rate.",
        *site.assumptions,
        f"Cascades follow the {data.model.cascade} rule, and a tower has "
        f"{trials[data.model.over_storm]}.",
        *data.assumptions,
    ]


def _verdict(line: str, strategy: str | None, risk: engine.LineRisk, confidence: float) -> str:
    subject = f"After {strategy}, line {line}" if strategy else f"Line {line}"
    rate = risk.failures_per_year
    if rate == 0 and risk.method == "catalogue":
        return f"{subject} never failed in the catalogue. The exact method gives its small rate."
    if rate < 1e-9:
        return (
            f"{subject} fails less than once in a billion years, by these curves and this climate."
        )
    interval = ""
    if risk.failures_per_year_interval:
        low, high = map(significant, risk.failures_per_year_interval)
        interval = f" ({confidence:.0%} interval {low} to {high})"
    once = f", once in {significant(1 / rate, 2)} years," if rate < 0.5 else ""
    return (
        f"{subject} fails {significant(rate)} times a year{interval}{once} and loses "
        f"{risk.towers_lost_per_year / rate:.1f} towers each time on average."
    )


def _exceedance(losses: YearLosses) -> list[Exceedance]:
    curve = losses.in_towers()
    at_least = curve.years[::-1].cumsum()[::-1] / curve.years.sum()
    return [
        Exceedance(towers_lost=int(towers), probability=probability)
        for towers, probability in zip(curve.loss, at_least, strict=True)
        if towers > 0
    ]


def _at_risk(losses: YearLosses, prices: Prices) -> list[ValueAtRisk]:
    towers = losses.in_towers()
    money = losses.in_money(
        suspension_price=prices.of("suspension_rebuild_price"),
        anchor_price=prices.of("anchor_rebuild_price"),
    )
    return [
        ValueAtRisk(
            return_period_years=years,
            towers_lost=towers.value_at_risk(level=1 - 1 / years),
            rebuild_cost=money.value_at_risk(level=1 - 1 / years),
            tail_rebuild_cost=money.tail_value_at_risk(level=1 - 1 / years),
        )
        for years in _RETURN_PERIODS_YEARS
        if years * _FEWEST_TAIL_YEARS <= losses.years.sum()
    ]
