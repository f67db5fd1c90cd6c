# Written by `make surface` from the registry.

from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec

from gridward.app.core.folder import Folder
from gridward.app.core.study import R, Study
from gridward.app.studies import capital as _capital_plan
from gridward.app.studies import plan as _plan
from gridward.app.studies.assets import health as _health
from gridward.app.studies.assets import spares as _spares
from gridward.app.studies.design import clearance as _design_clearance
from gridward.app.studies.design import line as _design_line
from gridward.app.studies.design import span as _design_span
from gridward.app.studies.design import tower as _design_tower
from gridward.app.studies.evidence import fragility as _fragility_fit
from gridward.app.studies.evidence import outages as _wind_outages
from gridward.app.studies.failures import assets as _worst_assets
from gridward.app.studies.failures import causes as _failure_causes
from gridward.app.studies.failures import handbook as _handbook
from gridward.app.studies.failures import indices as _indices
from gridward.app.studies.failures import life as _life_fit
from gridward.app.studies.failures import performance as _performance
from gridward.app.studies.failures import rates as _rates
from gridward.app.studies.failures import repairs as _repair_times
from gridward.app.studies.failures import restoration as _restoration_times
from gridward.app.studies.failures import trend as _failure_trend
from gridward.app.studies.failures import updated as _updated_rates
from gridward.app.studies.failures import weather as _weather_rates
from gridward.app.studies.fleet import briefing as _storm_briefing
from gridward.app.studies.fleet import calibrate as _fleet_calibrate
from gridward.app.studies.fleet import hindcast as _fleet_hindcast
from gridward.app.studies.fleet import risk as _fleet_risk
from gridward.app.studies.fleet import storm as _fleet_storm
from gridward.app.studies.fleet import trips as _storm_trips
from gridward.app.studies.grid import adequacy as _grid_adequacy
from gridward.app.studies.grid import commit as _grid_commit
from gridward.app.studies.grid import island as _grid_island
from gridward.app.studies.grid import rating as _grid_rating
from gridward.app.studies.grid import shed as _grid_shed
from gridward.app.studies.grid import sri as _grid_sri
from gridward.app.studies.grid import storm as _grid_storm
from gridward.app.studies.grid import wildfire as _grid_wildfire
from gridward.app.studies.line import compare as _line_compare
from gridward.app.studies.line import event as _line_event
from gridward.app.studies.line import risk as _line_risk
from gridward.app.studies.mast import risk as _mast_risk
from gridward.app.studies.substation import energy as _substation_energy
from gridward.app.studies.substation import indices as _substation_indices
from gridward.app.studies.substation import layout as _substation_layout
from gridward.app.studies.substation import schemes as _substation_schemes
from gridward.app.studies.weather import hazard as _hazard_fit
from gridward.app.studies.weather import storm_wind as _storm_wind

_Keywords = ParamSpec("_Keywords")

def _method(
    params: Callable[_Keywords, object], study: Study[Any, R]
) -> Callable[Concatenate[Folder, _Keywords], R]: ...
def _any_inputs(method: str, **values: Any) -> None: ...

class StudyMethods(Folder):
    hazard_fit = _method(_hazard_fit.Params, _hazard_fit.STUDY)
    storm_wind = _method(_storm_wind.Params, _storm_wind.STUDY)
    storm_trips = _method(_storm_trips.Params, _storm_trips.STUDY)
    line_event = _method(_line_event.Params, _line_event.STUDY)
    line_risk = _method(_line_risk.Params, _line_risk.STUDY)
    line_compare = _method(_line_compare.Params, _line_compare.STUDY)
    fleet_risk = _method(_fleet_risk.Params, _fleet_risk.STUDY)
    fleet_storm = _method(_fleet_storm.Params, _fleet_storm.STUDY)
    storm_briefing = _method(_storm_briefing.Params, _storm_briefing.STUDY)
    fleet_calibrate = _method(_fleet_calibrate.Params, _fleet_calibrate.STUDY)
    fleet_hindcast = _method(_fleet_hindcast.Params, _fleet_hindcast.STUDY)
    plan = _method(_plan.Params, _plan.STUDY)
    capital_plan = _method(_capital_plan.Params, _capital_plan.STUDY)
    mast_risk = _method(_mast_risk.Params, _mast_risk.STUDY)
    fragility_fit = _method(_fragility_fit.Params, _fragility_fit.STUDY)
    wind_outages = _method(_wind_outages.Params, _wind_outages.STUDY)
    rates = _method(_rates.Params, _rates.STUDY)
    performance = _method(_performance.Params, _performance.STUDY)
    repair_times = _method(_repair_times.Params, _repair_times.STUDY)
    failure_trend = _method(_failure_trend.Params, _failure_trend.STUDY)
    failure_causes = _method(_failure_causes.Params, _failure_causes.STUDY)
    worst_assets = _method(_worst_assets.Params, _worst_assets.STUDY)
    updated_rates = _method(_updated_rates.Params, _updated_rates.STUDY)
    restoration_times = _method(_restoration_times.Params, _restoration_times.STUDY)
    weather_rates = _method(_weather_rates.Params, _weather_rates.STUDY)
    indices = _method(_indices.Params, _indices.STUDY)
    life_fit = _method(_life_fit.Params, _life_fit.STUDY)
    health = _method(_health.Params, _health.STUDY)
    spares = _method(_spares.Params, _spares.STUDY)
    handbook = _method(_any_inputs, _handbook.STUDY)
    substation_indices = _method(_substation_indices.Params, _substation_indices.STUDY)
    substation_energy = _method(_substation_energy.Params, _substation_energy.STUDY)
    substation_layout = _method(_substation_layout.Params, _substation_layout.STUDY)
    substation_schemes = _method(_substation_schemes.Params, _substation_schemes.STUDY)
    grid_shed = _method(_grid_shed.Params, _grid_shed.STUDY)
    grid_adequacy = _method(_grid_adequacy.Params, _grid_adequacy.STUDY)
    grid_storm = _method(_grid_storm.Params, _grid_storm.STUDY)
    grid_sri = _method(_grid_sri.Params, _grid_sri.STUDY)
    grid_island = _method(_grid_island.Params, _grid_island.STUDY)
    grid_commit = _method(_grid_commit.Params, _grid_commit.STUDY)
    grid_wildfire = _method(_grid_wildfire.Params, _grid_wildfire.STUDY)
    grid_rating = _method(_grid_rating.Params, _grid_rating.STUDY)
    design_tower = _method(_design_tower.Params, _design_tower.STUDY)
    design_span = _method(_design_span.Params, _design_span.STUDY)
    design_clearance = _method(_design_clearance.Params, _design_clearance.STUDY)
    design_line = _method(_design_line.Params, _design_line.STUDY)
