"""What OpenStreetMap's tags mean in our columns. Its free text must never cost a tower."""

import re
from collections.abc import Mapping
from datetime import date

from gridward.etl.formats.towers.features import Feature

CREDIT = "From OpenStreetMap, which volunteers map: © OpenStreetMap contributors, ODbL."
_SUPPORTS = ("tower", "pole", "portal")
_LINES = ("line", "minor_line")
_ANCHOR_WORDS = {"anchor", "termination", "branch", "split", "transition"}
_HIGHEST_KV = 1500


def is_wanted(feature: Feature) -> bool:
    """Towers and overhead lines, as against substations, cables and switches."""
    power = feature.attributes.get("power")
    return power in (_LINES if feature.shape == "route" else _SUPPORTS)


def columns_of(feature: Feature) -> dict[str, str]:
    tags = feature.attributes
    found = {"commissioned": _date(tags.get("start_date", ""))}
    if feature.shape == "route":
        found |= {
            "line_id": feature.osm_id,
            "name": tags.get("name") or tags.get("ref"),
            "voltage_kv": _voltage_kv(tags.get("voltage", "")),
        }
    else:
        height = re.fullmatch(r"(\d{1,3}(\.\d+)?) ?m?", tags.get("height", ""))
        found |= {
            "tower_id": feature.osm_id,
            "role": _role(tags),
            "height_m": height[1] if height and float(height[1]) <= 500 else None,
        }
    return {name: value for name, value in found.items() if value}


def _role(tags: Mapping[str, str]) -> str | None:
    """
    >>> _role({"line_attachment": "suspension|anchor"}), _role({"tower:type": "suspension"})
    ('anchor', 'suspension')
    """
    said = " ".join(tags.get(n, "") for n in ("line_attachment", "line_management", "tower:type"))
    words = set(re.findall(r"\w+", said))
    return "anchor" if words & _ANCHOR_WORDS else "suspension" if "suspension" in words else None


def _voltage_kv(volts: str) -> str | None:
    """The highest of the circuits' voltages.

    >>> _voltage_kv("66000;154000;unknown"), _voltage_kv("medium")
    ('154', None)
    """
    levels = [int(text) / 1000 for text in volts.split(";") if re.fullmatch(r" *\d{3,7} *", text)]
    return f"{max(levels):g}" if levels and max(levels) <= _HIGHEST_KV else None


def _date(text: str) -> str | None:
    """
    >>> _date("1970-06"), _date("before 1970")
    ('1970-06-01', None)
    """
    if not re.fullmatch(r"(19|20)\d\d(-\d\d){0,2}", text):
        return None
    try:
        return str(date.fromisoformat(f"{text}-01-01"[:10]))
    except ValueError:
        return None
