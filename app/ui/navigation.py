"""The pages, their URLs, and links between them."""

import html
from collections.abc import Mapping
from importlib import import_module
from typing import Any
from urllib.parse import urlencode

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from gridward.app.ui.parts.names import shown_as
from gridward.app.ui.parts.text import escaped


def chosen_page() -> StreamlitPage:
    pages = {section: list(map(page, names)) for section, names in SECTIONS.items()}
    return st.navigation(pages, expanded=True)


def only_page(module: str, title: str) -> StreamlitPage:
    """The same at every URL, so that a link leads here and not to "not found"."""
    pages = [_page(name, module, title, "home") for name in _PAGES]
    return st.navigation(pages, position="hidden")


def page(name: str) -> StreamlitPage:
    return _page(name, name, *_PAGES[name])


def link(
    name: str,
    text: str | None = None,
    selection: Mapping[str, Any] | None = None,
    *,
    afresh: bool = False,
) -> None:
    """A link to a page, with values for its fields. One to the present page must load `afresh`."""
    title, icon = _PAGES[name]
    query = query_of(selection or {})
    if not afresh and not any(key in st.session_state for key in query):
        st.page_link(page(name), label=escaped(text or title), query_params=query)
        return
    # Between pages Streamlit drops a value if this page has a field of that name, so load afresh.
    url = html.escape(f"./{page(name).url_path}?{urlencode(query, doseq=True)}")
    symbol = f'<span aria-hidden="true">{icon}</span>'
    st.html(
        f'<a class="link" href="{url}">{symbol}{html.escape(text or title)}</a>', width="content"
    )


def place_of(study: str, keywords: Mapping[str, Any]) -> tuple[str, str, dict[str, Any]]:
    """The page that shows a study, the study's title, and the values of the page's fields."""
    if study in FAILURE_STUDIES:
        return "failures", FAILURE_STUDIES[study], {"study": FAILURE_STUDIES[study], **keywords}
    name = _PAGE_OF_STUDY[study]
    return name, _PAGES[name][0], dict(keywords)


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
        import_module(f"gridward.app.ui.pages.{module}").show()

    return st.Page(
        show,
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == "overview",
    )
