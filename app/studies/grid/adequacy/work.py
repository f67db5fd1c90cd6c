"""A simulation of years of failures and repairs, and how far its figures can be trusted."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import percent, significant
from gridward.app.inputs.grid import supply
from gridward.app.inputs.grid.component_rates import Rated, with_rates
from gridward.app.inputs.grid.linked import MeasuredLinks, measure_links
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.studies.grid.adequacy import Params
from gridward.engine.diagnostics import Diagnostic, Level, phrase
from gridward.engine.errors import InputError
from gridward.engine.grid import adequacy as engine
from gridward.engine.grid.adequacy.components import failing_components
from gridward.engine.grid.adequacy.load import LoadCycle
from gridward.engine.grid.adequacy.simulation import FEWEST_LOSS_TRIALS, LossIndices
from gridward.engine.grid.network import Network
from gridward.engine.grid.shed import ShedSolver
from gridward.engine.wording import named
from gridward.schema.results.grid_shed import AdequacyBus, AdequacyComponent, GridAdequacy

_ROUGH_ERROR = 0.2


def read(inputs: Inputs, params: Params) -> tuple[GridData, MeasuredLinks]:
    if params.changed().keys() >= {"simulated_years", "target_error"}:
        raise InputError(phrase("Give {simulated_years} or {target_error}, not both."))
    grid = read_grid(inputs, params.grid)
    return grid, measure_links(inputs, grid)


def compute(data: tuple[GridData, MeasuredLinks], params: Params, run: Run) -> GridAdequacy:
    grid, measured = data
    load, fed = supply.yearly_load(replace(grid, network=measured.network), params)
    rated = with_rates(fed.network, params)
    network = rated.network
    lines = {branch: line for branch, line in grid.links.items() if line in measured.lines}
    if not len(failing_components(network, lines)) and rated.warnings:
        cause = (
            "No branch or unit of $grid has both a failure rate and a repair time. Import the grid "
            "with {column:failures_per_year} and {column:repair_hours}, link its branches to lines "
            "in the outage log, or pass {branch_failures_per_year} and {branch_repair_hours}, or "
            "the same for units."
        )
        raise InputError(phrase(cause, grid=grid.grid_id))
    found = engine.grid_adequacy(
        network,
        load,
        lines=lines,
        trials=params.simulated_years,
        target_error=params.target_error,
        seed=params.seed,
        progress=run.progress,
    )
    run.seed = params.seed
    buses, peak = network.buses, float(load.factors.max())
    rows = [
        AdequacyBus(bus_id=name, region=region or None, peak_mw=peak * mw, **_figures(indices))
        for name, region, mw, indices in zip(
            buses.ids, buses.region, buses.load_mw, found.buses, strict=True
        )
        if mw > 0
    ]
    said = Remarks(assumptions=list(_assumptions(found, lines)))
    if shed_mw := ShedSolver(network).shed_mw(load_factor=peak):
        said.warn(
            "intact_shed",
            f"Even with nothing out, the grid sheds {supply.megawatts(shed_mw)} at its peak. Check "
            "its loads, capacities and ratings.",
            level=Level.DECISIVE,
        )
    said.include(rated, fed, measured, grid)
    return GridAdequacy(
        verdict=_verdict(_subject(grid.grid_id, load, network), found, rated),
        warnings=[*said.warnings, *_doubts(found, rows, params)],
        assumptions=[*said.assumptions, supply.METHOD, supply.split_rule(network)],
        grid_id=grid.grid_id,
        peak_mw=peak * supply.stored_load_mw(network),
        **_figures(found.system),
        network_energy_not_served_mwh_per_year=found.network_energy_mwh.value,
        network_energy_not_served_mwh_per_year_error=found.network_energy_mwh.error,
        generation_energy_not_served_mwh_per_year=found.generation_only.energy_mwh_per_year,
        generation_loss_hours_per_year=found.generation_only.loss_hours_per_year,
        simulated_years=found.trials,
        years_with_loss=found.loss_trials,
        branches_without_rate=len(rated.missing["branch"]),
        units_without_rate=len(rated.missing["unit"]),
        buses=sorted(rows, key=lambda row: -row.energy_not_served_mwh_per_year),
        components=sorted(
            _components(found, rated), key=lambda row: -row.energy_not_served_mwh_per_year
        ),
    )


def _figures(indices: LossIndices) -> dict[str, Any]:
    return {
        "energy_not_served_mwh_per_year": indices.energy_mwh.value,
        "energy_not_served_mwh_per_year_error": indices.energy_mwh.error,
        "loss_hours_per_year": indices.hours.value,
        "loss_hours_per_year_error": indices.hours.error,
        "events_per_year": indices.events.value,
        "events_per_year_error": indices.events.error,
        "event_duration_hours": indices.hours_per_event,
    }


def _components(found: engine.GridAdequacy, rated: Rated) -> Iterator[AdequacyComponent]:
    components = found.components
    unavailability = components.unavailability
    for place, (kind, name) in enumerate(components.names):
        source = "option" if name in rated.from_options.get(kind, ()) else "grid"
        yield AdequacyComponent(
            kind=kind,
            component_id=name,
            failures_per_year=components.failures_per_year[place],
            repair_hours=components.repair_hours[place],
            unavailability=unavailability[place],
            rate_source="outage log" if kind == "line" else source,
            energy_not_served_mwh_per_year=found.energy_while_down_mwh[place].value,
            energy_not_served_mwh_per_year_error=found.energy_while_down_mwh[place].error,
        )


def _subject(grid_id: str, load: LoadCycle, network: Network) -> str:
    """A load that is no real year's can move the figures by orders of magnitude."""
    peak = supply.megawatts(load.factors.max() * supply.stored_load_mw(network))
    if load.factors.min() == load.factors.max():
        return f"At {peak} all year, {grid_id}"
    if load.hours < load.year_hours:
        return f"With {load.hours:,g} hours of load repeated all year, up to {peak}, {grid_id}"
    return grid_id


