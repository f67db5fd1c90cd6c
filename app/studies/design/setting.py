"""What all the checks begin and end with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.results import AnyResult, Inputs, keep, reading_inputs
from gridward.app.export.numbers import significant
from gridward.app.inputs.distance import warn_if_far
from gridward.app.inputs.stations import read_station
from gridward.app.studies.design import register
from gridward.app.studies.design.climate import Wind, describes_wind, wind_of
from gridward.app.studies.design.description import Description, Sheet
from gridward.app.studies.design.examples import EXAMPLES
from gridward.engine.design.limits import Limit, line_range
from gridward.engine.design.part_tables import PARTS, voltage_class_kv
from gridward.engine.design.risk import TOWERS_IN_ONE_EVENT, rate_per_year
from gridward.engine.design.wind_load import SPANS_110_KV, SPANS_400_KV, Spans
from gridward.engine.errors import InputError
from gridward.engine.line import Fragility
from gridward.schema.results.design import DesignRate
from gridward.schema.sql import Row

SCREENING = "This is screening, not a code check."
MORE_WIND = 1.1

_NEAR_CLASS = 0.15
_NEGLIGIBLE_RISK = 1e-12


@dataclass(frozen=True, kw_only=True)
class Setting:
    workspace: Folder
    sheet: Sheet
    wind: Wind
    line: register.RegisteredLine | None
    curves: tuple[Fragility, set[tuple[str, str]]] | None
    """Only if the description gives no tower."""
    observed: Row | None
    inputs: Inputs
    options: dict[str, Any]
    parameters: dict[str, Any]

    @property
    def subject(self) -> str:
        return self.line.line_id if self.line else str(self.sheet.values.get("name", "(unnamed)"))

    def voltage_class(self) -> int | None:
        """The voltage whose published targets apply."""
        if not (voltage_kv := self.sheet.get("line.voltage_kv")):
            return None
        nearest = voltage_class_kv(voltage_kv)
        if abs(voltage_kv / nearest - 1) > _NEAR_CLASS:
            self.sheet.warnings.append(
                f"The tables have no {voltage_kv:g} kV, so their figures for {nearest} kV apply."
            )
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

    def finished(
        self, result: type[AnyResult], figures: Row, *, event: str, **parameters: Any
    ) -> AnyResult:
        """Adds what the results share, and stores it. `event` is what the line's risk is of."""
        rates = []
        if self.observed:
            ends = {"per_year_low": "line_risk_low", "per_year_high": "line_risk_high"}
            ends["per_year"] = "line_risk_one_storm"
            modelled: Row = {name: float(rate_per_year(figures[end])) for name, end in ends.items()}
            rates = [
                DesignRate(basis="modelled", event=event, **modelled),
                DesignRate(**self.observed),
            ]
            self.sheet.assumptions.append(
                "The observed rate includes what no design check covers: ageing, defects, trees "
                "and faults that break nothing. Expect it to be the higher."
            )
        elif self.line:
            self.sheet.assumptions.append("The log has no outages of the line to set beside this.")
        if self.wind.samples is not None:
            self.sheet.assumptions.append("Intervals cover the wind fit's error, and nothing else.")
        shared = {
            "verdict": f"{figures['verdict']} {SCREENING}",
            "climate": self.wind.source,
            "confidence": None if self.wind.samples is None else self.wind.settings.confidence,
            "rates": rates,
        }
        found = result.model_validate(figures | shared | self.sheet.closing())
        given = self.parameters | parameters | self.options
        return keep(self.workspace, found, inputs=self.inputs, parameters=given)


def read_setting(
    workspace: Folder,
    description: Description | None,
    *,
    line: str | None,
    station: str | None,
    options: Mapping[str, Any],
) -> Setting:
    """The wind is the named station's, or else the description's, the line's or the lowland's."""
    if description is None and line is None:
        raise InputError(
            "Give a description or a line of the register. `gridward design example` writes one."
        )
    sheet = Sheet(description)
    if sheet.values in EXAMPLES.values():
        sheet.warnings.append("The description is a synthetic example, and is of no real design.")
    registered = curves = observed = None
    with reading_inputs(workspace) as inputs:
        station_id = station
        if line is not None:
            registered = register.read_registered(inputs, str(line))
            if not ({"tower", "anchor"} & sheet.values.keys()):
                curves = register.read_curves(inputs, registered.towers)
            observed, doubts = register.read_observed(inputs, str(line), options)
            sheet.warnings += doubts
            if not (station or describes_wind(sheet)):
                station_id = registered.recorded.get("station_id")
        weather = read_station(inputs, str(station_id)) if station_id else None
        if weather and line is not None:
            warn_if_far(inputs, str(line), weather.station_id)
    if registered:
        _offer(sheet, registered)
    return Setting(
        workspace=workspace,
        sheet=sheet,
        wind=wind_of(sheet, weather, options),
        line=registered,
        curves=curves,
        observed=observed,
        inputs=inputs,
        options=options,
        parameters={"description": sheet.values or None, "line": line, "station": station},
    )


def _offer(sheet: Sheet, line: register.RegisteredLine) -> None:
    if line.recorded.get("caveat"):
        sheet.warnings.insert(0, f"Line {line.line_id}: {line.recorded['caveat']}")
    sheet.prefer("line.towers", len(line.towers.ids))
    for name in ("voltage_kv", "length_km"):
        sheet.prefer(f"line.{name}", line.recorded.get(name) or None)
    for name in ("people_served", "load_mw"):
        sheet.prefer(f"line.{name}", line.recorded.get(name))


def odds(risk: float) -> str:
    """
    >>> odds(7.88e-5), odds(0.7), odds(0)
    ('7.9e-05 (1 in 12,700)', '0.7', 'under 1e-12')
    """
    if risk < _NEGLIGIBLE_RISK:
        return f"under {_NEGLIGIBLE_RISK:g}"
    chance = f"{risk:.1e}" if risk < 1e-3 else significant(risk, 2)
    return f"{chance} (1 in {significant(1 / risk)})" if 1e-9 < risk < 0.01 else chance


def against(beta: float, target: float | None) -> str:
    """
    >>> against(3.78, 3.9), against(4, 3.9), against(4, None)
    ('beta 3.78, below the target 3.9', 'beta 4.00, which meets the target 3.9', 'beta 4.00')
    """
    if target is None:
        return f"beta {beta:.2f}"
    return f"beta {beta:.2f}, {'below' if beta < target else 'which meets'} the target {target:g}"
