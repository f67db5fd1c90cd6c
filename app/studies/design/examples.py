"""Example descriptions, and any description as commented TOML."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import Any

from gridward.app.studies.design import Subject
from gridward.app.studies.design.keys import KEYS, NAMED_TABLES, Key

_TOWER = {"design_wind_ms": 26, "load_factor": 1.3, "utilisation": 0.9}
_CONDUCTOR = {"diameter_mm": 31.5, "height_m": 25, "weight_n_per_m": 19.3}
_MOST_CHOICES = 8
_COMMENT_COLUMN = 34

EXAMPLES: Mapping[Subject, Mapping[str, Any]] = {
    "tower": {
        "name": "example-tower",
        "line": {"voltage_kv": 220, "towers": 120},
        "tower": _TOWER,
        "component": {"footing": {"kind": "suspension-foundation", "load_factor": 1.7}},
        "load_case": {
            "storm": {
                "state": "wind",
                "mean_kn": {"conductor_weight": 23, "conductor_wind": 14, "tower_wind": 9},
            }
        },
        "member": {
            "leg": {
                "influence": {"conductor_weight": 0.25, "conductor_wind": 2.8, "tower_wind": 1.4}
            }
        },
    },
    "span": {
        "name": "example-span",
        "line": {"voltage_kv": 400, "towers": 250},
        "conductor": _CONDUCTOR
        | {
            "section_mm2": 587,
            "modulus_mpa": 70_000,
            "expansion_per_k": 19.4e-6,
            "breaking_strength_kn": 160,
        },
        "span": {
            "length_m": 400,
            "known_stress_mpa": 88.3,
            "known_temperature_c": -5,
            "known_ice_n_per_m": 11.4,
            "tension_string_kn": 160,
        },
    },
    "clearance": {
        "name": "example-clearance",
        "line": {"voltage_kv": 400, "towers": 400, "length_km": 160},
        "conductor": _CONDUCTOR | {"subconductors": 2},
        "span": {"length_m": 400},
        "clearance": {
            "highest_voltage_kv": 420,
            "crossarm_m": 4.2,
            "arcing_distance_m": 2.6,
            "string_length_m": 4,
            "string_weight_n": 1530,
            "string_wind_area_m2": 0.6,
        },
        "switching": {"overvoltage_pu": 2.5},
    },
    "line": {
        "name": "example-line",
        "line": {"voltage_kv": 220, "towers": 41, "people_served": 150_000},
        "tower": _TOWER | {"design_wind_ms": 24},
        "anchor": {"load_factor": 2},
        "strengthening": {"braced": {"strength_ratio": 1.3, "towers": "suspension", "price": 9000}},
    },
}
_FURTHER_TABLES: Mapping[Subject, tuple[str, ...]] = {
    "tower": ("anchor", "conductor", "climate", "ice", "site", "strengthening"),
    "span": ("climate", "ice", "site"),
    "clearance": ("lightning", "operating", "climate", "site"),
    "line": ("conductor", "climate", "ice", "site"),
}


def example_text(subject: Subject, *, full: bool = False) -> str:
    """With `full`, every other key too, commented out."""
    values = dict(EXAMPLES[subject])
    if full:
        values |= {t: {"first": {}} if t in NAMED_TABLES else {} for t in _FURTHER_TABLES[subject]}
    heading = (
        f"# A made-up {subject}, for `gridward design {subject}`. The wind is that of a station\n"
        "# or a line if you name one, or of a [climate] table, or else of lowland Poland.\n"
    )
    more = "" if full else f"# `gridward design example {subject} --full` shows every key.\n"
    return heading + more + as_toml(values, full=full)


def as_toml(values: Mapping[str, Any], *, full: bool = False) -> str:
    lines = list(_lines("", {name: values[name] for name in KEYS[""] if name in values}, full))
    for table, entries in values.items():
        if table in KEYS[""]:
            continue
        for own, keys in entries.items() if table in NAMED_TABLES else [(None, entries)]:
            title = table if own is None else f"{table}.{_bare(own)}"
            lines += ["", f"{'' if keys else '# '}[{title}]", *_lines(table, keys, full)]
    return "\n".join(lines).lstrip() + "\n"


def _lines(table: str, values: Mapping[str, Any], full: bool) -> Iterator[str]:
    keys = KEYS[table]
    for name in (name for name in keys if name in values):
        yield _commented(f"{name} = {_literal(values[name])}", keys[name])
    if full and table == "anchor":
        yield "# Any key of [tower]. Those that are left out here are as they are there."
    elif full:
        for name, key in keys.items():
            if name not in values:
                default = "" if key.default is None else f" {_literal(key.default)}"
                yield _commented(f"# {name} ={default}", key)


def _commented(assignment: str, key: Key) -> str:
    choices = list(key.choices[:_MOST_CHOICES]) + ["..."] * (len(key.choices) > _MOST_CHOICES)
    detail = ", ".join(choices) or key.unit
    comment = f"# {key.meaning} ({detail})" if detail else f"# {key.meaning}"
    return f"{assignment:{_COMMENT_COLUMN - 2}}  {comment}"


def _bare(name: str) -> str:
    return name if re.fullmatch(r"[\w-]+", name, re.ASCII) else _literal(name)


def _literal(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(f"{name} = {_literal(item)}" for name, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
