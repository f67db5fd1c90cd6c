"""The pages, under the questions that people bring, and the page of each study."""

from gridward.app.core.registry import STUDIES
from gridward.app.export.labels import label

# A page's name is its module in `pages` and its URL. Then come its title and its icon.
# The sections' titles must fit side by side in 1280 pixels.
SECTIONS: dict[str, dict[str, tuple[str, str]]] = {
    "": {
        "overview": ("Overview", "home"),
        "look_up": ("Look up", "search"),
    },
    "What is at risk?": {
        "fleet_risk": ("Fleet risk", "map"),
        "line_risk": ("Line risk", "cell_tower"),
        "storm_wind": ("Storm map", "radar"),
        "fleet_storm": ("Storm over the fleet", "cyclone"),
        "line_event": ("Single storm", "thunderstorm"),
        "fleet_calibrate": ("Calibrate strength", "fitness_center"),
        "fleet_hindcast": ("Hindcast", "fact_check"),
        "health": ("Asset health", "monitor_heart"),
        "masts": ("Masts", "settings_input_antenna"),
        "weather": ("Weather", "air"),
        "trials": ("Curves from trials", "science"),
    },
    "What should we do?": {
        "capital_plan": ("Capital plan", "calendar_month"),
        "plan": ("Budget plan", "checklist"),
        "strategies": ("Strategies", "balance"),
        "life": ("Life and replacement", "hourglass_bottom"),
        "spares": ("Spares", "warehouse"),
        "schemes": ("Bus schemes", "compare_arrows"),
        "basis": ("Basis", "tune"),
        "reports": ("Reports", "description"),
    },
    "How often do things fail?": {
        "failures": ("Failure statistics", "query_stats"),
        "wind_outages": ("Wind and outages", "ssid_chart"),
        "indices": ("Historical indices", "monitoring"),
        "layout": ("Layout reliability", "account_tree"),
        "handbook": ("Handbook estimates", "menu_book"),
    },
    "Will the lights stay on?": {
        "grid_shed": ("Load shed", "flash_off"),
        "grid_adequacy": ("Adequacy", "event_repeat"),
        "grid_storm": ("Storm and recovery", "storm"),
        "grid_sri": ("Risk index", "speed"),
        "grid_island": ("Islanding", "call_split"),
        "grid_commit": ("Unit commitment", "event_available"),
        "grid_wildfire": ("Wildfire", "local_fire_department"),
        "grid_rating": ("Line rating", "device_thermostat"),
        "energy": ("Energy and peaks", "bar_chart"),
    },
    "Is it strong enough?": {
        "design_tower": ("Tower design", "architecture"),
        "design_span": ("Span and sag", "cable"),
        "design_clearance": ("Clearance", "straighten"),
        "design_line": ("Line reliability", "tune"),
    },
    "Register": {
        "substations": ("Substations", "bolt"),
        "assets": ("Assets", "inventory_2"),
        "lines": ("Lines and towers", "timeline"),
        "towers": ("Tower roles", "share_location"),
        "grids": ("Networks", "hub"),
        "outages": ("Outages", "power_off"),
        "condition_records": ("Condition records", "assignment"),
        "monthly_energy": ("Monthly energy", "electric_meter"),
        "code_lists": ("Code lists", "list"),
    },
    "Data": {
        "import_files": ("Import files", "upload"),
        "loads": ("Loads and quarantine", "history"),
        "sql": ("SQL", "terminal"),
        "audit_trail": ("Audit trail", "edit_note"),
        "upkeep": ("Refresh and backups", "settings_backup_restore"),
        "jobs": ("Background jobs", "pending_actions"),
    },
}
# Any other study's page has the study's name.
_PAGES_NAMED_OTHERWISE = {
    "hazard_fit": "weather",
    "line_compare": "strategies",
    "storm_briefing": "fleet_storm",
    "mast_risk": "masts",
    "fragility_fit": "trials",
    "storm_trips": "fleet_storm",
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
STORM_VIEWS = {"fleet_storm": "Collapses", "storm_trips": "Trips", "storm_briefing": "Briefing"}
"""The studies on the page of a storm over the fleet."""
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

PAGE_OF_STUDY = {
    name: "failures" if name in FAILURE_STUDIES else _PAGES_NAMED_OTHERWISE.get(name, name)
    for name in STUDIES
}
PLAIN_PAGES = {
    name: (label(name), "function")
    for name, page in PAGE_OF_STUDY.items()
    if not any(page in pages for pages in SECTIONS.values())
}
"""Of the studies that have no page of their own."""
if PLAIN_PAGES:
    SECTIONS["Further studies"] = PLAIN_PAGES
PAGES = {name: look for pages in SECTIONS.values() for name, look in pages.items()}


def study_title(study: str) -> str:
    if PAGE_OF_STUDY[study] != study and study in STORM_VIEWS:
        return label(study)
    return FAILURE_STUDIES.get(study) or PAGES[PAGE_OF_STUDY[study]][0]
