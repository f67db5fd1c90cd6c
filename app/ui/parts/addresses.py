"""A page's address names its subject, and leads to that subject or says that it is gone.

Left to itself, Streamlit omits a list's first entry from the URL, and shows that entry in place
of any that it does not know.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress

import streamlit as st

from gridward.app.core.storm_names import STORM_OPTIONS
from gridward.app.export.names import shown_as
from gridward.app.ui.parts import known
from gridward.engine.errors import InputError

SUBJECTS = {
    "line": "line with towers",
    "lines": "line with towers",
    "grid": "grid",
    "storm": "storm",
    "since": "storm",
    "station": "station with such a record",
    "substation": "substation with such a record",
    "layout": "layout",
    "strategy": "strategy",
    "strategies": "strategy",
    "cyclone_archive": "archive of tracks",
    "asset_class": "class of asset in use",
    "condition": "tower condition with trials",
    "masts": "mast",
    "branch": "overhead branch in this grid",
    "publisher": "list of disturbances",
}
"""The fields that say what is studied, each with its noun."""
_PARTS_OF = {
    "line": ("station", "people", "load_mw", "bearing_deg", "tower"),
    "grid": (
        *("out", "also_out", "units_out", "branch", "exposed_branches", "probability"),
        *("exposed_regions", "region_factors", "region_stations", "connected_to", "supply_bus"),
        *("hourly_load", "demand_mw", "on_at_start", "hours_in_state", "output_at_start"),
    ),
    "storm": ("since", "damage"),
}
"""The fields whose values mean nothing, or something else, for another subject."""


def labelled(name: str) -> Callable[[str], str]:
    """How a field's list and the address show its values."""
    if name not in STORM_OPTIONS:
        return shown_as(name)
    labels = known.storm_labels()
    return lambda storm: labels.get(storm, storm)


def follow_link(name: str, among: Sequence[str]) -> None:
    """A link may give a storm's id or its name, where the list has both in a label."""
    linked = st.query_params.get(name)
    if not linked or name not in STORM_OPTIONS or name in st.session_state:
        return
    with suppress(InputError):  # `refuse_gone` says it, once there is a list to choose from
        if (storm := known.storm_called(linked)) in among and labelled(name)(storm) != linked:
            choose(name, storm)
            st.rerun()  # a field reads the address as the run began, and drops what it lacks


def choose(name: str, subject: str) -> None:
    """For a field that the page has not drawn yet."""
    st.query_params[name] = labelled(name)(subject)
    st.session_state[name] = subject


def name_first(name: str, among: Sequence[str]) -> None:
    """Chooses the first subject where none is chosen, or the field has been cleared."""
    if name not in st.session_state and not st.query_params.get(name):
        choose(name, among[0])
    elif st.session_state.get(name, "") is None:
        st.session_state[name] = among[0]


def gone(name: str, among: Sequence[str]) -> list[str]:
    """What the address or an earlier choice asks for, and the list does not have."""
    if name not in SUBJECTS:
        return []
    asked = st.session_state.get(name, st.query_params.get_all(name))
    asked = [asked] if isinstance(asked, str) else [each for each in asked or () if each]
    listed = {*among, *map(labelled(name), among)} if asked else set()
    return [each for each in asked if each not in listed]


def refuse_gone(name: str, chosen: Sequence[str | None], missing: Sequence[str]) -> None:
    if lost := [each for each in chosen if each in missing]:
        for part in _PARTS_OF.get(name, ()):
            if part not in st.session_state:  # or its field would take it for the next subject
                st.query_params.pop(part, None)
        if name in STORM_OPTIONS:
            known.storm_called(str(lost[0]))
        raise InputError(
            f'This workspace has no {SUBJECTS[name]} named "{lost[0]}". It may have been renamed '
            "or removed since the link was made. Choose another."
        )


def forget_parts(name: str) -> None:
    for part in _PARTS_OF.get(name, ()):
        if part in st.session_state:
            st.session_state[part] = [] if isinstance(st.session_state[part], list) else None
