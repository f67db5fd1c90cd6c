"""What the pages of line design share. It is no page itself."""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import streamlit as st

from gridward.app.core.study import Study
from gridward.app.export.numbers import chance, significant
from gridward.app.studies.design import Subject
from gridward.app.studies.design.description import parsed
from gridward.app.studies.design.examples import EXAMPLES, as_toml, example_text
from gridward.app.studies.design.tower import charts
from gridward.app.ui import navigation, reading
from gridward.app.ui.parts import drafts
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.findings import show_ranking
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import Figure, show_figures, show_study
from gridward.app.ui.parts.study_form import Field, field, in_view
from gridward.app.ui.parts.tables import show_rows, show_section
from gridward.app.ui.parts.text import errors_shown, heading, prose, show_list, show_warnings
from gridward.app.ui.workspace import current, may_edit
from gridward.engine.errors import InputError
from gridward.etl.reading.encoding import start_of
from gridward.etl.reading.source_file import SourceFile
from gridward.schema.results.design import DesignLine, DesignResult, DesignTower

R = TypeVar("R", bound=DesignResult)

TITLES = {
    "ice_kg_per_m": "Ice (kg/m)",
    "swing_sd_deg": "Swing's deviation (°)",
    "dead_mean_kn": "Dead load (kN)",
    "dead_sd_kn": "Its deviation (kN)",
    "weather_mean_kn": "Weather load (kN)",
    "weather_sd_kn": "Its deviation (kN)",
    "mean_kn": "Both (kN)",
    "sd_kn": "Their deviation (kN)",
    "first_to_fail_probability": "Fails first",
    "present_load_factor": "Load factor",
    "load_factor_needed": "Factor needed",
}


def show_design(study: Study[Any, R], show: Callable[[R], None], *own: Field, verb: str) -> None:
    """The line, the station and the page's `own` fields, the description, and then the result."""
    subject = cast(Subject, study.name.removeprefix("design_"))
    line = field("line", "Line of the register")
    station = field("station", otherwise="The description's or line's")
    keywords = in_view(study.params, line, station, *own)
    text = _description(subject)
    keywords |= more_options(study.params, but=[*keywords, "description"])
    # Read last, as a slip in it would empty the fields not yet drawn. And always a mapping: the use
    # cases would take text for the path of a file on the server.
    keywords["description"] = parsed(text) or None
    if not keywords["description"] and subject not in ("tower", "line"):
        raise InputError("The description is empty. Start from the example.")

    def offer_to_save(_: R) -> None:
        if subject in ("tower", "line") and "tower" in (keywords["description"] or {}):
            _offer_to_save(keywords)

    show_study(study, keywords, show, offer_to_save, _show_basis, verb=verb)


def _description(subject: Subject) -> str:
    name = f"{subject}_text"
    key = drafts.key_of(name)
    may_be_empty = " Empty it to use the line's stored curves." * (subject in ("tower", "line"))
    first = _first_text(subject)
    if first is None and key not in st.session_state and name not in st.query_params:
        st.warning("The link's description is not in this workspace, so this is the example.")
    text = drafts.text_area(
        "Description (TOML)",
        name,
        as_toml(EXAMPLES[subject]) if first is None else first,
        height=300,
        placeholder="None, so the line's stored curves are used." if may_be_empty else None,
        help=f"Design data.{may_be_empty}",
    )
    look = "font: 0.85rem/1.35 monospace; white-space: pre; overflow-x: auto;"
    st.html(f"<style>.st-key-{key} textarea {{ {look} }}</style>")
    with st.container(horizontal=True):
        with st.popover("Open", icon=":material/folder_open:"):
            st.file_uploader(
                "A TOML file",
                type="toml",
                key="description_file",
                on_change=_take_file,
                args=(key,),
            )
        st.download_button("Download", text, f"{subject}.toml", icon=":material/download:")
        st.button("Start from the example", on_click=_take, args=(key, as_toml(EXAMPLES[subject])))
        with st.popover("Every key", icon=":material/help:"):
            st.code(example_text(subject, full=True), "toml")
    return text


def _take(key: str, text: str) -> None:
    st.session_state[key] = text


