"""Each line's exact risk as it stands, and which storms make it up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.cost.life_cycle import outage_per_served, rebuilding, served
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station, places_of
from gridward.engine.hazard.cyclone_climate import CycloneClimate
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility, diagnostics
from gridward.engine.line.exact import Integral, integrate, replay
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import Layout, lay_out
from gridward.engine.line.local_wind import counting_for
from gridward.engine.line.patterns import Patterns, find_patterns
from gridward.engine.line.quadrature import choose_nodes
from gridward.engine.plan.cyclones import Replays, replay_cyclones
from gridward.engine.plan.jobs import Jobs
from gridward.engine.plan.storms import Terms, weigh
from gridward.engine.plan.variants import lay_out_variants
from gridward.engine.workers import Workers

_SUMMARY_TERMS = 256, 2048
_SUMMARY_TOWER_TERMS = 1 << 15
"""A short line gets the longer summary: it is cheap there, and each of its jobs matters more."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Today:
    failures_per_year: float
    tower_per_year: Floats
    warnings: tuple[Diagnostic, ...]
    patterns: Patterns | None
    """None for a line that has no station."""
    summary: Terms
    """A few hundred terms that stand for the climate while searching."""
    terms: Terms
    replays: Replays | None = None


def study_lines(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    fragility: Fragility,
    model: FailureModel,
    jobs: Jobs,
    workers: Workers,
    cyclones: tuple[CycloneClimate, Mapping[str, Places]] | None = None,
) -> list[Today]:
    layouts = [lay_out(member.line, fragility, model) for member in members]
    variants = []
    for line, member in enumerate(members):
        wanted = jobs.allowed[jobs.piece_job[jobs.pieces_of_line(line)]]
        wanted[:, 0] = True
        found = lay_out_variants(
            member.line,
            jobs.tower_piece[line],
            wanted,
            prices=jobs.prices,
            fragility=fragility,
            model=model,
        )
        variants.append(found)
    grids = list(dict.fromkeys(grid for each in variants for grid in each.layout.grids))
    edges = np.cumsum([0, *(len(member.line) for member in members)])
    shares = (edges / edges[-1]).tolist()

    replays: list[Replays] = []
    if cyclones:
        places = places_of(members, cyclones[1])
        first, workers = workers.during(0, 0.7), workers.during(0.7, 1)
        replays = replay_cyclones(members, places, layouts, variants, cyclones[0], model, first)

    by_station: dict[str, Patterns] = {}
    lines = []
    for line, member in enumerate(members):
        if replays and not member.station_id:
            lines.append(_with_cyclones(member, layouts[line], None, replays[line]))
            continue
        name, climate = member.station_id, stations[member.station_id].climate
        climate = counting_for(climate, [member.line.local_wind])
        try:
            if name not in by_station:
                by_station[name] = find_patterns(climate.storms, grids, model.over_storm)
            standing = Exposure(layouts[line], by_station[name])
            treated = Exposure(variants[line].layout, standing.patterns)
            nodes = choose_nodes(climate, [standing, treated])
        except InputError as error:
            raise error.about("Line", member.line.line_id) from None
        integral = integrate(standing, climate, nodes, workers.during(*shares[line : line + 2]))
        today = _today(member, stations[name], integral, treated)
        lines.append(
            _with_cyclones(member, layouts[line], today, replays[line]) if replays else today
        )
    return lines


def _summary_terms(member: Member) -> int:
    fewest, most = _SUMMARY_TERMS
    return min(max(_SUMMARY_TOWER_TERMS // len(member.line), fewest), most)


def _with_cyclones(member: Member, layout: Layout, other: Today | None, replays: Replays) -> Today:
    summary = replays.importance.about(_summary_terms(member))
    terms = replays.importance.all_that_matter()
    if other is None:
        gaps = coverage_warnings(replays.variants.layout.grids, np.zeros(1))
        return Today(
            failures_per_year=replays.failures_per_year,
            tower_per_year=replays.tower_per_year,
            warnings=(*gaps, *diagnostics.section_warnings(layout)),
            patterns=None,
            summary=summary,
            terms=terms,
            replays=replays,
        )
    return replace(
        other,
        failures_per_year=other.failures_per_year + replays.failures_per_year,
        tower_per_year=other.tower_per_year + replays.tower_per_year,
        summary=Terms.joined([other.summary, summary]),
        terms=Terms.joined([other.terms, terms]),
        replays=replays,
    )


def _today(member: Member, station: Station, integral: Integral, treated: Exposure) -> Today:
    costs, risk = member.costs, integral.risk()
    failures, suspension, anchors = integral.per_storm
    outages = served(costs) * outage_per_served(costs, failures, suspension + anchors)
    importance = weigh(integral, treated, rebuilding(costs, suspension, anchors) + outages)

    rate = risk.failures_per_year
    warnings = [
        *coverage_warnings(treated.layout.grids, treated.patterns.ice_mm),
        *diagnostics.section_warnings(integral.exposure.layout),
        *diagnostics.accuracy_warnings(integral),
        *diagnostics.threshold_warnings(integral, failures_per_year=rate),
    ]
    if station.record_years is not None:
        storms = station.record_storms or len(station.climate.storms)
        past = replay(integral.exposure, record_years=station.record_years, record_storms=storms)
        warnings += diagnostics.back_test_warnings(past, failures_per_year=rate)
    return Today(
        failures_per_year=rate,
        tower_per_year=risk.tower_per_year,
        warnings=tuple(warnings),
        patterns=treated.patterns,
        summary=importance.about(_summary_terms(member)),
        terms=importance.all_that_matter(),
    )
