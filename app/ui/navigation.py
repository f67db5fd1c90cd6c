"""The pages, their URLs, and links between them."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

import streamlit as st
from streamlit.navigation.page import StreamlitPage

# By section: the module in `pages`, which is also the URL, with the page's title and icon.
SECTIONS = {
    "": {"overview": ("Overview", "home")},
    "Storms and lines": {
        "weather": ("Weather", "air"),
        "line_risk": ("Line risk", "cell_tower"),
        "line_event": ("Single storm", "thunderstorm"),
        "strategies": ("Strategies", "balance"),
    },
    "Data": {
        "import_files": ("Import files", "upload"),
        "loads": ("Loads and quarantine", "history"),
    },
}
PAGE_OF_STUDY = {
    "hazard_fit": "weather",
    "line_risk": "line_risk",
    "line_event": "line_event",
    "line_compare": "strategies",
}

_PAGES = {name: look for pages in SECTIONS.values() for name, look in pages.items()}


def chosen_page(*, has_workspace: bool) -> StreamlitPage:
    if has_workspace:
        pages = {section: list(map(page, names)) for section, names in SECTIONS.items()}
        return st.navigation(pages, expanded=True)
    # Every URL answers, so that an old link leads to the first steps and not to "not found".
    welcomes = [_page(name, "welcome", "Welcome to Gridward", "home") for name in _PAGES]
    return st.navigation(welcomes, position="hidden")


def page(name: str) -> StreamlitPage:
    return _page(name, name, *_PAGES[name])


def link(name: str, text: str | None = None, selection: Mapping[str, Any] | None = None) -> None:
    """A link to a page. `text` is Markdown, and `selection` holds the values of its fields."""
    query = {key: _in_url(value) for key, value in (selection or {}).items() if value is not None}
    st.page_link(page(name), label=text, query_params=query)


def _in_url(value: Any) -> Any:
    if isinstance(value, list):
        return [_in_url(item) for item in value]
    if isinstance(value, bool):
        return str(value).lower()
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _page(name: str, module: str, title: str, icon: str) -> StreamlitPage:
    def show() -> None:
        import_module(f"gridward.app.ui.pages.{module}").show()

    return st.Page(
        show,
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == "overview",
    )
