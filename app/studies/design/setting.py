"""What all the checks begin and end with."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from gridward.app.core.options.corrosion import CorrosionOptions
from gridward.app.core.options.design_wind import DesignStrengthOptions
from gridward.app.core.options.towers import CascadeOptions, RoleOptions
from gridward.app.core.results import Inputs
from gridward.app.core.study import R
from gridward.app.core.validation import parsed
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.lines import Strength, read_strength
from gridward.app.inputs.station_data import StationData, read_station
from gridward.app.studies.design import DesignParams, TowerParams, register
from gridward.app.studies.design.climate import Wind, describes_wind, wind_of
from gridward.app.studies.design.description import EXAMPLE, Sheet
from gridward.app.studies.design.examples import EXAMPLES
from gridward.engine.design.limits import Limit, line_range
from gridward.engine.design.part_tables import PARTS, voltage_class_kv
from gridward.engine.design.risk import TOWERS_IN_ONE_EVENT, rate_per_year
from gridward.engine.design.wind_load import SPANS_110_KV, SPANS_400_KV, Spans
from gridward.engine.diagnostics import caveat
from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.schema.results.design import DesignRate
from gridward.schema.sql import Row

SCREENING = "This is screening, not a code check."
MORE_WIND = 1.1

_NEAR_CLASS = 0.15
_BORROWED = {
    "published_wind": "the wind of Poland",
    "published_everyday_wind": "the everyday wind of Poland",
    "published_ice": "the icing weather of Poland",
    "borrowed_curves": "the curves of another tower design",
}
"""By the code of the warning that says more."""


@dataclass(frozen=True, kw_only=True)
class Sources:
    """A description, and what the store adds to it."""

    inputs: Inputs
    params: DesignParams
    sheet: Sheet
    station: StationData | None
    line: register.RegisteredLine | None
    curves: Strength | None
    """Only if the description gives no tower."""
    observed: DesignRate | None


@dataclass(frozen=True, kw_only=True)
class Setting(Sources):
    wind: Wind

    @classmethod
    def of(cls, sources: Sources) -> Self:
        """Call it outside the lock, as it fits the stations."""
        if sources.line and sources.curves:
            sources = replace(sources, line=sources.line.on_curves(sources.curves, sources.inputs))
        return cls(**vars(sources), wind=wind_of(sources.sheet, sources.station, sources.params))

    def aside(self) -> Self:
        """On a sheet of its own, so that the result lists nothing of what is consulted there."""
        return replace(self, sheet=Sheet(self.sheet.values))

    @property
    def subject(self) -> str:
        return self.line.line_id if self.line else str(self.sheet.values.get("name", "(unnamed)"))

    def voltage_class(self) -> int | None:
        """The voltage whose published targets apply."""
        if not (voltage_kv := self.sheet.get("line.voltage_kv")):
            return None
        nearest = voltage_class_kv(voltage_kv)
        if abs(voltage_kv / nearest - 1) > _NEAR_CLASS:
            text = f"The tables have no {voltage_kv:g} kV, so their figures for {nearest} kV apply."
            self.sheet.warn("other_voltage_class", text)
        return nearest

    def target_beta(self, part: str = "suspension-tower") -> float | None:
        voltage_kv = self.voltage_class()
        published = PARTS["suspension-tower"].target_beta(voltage_kv) if voltage_kv else None
        of_towers = self.sheet.get("line.target_beta", published)
        return None if of_towers is None else round(of_towers + (PARTS[part].margin or 0), 6)

    def spans(self) -> Spans:
        return SPANS_110_KV if self.voltage_class() == 110 else SPANS_400_KV

    def towers_in_one_event(self) -> int:
        path = "line.towers_in_one_event"
        by_relief = None if self.sheet.given(path) else self.sheet.get("line.relief")
        return int(self.sheet.get(path, TOWERS_IN_ONE_EVENT.get(by_relief or "")))

    def line_figures(self, limits: Sequence[Limit]) -> Row:
        """The range of the line's risk. Limits of one tower are repeated for all."""
        if len(limits[0].median) == 1:
            limits = [limit.of([0] * self.sheet.get("line.towers")) for limit in limits]
        found = line_range(limits, towers_in_one_event=self.towers_in_one_event())
        self.sheet.methods.append("Many parts under one load, or independent (3.9 to 3.11)")
        return {
            "line_risk_low": found.one_group,
            "line_risk_one_storm": found.one_storm,
            "line_risk_high": found.independent,
        }

    def finished(self, result: type[R], figures: Row, *, event: str) -> R:
        """Adds what the results share. `event` is what the line's risk is of."""
        rates = []
        if self.observed:
            ends = {"per_year_low": "line_risk_low", "per_year_high": "line_risk_high"}
            ends["per_year"] = "line_risk_one_storm"
            modelled: Row = {name: float(rate_per_year(figures[end])) for name, end in ends.items()}
            rates = [DesignRate(basis="modelled", event=event, **modelled), self.observed]
            self.sheet.assume(
                "The observed rate includes what no design check covers: ageing, defects, trees "
                "and faults that break nothing. Expect it to be the higher."
            )
        elif self.line:
            self.sheet.assume("The log has no outages of the line to set beside this.")
        if self.wind.samples is not None:
            self.sheet.assume("Intervals cover the wind fit's error, and nothing else.")
        verdict = figures["verdict"]
        if borrowed := self._borrowed():  # the first sentence is a headline, and may be read alone
            verdict = verdict.replace(": ", ", on borrowed data: ", 1)
        shared = {
            "verdict": f"{verdict}{borrowed} {SCREENING}",
            "climate": self.wind.source,
            "confidence": None if self.wind.samples is None else self.wind.settings.confidence,
            "rates": rates,
        }
        return result.model_validate(figures | shared | self.sheet.closing())

    def _borrowed(self) -> str:
        """A target that is met on such data may not be met at all, so the verdict names them."""
        codes = {warning.code for warning in self.sheet.warnings}
        borrowed = [what for code, what in _BORROWED.items() if code in codes]
        return f" All this rests on borrowed data: {listed(borrowed)}." if borrowed else ""


