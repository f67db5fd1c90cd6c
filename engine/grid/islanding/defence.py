"""One hour with and without the split, against the same failures."""

from dataclasses import dataclass, replace

import numpy as np

from gridward.engine.arrays import Bools, Floats
from gridward.engine.grid.flows import closed_branches, islands
from gridward.engine.grid.islanding.cascade import (
    CascadeRules,
    Cascades,
    OperatingPoint,
    balanced,
    operating_point,
)
from gridward.engine.grid.islanding.split import Split, SplitRules, spectral_split
from gridward.engine.grid.network import Network
from gridward.engine.grid.severity.forecast import Hour
from gridward.engine.grid.severity.impacts import Impact, Regions
from gridward.engine.grid.severity.index import (
    NEGLIGIBLE_MW,
    SeverityIndex,
    impacts_of,
    severity_index,
    stage,
)
from gridward.engine.grid.severity.scenarios import ScenarioRules
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.workers import Progress


@dataclass(frozen=True, kw_only=True, eq=False)
class Footing:
    """How the grid stands before the hour's failures."""

    out: Bools
    point: OperatingPoint

    @property
    def shed_mw(self) -> float:
        return round(float((self.point.demand_mw - self.point.served_mw).sum()), 6)


@dataclass(frozen=True, kw_only=True, eq=False)
class Comparison:
    whole: Footing
    index: SeverityIndex
    """With the cascade as the impact, on the whole grid."""
    split: Split
    islanded: Footing
    islanded_index: SeverityIndex
    """Over the same scenarios. It includes what the islands shed to balance themselves."""

    @property
    def saved_mw(self) -> Floats:
        """By scenario."""
        return saved(self.index.shed_mw, self.islanded_index.shed_mw)

    @property
    def blackouts(self) -> Bools:
        """By scenario: without the split, more than half of the demand is lost."""
        return np.asarray(self.index.shed_mw > self.whole.point.demand_mw.sum() / 2)

    @property
    def gain_mwh(self) -> float:
        return float(self.index.scenarios.mean(self.saved_mw))

    @property
    def gain_error_mwh(self) -> float | None:
        error = self.index.scenarios.error(self.saved_mw)
        return None if error is None else float(error)


class Defence:
    """`output_mw`, by unit, is the starting dispatch. Without it that is the cheapest one."""

    def __init__(
        self,
        network: Network,
        *,
        scenario_rules: ScenarioRules,
        cascade_rules: CascadeRules,
        split_rules: SplitRules,
        output_mw: Floats | None = None,
    ) -> None:
        self.network, self.regions = network, Regions(network)
        self.scenario_rules, self.split_rules = scenario_rules, split_rules
        self.cascades = Cascades(network, cascade_rules)
        self._solver, self._output_mw = ShedSolver(network), output_mw
        self._footings: dict[tuple[bytes, float], Footing] = {}

    def whole(self, out: Bools, *, load_factor: float) -> Footing:
        down = ~closed_branches(self.network, out)
        if self._output_mw is None:
            return self._redispatched(down, load_factor)
        given = operating_point(self.network, output_mw=self._output_mw, load_factor=load_factor)
        return Footing(out=down, point=balanced(given, islands(self.network, down)))

    def impact(self, footing: Footing) -> Impact:
        return lambda states: self.regions.totals(
            self.cascades.shed_mw(footing.point, states | footing.out)
        )

    def index(self, whole: Footing, hour: Hour, progress: Progress | None = None) -> SeverityIndex:
        return severity_index(
            self.network,
            hour.threat,
            self.impact(whole),
            out=whole.out,
            rules=self.scenario_rules,
            progress=progress,
        )

    def split(self, whole: Footing, hour: Hour, index: SeverityIndex) -> tuple[Split, Footing]:
        """The split around the ends of the vulnerable branches, and how the islands then stand."""
        branches, at_risk = self.network.branches, index.scenarios.vulnerable
        vulnerable = np.zeros(len(self.network.buses), dtype=bool)
        vulnerable[branches.from_bus[at_risk]] = vulnerable[branches.to_bus[at_risk]] = True
        flows = self.cascades.flows_before(whole.point, whole.out)
        split = spectral_split(
            self.network,
            flows.active_mw[0],
            vulnerable,
            apparent_mva=flows.ends_mva.mean(axis=0)[0],
            out=whole.out,
            rules=self.split_rules,
        )
        if not split.opened.any():
            return split, whole
        return split, self._redispatched(whole.out | split.opened, hour.load_factor)

    def compare(self, hour: Hour, *, out: Bools, progress: Progress | None = None) -> Comparison:
        whole = self.whole(out, load_factor=hour.load_factor)
        islanded_index = index = self.index(whole, hour, stage(progress, 0, of=2))
        split, islanded = self.split(whole, hour, index)
        if islanded is not whole:
            impact = self.impact(islanded)
            islanded_index = replace(
                index,
                region_shed_mw=impacts_of(index.scenarios, out, impact, stage(progress, 1, of=2)),
                present_shed_mw=float(impact(out[None]).sum()),
            )
        return Comparison(
            whole=whole, index=index, split=split, islanded=islanded, islanded_index=islanded_index
        )

    def _redispatched(self, out: Bools, load_factor: float) -> Footing:
        key = (np.packbits(out).tobytes(), load_factor)
        if key not in self._footings:
            dispatch = self._solver.dispatch(out, load_factor=load_factor, cheapest=True)
            point = operating_point(
                self.network,
                output_mw=dispatch.output_mw,
                shed_mw=dispatch.shed_mw,
                load_factor=load_factor,
            )
            # A negative load may have been turned down, which only the flows show.
            branches, count = self.network.branches, len(self.network.buses)
            leaving = np.bincount(branches.from_bus, dispatch.flow_mw, count)
            arriving = np.bincount(branches.to_bus, dispatch.flow_mw, count)
            output_mw = (point.served_mw + leaving - arriving).clip(0, point.capacity_mw)
            self._footings[key] = Footing(out=out, point=replace(point, output_mw=output_mw))
        return self._footings[key]


def saved(whole_mw: Floats, islanded_mw: Floats) -> Floats:
    """The difference in shed, without that of rounding."""
    return np.where(np.abs(whole_mw - islanded_mw) > NEGLIGIBLE_MW, whole_mw - islanded_mw, 0.0)
