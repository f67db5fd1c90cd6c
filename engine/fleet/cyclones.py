"""The yearly risk from a climate of cyclones, and its sum with that from the stations' storms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_whole
from gridward.engine.fleet.cyclone_storms import ExposedFleet, Strikes
from gridward.engine.fleet.inputs import Member, in_order, line_offsets
from gridward.engine.fleet.results import FleetRisk, MemberRisk
from gridward.engine.fleet.risk import CATALOGUE_YEARS, loss_curve, priced_line
from gridward.engine.fleet.structures import find_structures
from gridward.engine.hazard.cyclone_climate import CycloneClimate, archive_interval
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility, LineRisk
from gridward.engine.line.diagnostics import section_warnings
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import Layout, distinct_rows
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.line.results import BackTest, LossCurve, YearLosses, loss_groups
from gridward.engine.workers import Cluster, Progress, Workers

Interval = tuple[float, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class CycloneRisk:
    fleet: FleetRisk
    """A line's back-test is the unshifted replay. Intervals are for the chance of the archive."""
    unshifted_towers_lost_per_year: float
    """With each physical tower counted once."""
    strikes: Strikes
    years: int

    @property
    def loss_by_year(self) -> Floats:
        return np.bincount(self.strikes.year, self.strikes.loss, self.years).astype(float)


def cyclone_risk(
    members: Sequence[Member],
    places: Mapping[str, Places],
    climate: CycloneClimate,
    fragility: Fragility,
    *,
    model: FailureModel = DEFAULT_MODEL,
    years: int = CATALOGUE_YEARS,
    seed: int = 0,
    confidence: float = 0.95,
    threads: int | None = None,
    cluster: Cluster | None = None,
    progress: Progress | None = None,
) -> CycloneRisk:
    """Exact rates, and simulated years in which all lines share each storm.

    `places` are the towers', by line id. A tower has one strength a storm. No order of lines or
    tracks changes the result, and nor do `threads` or a `cluster`, which work storm by storm.
    """
    require_whole("The number of catalogue years", years, least=0, most=limits.MOST_FLEET_YEARS)
    require_whole("The seed", seed, least=0)
    require_fraction("The confidence", confidence)
    members = in_order(members)
    exposed = ExposedFleet(members, places, climate, fragility, model, years=years, seed=seed)
    units, count = exposed.unit_offsets, len(exposed.structures.leading_row)
    by_storm, strikes = [np.zeros((3, len(members)))], []
    unshifted, unshifted_lost = np.zeros((3, len(members))), 0.0
    by_unit, by_structure = np.zeros(units[-1]), np.zeros(count)
    line_knock_ons, structure_knock_ons = np.zeros(len(members)), np.zeros(count)
    for storm in filter(None, Workers(threads, progress, cluster).map(exposed, climate.storms())):
        by_storm.append(storm.by_line / climate.years)
        unshifted += storm.unshifted_by_line / climate.years
        unshifted_lost += float(storm.unshifted_by_structure.sum()) / climate.years
        by_unit += storm.by_unit / climate.years
        by_structure += storm.by_structure / climate.years
        line_knock_ons += storm.knock_ons.line_knock_ons / max(years, 1)
        structure_knock_ons += storm.knock_ons.structure_knock_ons / max(years, 1)
        strikes += storm.strikes
    by_line = np.array(by_storm).T
    alone = [
        _alone(layout, by_line[line], by_unit[units[line] : units[line + 1]], confidence)
        for line, layout in enumerate(exposed.layouts)
    ]
    for line, (failures, suspension, anchors) in enumerate(unshifted.T.tolist()):
        replay = BackTest(
            record_years=climate.years,
            failures_per_year=failures,
            towers_lost_per_year=suspension + anchors,
        )
        alone[line] = replace(alone[line], back_test=replay)

    structures = find_structures(members, np.concatenate([e.tower_per_year for e in alone]), model)
    per_year = by_structure + structure_knock_ons
    rebuilding = structures.shared_out(per_year * structures.rebuild_price)
    by_member = np.split(rebuilding, line_offsets(members)[1:-1])
    priced = list(map(priced_line, members, alone, line_knock_ons.tolist(), by_member))
    lines = tuple(line for line, _ in priced)
    none = np.zeros(0, np.int64)
    struck = Strikes(
        *map(np.concatenate, zip((none, np.zeros(0), none, none), *strikes, strict=True))
    )
    curve = loss_curve(np.bincount(struck.year, struck.loss, years).astype(float))
    return CycloneRisk(
        fleet=FleetRisk(
            lines=lines,
            skipped={},
            structures=structures,
            structure_per_year=per_year,
            structure_loss_per_year=structures.summed(np.concatenate([e for _, e in priced])),
            loss_per_year_interval=archive_interval(_loss_by_storm(lines, by_line), confidence),
            independent=curve,
            dependent=curve,
            shared=curve,
        ),
        unshifted_towers_lost_per_year=unshifted_lost,
        strikes=struck,
        years=years,
    )


