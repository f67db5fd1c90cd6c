"""Which grids are stored, and how are they joined to the lines?"""

from functools import partial

import pyarrow as pa
import streamlit as st

from gridward.app.charts.network import Classes
from gridward.app.charts.style import COLOURS
from gridward.app.ui import navigation, reading
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import fields, known
from gridward.app.ui.parts.charts import show_network
from gridward.app.ui.parts.dialogs import closing_buttons, field_key, open_dialog
from gridward.app.ui.parts.downloads import download_menu
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.study import presented
from gridward.app.ui.parts.tables import show_rows, show_table
from gridward.app.ui.parts.text import heading, show_list
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.errors import InputError
from gridward.engine.grid.network import Buses
from gridward.etl.grids.files import TABLES
from gridward.etl.grids.order import in_order
from gridward.etl.kinds import STORED_KINDS
from gridward.schema.results.grids import GridDescription

_SHOWN = {"Branches": "branches", "Buses": "buses", "Units": "units", "Profile": "profiles"}
_TITLES = {
    "max_mw": "Capacity (MW)",
    "min_mw": "Least output (MW)",
    "max_mvar": "Greatest (Mvar)",
    "min_mvar": "Least (Mvar)",
    "shunt_mvar": "Shunts (Mvar)",
    "voltage_setpoint_pu": "Set point (pu)",
    "ramp_up_mw_per_hour": "Ramp up (MW/h)",
    "ramp_down_mw_per_hour": "Ramp down (MW/h)",
    "min_up_hours": "Least time on (h)",
    "min_down_hours": "Least time off (h)",
}


def show() -> None:
    with grid(3)[0]:
        grid_id = fields.choice("Grid", "grid", known.grids("synthetic-grid"))
    about, data = _described(reading.revision(), grid_id), known.grid_data(grid_id)
    with presented(about, "grid"):
        show_network(
            data.network,
            branches=Classes({"Linked to the register": data.links}, ("#000000",)),
            buses=_by_region(data.network.buses, about),
        )
        _show_links(about)
        _show_tables(about)
        if about.simplifications:
            heading("Simplified on import")
            show_list(about.simplifications)
        if about.publisher:
            st.caption(f"Source: {escaped(about.publisher)}")
        navigation.link("import_files", "Import a grid", {"kind": "grid"})


@st.cache_data(max_entries=8, show_spinner=False)
def _described(revision: str, grid_id: str) -> GridDescription:
    return current().grid_show(grid_id)


def _by_region(buses: Buses, about: GridDescription) -> Classes | None:
    if not 1 < len(about.regions) <= len(COLOURS):
        return None
    placed = list(zip(buses.ids, buses.region, strict=True))
    members = {
        f"Region {row.region}": [bus for bus, region in placed if region == row.region]
        for row in about.regions
    }
    return Classes(members, COLOURS)


def _show_links(about: GridDescription) -> None:
    heading(
        "Links to the register",
        "A linked branch takes its towers, failure rate and repair times from its line.",
    )
    if about.links:
        show_rows(about, "links", height="auto")
    lines = known.line_ids()
    with st.container(horizontal=True, vertical_alignment="center"):
        may_link = bool(lines) and may_edit()
        if st.button(
            "Link a branch", icon=":material/link:", type="primary", disabled=not may_link
        ):
            open_dialog("Link a branch to a line", partial(_link, about, lines))
        if about.links and st.button(
            "Remove a link", icon=":material/link_off:", disabled=not may_edit()
        ):
            open_dialog("Remove a link", partial(_unlink, about))
        navigation.link("import_files", "Import links", {"kind": "grid-links"})
        if not lines:
            st.caption("The register has no lines yet.")


def _link(about: GridDescription, lines: list[str]) -> None:
    branches, names = known.network(about.grid_id).branches, known.branches(about.grid_id)
    branch = st.selectbox(
        "Branch", list(names), None, names.__getitem__, key="link_branch", filter_mode="prefix"
    )
    line = st.selectbox("Line", lines, None, key="link_line")
    linked = {link.branch_id: link.line_id for link in about.links}
    if branch in linked:
        st.caption(f"This replaces its link to {escaped(linked[branch])}.")
    is_in_doubt = False
    if branch is not None and branches.kind[branches.indices([branch])[0]] == "transformer":
        st.warning("This branch is a transformer. Linked, it takes the line's failure rate.")
        is_in_doubt = not st.checkbox("Link it all the same", key=field_key(f"meant_{branch}"))

    def act() -> str:
        if branch is None or line is None:
            raise InputError("Choose a branch and a line.")
        if is_in_doubt:
            raise InputError("Choose another branch, or tick “Link it all the same”.")
        change = current().edit if branch in linked else current().add
        change("grid-links", grid_id=about.grid_id, branch_id=branch, line_id=line)
        return f"Branch {branch} is linked to {line}."

    closing_buttons("Save", act)


def _unlink(about: GridDescription) -> None:
    names = {link.branch_id: f"{link.branch_id} ({link.line_id})" for link in about.links}
    branch = st.selectbox("Branch", list(names), 0, names.__getitem__, key="link_branch")

    def act() -> str:
        current().delete("grid-links", grid_id=about.grid_id, branch_id=branch)
        return f"Branch {branch} is no longer linked."

    closing_buttons("Remove", act)


def _show_tables(about: GridDescription) -> None:
    heading(
        "Its parts",
        f"Branches with a rating: {about.branches_with_rating:,} of {about.branches:,}; with a "
        f"length: {about.branches_with_length:,}; with a failure rate: "
        f"{about.branches_with_rate:,}. Units with a failure rate: {about.units_with_rate:,} of "
        f"{about.units:,}.",
    )
    offered = [name for name in _SHOWN if name != "Profile" or about.profile_hours]
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = fields.tabs("Table", "table", [*offered, "Regions"])
        beside = st.container(width="content")
    if chosen == "Regions":
        show_rows(about, "regions")
        return
    declared = STORED_KINDS[TABLES[_SHOWN[chosen]]].table
    id_column, names = declared.key[-1], declared.data_columns()[1:]
    table = reading.table(
        f"SELECT {', '.join(names)} FROM {declared.view_name()} WHERE grid_id = ? ORDER BY 1",
        about.grid_id,
    )
    if chosen != "Profile":
        table = pa.Table.from_pylist(in_order(table.to_pylist(), id_column), table.schema)
    with beside:
        download_menu(table, _SHOWN[chosen])
    meanings = {name: declared.model_fields[name].description for name in names}
    show_table(table, titles=_TITLES, meanings=meanings)
