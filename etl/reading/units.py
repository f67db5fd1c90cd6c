"""Units as files spell them, and their conversion to the unit that ends a column's name."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from gridward.engine.units import HOURS_PER_YEAR
from gridward.etl.reading.columns import Column


@dataclass(frozen=True)
class Unit:
    name: str
    quantity: str
    size: float
    zero: float = 0.0
    """What this unit reads at the base unit's zero."""


# Spellings are lower case, with "per" and all punctuation left out.
_SIZES: dict[str, dict[str, tuple[float, str]]] = {
    "speed": {
        "m/s": (1, "ms mps ms1 msec meterssecond metressecond metersecond metresecond"),
        "km/h": (1 / 3.6, "kmh kph kmph kmhr kmh1 kmhour kilometershour kilometreshour"),
        "knots": (1852 / 3600, "kn kt kts knot knots knoten"),
        "mph": (0.44704, "mph mih mileshour mileh milesh"),
        "ft/s": (0.3048, "fts fps feetsecond"),
    },
    "length": {
        "m": (1, "m meter meters metre metres masl"),
        "km": (1000, "km kms kilometer kilometers kilometre kilometres"),
        "cm": (0.01, "cm centimeters centimetres"),
        "mm": (0.001, "mm millimeter millimeters millimetre millimetres"),
        "µm": (1e-6, "um μm micron microns"),
        "miles": (1609.344, "mi mile miles"),
        "nautical miles": (1852, "nmi nmile nmiles nauticalmiles"),
        "feet": (0.3048, "ft foot feet"),
        "inches": (0.0254, "in inch inches"),
    },
    "duration": {
        "hours": (1, "h hr hrs hour hours std stunden"),
        "minutes": (1 / 60, "min mins minute minutes minuten"),
        "seconds": (1 / 3600, "s sec secs second seconds"),
        "days": (24, "d day days"),
        "weeks": (168, "wk week weeks"),
        "months": (HOURS_PER_YEAR / 12, "month months"),
        "years": (HOURS_PER_YEAR, "a y yr yrs year years jahre"),
    },
    "energy": {
        "MWh": (1, "mwh megawatthour megawatthours"),
        "kWh": (1e-3, "kwh kilowatthour kilowatthours"),
        "GWh": (1e3, "gwh gigawatthour gigawatthours"),
        "Wh": (1e-6, "wh"),
        "TWh": (1e6, "twh"),
    },
    "power": {
        "MW": (1, "mw megawatt megawatts"),
        "kW": (1e-3, "kw kilowatt kilowatts"),
        "GW": (1e3, "gw gigawatt gigawatts"),
        "W": (1e-6, "w watt watts"),
    },
    "apparent power": {"MVA": (1, "mva"), "kVA": (1e-3, "kva")},
    "voltage": {"kV": (1, "kv kilovolt kilovolts"), "V": (1e-3, "v volt volts")},
    "angle": {
        "degrees": (1, "deg degree degrees degt degtrue degreestrue grad"),
        "tens of degrees": (10, "10sdeg 10sdegrees 10sofdeg 10sofdegrees tensofdegrees"),
        "radians": (180 / pi, "rad radians"),
    },
    "concentration": {
        "ppm": (1, "ppm ppmv ppmw ppmvv ull μll mgkg mgl"),
        "ppb": (1e-3, "ppb ppbv ppbw ugkg μgkg ugl μgl"),
    },
    "acidity": {"mg KOH/g": (1, "mgkohg mgg")},
    "share": {"%": (0.01, "percent pct"), "fraction": (1, "fraction")},
}
_UNITS = {
    spelling: Unit(name, quantity, size)
    for quantity, sizes in _SIZES.items()
    for name, (size, spellings) in sizes.items()
    for spelling in spellings.split()
} | {
    prefix + spelling: unit
    for unit, spellings in {
        Unit("°C", "temperature", 1): ("c", "celsius"),
        Unit("°F", "temperature", 5 / 9, 32): ("f", "fahrenheit"),
        Unit("K", "temperature", 1, 273.15): ("k", "kelvin"),
    }.items()
    for spelling in spellings
    for prefix in ("", "deg", "degree", "degrees", "grad")
}
_NAME_ENDINGS = {
    "ms",
    "m",
    "km",
    "mm",
    "c",
    "deg",
    "kv",
    "kw",
    "mw",
    "mva",
    "kwh",
    "mwh",
    "gwh",
} | {*("seconds", "minutes", "hours", "days", "years", "percent", "ppm")}
CLOCKS = {"h:mm": Unit("h:mm", "duration", 1), "m:ss": Unit("m:ss", "duration", 1 / 60)}
"""The two readings of a duration such as 1:30."""
_PARTS = {"tenth": "0.1 ", "hundredth": "0.01 "}
_CURRENCY = "[€$£]|euros?|eur|usd|gbp|pln|chf"
IN_DOUBT = ("speed", "length", "duration", "energy", "temperature", "concentration")
"""Quantities that are often given in another unit, which their values would not betray."""


