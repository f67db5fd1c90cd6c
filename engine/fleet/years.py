"""Simulated years of the lines on one station, which share each storm."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.fleet.collapses import storm_losses
from gridward.engine.fleet.flat import Charges, Counts, Marks, Network, Winds
from gridward.engine.fleet.inputs import Member
from gridward.engine.fleet.like_storms import Band, in_bands, log_gains, refined_losses
from gridward.engine.fleet.network import (
    by_profile,
    classified,
    local_wind_of,
    log_nodes,
    network_of,
    total_hazard,
)
from gridward.engine.fleet.sharing import SharedSource
from gridward.engine.hazard.site_storms import SiteProfiles
from gridward.engine.line import FailureModel, Fragility
from gridward.engine.line.layout import lay_out, towers_of
from gridward.engine.line.patterns import find_patterns, tabulate
from gridward.engine.line.thinning import DrawnStorms, StormSource
from gridward.engine.streams import generator
from gridward.engine.weather.climate import Climate
from gridward.engine.workers import slices

_MOST_STORMS_AT_ONCE = 2e6


@dataclass(frozen=True, kw_only=True, eq=False)
class Group:
    """The lines on one station. Its structures are numbered from 0."""

    station_id: str
    climate: Climate
    members: list[Member]
    row_structure: Ints
    leading_row: Ints
    """For each structure. −1 if it is likelier to fall on another station, which is charged."""
    rebuild_price: Floats
    row_per_year: Floats
    """How often each row falls, by the exact method. It only guides the work."""
    profiles: SiteProfiles | None = None
    """The station's part in the storms that it shares with the others, if those are known."""
    groups_storms: bool = False
    """Whether like storms may share a simulation. It then counts no knock-ons."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Years:
    loss: Floats
    shared_loss: Floats | None
    """In other years, whose storms all stations share."""
    line_knock_ons: Ints
    """Storms in which a line lost a tower only through another line."""
    structure_knock_ons: Ints
    """Storms in which a structure fell, but not in its leading row."""


def simulate(
    piece: tuple[Group, slice], *, fragility: Fragility, model: FailureModel, seed: int
) -> Years:
    """Some years of a group. Their random streams are keyed by the first."""
    group, years = piece
    lines = _Lines(group, fragility, model)
    source, count = lines.source, years.stop - years.start
    shared = group.profiles and SharedSource(source, lines.patterns, group.profiles, seed)
    size = math.ceil(count / max(math.ceil(source.per_year * count / _MOST_STORMS_AT_ONCE), 1))
    counts = lines.no_counts()
    losses, shared_losses = [], []
    for block in slices(count, size):
        start, span = years.start + block.start, block.stop - block.start
        random = generator(seed, f"station {group.station_id}", start)
        storms = lines.storms(random, span)
        loss = lines.losses(storms, random, span, counts)
        losses.append(_by_year(storms, loss, span))
        if shared:
            weak = _by_year(storms, loss * (storms.node < shared.first_node), span)
            storms = shared.storms(random, start, span)
            loss = lines.losses(storms, random, span, lines.no_counts())
            shared_losses.append(weak + _by_year(storms, loss, span))
    return Years(
        loss=np.concatenate(losses),
        shared_loss=np.concatenate(shared_losses) if shared else None,
        line_knock_ons=counts.line_knock_ons,
        structure_knock_ons=counts.structure_knock_ons[lines.place],
    )


class _Lines:
    """A group as the compiled loop takes it."""

    def __init__(self, group: Group, fragility: Fragility, model: FailureModel) -> None:
        layouts = [lay_out(member.line, fragility, model) for member in group.members]
        grids, towers = towers_of(layouts)
        self.patterns = patterns = find_patterns(group.climate.storms, grids, model.over_storm)
        winds = Winds(
            patterns.log_share,
            patterns.weather_direction_deg[patterns.weather],
            patterns.weather_ice[patterns.weather],
            patterns.trials,
            *map(np.ascontiguousarray, tabulate(grids, patterns.ice_mm)),
        )
        self._nodes = nodes = log_nodes(group.climate)
        local, structure = local_wind_of(layouts), group.row_structure
        order, self._bounds = classified(winds, patterns.offsets, towers, local, structure, nodes)
        self.place = np.argsort(order)
        """Of each of the group's structures in the network."""
        network = network_of(layouts, self.place[structure], model)
        self._networks, leading = by_profile(network, local), group.leading_row[order]
        self._charges = Charges(
            failure=np.array([e.outage_cost(failures=1.0, towers=0.0) for e in group.members]),
            tower=np.array([e.outage_cost(failures=0.0, towers=1.0) for e in group.members]),
            rebuild=group.rebuild_price[order],
            leading_unit=np.where(leading < 0, -1, network.row_unit[leading]),
        )
        chance = -np.expm1(-total_hazard(self._bounds))
        self.source = StormSource(group.climate, patterns.weight, nodes, chance)
        self._in_wind = winds, patterns.offsets, towers
        self._sizes = len(network.unit_line), len(layouts), len(order)
        row_line = network.unit_line[network.row_unit]
        row_price = group.rebuild_price[structure] + self._charges.tower[row_line]
        by_unit = np.bincount(network.row_unit, row_price)
        self._dearest = float(by_unit.max() + self._charges.failure.max())
        outages = self._charges.failure / np.bincount(row_line)
        self._gains = None
        if group.groups_storms:
            row_loss = group.row_per_year * (row_price + outages[row_line])
            self._gains = log_gains(*self._in_wind, row_loss)

    def storms(self, random: np.random.Generator, years: int) -> DrawnStorms:
        if self._gains is None:
            return self.source.storms(random, years)
        severest_first = np.argsort(-(self._gains[:, None] + self._nodes), axis=None, kind="stable")
        return self.source.stratified(random, years, severest_first)

    def no_counts(self) -> Counts:
        return Counts(*(np.zeros(size, np.int64) for size in self._sizes[1:]))

    def losses(
        self, storms: DrawnStorms, random: np.random.Generator, years: int, counts: Counts
    ) -> Floats:
        """By storm. Where every storm is simulated, it adds to `counts`."""
        if self._gains is not None:
            return self._grouped_losses(storms, random, self._gains, years)
        loss = np.empty(len(storms.pattern))
        profile = random.integers(len(self._networks), size=len(loss))
        for number, network in enumerate(self._networks):
            own = np.flatnonzero(profile == number)
            loss[own] = self._simulated(storms, network, random, counts, own)
        return loss

    def _grouped_losses(
        self, storms: DrawnStorms, random: np.random.Generator, gains: Floats, years: int
    ) -> Floats:
        """With like storms sharing a simulation, if they also share a profile of the local wind."""
        ranked = np.argsort(-(storms.log_peak + gains[storms.pattern]), kind="stable")
        profiles, bands = len(self._networks), list[Band]()
        for network, first in zip(self._networks, random.permutation(profiles), strict=True):
            simulated = partial(self._simulated, storms, network, random, self.no_counts())
            bands += in_bands(ranked[first::profiles], simulated, random)
        year = storms.time_years.astype(np.int64)
        return refined_losses(bands, year, years, dearest_collapse=self._dearest)

    def _simulated(
        self,
        storms: DrawnStorms,
        network: Network,
        random: np.random.Generator,
        counts: Counts,
        chosen: Ints,
    ) -> Floats:
        loss = np.empty(len(chosen))
        first_leap = -np.log1p(-storms.ceiling[chosen] * random.random(len(chosen)))
        wind = storms.pattern[chosen], storms.node[chosen], storms.log_peak[chosen], first_leap
        state = random, _marks(*self._sizes), counts, loss
        winds, offsets, towers = self._in_wind
        storm_losses(winds, offsets, towers, network, self._charges, self._bounds, *wind, *state)
        return loss


def _by_year(storms: DrawnStorms, loss: Floats, years: int) -> Floats:
    return np.bincount(storms.time_years.astype(np.int64), loss, years).astype(float)


def _marks(units: int, lines: int, structures: int) -> Marks:
    return Marks(
        fallen=np.full(units, -1),
        fallen_early=np.full(units, -1),
        tried=np.full(units, -1),
        line_failed=np.full(lines, -1),
        structure_lost=np.full(structures, -1),
        structure_drawn=np.full(structures, -1),
        structure_draw=np.empty(structures),
        queue=np.empty(units, np.int64),
    )
