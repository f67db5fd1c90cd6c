"""Messages name flags, columns and commands. On a page they name fields and pages instead."""

import re

from gridward.app.export.names import title
from gridward.app.ui.contents import FAILURE_STUDIES, PAGE_OF_STUDY, PAGES, study_title

# Only these are reworded, because a name from a file may hold two hyphens too.
_NAMED_AS_THEIR_FIELDS = (
    *("added-dispersion", "as-of", "assume-liquid", "simulated-years", "crs", "currency"),
    *("decimal", "default-load-mw", "default-people", "design-wind-ms", "dispersion", "encoding"),
    *("end-of-life", "exchange-rate", "failure-cost", "missing", "outage-hours", "planned-cost"),
    *("separator", "sheet", "station-years", "time-share", "timezone", "wind-multiplier"),
    "value-of-lost-load-per-mwh",
)
_FIELDS = {flag: title(flag.replace("-", "_")) for flag in _NAMED_AS_THEIR_FIELDS} | {
    "class": "Classes",
    "code": title("codes"),
    "column": title("columns"),
    "day-first": "Day first",
    "derive-assets": "Add the assets that the log names",
    "from": "From",
    "grid": "Price outages by a grid",
    "load-mw": "Load lost",
    "month-first": "Month first",
    "people": "People who lose supply",
    "publisher": "List",
    "replace": "Withdraw earlier versions",
    "set": title("values"),
    "station": "Weather station",
    "to": "Until",
    "unit": title("units"),
    "with-dependents": "Also delete",
}
# Columns that a message asks for. The keys of a design's file stay, as they are typed that way.
_COLUMNS = (
    *("adverse_weather_share", "capacity_mw", "design_wind_ms", "line_id", "load_mw"),
    *("peak_day", "people_served", "reactance_pu", "station_id", "substation_id"),
    *("failures_per_year", "repair_hours", "wind_fraction", "wind_zone"),
)
_PAGE_OF_COMMAND = {
    "check": "upkeep",
    "curves fit": "trials",
    "curves save": "trials",
    "fleet risk": "fleet_risk",
    "import": "import_files",
    "jobs list": "jobs",
    "line risk": "line_risk",
    "loads": "loads",
    "plan": "plan",
    "refresh": "upkeep",
    "rejected": "loads",
    "report": "reports",
    "sql": "sql",
    "towers": "towers",
    "undo": "loads",
}
_OTHER_PHRASES = {
    "`gridward line compare --renewal`": "“Fallen towers are rebuilt as new” under Strategies",
    "`gridward line risk --method exact`": "the exact method on the page Line risk",
    "run `gridward design save`": "describe the design and use “Save the curves”",
    "Use renewal to": "Use “Fallen towers are rebuilt as new” to",
    "The view station_records": "The page Weather",
    "marked is_presumed": "marked as presumed",
}

_FLAG = re.compile(
    rf"(?:(?P<verb>[Pp]ass) (?:a )?|(?<![^\s(]))--(?P<flag>{'|'.join(_FIELDS)})(?![\w=-])"
    r'(?: (?P<value>"[^"=]*=[^"]*"|[\w:]+=(?:\S*[^\s.,:;])?))?'
)
_COLUMN = re.compile(
    rf"\b(an?|and|its|or|with|[Gg]ive|Correct) ({'|'.join(_COLUMNS)})(?=[.,]?(?: |$))"
)
_OPTION = re.compile(
    r"(?:(?<=[:.] )|(?<=A value of ))[a-z][a-z_0-9]*"
    r"(?= is needed\.| (?:is \S+|has \S+ values)\. Give (?:at most|a finite|a number))"
)
_COMMAND = re.compile(
    r"(?P<opening>^|(?<=\. ))?(?:(?P<verb>\b[Rr]un) )?"
    rf"`gridward (?P<command>{'|'.join(_PAGE_OF_COMMAND)})(?: (?P<what>\w[\w-]*))?`"
)
_STILL_STALE = re.compile(r"(?<=do not allow their study: ).*")
_STUDY = re.compile(rf"(?:^|(?<=, ))({'|'.join([*PAGE_OF_STUDY, *FAILURE_STUDIES])})(?P<space> |$)")
_CODE = re.compile(r"(`gridward [^`]*`)")


def for_pages(message: str) -> str:
    """
    >>> for_pages("It has no station. Pass --station, or run `gridward import lines`.")
    'It has no station. Use “Weather station”, or use the page Import files (lines).'
    """
    for phrase, words in _OTHER_PHRASES.items():
        message = message.replace(phrase, words)
    message = _STILL_STALE.sub(lambda names: with_study_titles(names[0]), message)
    message = _COLUMN.sub(lambda found: f"{found[1]} “{title(found[2])}”", message)
    message = _OPTION.sub(lambda name: f"“{title(name[0])}”", message)
    pieces = _CODE.split(_COMMAND.sub(_page, message))
    return "".join(
        piece if index % 2 else _FLAG.sub(_field, piece) for index, piece in enumerate(pieces)
    )


def with_study_titles(results: str) -> str:
    """Results are named by their study and subject.

    >>> with_study_titles("line_risk L1, rates")
    'Line risk · L1, Rates'
    """
    return _STUDY.sub(lambda found: study_title(found[1]) + " · " * bool(found["space"]), results)


def _use(verb: str | None) -> str:
    return "" if not verb else "Use " if verb.istitle() else "use "


def _field(found: re.Match[str]) -> str:
    value = f"{found['value'].strip(chr(34))} in " if found["value"] else ""
    return f"{_use(found['verb'])}{value}“{_FIELDS[found['flag']]}”"


def _page(found: re.Match[str]) -> str:
    opens = found["opening"] is not None and not found["verb"]
    name = PAGES[_PAGE_OF_COMMAND[found["command"]]][0]
    what = f" ({found['what']})" if found["what"] else ""
    return f"{_use(found['verb'])}{'The' if opens else 'the'} page {name}{what}"
