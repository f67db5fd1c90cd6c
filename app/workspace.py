"""The Python API."""

import pandas as pd

from gridward.app.core.folder import Folder
from gridward.app.report.writing import report
from gridward.app.services.access import users
from gridward.app.services.data import history, importing, queries, status
from gridward.app.services.grids import grid_export, grid_list, grid_show
from gridward.app.services.jobs import control
from gridward.app.services.maintenance import backups, check, pins, pruning, refresh, restoring
from gridward.app.services.register import editing
from gridward.app.studies.design.clearance.work import design_clearance
from gridward.app.studies.design.line.work import design_line
from gridward.app.studies.design.saving import save_design
from gridward.app.studies.design.span.work import design_span
from gridward.app.studies.design.tower.work import design_tower
from gridward.app.studies.evidence.fragility import saving
from gridward.app.studies.evidence.fragility import work as fragility
from gridward.app.studies.evidence.outages import work as outages
from gridward.app.studies.failures.assets import work as assets
from gridward.app.studies.failures.causes import work as causes
from gridward.app.studies.failures.handbook import work as handbook
from gridward.app.studies.failures.life import work as life
from gridward.app.studies.failures.rates import work as rates
from gridward.app.studies.failures.repairs import work as repairs
from gridward.app.studies.failures.trend import work as trend
from gridward.app.studies.fleet.risk.work import fleet_risk
from gridward.app.studies.fleet.storm.work import fleet_storm
from gridward.app.studies.grid.adequacy.work import grid_adequacy
from gridward.app.studies.grid.commit.work import grid_commit
from gridward.app.studies.grid.island.work import grid_island
from gridward.app.studies.grid.rating.work import grid_rating
from gridward.app.studies.grid.shed.work import grid_shed
from gridward.app.studies.grid.sri.work import grid_sri
from gridward.app.studies.grid.storm.work import grid_storm
from gridward.app.studies.grid.wildfire.work import grid_wildfire
from gridward.app.studies.line.compare import work as compare
from gridward.app.studies.line.event import work as event
from gridward.app.studies.line.risk import work as risk
from gridward.app.studies.mast.risk.work import mast_risk
from gridward.app.studies.plan.work import plan
from gridward.app.studies.substation.energy import work as energy
from gridward.app.studies.substation.indices import work as indices
from gridward.app.studies.substation.layout import work as layouts
from gridward.app.studies.weather.hazard import work as hazard
from gridward.schema.sql import Parameters


class Workspace(Folder):
    """A folder with a store. Its methods are the commands of `gridward`, with the same options.

    Open one with `Workspace(path)`, or make one with `Workspace.create(path)`. Bad input raises
    `InputError`, and a store that cannot be used `StoreError`.
    """

    _serves_many_calls = True

    import_files = importing.import_files
    status = status.status
    undo = history.undo

    refresh = refresh.refresh
    check = check.check
    backup = backups.backup
    restore = restoring.restore
    prune = pruning.prune
    pin = pins.pin
    unpin = pins.unpin

    add_user = users.add_user
    remove_user = users.remove_user
    users = users.users

    start_job = control.start_job
    jobs = control.jobs
    wait_for_job = control.wait_for_job
    cancel_job = control.cancel_job

    add = editing.add
    edit = editing.edit
    retire = editing.retire
    delete = editing.delete

    hazard_fit = hazard.hazard_fit
    line_event = event.line_event
    line_risk = risk.line_risk
    line_compare = compare.line_compare
    fleet_risk = fleet_risk
    fleet_storm = fleet_storm
    mast_risk = mast_risk
    plan = plan
    fragility_fit = fragility.fragility_fit
    save_fragility = saving.save_fragility
    wind_outages = outages.wind_outages

    design_tower = design_tower
    design_span = design_span
    design_clearance = design_clearance
    design_line = design_line
    save_design = save_design

    grid_list = grid_list
    grid_show = grid_show
    grid_export = grid_export
    grid_shed = grid_shed
    grid_adequacy = grid_adequacy
    grid_storm = grid_storm
    grid_sri = grid_sri
    grid_island = grid_island
    grid_commit = grid_commit
    grid_wildfire = grid_wildfire
    grid_rating = grid_rating

    rates = rates.rates
    repair_times = repairs.repair_times
    restoration_times = repairs.restoration_times
    failure_trend = trend.failure_trend
    failure_causes = causes.failure_causes
    worst_assets = assets.worst_assets
    updated_rates = assets.updated_rates
    life_fit = life.life_fit
    handbook = handbook.handbook

    substation_indices = indices.substation_indices
    substation_energy = energy.substation_energy
    fill_energy = energy.fill_energy
    substation_layout = layouts.substation_layout
    substation_schemes = layouts.substation_schemes

    report = report

    def publish(self) -> None:
        """Bring `analytics.duckdb` up to date now.

        On a store over 50 MB, edits and studies leave that until they pause or the program ends.
        """
        super()._publish()

    def sql(self, query: str, parameters: Parameters = None) -> pd.DataFrame:
        """Run a query on a read-only copy of the store. Pass values as `?` parameters."""
        rows: pd.DataFrame = queries.query(self, query, parameters).to_pandas()
        return rows
