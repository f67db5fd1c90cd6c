"""Why a line or a tower loses more or less than the fleet's average one.

The ratio of the two losses is split into effects that multiply to it. One thing after another is
exchanged for the fleet's, and its effect is the loss before that step over the loss after it:
first what failures cost, then the towers' curves, then their number. What is left is the wind.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.gauges import GAUGES_PER_LINE
from gridward.engine.fleet.inputs import Member, Station, line_offsets
from gridward.engine.fleet.plain_curves import (
    LOG_STEP,
    LOG_WIND,
    Gains,
    bearing_class,
    gains_of,
    plain_curves,
)
from gridward.engine.fleet.results import FleetRisk
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import distinct_rows
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.ratios import ratio, step_effect, where_all_known
from gridward.engine.weather.climate import Climate

_LOWER_EDGES = LOG_WIND - LOG_STEP / 2
_MOST_LENGTHS = 32
"""Beyond so many distinct numbers of towers, those between are interpolated."""


class CycloneWinds(NamedTuple):
    per_year: Floats
    """By line, gauge and `LOG_WIND`, as `CycloneRisk` has it."""
    error_sd: Sequence[float]
    """By line."""


@dataclass(frozen=True, kw_only=True, eq=False)
class FleetEffects:
    """The effects multiply to `loss`. They are NaN where the wind itself fells nothing."""

    lines: dict[str, Floats]
    """loss, wind, strength, length and consequence."""
    towers: dict[str, Floats]
    """By structure: loss, wind, strength, cascade and consequence."""
    collapse_wind_ms: list[Floats]
    """By line and tower: the median, at its weakest angle and with no ice."""


class _Kinds(NamedTuple):
    """The towers of a line that have the same wind and the same curve are one kind."""

    of_row: Ints
    towers: Ints
    gauge: Ints
    grid: Ints
    log_site: Floats
    offset_ms: Floats
    gain: Floats
    log_median: Floats
    dispersion: Floats

    def chances(self) -> Floats:
        """By kind and wind."""
        return np.asarray(ndtr((LOG_WIND - self.log_median[:, None]) / self.dispersion[:, None]))


def fleet_effects(
    risk: FleetRisk,
    stations: Mapping[str, Station],
    fragility: Fragility,
    *,
    model: FailureModel = DEFAULT_MODEL,
    cyclones: CycloneWinds | None = None,
) -> FleetEffects:
    members = [each.member for each in risk.lines]
    plain, cuts = plain_curves(members, fragility, model), line_offsets(members)[1:-1]
    curves = [np.split(each, cuts) for each in (plain.grid, plain.log_median, plain.dispersion)]
    climates = [stations[e.station_id].climate if e.station_id else None for e in members]
    kinds = [
        _kinds_of(*each, has_gauges=bool(cyclones))
        for each in zip(members, climates, *curves, strict=True)
    ]
    chance, hazard, wind = np.zeros((3, len(members), len(LOG_WIND)))
    fleet_chance = np.zeros((len(plain.grids), len(LOG_WIND)))
    for line, own in enumerate(kinds):
        by_kind, share = own.chances(), own.towers / own.towers.sum()
        chance[line] = share @ by_kind
        with np.errstate(divide="ignore"):
            hazard[line] = share @ np.minimum(-np.log1p(-by_kind), CERTAIN_HAZARD)
        by_grid = np.arange(len(plain.grids))[:, None] == own.grid
        fleet_chance += (by_grid * own.towers / len(plain.grid)) @ by_kind

    @cache
    def at_station(climate: Climate) -> tuple[Gains, Floats]:
        """With the chances of the fleet's towers there, by wind and class of bearing."""
        gains = gains_of(climate.storms, plain.grids)
        return gains, np.tensordot(gains.shifted(fleet_chance), gains.share, ([0, 1], [0, 2]))

    # By row: the collapses a year of the tower itself, and of the fleet's towers in its place.
    collapses = np.zeros((2, len(plain.grid)))
    by_line = np.split(collapses, cuts, axis=1)
    for line, (own, climate, found) in enumerate(zip(kinds, climates, by_line, strict=True)):
        chances, share = own.chances(), own.towers / own.towers.sum()
        if climate:
            storms, (gains, of_fleet) = _at_station(own, climate), at_station(climate)
            by_step = np.vecdot(gains.shifted(chances), storms[:, None])
            both = np.vecdot(gains.share[own.grid], by_step[:, None]), storms @ of_fleet
            found += np.array(both)[:, own.of_row, bearing_class(members[line].line.bearing_deg)]
            wind[line] += share @ storms
        if cyclones:
            storms = _in_cyclones(own, cyclones.per_year[line], cyclones.error_sd[line])
            both = np.vecdot(storms, chances), storms @ fleet_chance.sum(axis=0)
            found += np.array(both)[:, own.of_row]
            wind[line] += share @ storms
    sums = np.array([each.sum(axis=1) for each in by_line]).T
    return FleetEffects(
        lines=_of_lines(risk, sums, wind, chance, hazard),
        towers=_of_towers(risk, ratio(*collapses[:, risk.structures.leading_row])),
        collapse_wind_ms=[np.exp(each) for each in curves[1]],
    )


