"""What the pages of a grid share."""

import streamlit as st

from gridward.app.core.results import reading_inputs
from gridward.app.inputs.grid.networks import GridData, read_grid
from gridward.app.ui import reading
from gridward.app.ui.parts import fields
from gridward.app.ui.workspace import current


def grid_field(*, first: str = "rts24") -> str:
    """Choose a grid. The user's own come first, then the example that is named here."""
    known = reading.column(
        """SELECT grid_id FROM grids JOIN loads USING (load_id)
        ORDER BY origin = 'built-in' OR starts_with(loads.file, 'demo-'), grid_id <> ?, grid_id""",
        first,
    )
    return fields.choice("Grid", "grid", known)


def storm_field(*, help: str | None = None) -> str | None:
    """Choose one of the imported storms that a grid can be put in."""
    known = reading.column(
        "SELECT storm_id FROM winds UNION SELECT storm_id FROM grid_winds ORDER BY 1"
    )
    return fields.optional_choice(
        "Or an imported storm", "storm", known, otherwise="None", help=help
    )


def grid_data(grid: str) -> GridData:
    """Remembered until the store changes, and shared between visitors: do not change it."""
    return _grid_data(reading.revision(), grid)


@st.cache_resource(max_entries=8, show_spinner=False)
def _grid_data(revision: str, grid: str) -> GridData:
    with reading_inputs(current()) as inputs:
        return read_grid(inputs, grid)