def _take_file(key: str) -> None:
    if file := st.session_state["description_file"]:
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "description")).write_bytes(file.getvalue())
            # The text is shown for editing, so a wrong guess at its letters is seen.
            _take(key, start_of(SourceFile(file.name, path), file.size))


def _first_text(subject: Subject) -> str | None:
    """A link's spelling of a description cannot be read back, so find the run that has it."""
    if not (linked := st.query_params.get_all("description")):
        is_of_curves = "line" in st.query_params and subject in ("tower", "line")
        return "" if is_of_curves else as_toml(EXAMPLES[subject])
    query = "SELECT parameters FROM results WHERE study = ? AND is_latest ORDER BY result_id DESC"
    for parameters in reading.column(query, f"design_{subject}"):
        values = json.loads(parameters).get("description")
        if navigation.query_of({"description": values}).get("description") == linked:
            return as_toml(values)
    return None


def show_risks(result: DesignResult, name: str, *first: Figure) -> None:
    low, high = chance(result.line_risk_low), chance(result.line_risk_high)
    spread = "No interval"
    if result.annual_risk_low is not None and result.annual_risk_high is not None:
        spread = (
            f"{significant(100 * (result.confidence or 0))}% interval "
            f"{chance(result.annual_risk_low)} to {chance(result.annual_risk_high)}, "
            "for the wind's fit alone"
        )
    show_figures(
        *first,
        (name, chance(result.annual_risk), spread),
        ("With 10% more wind", chance(result.annual_risk_with_more_wind), "The annual risk then"),
        ("The line's risk, lower bound", low, f"Up to {high}, if places fail independently"),
    )


def show_strength(result: DesignTower | DesignLine, whose: str) -> None:
    densities, chances = st.columns(2, gap="large")
    with densities:
        heading("Strength against load", f"Of {whose}. The marks are the winds of IEC 60826.")
        show_chart(charts.strength_and_load(result.curve, result.levels))
    with chances:
        heading("The tails", "Failures come from the winds near the crossing.")
        show_chart(charts.chances(result.curve))


def _show_basis(result: DesignResult) -> None:
    heading("Levels of IEC 60826", "These are return periods of loads, and not of failures.")
    show_rows(result, "levels", titles=TITLES)
    show_section(result, "rates", "Modelled and observed")
    heading("Inputs", prose(f"The wind: {result.climate}."))
    with st.expander(f"Every input, and where it came from: {len(result.inputs):,}"):
        rows = [(row.input, f"{row.value} {row.unit or ''}", row.origin) for row in result.inputs]
        show_ranking(("Input", "Value", "Origin"), rows)
    heading("Methods", "The numbers are those of the equations in Żmuda (1986).")
    show_list(result.methods)


def _offer_to_save(keywords: dict[str, Any]) -> None:
    description, line = keywords["description"], keywords["line"]
    heading(
        "Use it in the studies of lines",
        "Saves a tower condition, and strategies that strengthen it. It can be undone.",
    )
    places = grid(4)
    name = places[0].text_input("Tower condition", placeholder=str(description.get("name", "")))
    if line:
        target = {"line": line if places[1].toggle("Give it to this line's towers") else None}
    else:
        new_line = places[1].text_input("Lay out a new line", placeholder="Its id").strip() or None
        target = {"new_line": new_line, "station": new_line and keywords["station"]}
    replace = places[2].toggle("Replace curves that other lines use")
    if places[3].button("Save the curves", icon=":material/save:", disabled=not may_edit()):
        with errors_shown():
            saved = current().save_design(description, name=name, replace=replace, **target)
            st.success(prose(saved.verdict), icon=":material/check:")
            show_warnings(saved.warnings)
            show_rows(saved, "conditions")
            if saved.line_id:
                strategies = ["do-nothing", *saved.strategies]
                selection = {"line": saved.line_id, "strategies": strategies}
                navigation.link("strategies", "Compare the strategies", selection)


def show_further(*figures: Figure) -> None:
    """Figures that a description may not call for, as a line of text."""
    if known := [f"{name}: {value} ({note})." for name, value, note in figures if value]:
        st.markdown(prose(" ".join(known)))
