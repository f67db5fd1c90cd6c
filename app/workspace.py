"""The Python API."""

import pandas as pd

from gridward.app.access import users
from gridward.app.data import history, importing, queries, status
from gridward.app.design.clearance import design_clearance
from gridward.app.design.line import design_line
from gridward.app.design.saving import save_design
from gridward.app.design.span import design_span
from gridward.app.design.tower import design_tower
from gridward.app.evidence import fragility, outages, saving
from gridward.app.failures import assets, causes, handbook, life, rates, repairs, trend
from gridward.app.fleet.risk import fleet_risk
from gridward.app.fleet.storm import fleet_storm
from gridward.app.folder import Folder
from gridward.app.grid.adequacy import grid_adequacy
from gridward.app.grid.commit import grid_commit
from gridward.app.grid.island import grid_island
from gridward.app.grid.networks import grid_export, grid_list, grid_show
from gridward.app.grid.rating import grid_rating
from gridward.app.grid.shed import grid_shed
from gridward.app.grid.sri import grid_sri
from gridward.app.grid.storm import grid_storm
from gridward.app.grid.wildfire import grid_wildfire
from gridward.app.jobs import control
from gridward.app.line import compare, event, risk
from gridward.app.mast.risk import mast_risk
from gridward.app.plan.budget import plan
from gridward.app.register import editing
from gridward.app.report.writing import report
from gridward.app.substation import energy, indices, layouts
from gridward.app.upkeep import backups, check, pins, pruning, refresh, restoring
from gridward.app.weather import hazard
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
