"""The kinds of file in plain words, and the pages that use each."""

# By group: each kind's title, and the pages to go on to.
_GROUPS: dict[str, dict[str, tuple[str, tuple[str, ...]]]] = {
    "Failures": {
        "assets": ("Inventory of equipment", ("assets", "handbook")),
        "outages": ("Outage log", ("failures", "outages")),
        "interruptions": ("Interruptions at delivery points", ("failures",)),
        "lifetimes": ("Ages at failure", ("life",)),
        "disturbances": ("Area-wide disturbances", ("failures",)),
        "priors": ("Generic failure rates", ("failures",)),
    },
    "Condition": {
        "inspections": ("Inspections, with grades or measurements", ("condition_records",)),
        "oil-tests": ("Oil tests: gases, moisture and furans", ("condition_records",)),
        "works": ("Replacements, refurbishment and painting", ("condition_records",)),
        "asset-prices": ("Prices and lead times by class", ("condition_records",)),
    },
    "Weather": {
        "weather": ("Readings of wind, rain and temperature", ("weather", "line_risk")),
        "annual-maxima": ("Strongest wind of each year", ("weather", "line_risk")),
        "stations": ("Stations", ("weather",)),
        "wind-maps": ("Wind map of a return period", ("fleet_risk", "line_risk", "plan")),
        "tracks": ("Cyclone tracks, past or forecast", ("storm_wind", "fleet_storm")),
        "wind-grids": ("One storm, from a forecast or a reanalysis", ("storm_wind", "fleet_storm")),
        "storms": ("Typical storms of a station", ("line_risk",)),
        "winds": ("One storm or ensemble, by station, tower or point", ("fleet_storm",)),
    },
    "Lines": {
        "towers": ("Towers, as a table or a map", ("line_risk", "towers", "fleet_risk")),
        "lines": ("Lines, with their stations and customers", ("lines", "line_risk", "plan")),
        "strategies": ("Ways of strengthening, with costs", ("strategies", "plan")),
        "fragility": ("Fragility curves of towers", ("line_risk",)),
        "cascades": ("Which neighbours a tower pulls down", ("line_risk",)),
        "damage": ("Towers that storms felled", ("fleet_calibrate", "fleet_hindcast")),
        "trials": ("Collapse trials of towers", ("trials",)),
    },
    "Masts": {
        "masts": ("Sites and designs", ("masts",)),
        "mast-curves": ("Fragility curves", ("masts",)),
    },
    "Substations": {
        "substations": ("List of substations", ("substations", "indices")),
        "energy": ("Monthly energy and peaks", ("energy",)),
        "layouts": ("Layouts of components", ("layout",)),
    },
    "Grid": {
        "grid": ("Network of buses, branches and units", ("grids", "grid_shed")),
        "grid-links": ("Which branch is which line", ("grids", "grid_storm")),
        "grid-profiles": ("Hourly demand, weather and prices", ("grid_adequacy", "grid_commit")),
        "grid-winds": ("One storm, by region, bus or branch", ("grid_storm",)),
    },
    "Lists": {
        "codes": ("Codes of the pick lists", ("code_lists",)),
        "asset-classes": ("Classes of asset", ("code_lists",)),
        "health-models": ("Health score: lives and failure rates", ("sql",)),
        "health-grades": ("Health score: grades of inspections", ("sql",)),
        "health-lookups": ("Health score: bands of site, duty and oil", ("sql",)),
        "queries": ("Saved SQL queries", ("sql",)),
    },
}
TITLES = {
    kind: f"{group} · {title}"
    for group, kinds in _GROUPS.items()
    for kind, (title, _) in kinds.items()
}
NEXT_PAGES = {kind: pages for kinds in _GROUPS.values() for kind, (_, pages) in kinds.items()}