def _kinds_of(
    member: Member,
    climate: Climate | None,
    grid: Ints,
    log_median: Floats,
    dispersion: Floats,
    *,
    has_gauges: bool,
) -> _Kinds:
    line, count = member.line, len(member.line)
    gauge = (2 * np.arange(count) + 1) * GAUGES_PER_LINE // (2 * count) * has_gauges
    offset_ms, gain = np.zeros(count), np.ones(count)
    if climate and (local := line.local_wind):
        # The one offset that gives a tower the distribution that it has over all profiles.
        gain, top = local.gain, local.offset_ms.max(axis=0)
        scale_ms = gain * climate.annual_maximum.scale_ms
        offset_ms = top + scale_ms * np.log(np.exp((local.offset_ms - top) / scale_ms).mean(axis=0))
    columns: tuple[Any, ...] = (
        gauge,
        grid,
        np.log(line.site_factor),
        offset_ms,
        gain,
        log_median,
        dispersion,
    )
    example, of_row = distinct_rows(*columns)
    return _Kinds(of_row, np.bincount(of_row), *(each[example] for each in columns))


def _at_station(kinds: _Kinds, climate: Climate) -> Floats:
    """The storms a year, by kind and peak wind at the tower."""
    peak_ms = np.maximum(np.exp(_LOWER_EDGES - kinds.log_site[:, None]), climate.threshold_ms)
    return _between(climate.rate_above((peak_ms - kinds.offset_ms[:, None]) / kinds.gain[:, None]))


def _in_cyclones(kinds: _Kinds, gauged_per_year: Floats, error_sd: float) -> Floats:
    """The same, from the line's gauges."""
    above, last = gauged_per_year @ _exceeding(error_sd), len(LOG_WIND) - 1
    place = (np.arange(len(LOG_WIND)) - kinds.log_site[:, None] / LOG_STEP).clip(0, last)
    low, gauge = np.minimum(place.astype(np.int64), last - 1), kinds.gauge[:, None]
    return _between(above[gauge, low] * (low + 1 - place) + above[gauge, low + 1] * (place - low))


def _between(above_edges: Floats) -> Floats:
    return np.asarray(np.maximum(-np.diff(above_edges, append=0), 0))


@cache
def _exceeding(error_sd: float) -> Floats:
    """By counted wind and edge: the chance that the true wind lies above the edge."""
    return np.asarray(ndtr((LOG_WIND[:, None] - _LOWER_EDGES) / max(error_sd, LOG_STEP / 100)))


