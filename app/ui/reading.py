"""Short reads of the store's views, remembered until the store changes.

`Workspace.sql` would copy the whole store after each change, which a widget cannot wait for.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import pyarrow as pa
import streamlit as st

from gridward.app.ui.workspace import current
from gridward.schema.sql import Row
from gridward.schema.store import Store


def table(query: str, *parameters: object) -> pa.Table:
    return _table(revision(), query, parameters)


def rows(query: str, *parameters: object) -> list[Row]:
    return list(table(query, *parameters).to_pylist())


def column(query: str, *parameters: object) -> list[Any]:
    return list(table(query, *parameters).column(0).to_pylist())


def later(query: str, *parameters: object) -> Callable[[], pa.Table]:
    """For a download: a read of any size, made only when it is called and not remembered."""
    return partial(_read, current()._store, query, parameters)


def revision() -> str:
    """Differs between workspaces, and after every change to one."""
    return f"{current().path} {current()._store.revision()}"


@st.cache_resource(max_entries=200, show_spinner=False)  # Arrow tables are safe to share
def _table(revision: str, query: str, parameters: tuple[object, ...]) -> pa.Table:
    return _read(current()._store, query, parameters)


def _read(store: Store, query: str, parameters: tuple[object, ...]) -> pa.Table:
    with store.reading() as connection:
        return connection.execute(query, parameters).to_arrow_table()
