"""On which prices and assumptions do our figures rest?"""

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
from gridward.app.ui.parts.text import heading, prose, redraw_with_notice
from gridward.app.ui.workspace import current, may_edit

_HEADINGS = {
    "costs": "Prices, people and budget",
    "towers": "How towers fail",
    "hazard": "Wind",
    "outages": "Outages and interruptions",
}
_RULES = "design_rules"


def show() -> None:
    st.caption(
        "An empty field takes the default. A study that is run on other values is a trial, and "
        "displaces none of the workspace's figures."
    )
    if stale := sum(run.is_stale for run in stored.runs()):
        navigation.link("upkeep", f"Stale results: {stale:,}. A refresh computes them again")
    basis, values = current()._basis(), {}
    with st.container(border=True):
        _show_calibration(is_set_aside=bool(basis.get("uncalibrated")))
    with st.form("basis", border=False, enter_to_submit=False):
        asked = st.form_submit_button("Save the basis", type="primary", disabled=not may_edit())
        for section, group in SECTIONS.items():
            heading(_HEADINGS[section])
            options = sorted(options_of(group).values(), key=lambda option: option.type is bool)
            options = [option for option in options if option.name != _RULES]
            for place, option in zip(grid(len(options)), options, strict=False):
                with place:
                    values[option.name] = _field(option, basis.get(option.name))
            if _RULES in group.model_fields:
                values[_RULES] = _rules_field(basis.get(_RULES, []))
    if asked:
        typed.require_read()
        changes = {name: value for name, value in values.items() if value != basis.get(name)}
        redraw_with_notice(current().set_basis(**changes).verdict)


def _rules_field(rules: list[str]) -> list[str] | None:
    text = st.text_area(
        "Design rules, one a line",
        "\n".join(rules),
        key=f"{_RULES}={rules}",
        placeholder=f"voltage_kv >= 400: 150-year wind, utilisation=0.8\n{EXAMPLE}",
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
        shared["placeholder"] = f"Default: {option.otherwise}" if option.otherwise else " "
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
