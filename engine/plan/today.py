"""Each line's exact risk as it stands, and which storms make it up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.cost.life_cycle import outage_per_served, rebuilding, served
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station
from gridward.engine.line import FailureModel, Fragility, diagnostics
from gridward.engine.line.exact import Integral, integrate, replay
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import lay_out
from gridward.engine.line.local_wind import counting_for
from gridward.engine.line.patterns import Patterns, find_patterns
from gridward.engine.line.quadrature import choose_nodes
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
    patterns: Patterns
    summary: Terms
    """A few hundred terms that stand for the climate while searching."""
    terms: Terms


def study_lines(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    fragility: Fragility,
    model: FailureModel,
    jobs: Jobs,
    workers: Workers,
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
        variants.append(found.layout)
    grids = list(dict.fromkeys(grid for layout in variants for grid in layout.grids))
    edges = np.cumsum([0, *(len(member.line) for member in members)])
    shares = (edges / edges[-1]).tolist()

    by_station: dict[str, Patterns] = {}
    lines = []
    for line, member in enumerate(members):
        name, climate = member.station_id, stations[member.station_id].climate
        climate = counting_for(climate, [member.line.local_wind])
        try:
            if name not in by_station:
                by_station[name] = find_patterns(climate.storms, grids, model.over_storm)
            standing = Exposure(layouts[line], by_station[name])
            treated = Exposure(variants[line], standing.patterns)
            nodes = choose_nodes(climate, [standing, treated])
        except InputError as error:
            raise error.about("Line", member.line.line_id) from None
        integral = integrate(standing, climate, nodes, workers.during(*shares[line : line + 2]))
        lines.append(_today(member, stations[name], integral, treated))
    return lines


def _today(member: Member, station: Station, integral: Integral, treated: Exposure) -> Today:
    costs, risk = member.costs, integral.risk()
    failures, suspension, anchors = integral.per_storm
    outages = served(costs) * outage_per_served(costs, failures, suspension + anchors)
    importance = weigh(integral, treated, rebuilding(costs, suspension, anchors) + outages)
    fewest, most = _SUMMARY_TERMS
    count = min(max(_SUMMARY_TOWER_TERMS // len(member.line), fewest), most)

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
        summary=importance.about(count),
        terms=importance.all_that_matter(),
    )