def _alone(layout: Layout, by_storm: Floats, unit_per_year: Floats, confidence: float) -> LineRisk:
    failures, suspension, anchors = by_storm.sum(axis=1).tolist()
    return LineRisk(
        method="exact",
        failures_per_year=failures,
        failures_per_year_error=0.0,
        failures_per_year_interval=archive_interval(by_storm[0], confidence),
        towers_lost_per_year=suspension + anchors,
        towers_lost_per_year_error=0.0,
        towers_lost_per_year_interval=archive_interval(by_storm[1] + by_storm[2], confidence),
        suspension_lost_per_year=suspension,
        anchors_lost_per_year=anchors,
        tower_per_year=unit_per_year[layout.tower_unit],
        tower_per_year_error=np.zeros(len(layout.tower_unit)),
        section_per_year=None if layout.pulls else unit_per_year[1::2],
        warnings=(*coverage_warnings(layout.grids, np.zeros(1)), *section_warnings(layout)),
    )


def _loss_by_storm(lines: Sequence[MemberRisk], by_line: Floats) -> Floats:
    """A line's costs are shared among the storms as its failures, or its lost towers, are."""
    loss = np.zeros(by_line.shape[2])
    for line, (failures, suspension, anchors) in zip(lines, by_line, strict=True):
        if failures.any():
            lost = suspension + anchors
            outages = line.member.outage_cost(failures=line.failures_per_year, towers=0.0)
            loss += outages * (failures / failures.sum())
            loss += (line.loss_per_year - outages) * (lost / lost.sum())
    return loss


def fleet_with_cyclones(others: FleetRisk | None, cyclones: CycloneRisk) -> FleetRisk:
    """`others` may lack some lines, or all. The cyclones come apart from the other storms."""
    own = cyclones.fleet
    if others is None:
        return own
    theirs = {line.member.line.line_id: line for line in others.lines}
    has_others = [line.member.line.line_id in theirs for line in own.lines]
    of_row = own.structures.of_row[np.repeat(has_others, [len(e.member.line) for e in own.lines])]
    number, count = of_row[others.structures.leading_row], len(own.structure_per_year)
    lines = tuple(_both(theirs.get(line.member.line.line_id), line) for line in own.lines)
    falls = np.concatenate([line.alone.tower_per_year for line in lines])
    likeliest_first = np.lexsort([-falls, own.structures.of_row])
    starts = np.flatnonzero(np.diff(own.structures.of_row[likeliest_first], prepend=-1))
    by_year = cyclones.loss_by_year
    return replace(
        others,
        lines=lines,
        structures=replace(own.structures, leading_row=likeliest_first[starts]),
        structure_per_year=own.structure_per_year
        + np.bincount(number, others.structure_per_year, count),
        structure_loss_per_year=own.structure_loss_per_year
        + np.bincount(number, others.structure_loss_per_year, count),
        loss_per_year_interval=_ends(
            others.loss_per_year_interval, others.loss_per_year, own.loss_per_year_interval
        ),
        independent=_with_years(others.independent, by_year),
        dependent=_with_years(others.dependent, by_year),
        shared=others.shared and _with_years(others.shared, by_year),
    )