@lru_cache(maxsize=4096)
def unit_named(text: str) -> Unit | None:
    """Also reads a multiple, as in tenths of a metre a second.

    >>> unit_named("[m s-1]").name, unit_named("0.1 m/s").size, unit_named("furlongs")
    ('m/s', 0.1, None)
    """
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).lower().strip(" ()[]{}")
    text = re.sub(r"^in\s+", "", text).replace("°", "deg").replace("%", "percent")
    text = re.sub(r"^(tenth|hundredth)s? (of )?(an? )?", lambda part: _PARTS[part[1]], text)
    if multiple := re.fullmatch(r"(0[.,]0{0,3}1|1/10{1,3}|1000|10(?= ?deg)) *(\D.*)", text):
        return _multiple(multiple[1], multiple[2])
    if text.startswith(("/", "per ", "per_")):
        return None
    return _UNITS.get(re.sub(r"[\W_]per[\W_]|[\W_]", "", text))


def unit_stated(text: str) -> Unit | None:
    """A user may give any multiple. In a header, "10 m" is more likely a height.

    >>> unit_stated("100 ft").size, unit_named("100 ft")
    (30.48, None)
    """
    found = re.fullmatch(r"(0\.0{0,5}[1-9]\d*|[1-9]\d{0,5}(?:\.\d+)?) *([^\d.].*)", text.strip())
    return unit_named(text) or (_multiple(found[1], found[2]) if found else None)


def clock_named(text: str) -> Unit | None:
    """
    >>> [clock_named(text).name for text in ("[h]:mm:ss", "minutes, MM:SS")], clock_named("min")
    (['h:mm', 'm:ss'], None)
    """
    found = re.search(r"(?i)(h\]?:mm)|m:ss", text)
    return CLOCKS["h:mm" if found[1] else "m:ss"] if found else None


def _multiple(figure: str, name: str) -> Unit | None:
    unit = unit_named(name)
    top, _, bottom = figure.replace(",", ".").partition("/")
    factor = float(top) / float(bottom or 1)
    return unit and Unit(
        f"{factor:g} {unit.name}", unit.quantity, unit.size * factor, unit.zero / factor
    )


def unit_of(column: Column) -> Unit | None:
    if column.type not in ("number", "integer"):
        return None
    if column.unit:
        return unit_named(column.unit)
    stem, _, ending = column.name.rpartition("_")
    is_rate = "per" in stem.split("_")
    return _UNITS[ending] if ending in _NAME_ENDINGS and not is_rate else None


def units_of(quantity: str) -> list[str]:
    return list(dict.fromkeys(u.name for u in _UNITS.values() if u.quantity == quantity))


def choices(quantity: str) -> str:
    return ", ".join(units_of(quantity))


def factor_named(text: str) -> float | None:
    """
    >>> factor_named("k€"), factor_named("EUR millions"), factor_named("EUR")
    (1000.0, 1000000.0, None)
    """
    text = re.sub(rf"(?i){_CURRENCY}|\bin\b|\bof\b|[ .()\[\]]", "", text)
    if re.fullmatch(r"(?i)k|thousands?|tsd|tys|[x×]?1,?000s?|['’]?000s?", text):
        return 1e3
    return 1e6 if re.fullmatch(r"M|(?i:millions?|mio|mln)", text) else None


def is_currency(text: str) -> bool:
    return re.fullmatch(rf"(?i){_CURRENCY}", text.strip()) is not None
