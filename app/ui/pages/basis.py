"""On which prices and assumptions do our figures rest?"""

from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import Any, Literal, get_args, get_origin

import streamlit as st

from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.design_rules import EXAMPLE
from gridward.app.core.options.reading import Option, options_of
from gridward.app.export.names import shown_as, title
from gridward.app.ui import navigation, stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import typed
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.saving import save_button
from gridward.app.ui.parts.text import heading, prose, redraw_with_notice
from gridward.app.ui.workspace import current, may_edit

_RULES = "design_rules"
_IN_VIEW = {
    "costs": (
        *("budget", "years", "discount_rate", "currency"),
        *("default_people", "cost_per_person", "outage_hours", "value_of_lost_load_per_mwh"),
        *("suspension_rebuild_price", "anchor_rebuild_price"),
        *("suspension_strengthening_price", "anchor_strengthening_price"),
        *("strengthening_factor", "exchange_rate"),
    ),
    "towers": ("design_wind", "design_return_period_years", "default_corrosion_category"),
    "hazard": ("cyclones", "interpolate_stations"),
    "outages": ("start", "end", "timezone", "customers"),
}
_HEADINGS = {
    "costs": ("Prices, people and budget", "More on prices, grids and strengthening"),
    "towers": ("The towers' strength", "More on cascades, corrosion and terrain"),
    "hazard": ("Wind", "More on stations and cyclones"),
    "outages": ("Outages and interruptions", "More on yearly tables, supply and weather"),
}


def show() -> None:
    st.caption(
        "An empty field takes the default. A study that is run on other values is a trial, and "
        "displaces none of the workspace's figures."
    )
    if stale := sum(run.is_stale for run in stored.runs()):
        navigation.link("upkeep", f"Stale results: {stale:,}. A refresh computes them again")
    basis, values = current()._basis(), dict[str, Any]()
    with st.container(border=True):
        _show_calibration(is_set_aside=bool(basis.get("uncalibrated")))
    with st.form("basis", border=False, enter_to_submit=False):
        for section in SECTIONS:
            values |= _section(section, basis)
        changes = {name: value for name, value in values.items() if value != basis.get(name)}
        save_button("Save the basis", basis, lambda: current().set_basis(**changes).verdict)


def _section(section: str, basis: Mapping[str, Any]) -> dict[str, Any]:
    """What most workspaces set is in view, and so is whatever this one has set."""
    options, (name, more) = dict(options_of(SECTIONS[section])), _HEADINGS[section]
    has_rules = options.pop(_RULES, None)
    in_view = dict.fromkeys([*_IN_VIEW[section], *(each for each in options if each in basis)])
    heading(name)
    values = _fields([options.pop(each) for each in in_view], basis)
    if has_rules:
        values[_RULES] = _rules_field(basis.get(_RULES, []))
    with st.expander(more):
        for panel, folded in groupby(options.values(), lambda option: option.panel):
            st.markdown(f"**{panel}**")
            values |= _fields(folded, basis)
    return values


def _fields(options: Iterable[Option], basis: Mapping[str, Any]) -> dict[str, Any]:
    values, ordered = {}, sorted(options, key=lambda option: option.type is bool)
    for place, option in zip(grid(len(ordered)), ordered, strict=False):
        with place:
            values[option.name] = _field(option, basis.get(option.name))
    return values


def _rules_field(rules: list[str]) -> list[str] | None:
    text = st.text_area(
        "Design rules, one a line",
        "\n".join(rules),
        key=f"{_RULES}={rules}",
        placeholder=f"As in\nvoltage >= 400 kV: 150-year wind, utilisation=0.8\n{EXAMPLE}",
    )
    st.caption(
        "A tower with no condition or design wind on record takes the first rule that holds for "
        "it, and otherwise the design wind above."
    )
    return [line.strip() for line in text.splitlines() if line.strip()] or None


def _show_calibration(*, is_set_aside: bool) -> None:
    heading("Calibration")
    run = next((r for r in stored.runs() if r.study == "fleet_calibrate" and not r.is_trial), None)
    if run is None:
        navigation.link(
            "fleet_calibrate", "None yet. Calibrate the towers' strength on past storms"
        )
        return
    st.markdown(prose(run.verdict))
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_set_aside:
            st.badge("Set aside", color="gray")
        if run.is_stale:
            st.badge("Stale", color="red")
        page, _, selection = navigation.place_of(run.study, run.choices)
        navigation.link(page, f"Fitted on {run.computed_at:%Y-%m-%d}", selection, afresh=True)
        if st.button("Use it again" if is_set_aside else "Set it aside", disabled=not may_edit()):
            redraw_with_notice(current().set_basis(uncalibrated=not is_set_aside or None).verdict)


def _field(option: Option, value: Any) -> Any:
    """Unlike a study's, it starts from the stored value and stays out of the URL."""
    text, key = title(option.name), f"{option.name}={value}"
    shared: dict[str, Any] = {"key": key, "help": escaped(option.help)}
    if option.type is not bool:
        usual = f"Default: {option.otherwise}" if option.otherwise else " "
        shared["placeholder"] = "As in 50 m/s gust" if option.name == "design_wind" else usual
    if option.type in (int, float):
        return typed.number_field(text, value, whole=option.type is int, **shared)
    if value is not None:  # given as the field's own default, it could not be cleared
        st.session_state.setdefault(key, value)
    if option.type is bool:
        return st.toggle(text, **shared) or None
    if get_origin(option.type) is Literal:
        among = get_args(option.type)
        return st.selectbox(text, among, None, format_func=shown_as(option.name), **shared)
    if option.type is str:
        return st.text_input(text, **shared).strip() or None
    return (
        st.multiselect(text, value or (), accept_new_options=True, select_all=False, **shared)
        or None
    )