def _verdict(subject: str, found: engine.GridAdequacy, rated: Rated) -> str:
    energy, hours = found.system.energy_mwh, found.system.hours
    unrated = sum(map(len, rated.missing.values()))
    left_out = f" Components with no rate, left out: {unrated:,}." * bool(unrated)
    if not found.loss_trials:
        return (
            f"{subject} shed no load in {found.trials:,} simulated years, so at 95% confidence "
            f"under {percent(1 - 0.05 ** (1 / found.trials), 2)} of years have a loss.{left_out}"
        )
    error = f", standard error {significant(energy.error, 2)}" * bool(energy.error)
    network_share = min(found.network_energy_mwh.value / energy.value, 1)
    cause = (
        f"The network causes {percent(network_share, 2)} of it."
        if network_share
        else "No loss was seen that the network causes."
    )
    return (
        f"{subject} leaves {significant(energy.value)} MWh a year unserved (EENS{error}), over "
        f"{significant(hours.value)} hours (LOLE). {cause}{left_out}"
    )


def _doubts(
    found: engine.GridAdequacy, buses: list[AdequacyBus], params: Params
) -> Iterator[Diagnostic]:
    doubt = partial(Diagnostic, fix="Raise {simulated_years}.")
    exact_mwh = found.generation_only.energy_mwh_per_year
    floor = f" Generation alone loses exactly {significant(exact_mwh)} MWh a year."
    if found.loss_trials < FEWEST_LOSS_TRIALS and len(found.components):
        cause = (
            f"Load was shed in {found.loss_trials} of {found.trials:,} simulated years, too few "
            f"to trust the figures or their errors.{floor * bool(exact_mwh)}"
        )
        yield doubt("few_loss_years", cause, level=Level.DECISIVE)
        return
    if params.simulated_years is None and found.relative_error > params.target_error:
        cause = "The run reached its limit before the target error."
        yield doubt("target_error_missed", cause, level=Level.NOTE)
    energy, network = found.system.energy_mwh, found.network_energy_mwh
    branches_fail = any(kind != "unit" for kind, _ in found.components.names)
    if branches_fail and not network.value:
        cause = "The errors leave out losses in the network that were too rare to be seen."
        yield doubt("network_losses_unseen", cause)
    elif network.error > _ROUGH_ERROR * network.value:
        yield doubt("rough_network_part", "The network's part rests on few events, so it is rough.")
    if exact_mwh - (energy.value - network.value) > 2 * energy.error + 1e-6 * exact_mwh:
        cause = f"Shortages of generation were too rare to be sampled well.{floor}"
        yield doubt("rare_shortages", cause)
    if rough := [
        row.bus_id
        for row in buses
        if row.energy_not_served_mwh_per_year_error
        > _ROUGH_ERROR * row.energy_not_served_mwh_per_year
    ]:
        cause = f"The figures of {named('bus', rough)} rest on few events, so they are rough."
        yield Diagnostic("rough_buses", cause, level=Level.NOTE, subjects=rough)


def _assumptions(found: engine.GridAdequacy, lines: Mapping[str, str]) -> Iterator[str]:
    yield (
        "Components fail and are repaired independently, after exponential times. Storms that "
        "fell several at once, and planned outages, are not counted. The errors are those of "
        "sampling, and take the rates as known."
    )
    if doubled := [line for line, count in Counter(lines.values()).items() if count > 1]:
        yield f"On {named('line', doubled)}, each failure takes out all the linked branches."
    if grain_mw := found.generation_only.rounded_to_mw:
        yield f"For the generation-only figures, capacities are rounded to {grain_mw:g} MW."