def _with_years(curve: LossCurve, loss_by_year: Floats) -> LossCurve:
    """The cyclones' years are in no order, so the others' may be in any."""
    return loss_curve(curve.loss.repeat(curve.years) + loss_by_year)


def _both(other: MemberRisk | None, own: MemberRisk) -> MemberRisk:
    if other is None:
        return own
    return replace(
        other,
        alone=_added(other.alone, own.alone),
        knock_on_per_year=other.knock_on_per_year + own.knock_on_per_year,
        outage_cost_per_year=other.outage_cost_per_year + own.outage_cost_per_year,
        rebuild_cost_per_year=other.rebuild_cost_per_year + own.rebuild_cost_per_year,
        section_loss_per_year=other.section_loss_per_year + own.section_loss_per_year,
    )


def _added(other: LineRisk, own: LineRisk) -> LineRisk:
    """With the other storms' errors of sampling, and their back-test."""
    theirs, ours = other.section_per_year, own.section_per_year
    return replace(
        other,
        failures_per_year=other.failures_per_year + own.failures_per_year,
        towers_lost_per_year=other.towers_lost_per_year + own.towers_lost_per_year,
        suspension_lost_per_year=other.suspension_lost_per_year + own.suspension_lost_per_year,
        anchors_lost_per_year=other.anchors_lost_per_year + own.anchors_lost_per_year,
        tower_per_year=other.tower_per_year + own.tower_per_year,
        section_per_year=None if theirs is None or ours is None else theirs + ours,
        failures_per_year_interval=_ends(
            other.failures_per_year_interval,
            other.failures_per_year,
            own.failures_per_year_interval,
        ),
        towers_lost_per_year_interval=_ends(
            other.towers_lost_per_year_interval,
            other.towers_lost_per_year,
            own.towers_lost_per_year_interval,
        ),
        by_gumbel_sample=None,
    )


def _ends(other: Interval | None, value: float, own: Interval | None) -> Interval | None:
    """With both erring to the same side, as the stations of a fleet do."""
    low, high = other or (value, value)
    return own and (low + own[0], high + own[1])


def line_with_cyclones(other: LineRisk | None, cyclones: CycloneRisk) -> LineRisk:
    """For cyclones over that one line. Their simulated years, if any, give the sizes of failures.

    The years of a catalogue must be as many for both.
    """
    (line,), strikes = cyclones.fleet.lines, cyclones.strikes
    risk = _added(other, line.alone) if other else replace(line.alone, back_test=None)
    if not cyclones.years:
        return risk
    sizes = {
        (g.suspension_lost, g.anchors_lost): (g.per_year, g.per_year_error) for g in risk.groups
    }
    struck, counts = np.unique(np.column_stack(strikes[2:]), axis=0, return_counts=True)
    each_per_year = line.failures_per_year / max(len(strikes.year), 1)
    for (suspension, anchors), count in zip(struck.tolist(), counts.tolist(), strict=True):
        per_year, error = sizes.get((suspension, anchors), (0.0, 0.0))
        error = float(np.hypot(error, each_per_year * count**0.5))
        sizes[suspension, anchors] = per_year + each_per_year * count, error
    kinds = np.array(list(sizes), np.int64).reshape(-1, 2).T
    rates = np.array(list(sizes.values())).reshape(-1, 2).T
    risk = replace(
        risk, groups=loss_groups(*kinds, *rates), samples=risk.samples + len(strikes.year)
    )
    if other and not other.year_losses:
        return risk

    by_year = np.column_stack(
        [np.bincount(strikes.year, each, cyclones.years) for each in (None, *strikes[2:])]
    ).astype(np.int64)
    if other and (theirs := other.year_losses):
        outcomes = np.column_stack([theirs.failures, theirs.suspension_lost, theirs.anchors_lost])
        by_year += outcomes.repeat(theirs.years, axis=0)
    example, kind = distinct_rows(*by_year.T)
    failures, suspension_lost, anchors_lost = by_year[example].T
    losses = YearLosses(
        failures=failures,
        suspension_lost=suspension_lost,
        anchors_lost=anchors_lost,
        years=np.bincount(kind),
    )
    return replace(risk, year_losses=losses)
