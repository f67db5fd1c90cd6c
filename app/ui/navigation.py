"""The menu, and links between the pages that `contents` lists."""

import html
from collections.abc import Mapping
from importlib import import_module
from typing import Any
from urllib.parse import urlencode

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from gridward.app.core.registry import study_named
from gridward.app.export.names import shown_as
from gridward.app.ui.contents import (
    FAILURE_STUDIES,
    HANDBOOK_METHODS,
    PAGE_OF_STUDY,
    PAGES,
    PLAIN_PAGES,
    SECTIONS,
    STORM_VIEWS,
    study_title,
)
from gridward.app.ui.escaping import escaped


def chosen_page() -> StreamlitPage:
    pages = {section: list(map(page, names)) for section, names in SECTIONS.items()}
    return st.navigation(pages, position="top")


def only_page(module: str, title: str) -> StreamlitPage:
    """The same at every URL, so that a link leads here and not to "not found"."""
    pages = [_page(name, module, title, "home") for name in PAGES]
    return st.navigation(pages, position="hidden")


def page(name: str) -> StreamlitPage:
    title, icon = PAGES[name]
    return _page(name, name, title, icon)


def question_of(shown: StreamlitPage) -> str:
    if (name := shown.url_path.replace("-", "_") or "overview") in PLAIN_PAGES:
        return study_named(name).summary
    return str(import_module(f"gridward.app.ui.pages.{name}").__doc__).partition("\n")[0]


def url_of(name: str, selection: Mapping[str, Any]) -> str:
    """
    >>> url_of("line_risk", {"line": "A&B 1", "station": None})
    './line-risk?line=A%26B+1'
    """
    path = "" if name == "overview" else name.replace("_", "-")
    return f"./{path}?{urlencode(query_of(selection), doseq=True)}"


def subject_of(row: Mapping[str, Any]) -> str | None:
    """The id of the asset, tower or line that a row names."""
    parts = [row.get("asset_id") or row.get("line_id"), row.get("tower_id")]
    return "/".join(filter(None, parts)) or None


def url_of_subject(row: Mapping[str, Any]) -> str | None:
    return url_of("look_up", {"id": name}) if (name := subject_of(row)) else None


def link(
    name: str,
    text: str | None = None,
    selection: Mapping[str, Any] | None = None,
    *,
    afresh: bool = False,
) -> None:
    """A link to a page, with values for its fields. One to the present page must load `afresh`."""
    title, icon = PAGES[name]
    query = query_of(selection or {})
    if not afresh and not any(key in st.session_state for key in query):
        st.page_link(page(name), label=escaped(text or title), query_params=query)
        return
    # Between pages Streamlit drops a value if this page has a field of that name, so load afresh.
    url = html.escape(url_of(name, selection or {}))
    symbol = f'<span aria-hidden="true">{icon}</span>'
    st.html(
        f'<a class="link" href="{url}">{symbol}{html.escape(text or title)}</a>', width="content"
    )


def place_of(study: str, keywords: Mapping[str, Any]) -> tuple[str, str, dict[str, Any]]:
    """The page that shows a study, the study's title, and the values of the page's fields."""
    title = study_title(study)
    if study in FAILURE_STUDIES:
        return "failures", title, {"study": title, **keywords}
    if PAGE_OF_STUDY[study] != study and study in STORM_VIEWS:
        keywords = {"view": STORM_VIEWS[study], **keywords}
    if study == "handbook" and "method" in keywords:
        keywords = {**keywords, "method": HANDBOOK_METHODS[keywords["method"]]}
    return PAGE_OF_STUDY[study], title, dict(keywords)


def query_of(selection: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _in_url(name, value) for name, value in selection.items() if value is not None}


def _in_url(name: str, value: Any) -> Any:
    """A field's value stands in the URL as the field shows it."""
    match value:
        case str():
            return shown_as(name)(value)
        case dict():
            return [f"{key}={_in_url('', item)}" for key, item in value.items()]
        case [str(), *_]:
            return [_in_url(name, item) for item in value]
        case list():
            return " ".join(_in_url(name, item) for item in value)
    return str(value).lower().removesuffix(".0")


def _page(name: str, module: str, title: str, icon: str) -> StreamlitPage:
    def show() -> None:
        if module in PLAIN_PAGES:
            import_module("gridward.app.ui.pages.plain").show(module)
        else:
            import_module(f"gridward.app.ui.pages.{module}").show()

    return st.Page(
        show,
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == "overview",
    )
