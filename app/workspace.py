"""The Python API."""

from typing import TYPE_CHECKING

import pandas as pd

from gridward.app import notebook
from gridward.app.core.first_use import OnFirstUse
from gridward.app.core.methods import StudyMethods
from gridward.app.report.writing import report
from gridward.app.services import capital_plans
from gridward.app.services import sources as sourcing
from gridward.app.services.access import users
from gridward.app.services.alerts import commands as alerting
from gridward.app.services.alerts import setup
from gridward.app.services.data import coverage, exporting, history, importing, queries, status
from gridward.app.services.jobs import control
from gridward.app.services.maintenance import backups, check, pins, pruning, refresh, restoring
from gridward.app.services.register import editing
from gridward.app.services.why import why
from gridward.schema.results.base import Report
from gridward.schema.sql import Parameters

if TYPE_CHECKING:
    from gridward.app.services.basis import basis, set_basis
    from gridward.app.services.grids import grid_export, grid_list, grid_show
    from gridward.app.services.guide.steps import guide
    from gridward.app.services.storms import storm_list
    from gridward.app.studies.design.saving import save_design
    from gridward.app.studies.evidence.fragility import saving
    from gridward.app.studies.substation.energy import work as energy

Report.presenter = notebook


class Workspace(StudyMethods):
    """A folder with a store. Its methods are the commands of `gridward`, with the same options.

    Open one with `Workspace(path)`, or make one with `Workspace.create(path)`. Bad input raises
    `InputError`, and a store that cannot be used `StoreError`.
    """

    _serves_many_calls = True

    import_files = importing.import_files
    status = status.status
    undo = history.undo
    set_coverage = coverage.set_coverage
    coverage = coverage.coverage

    refresh = refresh.refresh
    check = check.check
    backup = backups.backup
    restore = restoring.restore
    prune = pruning.prune
    pin = pins.pin
    unpin = pins.unpin

    sources = sourcing.sources
    add_source = sourcing.add_source
    change_source = sourcing.change_source
    remove_source = sourcing.remove_source
    try_source = sourcing.try_source
    set_schedule = sourcing.set_schedule

    alert_rules = setup.alert_rules
    set_alert_rules = setup.set_alert_rules
    set_destination = setup.set_destination
    remove_destination = setup.remove_destination
    alerts = alerting.alerts
    send_alerts = alerting.send_alerts
    send_test_alert = alerting.send_test_alert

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

    capital_plan_list = capital_plans.capital_plan_list
    capital_plan_show = capital_plans.capital_plan_show
    capital_plan_compare = capital_plans.capital_plan_compare

    why = why
    report = report
    export = exporting.export

    # These import SciPy and numba, which take a second that most scripts can do without.
    if TYPE_CHECKING:
        guide = guide
        basis = basis
        set_basis = set_basis
        save_fragility = saving.save_fragility
        save_design = save_design
        storm_list = storm_list
        grid_list = grid_list
        grid_show = grid_show
        grid_export = grid_export
        fill_energy = energy.fill_energy
    else:
        guide = OnFirstUse("services.guide.steps")
        basis = OnFirstUse("services.basis")
        set_basis = OnFirstUse("services.basis")
        save_fragility = OnFirstUse("studies.evidence.fragility.saving")
        save_design = OnFirstUse("studies.design.saving")
        storm_list = OnFirstUse("services.storms")
        grid_list = OnFirstUse("services.grids")
        grid_show = OnFirstUse("services.grids")
        grid_export = OnFirstUse("services.grids")
        fill_energy = OnFirstUse("studies.substation.energy.work")

    def publish(self) -> None:
        """Bring `analytics.duckdb` up to date now.

        On a store over 50 MB, edits and studies leave that until they pause or the program ends.
        """
        super()._publish()

    def sql(self, query: str, parameters: Parameters = None) -> pd.DataFrame:
        """Run a query on a read-only copy of the store. Pass values as `?` parameters."""
        rows: pd.DataFrame = queries.query(self, query, parameters).to_pandas()
        return rows
