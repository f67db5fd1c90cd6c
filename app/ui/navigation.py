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
    MENUS,
    PAGE_OF_VIEW,
    PLAIN_VIEWS,
    VIEW_OF_STUDY,
    study_title,
    view_title,
)
from gridward.app.ui.escaping import escaped

# Streamlit serves the default page at / alone, so /overview needs a page of its own beside it.
_ROOT = "root"


def chosen_page() -> StreamlitPage:
    """The view that the URL names, under the title of its page."""
    chosen = _with_menu()
    view = view_of(chosen)
    # Only now is the view known, which must stand for its page if the menu is to mark that.
    return chosen if chosen.visibility == "visible" else _with_menu(view)


def _with_menu(present: str | None = None) -> StreamlitPage:
    menus: dict[str, list[StreamlitPage]] = {menu: [] for menu in MENUS}
    for menu, pages in MENUS.items():
        for each in pages:
            listed = present if present in each.views else next(iter(each.views))
            menus[menu] += [page(view, is_listed=view == listed) for view in each.views]
    menus[""].append(_page("overview", "overview", "Overview", "map", is_listed=False))
    return st.navigation(menus, position="top")


def only_page(module: str, title: str) -> StreamlitPage:
    """The same at every URL, so that a link leads here and not to "not found"."""
    pages = [_page(name, module, title, "home") for name in (_ROOT, *PAGE_OF_VIEW)]
    return st.navigation(pages, position="hidden")


def page(name: str, *, is_listed: bool = True) -> StreamlitPage:
    address = _ROOT if name == "overview" else name
    return _page(address, name, PAGE_OF_VIEW[name].title, PAGE_OF_VIEW[name].icon, is_listed)


def view_of(shown: StreamlitPage) -> str:
    return shown.url_path.replace("-", "_") or "overview"


def show_tabs(view: str) -> None:
    if len(views := PAGE_OF_VIEW[view].views) > 1:
        with st.container(horizontal=True, gap="xsmall", key="views"):
            for name, title in views.items():
                with st.container(width="content", key="present-view" if name == view else None):
                    st.page_link(page(name), label=title, icon="")


def question_of(view: str) -> str:
    if view in PLAIN_VIEWS:
        return study_named(view).summary
    return str(import_module(f"gridward.app.ui.pages.{view}").__doc__).partition("\n")[0]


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
    title, icon = view_title(name), PAGE_OF_VIEW[name].icon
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
    if study == "handbook" and "method" in keywords:
        keywords = {**keywords, "method": HANDBOOK_METHODS[keywords["method"]]}
    return VIEW_OF_STUDY[study], title, dict(keywords)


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


def _page(name: str, module: str, title: str, icon: str, is_listed: bool = True) -> StreamlitPage:
    def show() -> None:
        if module in PLAIN_VIEWS:
            import_module("gridward.app.ui.pages.plain").show(module)
        else:
            import_module(f"gridward.app.ui.pages.{module}").show()

    return st.Page(
        show,
        title=title,
        icon=f":material/{icon}:",
        url_path=name.replace("_", "-"),
        default=name == _ROOT,
        visibility="visible" if is_listed else "hidden",
    )
