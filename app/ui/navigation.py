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

# By section: the module in `pages`, which is also the URL, with the page's title and icon.
SECTIONS = {
    "": {"overview": ("Overview", "home"), "reports": ("Reports", "description")},
    "Storms and lines": {
        "weather": ("Weather", "air"),
        "line_risk": ("Line risk", "cell_tower"),
        "line_event": ("Single storm", "thunderstorm"),
        "strategies": ("Strategies", "balance"),
        "fleet_risk": ("Fleet risk", "map"),
        "fleet_storm": ("Storm over the fleet", "cyclone"),
        "plan": ("Budget plan", "checklist"),
        "masts": ("Masts", "settings_input_antenna"),
        "trials": ("Curves from trials", "science"),
        "wind_outages": ("Wind and outages", "ssid_chart"),
    },
    "Grid": {
        "grids": ("Networks", "hub"),
        "grid_shed": ("Load shed", "flash_off"),
        "grid_adequacy": ("Adequacy", "event_repeat"),
        "grid_storm": ("Storm and recovery", "storm"),
        "grid_sri": ("Risk index", "speed"),
        "grid_island": ("Islanding", "call_split"),
        "grid_commit": ("Unit commitment", "event_available"),
        "grid_wildfire": ("Wildfire", "local_fire_department"),
        "grid_rating": ("Line rating", "device_thermostat"),
    },
    "Failures": {
        "failures": ("Failure statistics", "query_stats"),
        "life": ("Life and replacement", "hourglass_bottom"),
        "handbook": ("Handbook estimates", "menu_book"),
    },
    "Substation studies": {
        "indices": ("Historical indices", "monitoring"),
        "energy": ("Energy and peaks", "bar_chart"),
        "layout": ("Layout reliability", "account_tree"),
        "schemes": ("Bus schemes", "compare_arrows"),
    },
    "Register": {
        "substations": ("Substations", "bolt"),
        "assets": ("Assets", "inventory_2"),
        "lines": ("Lines and towers", "timeline"),
        "towers": ("Tower roles", "share_location"),
        "outages": ("Outages", "power_off"),
        "monthly_energy": ("Monthly energy", "electric_meter"),
    },
    "Data": {
        "import_files": ("Import files", "upload"),
        "loads": ("Loads and quarantine", "history"),
        "sql": ("SQL", "terminal"),
        "audit_trail": ("Audit trail", "edit_note"),
        "code_lists": ("Code lists", "list"),
        "upkeep": ("Refresh and backups", "settings_backup_restore"),
        "jobs": ("Background jobs", "pending_actions"),
    },
}
_PAGE_OF_STUDY = {
    "hazard_fit": "weather",
    "line_risk": "line_risk",
    "line_event": "line_event",
    "line_compare": "strategies",
    "fleet_risk": "fleet_risk",
    "fleet_storm": "fleet_storm",
    "mast_risk": "masts",
    "grid_shed": "grid_shed",
    "grid_adequacy": "grid_adequacy",
    "grid_storm": "grid_storm",
    "grid_sri": "grid_sri",
    "grid_island": "grid_island",
    "grid_commit": "grid_commit",
    "grid_wildfire": "grid_wildfire",
    "grid_rating": "grid_rating",
    "plan": "plan",
    "fragility_fit": "trials",
    "wind_outages": "wind_outages",
    "life_fit": "life",
    "handbook": "handbook",
    "substation_indices": "indices",
    "substation_energy": "energy",
    "substation_layout": "layout",
    "substation_schemes": "schemes",
}
FAILURE_STUDIES = {
    "rates": "Rates",
    "repair_times": "Repair times",
    "failure_trend": "Trend",
    "failure_causes": "Causes",
    "worst_assets": "Frequent failers",
    "updated_rates": "Generic rates updated",
    "restoration_times": "Area-wide disturbances",
}

_PAGES = {name: look for pages in SECTIONS.values() for name, look in pages.items()}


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
