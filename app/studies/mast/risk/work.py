"""How often masts fail, and whether their sites are windier than they were designed for."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gridward.app.core.remarks import gathered
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.station_choice import Climates
from gridward.app.studies.mast.risk import Params
from gridward.app.studies.mast.risk.sites import Sites
from gridward.engine.diagnostics import Diagnostic, Level, joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.mast import STAND_IN_CURVES
from gridward.engine.wording import named
from gridward.schema.results.masts import MastRate, MastRisk
from gridward.schema.sql import Row

_LOAD_THEM = phrase("Load masts with {command:import masts}.")
_OF_STORMS_AND_ICE = {
    *("few_storms", "listed_storms", "maxima_without_storms", "no_listed_storms"),
    *("no_storm_directions", "no_storm_on_record", "storm_readings_left_out", "no_ice_estimate"),
    *("ice_left_out", "ice_may_be_snow", "ice_partly_known"),
    *("ice_without_amount", "ice_without_wind"),
}


class Data(NamedTuple):
    masts: list[Row]
    curves: list[Row]
    inputs: Inputs
    """To which each station is added when it is read."""


def read(inputs: Inputs, params: Params) -> Data:
    stored = {row["mast_id"]: row for row in inputs.rows("masts")}
    if strangers := [name for name in params.masts or () if name not in stored]:
        raise unknown("mast", strangers[0], list(stored), _LOAD_THEM)
    if not (masts := [stored[name] for name in params.masts or stored]):
        raise InputError("The workspace has no masts.", fix=_LOAD_THEM)
    for station_id in {mast["station_id"] for mast in masts} - {None}:
        for view in ("stations", "weather", "annual_maxima"):  # also if it has no record yet
            inputs.use(view, station_id)
    return Data(masts, inputs.rows("mast_curves"), inputs)


def compute(data: Data, params: Params, run: Run) -> MastRisk:
    sites, rates = Sites(data.curves, Climates(run.workspace, data.inputs, [], params), params), []
    for mast in data.masts:
        rates.append(sites.rate(mast))
        if run.progress:
            run.progress(len(rates) / len(data.masts))
    if len(sites.problems) == len(rates):
        raise InputError(joined(gathered("Mast", sites.problems)))
    rates.sort(key=lambda rate: (rate.problem is not None, -(rate.failures_per_year or 0)))
    stations = sites.stations.items()
    return MastRisk(
        verdict=_verdict(rates, params.years),
        warnings=[
            *_stand_in_warning(rates),
            *gathered("Mast", {name: said.warnings for name, said in sites.remarks.items()}),
            *gathered("Station", {name: _on_wind(site.warnings) for name, site in stations}),
        ],
        assumptions=[
            "The rate is the chance that a year's strongest wind exceeds the mast's strength, with "
            "speed and direction independent, and no ice.",
            "Intervals carry the uncertainty of a station's fit alone. "
            "A stated distribution has none.",
            f"The design wind is {params.coastal_wind_ms:g} m/s on the coast and "
            f"{params.inland_wind_ms:g} m/s inland, unless a mast has its own.",
            *gathered("Station", {name: _on_wind(site.assumptions) for name, site in stations}),
            *sorted({f"Site data: {row['publisher']}." for row in data.masts if row["publisher"]}),
        ],
        selection=", ".join(params.masts or ["all masts"]),
        years=params.years,
        failures_per_year=sum(rate.failures_per_year or 0 for rate in rates),
        masts_above_design=sum(rate.exceeds_design is True for rate in rates),
        confidence=params.confidence,
        masts=rates,
    )


def _on_wind(remarks: Sequence[str]) -> list[str]:
    """A mast's risk rests on neither a station's storms nor its ice."""
    return [r for r in remarks if Diagnostic.of(r).code not in _OF_STORMS_AND_ICE]


def _stand_in_warning(rates: list[MastRate]) -> Iterator[Diagnostic]:
    if names := sorted(rate.mast_id for rate in rates if rate.stand_in and not rate.problem):
        median_ms, dispersion = STAND_IN_CURVES.at(0)
        yield Diagnostic(
            "stand_in_mast_curve",
            f"The rates of {named('mast', names)} rest on a stand-in curve (median {median_ms:g} "
            f"m/s, dispersion {dispersion:.2f}), fitted to the rates that Bilionis et al. print "
            "for one 48 m lattice mast. Yours may be far stronger or weaker.",
            fix="Give each mast a {column:design}, and get its curves with "
            "{command:import mast-curves} or {command:curves save}.",
            level=Level.DECISIVE,
            subjects=names,
            label="stand_in",
        )


def _verdict(rates: list[MastRate], years: float) -> str:
    worst = rates[0]
    risk = (
        f"{significant(worst.failures_per_year or 0)} times a year"
        f"{' by the stand-in curve' if worst.stand_in else ''}, a chance of "
        f"{percent(worst.probability or 0)} in {years:g} years"
    )
    if len(rates) == 1:
        side = "above" if worst.exceeds_design else "within"
        against = f", {side} its design wind of {worst.design_wind_ms or 0:g} m/s"
        return (
            f"Mast {worst.mast_id} fails {risk}. Its 50-year wind is "
            f"{worst.wind_50_year_ms:.1f} m/s{against if worst.design_wind_ms else ''}."
        )
    compared = [rate.exceeds_design for rate in rates if rate.exceeds_design is not None]
    share = f"{sum(compared):,} of {len(compared):,}"
    above = f"The 50-year wind is above the design wind at {share} masts. "
    left_out = sum(rate.problem is not None for rate in rates)
    return (
        f"{above if compared else ''}{worst.mast_id} fails most often: {risk}."
        f"{f' Left out: {left_out:,}.' if left_out else ''}"
    )
