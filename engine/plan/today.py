"""Each line's exact risk as it stands, and which storms make it up."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache as once
from functools import partial
from typing import NamedTuple

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.cache import Arrays, Cache, fingerprint
from gridward.engine.diagnostics import Diagnostic, as_json, from_json
from gridward.engine.errors import InputError
from gridward.engine.fleet.inputs import Member, Station, places_of
from gridward.engine.hazard.cyclone_climate import CycloneClimate
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility, Line, diagnostics
from gridward.engine.line.exact import Integral, integrate, replay
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import Layout, lay_out
from gridward.engine.line.local_wind import counting_for
from gridward.engine.line.patterns import Patterns, find_patterns
from gridward.engine.line.quadrature import Nodes, choose_nodes
from gridward.engine.plan.cyclones import Replays, loss_today, replay_cyclones
from gridward.engine.plan.dividing import divided
from gridward.engine.plan.jobs import Jobs
from gridward.engine.plan.storms import Importance, Terms, weigh
from gridward.engine.plan.variants import LineOptions, Variants, line_options
from gridward.engine.strength import intervals
from gridward.engine.strength.uncertainty import StrengthUncertainty, at_strength, groups_of
from gridward.engine.weather.climate import Climate
from gridward.engine.workers import Workers

_SUMMARY_TERMS = 256, 2048
_SUMMARY_TOWER_TERMS = 1 << 15
"""A short line gets the longer summary: it is cheap there, and each of its jobs matters more."""


class Rules(NamedTuple):
    fragility: Fragility
    model: FailureModel

    def lay_out(self, line: Line) -> Layout:
        return lay_out(line, self.fragility, self.model)


class ThetaNodes(NamedTuple):
    at_stations: Floats
    in_cyclones: Floats

    @classmethod
    def of(cls, lines: Sequence[Line], uncertainty: StrengthUncertainty | None) -> "ThetaNodes":
        if not (uncertainty and groups_of(lines)):
            return cls(np.zeros(1), np.zeros(1))
        steps = intervals.STATION_STEP, intervals.CYCLONE_STEP
        return cls(*(intervals.strength_nodes(uncertainty, step) for step in steps))


class _Site(NamedTuple):
    station: Station
    patterns: Patterns
    fingerprint: bytes


@dataclass(frozen=True, kw_only=True, eq=False)
class AtStation:
    climate: Climate
    gumbel_samples: Floats | None
    patterns: Patterns
    integral: Callable[[], tuple[Nodes, Terms]]
    """Worked out when first asked for: the terms are large, and only lines with work need them."""

    def exposure(self, variants: Variants) -> Exposure:
        return Exposure(variants.layout, self.patterns)


@dataclass(frozen=True, kw_only=True, eq=False)
class Today:
    options: LineOptions
    failures_per_year: float
    tower_per_year: Floats
    direct_per_year: Floats
    warnings: tuple[Diagnostic, ...]
    summary: Terms
    """A few hundred terms that stand for the climate while searching."""
    term_count: int
    """Of `terms`, without working them out."""
    fingerprint: bytes
    """Of all that its storms and their chances, under any option, rest on."""
    station: AtStation | None = None
    replays: Replays | None = None
    cyclone_terms: Terms | None = None

    def terms(self) -> Terms:
        parts = self.station and self.station.integral()[1], self.cyclone_terms
        return Terms.joined([each for each in parts if each])


def study_lines(
    members: Sequence[Member],
    stations: Mapping[str, Station],
    rules: Rules,
    jobs: Jobs,
    workers: Workers,
    cyclones: tuple[CycloneClimate, Mapping[str, Places]] | None,
    nodes: ThetaNodes,
    cache: Cache,
) -> list[Today]:
    layouts = [rules.lay_out(member.line) for member in members]  # names a tower with no curves
    options = [line_options(jobs, line, *rules) for line in range(len(members))]
    grids = list(dict.fromkeys(grid for each in options for grid in each.grids))

    in_cyclones: list[Today] = []
    if cyclones:
        climate, places = cyclones[0], places_of(members, cyclones[1])
        first, second, workers = (workers.during(*e) for e in ((0, 0.4), (0.4, 0.7), (0.7, 1)))
        replays = replay_cyclones(options, places, climate, rules.model, nodes.in_cyclones, first)
        pieces = list(zip(members, layouts, replays, strict=True))
        in_cyclones += second.map(partial(_in_cyclones, model=rules.model), pieces)

    @once
    def site_of(name: str) -> _Site:
        station, rule = stations[name], rules.model.over_storm
        storms = station.climate.storms
        inputs = "patterns", storms, sorted(map(fingerprint, grids)), rule
        patterns = Patterns(**cache(inputs, lambda: vars(find_patterns(storms, grids, rule))))
        return _Site(station, patterns, fingerprint((station, patterns)))

    def study(line: int, own: Workers) -> Today:
        member = members[line]
        if in_cyclones and not member.station_id:
            return in_cyclones[line]
        with _about(member):
            today = _at_station(member, options[line], sites[line], rules, own, cache)
        return _both(today, in_cyclones[line]) if in_cyclones else today

    sites = {}
    for line, member in enumerate(members):
        if member.station_id or not in_cyclones:
            with _about(member):
                sites[line] = site_of(member.station_id)
    return divided(study, range(len(members)), [len(each.line) for each in members], workers)


@contextmanager
def _about(member: Member) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise error.about("Line", member.line.line_id) from None


def _inputs(member: Member, options: LineOptions, model: FailureModel) -> object:
    return vars(options) | {"line": member.fingerprint()}, model


def study_at_station(
    member: Member,
    options: LineOptions,
    climate: Climate,
    patterns: Patterns,
    rules: Rules,
    workers: Workers,
    theta: float = 0.0,
) -> tuple[Integral, Importance]:
    line = at_strength(member.line, dict.fromkeys(groups_of([member.line]), theta))
    standing = Exposure(rules.lay_out(line), patterns)
    treated = Exposure(options.variants(options.open, theta).layout, patterns)
    integral = integrate(standing, climate, choose_nodes(climate, [standing, treated]), workers)
    return integral, weigh(member, integral, treated)


def _summary_terms(member: Member) -> int:
    fewest, most = _SUMMARY_TERMS
    return min(max(_SUMMARY_TOWER_TERMS // len(member.line), fewest), most)


def _in_cyclones(piece: tuple[Member, Layout, Replays], *, model: FailureModel) -> Today:
    member, layout, replays = piece
    found, gaps = loss_today(*piece), coverage_warnings(replays.options.grids, np.zeros(1))
    terms, inputs = found.importance.all_that_matter(), _inputs(member, replays.options, model)
    return Today(
        options=replays.options,
        failures_per_year=found.failures_per_year,
        tower_per_year=found.tower_per_year,
        direct_per_year=found.direct_per_year,
        warnings=(*gaps, *diagnostics.section_warnings(layout)),
        summary=found.importance.about(_summary_terms(member)),
        term_count=len(terms),
        fingerprint=fingerprint(vars(replays) | {"options": inputs}),
        replays=replays,
        cyclone_terms=terms,
    )


def _both(other: Today, own: Today) -> Today:
    return replace(
        other,
        failures_per_year=other.failures_per_year + own.failures_per_year,
        tower_per_year=other.tower_per_year + own.tower_per_year,
        direct_per_year=other.direct_per_year + own.direct_per_year,
        summary=Terms.joined([other.summary, own.summary]),
        term_count=other.term_count + own.term_count,
        fingerprint=other.fingerprint + own.fingerprint,
        replays=own.replays,
        cyclone_terms=own.cyclone_terms,
    )


def _at_station(
    member: Member, options: LineOptions, site: _Site, rules: Rules, workers: Workers, cache: Cache
) -> Today:
    climate = counting_for(site.station.climate, [member.line.local_wind])
    study = partial(study_at_station, member, options, climate, site.patterns, rules)

    @once
    def integral() -> tuple[Nodes, Terms]:
        found, importance = study(Workers(1))
        return found.nodes, importance.all_that_matter()

    key = fingerprint((_inputs(member, options, rules.model), site.fingerprint))
    kept = cache(("today", key), lambda: _figures(member, options, site.station, *study(workers)))
    return Today(
        options=options,
        failures_per_year=float(kept["failures_per_year"]),
        tower_per_year=kept["tower_per_year"],
        direct_per_year=kept["direct_per_year"],
        warnings=tuple(from_json(kept["warnings"].tobytes())),
        summary=Terms.among(kept),
        term_count=int(kept["term_count"]),
        fingerprint=key,
        station=AtStation(
            climate=climate,
            gumbel_samples=site.station.gumbel_samples,
            patterns=site.patterns,
            integral=integral,
        ),
    )


def _figures(
    member: Member, options: LineOptions, station: Station, found: Integral, importance: Importance
) -> Arrays:
    risk = found.risk()
    rate = risk.failures_per_year
    warnings = [
        *coverage_warnings(options.grids, found.exposure.patterns.ice_mm),
        *diagnostics.section_warnings(found.exposure.layout),
        *diagnostics.accuracy_warnings(found),
        *diagnostics.threshold_warnings(found, failures_per_year=rate),
    ]
    if station.record_years is not None:
        storms = station.record_storms or len(station.climate.storms)
        past = replay(found.exposure, record_years=station.record_years, record_storms=storms)
        warnings += diagnostics.back_test_warnings(past, failures_per_year=rate)
    return vars(importance.about(_summary_terms(member))) | {
        "failures_per_year": np.array(rate),
        "tower_per_year": risk.tower_per_year,
        "direct_per_year": risk.direct_per_year,
        "warnings": np.frombuffer(as_json(warnings), np.uint8),
        "term_count": np.array(importance.count_that_matter()),
    }
