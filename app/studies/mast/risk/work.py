"""How often masts fail, and whether their sites are windier than they were designed for."""

import re
from collections.abc import Sequence
from typing import Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.remarks import gathered
from gridward.app.core.results import keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.station_choice import Climates
from gridward.app.studies.mast.risk import Params
from gridward.app.studies.mast.risk.sites import Sites
from gridward.engine.errors import InputError
from gridward.engine.mast import STAND_IN_CURVES
from gridward.engine.wording import named
from gridward.schema.results.masts import MastRate, MastRisk

_LOAD_THEM = "Load masts with `gridward import masts`."
_ON_STORMS = re.compile(r"\b(storms?(?!'s)|ice|precipitation|line risk)\b", re.IGNORECASE)


def mast_risk(
    workspace: Folder,
    masts: Sequence[str] | str | None = None,
    *,
    years: float = 50.0,
    **options: Unpack[Params],
) -> MastRisk:
    """How often the named masts fail, or all, and their 50-year wind against the design wind."""
    chosen = workspace._options(Params, options)
    names = sorted({str(name) for name in ([masts] if isinstance(masts, str) else masts or ())})
    with reading_inputs(workspace) as inputs:
        stored = {row["mast_id"]: row for row in inputs.rows("masts")}
        curves = inputs.rows("mast_curves")
        if strangers := [name for name in names if name not in stored]:
            raise unknown("mast", strangers[0], list(stored), _LOAD_THEM)
        rows = [stored[name] for name in names or stored]
        for station_id in {row["station_id"] for row in rows} - {None}:
            for view in ("stations", "weather", "annual_maxima"):  # also if it has no record yet
                inputs.use(view, station_id)
    if not rows:
        raise InputError(f"The workspace has no masts. {_LOAD_THEM}")
    sites = Sites(curves, Climates(workspace, inputs, [], chosen), years=years, options=chosen)
    rates = [sites.rate(row) for row in rows]
    rates.sort(key=lambda rate: (rate.problem is not None, -(rate.failures_per_year or 0)))
    if rates[0].problem:
        raise InputError(" ".join(gathered("Mast", {r.mast_id: [str(r.problem)] for r in rates})))
    stations = sites.stations.items()
    result = MastRisk(
        verdict=_verdict(rates, years),
        warnings=[
            *_stand_in_warning(rates),
            *gathered("Mast", sites.warnings),
            *gathered("Station", {name: _on_wind(site.warnings) for name, site in stations}),
        ],
        assumptions=[
            "The rate is the chance that a year's strongest wind exceeds the mast's strength, with "
            "speed and direction independent, and no ice.",
            "Intervals carry the uncertainty of a station's fit alone. "
            "A stated distribution has none.",
            f"The design wind is {sites.zone_winds_ms['coastal']:g} m/s on the coast and "
            f"{sites.zone_winds_ms['inland']:g} m/s inland, unless a mast has its own.",
            *gathered("Station", {name: _on_wind(site.assumptions) for name, site in stations}),
            *sorted({f"Site data: {row['publisher']}." for row in rows if row["publisher"]}),
        ],
        selection=", ".join(names) or "all masts",
        years=years,
        failures_per_year=sum(rate.failures_per_year or 0 for rate in rates),
        masts_above_design=sum(rate.exceeds_design is True for rate in rates),
        confidence=sites.confidence,
        masts=rates,
    )
    parameters = {"masts": names or None, "years": float(years)} | chosen
    return keep(workspace, result, inputs=inputs, parameters=parameters)


def _on_wind(remarks: list[str]) -> list[str]:
    """A mast's risk rests on neither a station's storms nor its ice. Its caveat always stays."""
    return [r for r in remarks if r.startswith("Station ") or not _ON_STORMS.search(r)]


def _stand_in_warning(rates: list[MastRate]) -> list[str]:
    if not (names := sorted(rate.mast_id for rate in rates if rate.stand_in and not rate.problem)):
        return []
    median_ms, dispersion = STAND_IN_CURVES.at(0)
    return [
        f"The rates of {named('mast', names)} rest on a stand-in curve (median {median_ms:g} m/s, "
        f"dispersion {dispersion:.2f}), fitted to the rates that Bilionis et al. print for one "
        "48 m lattice mast. Yours may be far stronger or weaker. Give each mast a design, and get "
        "its curves with `gridward import mast-curves` or `gridward curves save`."
    ]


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