def _of_lines(
    risk: FleetRisk, collapses: Floats, wind: Floats, chance: Floats, hazard: Floats
) -> dict[str, Floats]:
    """`collapses` has two rows, for its towers and the fleet's. The rest are means, by wind."""
    towers = np.array([len(each.member.line) for each in risk.lines])
    loss = np.array([each.loss_per_year for each in risk.lines])
    failures = np.array([each.alone.failures_per_year for each in risk.lines])
    direct = np.array([each.alone.direct_per_year.sum() for each in risk.lines])
    outages = sum(e.member.outage_cost(failures=e.failures_per_year, towers=0) for e in risk.lines)
    a_failure = ratio(outages, failures.sum())
    a_collapse = ratio(max(loss.sum() - outages, 0), direct.sum())

    # Towers that fall in one storm make one failure. The plain curves would have every storm cover
    # the whole line, so their failures a collapse are raised to the power that gives the true.
    plain = ratio(
        np.vecdot(wind, -np.expm1(-towers[:, None] * hazard)), towers * np.vecdot(wind, chance)
    )
    true = ratio(failures, direct)
    power = _power(true, plain)

    def priced(collapses: Floats, failures_a_collapse: Floats) -> Floats:
        overlap = failures_a_collapse**power
        return np.asarray(collapses * (a_failure * overlap + a_collapse))

    own, of_fleet = collapses
    a_tower = np.vecdot(wind, towers @ chance / towers.sum())
    at_its_length = np.vecdot(wind, _any_falls(towers, hazard))
    at_theirs = np.vecdot(wind, -np.expm1(-towers[:, None] * hazard).mean(axis=0))
    with_fleet_towers = priced(of_fleet, ratio(at_its_length, towers * a_tower))
    with_fleet_lines = priced(
        of_fleet * towers.mean() / towers, ratio(at_theirs, towers.mean() * a_tower)
    )
    return _with_wind(
        loss,
        strength=ratio(own * (a_failure * true + a_collapse), with_fleet_towers),
        length=ratio(with_fleet_towers, with_fleet_lines),
        consequence=ratio(loss, a_failure * failures + a_collapse * direct),
    )


def _power(true: Floats, plain: Floats) -> Floats:
    """By line. One whose collapses seldom coincide tells little, and is drawn to the fleet's."""
    is_known = (true > 0) & (plain > 0)
    log_true, log_plain = -np.log(np.where(is_known, [true, plain], 1).clip(max=1))
    weighted, weight = log_true * log_plain**3, log_plain**4
    of_fleet = (weighted.sum() + 1) / (weight.sum() + 1)
    return np.asarray((weighted + of_fleet) / (weight + 1))


def _any_falls(towers: Ints, hazard: Floats) -> Floats:
    """By line and wind: its chance of failing with each line's towers, weighted by number."""
    lengths: Floats = np.unique(towers).astype(float)
    if len(lengths) > _MOST_LENGTHS:
        lengths = np.geomspace(lengths[0], lengths[-1], _MOST_LENGTHS)
    by_length = np.array([towers @ -np.expm1(-each * hazard) for each in lengths]) / towers.sum()
    place = np.interp(np.log(towers), np.log(lengths), np.arange(len(lengths)))
    low, share = place.astype(np.int64), (place % 1)[:, None]
    high = np.minimum(low + 1, len(lengths) - 1)
    return np.asarray(by_length[low] ** (1 - share) * by_length[high] ** share)


def _of_towers(risk: FleetRisk, strength: Floats) -> dict[str, Floats]:
    direct = np.concatenate([each.alone.direct_per_year for each in risk.lines])
    direct = direct[risk.structures.leading_row]
    falls, loss = risk.structure_per_year, risk.structure_loss_per_year
    return _with_wind(
        loss,
        strength=strength,
        cascade=step_effect(falls, direct),
        consequence=step_effect(loss, falls),
    )


def _with_wind(loss: Floats, **effects: Floats) -> dict[str, Floats]:
    over_average = ratio(loss, loss.mean())
    with np.errstate(over="ignore", invalid="ignore"):
        effects = {"wind": ratio(over_average, np.prod([*effects.values()], axis=0)), **effects}
    return {"loss": over_average} | where_all_known(effects)
