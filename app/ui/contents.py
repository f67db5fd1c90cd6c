"""The pages, grouped by the user's work, and the view of each study.

A view is a module of `pages`, and its name is its address. Views that answer one question are the
tabs of one page.
"""

from typing import NamedTuple

from gridward.app.core.registry import STUDIES
from gridward.app.export.labels import label


class Page(NamedTuple):
    title: str
    icon: str
    views: dict[str, str]
    """The title of each."""
    subject: str | None = None
    """The field that keeps its value from tab to tab."""


def _page(title: str, icon: str, subject: str | None = None, /, **views: str) -> Page:
    return Page(title, icon, views, subject)


def _alone(view: str, title: str, icon: str) -> Page:
    return Page(title, icon, {view: title})


# The menus' titles must fit side by side in 1280 pixels.
MENUS: dict[str, list[Page]] = {
    "": [
        _alone("overview", "Overview", "map"),
        _alone("look_up", "Look up", "search"),
        _alone("guide", "Get started", "flag"),
    ],
    "Storm risk": [
        _alone("fleet_risk", "Fleet risk", "leaderboard"),
        _page(
            "Line risk",
            "cell_tower",
            "line",
            line_risk="Line risk",
            line_event="Single storm",
            strategies="Strategies",
            wind_outages="Wind and outages",
        ),
        _page(
            "Tower strength",
            "fitness_center",
            fleet_calibrate="Calibrate strength",
            fleet_hindcast="Hindcast",
            trials="Curves from trials",
        ),
        _alone("weather", "Weather", "air"),
        _alone("masts", "Masts", "settings_input_antenna"),
        _page(
            "Design checks",
            "architecture",
            design_tower="Tower design",
            design_span="Span and sag",
            design_clearance="Clearance",
            design_line="Line reliability",
        ),
    ],
    "Health and plans": [
        _page("Asset health", "monitor_heart", health="Asset health", life="Life and replacement"),
        _alone("capital_plan", "Capital plan", "calendar_month"),
        _alone("plan", "Budget plan", "checklist"),
        _alone("spares", "Spares", "warehouse"),
        _alone("basis", "Basis", "tune"),
    ],
    "Storm day": [
        _page(
            "Storm",
            "cyclone",
            "storm",
            fleet_storm="Storm over the fleet",
            storm_wind="Storm map",
            storm_trips="Trips",
            storm_briefing="Briefing",
        ),
        _page(
            "Grid in a storm",
            "storm",
            "grid",
            grid_storm="Storm and recovery",
            grid_sri="Risk index",
            grid_island="Islanding",
            grid_commit="Unit commitment",
        ),
        _page(
            "Fire and heat",
            "local_fire_department",
            grid_wildfire="Wildfire",
            grid_rating="Line rating",
        ),
    ],
    "Reliability": [
        _alone("failures", "Failure statistics", "query_stats"),
        _page(
            "Substation supply",
            "monitoring",
            indices="Historical indices",
            energy="Energy and peaks",
            layout="Layout reliability",
            schemes="Bus schemes",
        ),
        _page(
            "Grid adequacy", "flash_off", "grid", grid_shed="Load shed", grid_adequacy="Adequacy"
        ),
        _alone("handbook", "Handbook estimates", "menu_book"),
        _alone("reports", "Reports", "description"),
    ],
    "Data": [
        _alone("import_files", "Import files", "upload"),
        _page(
            "Register",
            "inventory_2",
            assets="Assets",
            lines="Lines and towers",
            towers="Tower roles",
            substations="Substations",
            grids="Networks",
            code_lists="Code lists",
        ),
        _page(
            "Records",
            "assignment",
            "asset",
            outages="Outages",
            condition_records="Condition records",
            monthly_energy="Monthly energy",
        ),
        _page("History", "history", loads="Loads and quarantine", audit_trail="Audit trail"),
        _alone("sql", "SQL", "terminal"),
        _page(
            "Running it",
            "settings_backup_restore",
            sources="Sources and schedule",
            alerts="Alerts",
            upkeep="Refresh and backups",
            jobs="Background jobs",
        ),
    ],
}
# Any other study's view has the study's name.
_VIEWS_NAMED_OTHERWISE = {
    "hazard_fit": "weather",
    "line_compare": "strategies",
    "mast_risk": "masts",
    "fragility_fit": "trials",
    "life_fit": "life",
    "substation_indices": "indices",
    "substation_energy": "energy",
    "substation_layout": "layout",
    "substation_schemes": "schemes",
}
FAILURE_STUDIES = {
    "rates": "Rates",
    "performance": "Yearly tables",
    "repair_times": "Repair times",
    "failure_trend": "Trend",
    "failure_causes": "Causes",
    "weather_rates": "By weather",
    "worst_assets": "Frequent failers",
    "updated_rates": "Generic rates updated",
    "indices": "Supply indices",
    "restoration_times": "Area-wide disturbances",
}
HANDBOOK_METHODS = {
    "merge": "Merge sources",
    "life": "Life from totals",
    "ranks": "Life from ages",
    "growth": "Newer parts",
    "modes": "Failure modes",
    "parts": "Parts count",
    "stress": "Temperature",
    "demand": "Failure on demand",
    "pair": "Redundant pair",
}

VIEW_OF_STUDY = {
    name: "failures" if name in FAILURE_STUDIES else _VIEWS_NAMED_OTHERWISE.get(name, name)
    for name in STUDIES
}
PLAIN_VIEWS = {
    name: label(name)
    for name, view in VIEW_OF_STUDY.items()
    if not any(view in page.views for pages in MENUS.values() for page in pages)
}
"""Of the studies that have no view of their own."""
if PLAIN_VIEWS:
    MENUS["Data"].append(Page("Further studies", "function", PLAIN_VIEWS))
PAGE_OF_VIEW = {view: page for pages in MENUS.values() for page in pages for view in page.views}


def view_title(view: str) -> str:
    return PAGE_OF_VIEW[view].views[view]


def way_to(view: str) -> str:
    """As the menu has it, and then the tab.

    >>> way_to("line_risk"), way_to("strategies")
    ('Line risk', 'Line risk › Strategies')
    """
    return " › ".join(dict.fromkeys([PAGE_OF_VIEW[view].title, view_title(view)]))


def study_title(study: str) -> str:
    return FAILURE_STUDIES.get(study) or view_title(VIEW_OF_STUDY[study])
