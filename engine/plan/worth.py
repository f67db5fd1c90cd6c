"""What a work list saves, over the uncertainty of strength and of the wind.

As for any yearly figure: it is worked out at a few values of θ, and the draws are read off between.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.special import ndtr

from gridward.engine.arrays import Bools, Floats
from gridward.engine.cache import Arrays
from gridward.engine.fleet.cyclone_draws import over_archive
from gridward.engine.lanes import LANES
from gridward.engine.line.quadrature import Nodes
from gridward.engine.plan import tree
from gridward.engine.plan.chances import Chances
from gridward.engine.plan.cyclones import Replays
from gridward.engine.plan.losses import Fleet, LineScript, Script
from gridward.engine.plan.storms import Terms
from gridward.engine.plan.today import AtStation, ThetaNodes, study_at_station
from gridward.engine.strength import intervals
from gridward.engine.strength.draws import Draws
from gridward.engine.strength.uncertainty import DRAWS, StrengthUncertainty
from gridward.engine.workers import Workers, slices

_TERMS_OFF_THE_MEDIAN = 2048
_NEGLIGIBLE_SHARE = 1e-6
_LEAST_SHARE, _ROUNDING = 1e-9, 1e-5
"""Of a saving at its highest node."""
_TERMS_PER_BATCH = 2048


class Worth(NamedTuple):
    saved: Draws
    by_step: Floats
    """By step and draw: the share of its central benefit that it has."""


class _OfLine(NamedTuple):
    central: Floats
    joint: Floats
    """By step and draw."""
    at_station: Draws
    in_cyclones: Draws
    """Over strength alone."""
    by_storm: Floats
    """By storm of the archive and node."""


def worth_of(
    fleet: Fleet, script: Script, uncertainty: StrengthUncertainty, workers: Workers
) -> Worth | None:
    """None if neither the wind nor the strength of the lines with work is uncertain."""
    scripts = script.by_line(fleet.jobs)
    if not any(_is_uncertain(fleet, each.line) for each in scripts):
        return None
    nodes = ThetaNodes.of(fleet.jobs.lines, uncertainty)
    storms = max((int(e.replays.storm.max(initial=0)) for e in fleet.today if e.replays), default=0)
    work = partial(_of_line, fleet=fleet, uncertainty=uncertainty, nodes=nodes, storms=storms + 1)
    central, joint = np.zeros((script.steps, 1)), np.zeros((script.steps, DRAWS))
    at_stations = in_cyclones = Draws.exactly(0)
    by_storm = np.zeros((storms + 1, len(nodes.in_cyclones)))
    for each, found in zip(scripts, workers.map(work, scripts), strict=True):
        central[each.step, 0] += found.central
        joint[each.step] += found.joint
        at_stations, in_cyclones = at_stations + found.at_station, in_cyclones + found.in_cyclones
        by_storm += found.by_storm
    saved = at_stations + over_archive(in_cyclones, nodes.in_cyclones, by_storm.clip(min=0))
    return Worth(saved, np.divide(joint, central, np.ones(joint.shape), where=central != 0))


def _is_uncertain(fleet: Fleet, line: int) -> bool:
    today = fleet.today[line]
    has_samples = today.station is not None and today.station.gumbel_samples is not None
    return has_samples or today.replays is not None or any(today.options.line.design_groups)


def _of_line(
    script: LineScript,
    *,
    fleet: Fleet,
    uncertainty: StrengthUncertainty,
    nodes: ThetaNodes,
    storms: int,
) -> _OfLine:
    """The whole is read off by itself: steps at different θ would not add up to it."""
    today, works = fleet.today[script.line], list(_towers_worked_on(fleet, script))
    theta_of = partial(_theta, fleet, script.line, uncertainty)
    found = [Draws.exactly(0)] * len(works)
    at_station = in_cyclones = Draws.exactly(0)
    of_whole = np.zeros((storms, len(nodes.in_cyclones)))
    if station := today.station:
        own = nodes.at_stations if any(today.options.line.design_groups) else np.zeros(1)
        steps = np.stack([_at_station(fleet, script, station, node) for node in own.tolist()], 1)
        for work, by_node in enumerate([*steps, steps.sum(axis=0)]):
            fitted, sampled = by_node[:, 0], by_node[:, 1:]
            factors = intervals.sample_factors(fitted, sampled) if sampled.size else None
            theta = theta_of(works[work], own, fitted)
            found[work] = intervals.combine(own, theta, _cleaned(fitted), factors)
        at_station = found[-1]
    if today.replays and len(today.replays.storm):
        own = nodes.in_cyclones
        steps = _in_cyclones(fleet, script, today.replays, own, storms)
        of_whole = steps.sum(axis=0)
        for work, terms in enumerate([*steps, of_whole]):
            sizes, total = np.abs(terms), terms.sum(axis=0)
            factors = intervals.archive_factors(sizes.sum(0), (sizes**2).sum(0), sizes.max(0))
            theta = theta_of(works[work], own, total)
            in_cyclones = intervals.combine(own, theta, _cleaned(total), factors)
            found[work] += in_cyclones
    return _OfLine(
        central=np.array([each.central for each in found[:-1]]),
        joint=np.array([np.broadcast_to(each.joint, DRAWS) for each in found[:-1]]),
        at_station=at_station,
        in_cyclones=in_cyclones,
        by_storm=of_whole,
    )


def _towers_worked_on(fleet: Fleet, script: LineScript) -> Iterator[Bools]:
    """In each step, and then in all."""
    tower_piece = fleet.today[script.line].options.tower_piece
    _, *steps = np.split(script.piece, script.offsets[1:-1])
    return (np.isin(tower_piece, pieces) for pieces in [*steps, np.concatenate(steps)])


def _theta(
    fleet: Fleet,
    line: int,
    uncertainty: StrengthUncertainty,
    towers: Bools,
    nodes: Floats,
    benefit_by_node: Floats,
) -> Floats:
    """By draw: one for the groups of these towers, or else for those of the line."""
    today = fleet.today[line]
    names = np.array([group or "" for group in today.options.line.design_groups])
    towers = towers & (names != "") if any(names[towers]) else names != ""
    groups = sorted(set(names[towers].tolist()))
    if len(groups) < 2 or len(nodes) == 1:
        return uncertainty.draws(groups[0]) if groups else np.zeros(DRAWS)
    # Outages go by the line's failures, and rebuilding by the sum over its towers.
    outages = fleet.pieces[line].outage_price * today.failures_per_year / (fleet.loss[line] or 1)
    of_failures = intervals.failure_power(today.direct_per_year, today.failures_per_year)
    rates = {group: today.direct_per_year[towers & (names == group)] for group in groups}
    power = 1 + outages * (of_failures - 1)
    return intervals.blended_theta(rates, uncertainty, power, nodes, benefit_by_node)


def _at_station(fleet: Fleet, script: LineScript, station: AtStation, theta: float) -> Floats:
    """By step: the benefit in the fitted climate, and then in that of each draw."""
    inputs = "worth", fleet.fingerprints[script.line], script.changes, theta
    kept = fleet.cache(inputs, lambda: _by_peak(fleet, script, station, theta))
    nodes, by_peak = _nodes_in(kept), kept["benefit"]
    fitted = by_peak.sum(axis=0)[:, None]
    if (samples := station.gumbel_samples) is None:
        return np.asarray(fitted)
    gumbel = station.climate.annual_maximum
    loc_ms, scale_ms = np.vstack([[gumbel.loc_ms, gumbel.scale_ms], samples]).T
    rates = nodes.storms_per_year(loc_ms, scale_ms, station.climate.storm_rate)
    ratio = np.divide(rates[1:], rates[0], 0 * rates[1:], where=rates[0] > 0)
    return np.hstack([fitted, (ratio @ by_peak)[intervals.sample_of_each_draw(samples)].T])


def _by_peak(fleet: Fleet, script: LineScript, station: AtStation, theta: float) -> Arrays:
    """The benefit by peak speed and step, and the nodes that those speeds are."""
    options, pieces = fleet.today[script.line].options, fleet.pieces[script.line]
    nodes, terms = (
        _off_the_median(fleet, script.line, station, theta) if theta else station.integral()
    )
    variants = options.variants(script.wanted(options), theta)
    chances = Chances(variants.rows, station.exposure(variants), None)
    steps = fleet.steps(script, variants)
    peak = np.searchsorted(nodes.log_peak, terms.log_peak)
    cells = np.arange(len(terms)), peak
    to_peak = csr_array((terms.per_year, cells), shape=(len(terms), len(nodes.log_peak)))
    by_peak = np.zeros((len(nodes.log_peak), len(script.step)))
    for batch in slices(len(terms), _TERMS_PER_BATCH):
        chance = chances(terms.pattern[batch], terms.log_peak[batch])
        saved = tree.walk_by_storm(pieces, steps, chance)
        by_peak += np.asarray(to_peak[batch].T @ saved.T)
    counts = np.append(by_peak[:-1].any(axis=1), True)  # the last node has a weight of its own kind
    return {"benefit": by_peak[counts], "nodes": _arrays_of(nodes)["nodes"][:, counts]}


def _off_the_median(
    fleet: Fleet, line: int, station: AtStation, theta: float
) -> tuple[Nodes, Terms]:
    def study() -> Arrays:
        line_at = fleet.members[line], fleet.today[line].options, station.climate, station.patterns
        integral, importance = study_at_station(*line_at, fleet.rules, Workers(1), theta)
        return vars(importance.about(_TERMS_OFF_THE_MEDIAN)) | _arrays_of(integral.nodes)

    kept = fleet.cache(("terms", fleet.fingerprints[line], theta), study)
    return _nodes_in(kept), Terms.among(kept)


def _arrays_of(nodes: Nodes) -> dict[str, Floats]:
    return {"nodes": np.array([nodes.log_peak, nodes.width])}


def _nodes_in(kept: Arrays) -> Nodes:
    """For their weights alone."""
    log_peak, width = kept["nodes"]
    return Nodes(log_peak=log_peak, width=width, too_coarse=False)


def _in_cyclones(
    fleet: Fleet, script: LineScript, replays: Replays, nodes: Floats, storms: int
) -> Floats:
    """The benefit by step, storm and node."""
    cases, replay, case = replays.cases(nodes)
    weights = replays.per_year * cases.weights[:, case]
    bound = weights * ndtr(replays.top_scores(cases.log_gain.max(axis=0))[replay, case])
    node, term = np.nonzero(bound > _NEGLIGIBLE_SHARE * bound.sum(axis=1, keepdims=True))
    kept, column = np.unique(term, return_inverse=True)
    kept = np.pad(kept, (0, -len(kept) % LANES))
    cells = column, replays.storm[replay[term]] * len(nodes) + node
    to_cells = csr_array((weights[node, term], cells), shape=(len(kept), storms * len(nodes)))
    variants = replays.options.variants(script.wanted(replays.options))
    steps, total = fleet.steps(script, variants), np.zeros((to_cells.shape[1], len(script.step)))
    for batch in slices(len(kept), _TERMS_PER_BATCH):
        own = kept[batch]
        chance = replays.chances(variants.rows, replay[own], cases.log_gain[:, case[own]])
        saved = tree.walk_by_storm(fleet.pieces[script.line], steps, tree.in_blocks(chance))
        total += np.asarray(to_cells[batch].T @ saved.T)
    return total.T.reshape(-1, storms, len(nodes))


def _cleaned(by_node: Floats) -> Floats:
    """Rounding must not make a saving look as if it could be negative."""
    most = np.abs(by_node).max()
    is_nil = (-_ROUNDING * most < by_node) & (by_node < _LEAST_SHARE * most)
    return np.where(is_nil, _LEAST_SHARE * most, by_node)
