"""SQL on a private copy of the store."""

import duckdb
import pyarrow as pa

from gridward.app.folder import Folder
from gridward.engine.errors import InputError
from gridward.schema import copies
from gridward.schema.sql import Parameters


def query(workspace: Folder, sql: str, parameters: Parameters = None) -> pa.Table:
    with copies.querying(workspace._store) as connection:
        try:
            if not connection.extract_statements(sql):
                raise InputError("The query is empty.")
            return connection.execute(sql, parameters).to_arrow_table()
        except duckdb.Error as error:
            raise InputError(_explain(error)) from None


def _explain(error: duckdb.Error) -> str:
    cause = " ".join(str(error).split("\nLINE ")[0].split())
    if "read-only mode" in cause:
        return "Queries cannot change the data. Use `gridward import`, or edit in the web app."
    if isinstance(error, duckdb.PermissionException):
        return "Queries cannot use files or extensions. To save the rows, pass --output FILE."
    if isinstance(error, duckdb.CatalogException):
        return f"{cause} `gridward sql 'SHOW TABLES'` lists what there is."
    return cause
