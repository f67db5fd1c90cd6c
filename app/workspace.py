"""The Python API."""

import pandas as pd

from gridward.app.data import history, importing, queries, status
from gridward.app.folder import Folder
from gridward.app.line import compare, event, risk
from gridward.app.weather import hazard
from gridward.schema.sql import Parameters


class Workspace(Folder):
    """A folder with a store. Its methods are the commands of `gridward`, with the same options.

    Open one with `Workspace(path)`, or make one with `Workspace.create(path)`. Bad input raises
    `InputError`, and a store that cannot be used `StoreError`.
    """

    import_files = importing.import_files
    status = status.status
    undo = history.undo

    hazard_fit = hazard.hazard_fit
    line_event = event.line_event
    line_risk = risk.line_risk
    line_compare = compare.line_compare

    def sql(self, query: str, parameters: Parameters = None) -> pd.DataFrame:
        """Run a query on a read-only copy of the store. Pass values as `?` parameters."""
        rows: pd.DataFrame = queries.query(self, query, parameters).to_pandas()
        return rows
