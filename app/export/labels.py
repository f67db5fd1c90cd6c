"""Headings and cells for people, made from a column's name and value."""

import re
from datetime import datetime

from gridward.app.export.numbers import tabulated

_UNITS = {
    "ms": "m/s",
    "mm": "mm",
    "hpa": "hPa",
    "m": "m",
    "km": "km",
    "kv": "kV",
    "kn": "kN",
    "mpa": "MPa",
    "pa": "Pa",
    "mw": "MW",
    "mwh": "MWh",
    "mva": "MVA",
    "pu": "pu",
    "mvar": "Mvar",
    "mb": "MB",
    "a": "A",
    "w": "W",
    "deg": "°",
    "c": "°C",
    "hours": "h",
    "minutes": "min",
}
_TERMS = {
    "law": "Distribution",
    "laws": "Distributions",
    "law_parameters": "Distribution parameters",
    "repair_law": "Repair time distribution",
    "threat": "Contingencies",
}
"""The field's term, where a released name differs."""
_YEARS = ("year", "calendar_year", "first_year", "second_year")
_ACRONYMS = re.compile(r"\b(sri|mane|auc|[sm]aifi|[sc]aidi|ens|ait)\b", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def label(name: str) -> str:
    """
    >>> [label(name) for name in ("loc_ms", "tower_id", "energy_mwh_per_year", "years")]
    ['Loc (m/s)', 'Tower', 'Energy per year (MWh)', 'Years']
    >>> label("rate_per_100_km_years")
    'Rate per 100 km years'
    >>> label("law")
    'Distribution'
    """
    if name in _TERMS:
        return _TERMS[name]
    first, *rest = name.removesuffix("_id").split("_")
    units = [_UNITS[word] for word in rest if word in _UNITS]
    text = " ".join([first.capitalize(), *(word for word in rest if word not in _UNITS)])
    text = _ACRONYMS.sub(lambda word: word[0].upper(), text)
    if re.search(rf"_(per|of)_(\d+_)?({'|'.join(_UNITS)})(_|$)", name):  # not the figure's own unit
        return " ".join(
            [
                first.capitalize(),
                *(
                    word if word in ("hours", "minutes") else _UNITS.get(word, word)
                    for word in rest
                ),
            ]
        )
    return f"{text} ({units[0]})" if units else text


def cell(name: str, value: object) -> str:
    """
    >>> cell("total_cost", 606777.4), cell("year", 2003), cell("read", 399085), cell("x", None)
    ('606,777', '2003', '399,085', '')
    """
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int():
            return str(value) if name in _YEARS or name.endswith("_id") else f"{value:,}"
        case float():
            return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else tabulated(value, 4)
        case datetime():
            return f"{value:%Y-%m-%d %H:%M:%S}".removesuffix(":00")
        case list():
            return "\n".join(cell(name, item) for item in value)
    return printable(str(value))


def printable(text: str) -> str:
    """Control characters from a file would otherwise steer the terminal."""
    return _CONTROL.sub("�", text)
