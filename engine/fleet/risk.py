"""The yearly risk of many lines together."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_whole
from gridward.engine.errors import InputError
from gridward.engine.fleet.catalogue import fleet_catalogue
from gridward.engine.fleet.inputs import Member, Station, in_order, line_offsets, require_some
from gridward.engine.fleet.results import FleetRisk, MemberRisk
from gridward.engine.fleet.sections import Sections
from gridward.engine.fleet.structures import find_structures
from gridward.engine.hazard.shared_storms import SharedStorms
from gridward.engine.line import FailureModel, Fragility, Line, LineRisk, line_risk
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.line.results import LossCurve
from gridward.engine.strength.draws import Draws, central_interval
from gridward.engine.strength.uncertainty import StrengthUncertainty
from gridward.engine.strength.yearly import with_station_draws
from gridward.engine.workers import Cluster, Progress, Workers

CATALOGUE_YEARS = 100_000
_EXACT_SHARE = 0.7


def fleet_risk(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    fragility: Fragility,
    *,
    model: FailureModel = DEFAULT_MODEL,
    years: int = CATALOGUE_YEARS,
    seed: int = 0,
    shared: SharedStorms | None = None,
    uncertainty: StrengthUncertainty | None = None,
    confidence: float = 0.95,
    threads: int | None = None,
    cluster: Cluster | None = None,
    progress: Progress | None = None,
) -> FleetRisk:
    """Each line's exact rates and expected loss, and the distribution of a year's loss.

    Neither the order of the lines, nor `threads`, nor a `cluster` changes the result. With
    `uncertainty`, the intervals hold the strength of the design groups as well as the wind.
    """
    require_whole("The number of catalogue years", years, least=100, most=limits.MOST_FLEET_YEARS)
    require_whole("The seed", seed, least=0)
    require_fraction("The confidence", confidence)
    workers = Workers(threads, progress, cluster)
    # The inferences are many small objects, which would be slow to send.
    given = {member.line.line_id: member for member in in_order(members)}
    members = [replace(each, line=replace(each.line, inferences=())) for each in given.values()]
    work = partial(
        _alone, fragility=fragility, model=model, uncertainty=uncertainty, confidence=confidence
    )
    found = _each_alone(members, stations, work, workers)
    skipped = {line_id: why for line_id, why in found.items() if isinstance(why, str)}
    risks = [risk for risk in found.values() if not isinstance(risk, str)]
    members = [member for member in members if member.line.line_id not in skipped]
    require_some(members, skipped)

    row_per_year = np.concatenate([risk.tower_per_year for risk in risks])
    structures = find_structures(members, row_per_year, model)
    catalogue = fleet_catalogue(
        members,
        stations,
        structures,
        failures_per_year=np.array([risk.failures_per_year for risk in risks]),
        row_per_year=row_per_year,
        fragility=fragility,
        model=model,
        years=years,
        seed=seed,
        shared=shared,
        workers=workers.during(_EXACT_SHARE, 1),
    )
    per_year = row_per_year[structures.leading_row] + catalogue.structure_knock_on_per_year
    row_rebuilding = structures.shared_out(per_year * structures.rebuild_price)
    rebuilding = np.split(row_rebuilding, line_offsets(members)[1:-1])
    knock_ons = catalogue.line_knock_on_per_year.tolist()
    originals = [given[member.line.line_id] for member in members]
    priced = list(map(priced_line, originals, risks, knock_ons, rebuilding))
    lines = tuple(line for line, _ in priced)
    draws = Draws.total(line.loss_draws for line in lines) if uncertainty else None
    return FleetRisk(
        lines=lines,
        skipped=skipped,
        structures=structures,
        structure_per_year=per_year,
        structure_loss_per_year=structures.summed(np.concatenate([loss for _, loss in priced])),
        loss_per_year_interval=draws.interval(confidence)
        if draws
        else _interval(lines, confidence),
        loss_draws=draws,
        independent=loss_curve(catalogue.independent),
        dependent=loss_curve(catalogue.dependent),
        shared=None if catalogue.shared is None else loss_curve(catalogue.shared),
    )


def _each_alone(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    work: Callable[[tuple[Line, Station]], LineRisk | str],
    workers: Workers,
) -> dict[str, LineRisk | str]:
    """In order of id: each line's exact risk, or why it has none."""
    for member in members:
        if member.station_id not in stations:
            raise InputError(
                f'Line {member.line.line_id} is on station "{member.station_id}", which has no '
                "climate. Give one for every station."
            )
    # Neighbours in this order travel to a worker together, with one copy of their station.
    by_station = sorted(members, key=lambda member: member.station_id)
    pieces = [(member.line, stations[member.station_id]) for member in by_station]
    done = workers.during(0, _EXACT_SHARE).map(work, pieces)
    found = {line.line_id: risk for (line, _), risk in zip(pieces, done, strict=True)}
    return {line_id: found[line_id] for line_id in sorted(found)}


def _alone(
    piece: tuple[Line, Station],
    *,
    fragility: Fragility,
    model: FailureModel,
    uncertainty: StrengthUncertainty | None,
    confidence: float,
) -> LineRisk | str:
    line, station = piece
    try:
        risk = line_risk(
            line,
            fragility,
            station.climate,
            method="exact",
            model=model,
            record_years=station.record_years,
            record_storms=station.record_storms,
            gumbel_samples=station.gumbel_samples,
            confidence=confidence,
            threads=1,
        )
    except InputError as error:
        return error.diagnostic
    return with_station_draws(
        risk,
        line,
        fragility,
        station.climate,
        uncertainty,
        model=model,
        gumbel_samples=station.gumbel_samples,
        confidence=confidence,
        threads=1,
    )


def priced_line(
    member: Member, alone: LineRisk, knock_on_per_year: float, rebuilding: Floats
) -> tuple[MemberRisk, Floats]:
    """Also gives the loss by tower."""
    failures = alone.failures_per_year + knock_on_per_year
    outage = member.outage_cost(failures=failures, towers=alone.towers_lost_per_year)
    sections = Sections(member.line.is_anchor)
    loss = rebuilding + outage * sections.outage_shares(
        alone.tower_per_year, alone.section_per_year
    )
    return MemberRisk(
        member=member,
        alone=alone,
        knock_on_per_year=knock_on_per_year,
        outage_cost_per_year=outage,
        rebuild_cost_per_year=float(rebuilding.sum()),
        section_loss_per_year=sections.totals(loss),
    ), loss


def _interval(lines: Sequence[MemberRisk], confidence: float) -> tuple[float, float] | None:
    """Under each sample of the wind distribution, a line's costs grow as its rates do."""
    if all(line.alone.by_gumbel_sample is None for line in lines):
        return None
    by_station: dict[str, Floats] = defaultdict(lambda: np.zeros(1))
    for line in lines:
        alone, loss = line.alone, np.array([line.loss_per_year])
        if (rates := alone.by_gumbel_sample) and alone.failures_per_year > 0:
            for_failures = line.member.outage_cost(failures=line.failures_per_year, towers=0.0)
            loss = for_failures * (rates.failures_per_year / alone.failures_per_year) + (
                line.loss_per_year - for_failures
            ) * (rates.towers_lost_per_year / alone.towers_lost_per_year)
        by_station[line.member.station_id] = by_station[line.member.station_id] + loss
    low, high = np.sum([central_interval(loss, confidence) for loss in by_station.values()], axis=0)
    return float(low), float(high)


def loss_curve(loss: Floats) -> LossCurve:
    distinct, years = np.unique(loss, return_counts=True)
    return LossCurve(loss=distinct, years=years)
