"""The yearly risk from a climate of cyclones."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gridward.engine import limits
from gridward.engine.arrays import Floats
from gridward.engine.checks import require_fraction, require_whole
from gridward.engine.fleet.cyclone_draws import ArchiveSums
from gridward.engine.fleet.cyclone_storms import ExposedFleet, Strikes
from gridward.engine.fleet.gauges import GAUGES_PER_LINE
from gridward.engine.fleet.inputs import Member, in_order, line_offsets
from gridward.engine.fleet.plain_curves import LOG_WIND
from gridward.engine.fleet.results import FleetRisk, MemberRisk
from gridward.engine.fleet.risk import CATALOGUE_YEARS, loss_curve, priced_line
from gridward.engine.fleet.structures import find_structures
from gridward.engine.hazard.cyclone_climate import CycloneClimate, archive_interval
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility, LineRisk
from gridward.engine.line.diagnostics import section_warnings
from gridward.engine.line.fragility import coverage_warnings
from gridward.engine.line.layout import Layout
from gridward.engine.line.options import DEFAULT_MODEL
from gridward.engine.line.results import BackTest
from gridward.engine.strength.intervals import CYCLONE_STEP, strength_nodes
from gridward.engine.strength.uncertainty import StrengthUncertainty, groups_of
from gridward.engine.strength.yearly import with_draws
from gridward.engine.workers import Cluster, Progress, Workers


@dataclass(frozen=True, kw_only=True, eq=False)
class CycloneRisk:
    fleet: FleetRisk
    """A line's back-test is the unshifted replay."""
    unshifted_towers_lost_per_year: float
    """With each physical tower counted once."""
    gauged_per_year: Floats
    """The storms by line, gauge and `LOG_WIND`."""
    strikes: Strikes
    years: int
    confidence: float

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
    uncertainty: StrengthUncertainty | None = None,
    confidence: float = 0.95,
    threads: int | None = None,
    cluster: Cluster | None = None,
    progress: Progress | None = None,
) -> CycloneRisk:
    """Exact rates, and simulated years in which all lines share each storm.

    `places` are the towers', by line id. A tower has one strength a storm. No order of lines or
    tracks changes the result, and nor do `threads` or a `cluster`, which work storm by storm.
    Intervals are for the chance of the archive, and with `uncertainty` for strength as well.
    """
    require_whole("The number of catalogue years", years, least=0, most=limits.MOST_FLEET_YEARS)
    require_whole("The seed", seed, least=0)
    require_fraction("The confidence", confidence)
    members = in_order(members)
    nodes = np.zeros(1)
    if uncertainty and groups_of(member.line for member in members):
        nodes = strength_nodes(uncertainty, CYCLONE_STEP)
    exposed = ExposedFleet(
        members, places, climate, fragility, model, years=years, seed=seed, nodes=nodes
    )
    sums = ArchiveSums(members, nodes, climate.years)
    units, count = exposed.unit_offsets, len(exposed.structures.leading_row)
    by_storm, strikes = [np.zeros((len(members), 3))], []
    unshifted, unshifted_lost = np.zeros((len(members), 3)), 0.0
    by_unit, by_structure = np.zeros(units[-1]), np.zeros(count)
    line_knock_ons, structure_knock_ons = np.zeros(len(members)), np.zeros(count)
    gauged = np.zeros((len(members), GAUGES_PER_LINE, len(LOG_WIND)))
    for storm in filter(None, Workers(threads, progress, cluster).map(exposed, climate.storms())):
        sums.add(storm)
        by_storm.append(storm.by_line_and_node[..., len(nodes) // 2] / climate.years)
        unshifted += storm.unshifted_by_line / climate.years
        unshifted_lost += float(storm.unshifted_by_structure.sum()) / climate.years
        by_unit += storm.by_unit / climate.years
        by_structure += storm.by_structure / climate.years
        line_knock_ons += storm.knock_ons.line_knock_ons / max(years, 1)
        structure_knock_ons += storm.knock_ons.structure_knock_ons / max(years, 1)
        strikes += storm.strikes
        np.add.at(gauged.ravel(), *storm.gauged)
    by_line = np.stack(by_storm, axis=-1)
    alone = [
        _alone(layout, by_line[line], by_unit[units[line] : units[line + 1]], confidence)
        for line, layout in enumerate(exposed.layouts)
    ]
    for line, (failures, suspension, anchors) in enumerate(unshifted.tolist()):
        replay = BackTest(
            record_years=climate.years,
            failures_per_year=failures,
            towers_lost_per_year=suspension + anchors,
        )
        alone[line] = replace(alone[line], back_test=replay, direct_per_year=sums.direct(line))
        if uncertainty:
            draws = sums.line_draws(line, uncertainty)
            alone[line] = with_draws(alone[line], draws, members[line].line, confidence)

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
    loss_draws = sums.loss_draws(lines) if uncertainty else None
    return CycloneRisk(
        fleet=FleetRisk(
            lines=lines,
            skipped={},
            structures=structures,
            structure_per_year=per_year,
            structure_loss_per_year=structures.summed(np.concatenate([e for _, e in priced])),
            loss_per_year_interval=loss_draws.interval(confidence)
            if loss_draws
            else archive_interval(_loss_by_storm(lines, by_line), confidence),
            loss_draws=loss_draws,
            independent=curve,
            dependent=curve,
            shared=curve,
        ),
        unshifted_towers_lost_per_year=unshifted_lost,
        gauged_per_year=gauged / climate.years,
        strikes=struck,
        years=years,
        confidence=confidence,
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
