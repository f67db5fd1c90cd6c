"""The rows that one case of the wildfire dispatch adds to a result."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gridward.app.studies.grid.wildfire.inputs import FireDay
from gridward.app.studies.rows import AnyRecord, rows_of
from gridward.engine.arrays import Bools, Floats, Ints
from gridward.engine.grid.wildfire import WildfireSchedule
from gridward.engine.grid.wildfire.trials import Days
from gridward.schema.results.grid_wildfire import (
    FireBus,
    FireCase,
    FireScenario,
    FireShed,
    FireStep,
    FireUnit,
    FireUnitStep,
)


def _known(value: float, digits: int = 5) -> float | None:
    return round(float(value), digits) if np.isfinite(value) else None


@dataclass(frozen=True, kw_only=True, eq=False)
class Solved:
    day: FireDay
    branch: str
    plan: str
    schedule: WildfireSchedule
    days: Days
    """The random days on which its commitment was tried, or else its scenarios."""

    @property
    def trials(self) -> int:
        return len(self.days.weight) if self.days.strata else 0

    @property
    def _numbers(self) -> Ints:
        return np.arange(len(self.day.scenarios)) + 1

    def _rows(self, kind: type[AnyRecord], **columns: Any) -> list[AnyRecord]:
        return rows_of(kind, decimals=6, branch_id=self.branch, plan=self.plan, **columns)

    def case(self) -> FireCase:
        found, check, days = self.schedule, self.schedule.check, self.days
        expected, costs, strata = days.weight.dot, days.costs, days.strata
        is_rated = np.isfinite(self.day.network.branches.rating_mw).any()
        return FireCase(
            branch_id=self.branch,
            plan=self.plan,
            status="solved" if found.status == "optimal" else found.status,
            gap=found.gap,
            cost_lower_bound=found.lower_bound,
            cost_upper_bound=found.upper_bound,
            shed_mwh=expected(days.shed_mwh),
            shed_error_mwh=strata.error(days.shed_mwh) if strata else None,
            min_shed_mwh=days.shed_mwh.min(),
            max_shed_mwh=days.shed_mwh.max(),
            scenario_shed_mwh=found.shed_mwh,
            area_percent_hours=expected(days.area_percent_hours),
            net_cost=expected(costs.net),
            net_cost_error=strata.error(costs.net) if strata else None,
            shed_cost=expected(costs.shed),
            generation_cost=expected(costs.generation),
            switching_cost=expected(costs.switching),
            purchase_cost=expected(costs.purchases),
            revenue=expected(costs.revenue),
            ac_unsolved_steps=(~check.converged).sum(),
            ac_min_voltage_pu=_known(np.fmin.reduce(check.voltage_pu, axis=None)),
            ac_max_voltage_pu=_known(np.fmax.reduce(check.voltage_pu, axis=None)),
            ac_max_temperature_c=_known(
                found.checked_temperature_c[found.closed & check.converged].max(initial=-np.inf), 2
            ),
            ac_max_loading=_known(np.fmax.reduce(check.loading, axis=None)) if is_rated else None,
            ac_losses_mwh=self._expected_mwh(check.losses_mw),
            ac_uncovered_mwh=self._expected_mwh(check.uncovered_mw),
        )

    def _expected_mwh(self, power_mw: Floats) -> float:
        found = self.schedule
        return round(found.step_hours * float(found.probability @ np.nansum(power_mw, axis=1)), 6)

    def units(self) -> list[FireUnit]:
        found, plants = self.schedule, self.day.system(self.branch).plants
        return self._rows(
            FireUnit,
            unit_id=[self.day.network.units.ids[unit] for unit in plants],
            hours_on=[self._spans(found.on[:, :, unit].max(axis=0)) for unit in plants],
            energy_mwh=[self._expected_mwh(found.output_mw[:, :, unit]) for unit in plants],
        )

    def _spans(self, on: Bools) -> str:
        edges = self.day.hours[np.flatnonzero(np.diff(on, prepend=False, append=False))]
        return ", ".join(f"{a:.5g} to {b:.5g}" for a, b in edges.reshape(-1, 2)) or "none"

    def scenarios(self) -> list[FireScenario]:
        found, starts = self.schedule, np.append(self.day.hours[:-1], np.nan)
        return self._rows(
            FireScenario,
            scenario=self._numbers,
            probability=found.probability,
            trip_hour=starts[found.trip_step],
            forced_trip_hour=starts[found.latest_trip_step],
            shed_mwh=found.shed_by_scenario_mwh,
            area_percent_hours=found.area_percent_hours,
            net_cost=found.costs.net,
        )

    def steps(self) -> list[FireStep]:
        found, system = self.schedule, self.day.system(self.branch)
        return self._rows(
            FireStep,
            scenario=self._numbers[:, None],
            hour=self.day.hours[:-1],
            distance_m=np.nan if self.plan == "no-fire" else found.distance_m,
            conductor_temperature_c=found.temperature_c,
            is_closed=found.closed,
            current_a=found.current_a,
            demand_mw=found.demand_mw,
            shed_mw=found.shed_mw.sum(axis=2),
            served_percent=100 * found.served_share,
            bought_mw=found.bought_mw,
            bought_mvar=found.bought_mvar,
            generation_mw=found.output_mw[:, :, system.plants].sum(axis=2),
            renewable_mw=found.output_mw[:, :, system.renewables].sum(axis=2),
            storage_mw=found.output_mw[:, :, system.stores].sum(axis=2),
            **self._voltages(axis=2),
        )

    def _voltages(self, axis: int) -> dict[str, Floats]:
        voltage_pu = self.schedule.check.voltage_pu
        return {
            "ac_min_voltage_pu": np.fmin.reduce(voltage_pu, axis=axis),
            "ac_max_voltage_pu": np.fmax.reduce(voltage_pu, axis=axis),
        }

    def dispatch(self) -> list[FireUnitStep]:
        found = self.schedule
        each, step, unit = places = np.nonzero(found.on | ~np.isnan(found.charge))
        return self._rows(
            FireUnitStep,
            scenario=each + 1,
            hour=self.day.hours[step],
            unit_id=np.array(self.day.network.units.ids, dtype=str)[unit],
            output_mw=found.output_mw[places],
            output_mvar=found.output_mvar[places],
            charge_percent=100 * found.charge[places],
        )

    def buses(self) -> list[FireBus]:
        return self._rows(
            FireBus,
            scenario=self._numbers[:, None],
            bus_id=np.array(self.day.network.buses.ids),
            shed_mwh=self.schedule.step_hours * self.schedule.shed_mw.sum(axis=1),
            **self._voltages(axis=1),
        )

    def sheds(self) -> list[FireShed]:
        each, step, bus = places = np.nonzero(self.schedule.shed_mw.round(6))
        return self._rows(
            FireShed,
            scenario=each + 1,
            hour=self.day.hours[step],
            bus_id=np.array(self.day.network.buses.ids)[bus],
            shed_mw=self.schedule.shed_mw[places],
        )