def read(inputs: Inputs, params: DesignParams) -> Sources:
    """The wind is the named station's, or else the description's, the line's or the lowland's."""
    if params.description is None and params.line is None:
        raise InputError("Give a description or a line of the register.", fix=EXAMPLE)
    sheet, station_id = Sheet(params.description or {}), params.station
    if sheet.values in EXAMPLES.values():
        made_up = "The description is a synthetic example, and is of no real design."
        sheet.warn("example_description", made_up, label="synthetic")
    line = curves = observed = None
    if params.line is not None:
        roles = params if isinstance(params, RoleOptions) else RoleOptions()
        line = register.read_registered(inputs, params.line, roles)
        _offer(sheet, line)
        if isinstance(params, TowerParams) and not {"tower", "anchor"} & sheet.values.keys():
            names = [*DesignStrengthOptions.model_fields, *CorrosionOptions.model_fields]
            of_basis = inputs.follow([*names, "uncalibrated"])
            curves = read_strength(inputs, parsed(CascadeOptions, of_basis, "The basis"))
            inputs.may_use("fragility")
        observed = register.read_observed(inputs, params.line, params, sheet)
        if not (station_id or describes_wind(sheet)):
            station_id = line.recorded.get("station_id")
    station = read_station(inputs, station_id) if station_id else None
    if station and line:
        warn_if_far(inputs, line.line_id, station.station_id, params.far_km)
    return Sources(
        inputs=inputs,
        params=params,
        sheet=sheet,
        station=station,
        line=line,
        curves=curves,
        observed=observed,
    )


def _offer(sheet: Sheet, line: register.RegisteredLine) -> None:
    if line.recorded.get("caveat"):
        sheet.warnings.insert(0, caveat(line.recorded["caveat"]).about("Line", line.line_id))
    sheet.prefer("line.towers", len(line.towers.ids))
    for name in ("voltage_kv", "length_km"):
        sheet.prefer(f"line.{name}", line.recorded.get(name) or None)
    for name in ("people_served", "load_mw"):
        sheet.prefer(f"line.{name}", line.recorded.get(name))


def against(beta: float, target: float | None) -> str:
    """
    >>> against(3.78, 3.9), against(4, 3.9), against(4, None)
    ('beta 3.78, below the target 3.9', 'beta 4.00, which meets the target 3.9', 'beta 4.00')
    """
    if target is None:
        return f"beta {beta:.2f}"
    return f"beta {beta:.2f}, {'below' if beta < target else 'which meets'} the target {target:g}"
