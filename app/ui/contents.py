"""The pages, under the questions that people bring, and the page of each study."""

from gridward.app.core.registry import STUDIES, study_named
from gridward.app.export.labels import label

# A page's name is its module in `pages` and its URL. Then come its title, its icon, and the
# question that it answers. The sections' titles must fit side by side in 1280 pixels.
SECTIONS = {
    "": {
        "overview": (
            "Overview",
            "home",
            "What is most at risk, what comes first, and on what data?",
        ),
        "look_up": ("Look up", "search", "What is known of one asset, line or tower?"),
    },
    "What is at risk?": {
        "fleet_risk": (
            "Fleet risk",
            "map",
            "Which lines, sections and towers lose most to storms?",
        ),
        "line_risk": (
            "Line risk",
            "cell_tower",
            "How often does a line fail, and which towers go?",
        ),
        "storm_wind": ("Storm map", "radar", "Where, when and how hard does one storm blow?"),
        "fleet_storm": (
            "Storm over the fleet",
            "cyclone",
            "What does one storm, past or forecast, do to all lines?",
        ),
        "line_event": ("Single storm", "thunderstorm", "What does a given wind do to one line?"),
        "masts": ("Masts", "settings_input_antenna", "How likely is each mast to fall?"),
        "weather": ("Weather", "air", "How hard does the wind blow at a station?"),
        "trials": ("Curves from trials", "science", "At what wind do towers collapse in trials?"),
    },
    "What should we do?": {
        "plan": ("Budget plan", "checklist", "What should a budget strengthen first?"),
        "strategies": ("Strategies", "balance", "Which work on a line is cheapest over its life?"),
        "life": (
            "Life and replacement",
            "hourglass_bottom",
            "How long do assets last, and at what age should they be replaced?",
        ),
        "schemes": ("Bus schemes", "compare_arrows", "Which bus scheme is the most reliable?"),
        "basis": ("Basis", "tune", "On which prices and assumptions do our figures rest?"),
        "reports": ("Reports", "description", "What can be handed to a board or a regulator?"),
    },
    "How often do things fail?": {
        "failures": (
            "Failure statistics",
            "query_stats",
            "How often do assets fail, why, and for how long?",
        ),
        "wind_outages": (
            "Wind and outages",
            "ssid_chart",
            "How do a line's trips rise with the wind?",
        ),
        "indices": ("Historical indices", "monitoring", "How has each substation performed?"),
        "layout": (
            "Layout reliability",
            "account_tree",
            "How often will a substation's layout interrupt its loads?",
        ),
        "handbook": (
            "Handbook estimates",
            "menu_book",
            "What rate suits equipment that has no record?",
        ),
    },
    "Will the lights stay on?": {
        "grid_shed": (
            "Load shed",
            "flash_off",
            "How much load is lost in a contingency, N-1 or N-k?",
        ),
        "grid_adequacy": ("Adequacy", "event_repeat", "How much load does a grid lose in a year?"),
        "grid_storm": (
            "Storm and recovery",
            "storm",
            "What does a storm do to a grid, and how soon is it mended?",
        ),
        "grid_sri": ("Risk index", "speed", "How much load is at risk in the hours ahead?"),
        "grid_island": (
            "Islanding",
            "call_split",
            "Should the grid be split ahead of a storm, and where?",
        ),
        "grid_commit": (
            "Unit commitment",
            "event_available",
            "Which units should run through a storm?",
        ),
        "grid_wildfire": (
            "Wildfire",
            "local_fire_department",
            "How should a grid be run while a fire nears a line?",
        ),
        "grid_rating": (
            "Line rating",
            "device_thermostat",
            "How much current does the weather let a line carry?",
        ),
        "energy": (
            "Energy and peaks",
            "bar_chart",
            "How much load does each substation carry, and when?",
        ),
    },
    "Is it strong enough?": {
        "design_tower": (
            "Tower design",
            "architecture",
            "How safe is a tower, to judge by its design data?",
        ),
        "design_span": ("Span and sag", "cable", "Will a conductor hold, and how far does it sag?"),
        "design_clearance": (
            "Clearance",
            "straighten",
            "Does a swinging conductor stay clear of its tower?",
        ),
        "design_line": ("Line reliability", "tune", "How reliable should a line be built?"),
    },
    "Register": {
        "substations": ("Substations", "bolt", "Which substations are there?"),
        "assets": ("Assets", "inventory_2", "What equipment is there, and where?"),
        "lines": ("Lines and towers", "timeline", "Which lines and towers are there?"),
        "towers": (
            "Tower roles",
            "share_location",
            "Which towers are taken for anchors, and is that right?",
        ),
        "grids": (
            "Networks",
            "hub",
            "Which grids are stored, and how are they joined to the lines?",
        ),
        "outages": ("Outages", "power_off", "What has been out of service, and when?"),
        "monthly_energy": (
            "Monthly energy",
            "electric_meter",
            "What was metered at each substation?",
        ),
        "code_lists": ("Code lists", "list", "Which words do the forms offer?"),
    },
    "Data": {
        "import_files": ("Import files", "upload", "How do my files get in?"),
        "loads": ("Loads and quarantine", "history", "What was loaded, and what was left out?"),
        "sql": ("SQL", "terminal", "What else can the data tell?"),
        "audit_trail": ("Audit trail", "edit_note", "Who changed what, and when?"),
        "upkeep": (
            "Refresh and backups",
            "settings_backup_restore",
            "Are the data up to date, sound and backed up?",
        ),
        "jobs": (
            "Background jobs",
            "pending_actions",
            "Which long studies are running, and how far are they?",
        ),
    },
}
# Any other study's page has the study's name.
_PAGES_NAMED_OTHERWISE = {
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
    "repair_times": "Repair times",
    "failure_trend": "Trend",
    "failure_causes": "Causes",
    "worst_assets": "Frequent failers",
    "updated_rates": "Generic rates updated",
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

PAGE_OF_STUDY = {
    name: "failures" if name in FAILURE_STUDIES else _PAGES_NAMED_OTHERWISE.get(name, name)
    for name in STUDIES
}
PLAIN_PAGES = {
    name: (label(name), "function", study_named(name).summary)
    for name, page in PAGE_OF_STUDY.items()
    if not any(page in pages for pages in SECTIONS.values())
}
"""Of the studies that have no page of their own."""
if PLAIN_PAGES:
    SECTIONS["Further studies"] = PLAIN_PAGES
PAGES = {name: look for pages in SECTIONS.values() for name, look in pages.items()}


def study_title(study: str) -> str:
    return FAILURE_STUDIES.get(study) or PAGES[PAGE_OF_STUDY[study]][0]
