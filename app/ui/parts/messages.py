"""Messages refer to options, columns and commands. On a page those are fields and pages."""

import streamlit as st

from gridward.app.core.remarks import retyped
from gridward.app.export.references import field, setting, titled, use
from gridward.app.ui.contents import VIEW_OF_STUDY, study_title, way_to
from gridward.engine.diagnostics import Diagnostic, Reference

# Besides the studies, whose commands are their names. What only the server can do has no page.
_PAGE_OF_COMMAND = {
    "alerts set": "alerts",
    "check": "upkeep",
    "coverage": "outages",
    "coverage set": "outages",
    "coverage show": "outages",
    "curves fit": "trials",
    "curves save": "trials",
    "design example": "design_tower",
    "design save": "design_tower",
    "import": "import_files",
    "jobs list": "jobs",
    "loads": "loads",
    "pin": "upkeep",
    "refresh": "upkeep",
    "rejected": "loads",
    "report": "reports",
    "sources list": "sources",
    "sql": "sql",
    "template": "import_files",
    "towers": "towers",
    "undo": "loads",
}


def own_labels() -> dict[str, str]:
    """What the present page calls the options that it does not call by their titles."""
    labels: dict[str, str] = st.session_state.setdefault("own_labels", {})
    return labels


def for_pages(message: str) -> str:
    """
    >>> from gridward.engine.diagnostics import phrase
    >>> for_pages(phrase("It has no station. Pass {station}, or run {command:import lines}."))
    'It has no station. Use “Weather station”, or use the page Import files (lines).'
    """

    def word(reference: Reference) -> str:
        if reference.kind == "study":
            return f"{study_title(reference.name)} ·"
        if reference.kind == "option":
            label = own_labels().get(reference.name)
            return use(reference) + field(reference.name, reference.value, label)
        page, what = _page_of(reference.name) if reference.kind == "command" else (None, "")
        if page is None:
            return titled(reference, message)
        opens = not reference.verb and message[: reference.start][-2:] in ("", ". ")
        aside = f": {what}" if message[: reference.start].endswith("(") else f" ({what})"
        named = f"{'The' if opens else 'the'} page {way_to(page)}{what and aside}"
        return use(reference) + named + setting(reference)

    return Diagnostic.of(retyped(message)).worded(word)


def _page_of(command: str) -> tuple[str | None, str]:
    """With what the command is given, as the kind of an import."""
    words = command.split(" ")
    for length in (2, 1):
        name = " ".join(words[:length])
        if page := _PAGE_OF_COMMAND.get(name) or VIEW_OF_STUDY.get(
            name.replace(" ", "_").replace("-", "_")
        ):
            return page, " ".join(words[length:])
    return None, ""
