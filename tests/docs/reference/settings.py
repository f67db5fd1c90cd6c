"""The keys of `gridward.toml`, and those of a design description."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Required, get_args, get_origin

from pydantic.fields import FieldInfo

from gridward.app.core import alert_settings, settings
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.reading import options_of
from gridward.app.core.standing_studies import StudyBlock
from gridward.app.studies.design.keys import KEYS, NAMED_TABLES
from tests.docs.reference.commands import part_of
from tests.docs.reference.markdown import (
    GENERATED,
    codes,
    link,
    page,
    plain,
    sentences,
    span,
    table,
)
from tests.docs.reference.options import choices_of, is_shared, rows_by_command

INTRODUCTION = f"""\
# Settings

{GENERATED}
These are the keys of a workspace's `gridward.toml`, and at the end those of
[a design description](#design-descriptions). A key in **bold** is required, and what holds without
a key is in brackets. A key that is also an option is described with the commands, where it has
hyphens: `discount_rate` is `--discount-rate`. One that takes NAME=VALUE is a table:
`units = {{ gust_ms = "knots" }}`.

## The basis

The first four sections hold the prices and assumptions on which the workspace's own figures rest.
`gridward basis set` takes them all.
"""
BLOCKS = {
    "[[sources]]": (settings.SourceSettings, "One block for each thing that a refresh loads."),
    "[[studies]]": (StudyBlock, "One block for each study that it runs, with any of its options."),
    "[refresh]": (settings.RefreshSettings, ""),
    "[parquet]": (settings.ParquetSettings, "For tools that cannot open a DuckDB file."),
    "[map]": (settings.MapSettings, "A tile server for the web app's maps. They need none."),
    "[alerts]": (alert_settings.AlertSettings, ""),
    "[[alerts.destinations]]": (
        alert_settings.DestinationSettings,
        "One block for each, up to 50.",
    ),
    "[alerts.forecast]": (
        alert_settings.Thresholds,
        "A forecast raises an alert if its briefing reaches any of these figures.",
    ),
    "Ahead of all sections": (settings.Settings, ""),
}
COMMANDS = {
    "[[sources]]": "sources add",
    "[alerts]": "alerts rules",
    "[alerts.forecast]": "alerts rules",
}
DESCRIPTIONS = """\
## Design descriptions

The TOML file of [the design checks](../methods/design.md). `gridward design example tower --full`
writes one with its keys. A value outside its usual range is flagged. `[anchor]` takes the keys in
which anchors differ from `[tower]`.
"""
HEADER = ("Key", "Meaning")


def row_of(option, required):
    name = f"**`{option.name}`**" if option.name in required else f"`{option.name}`"
    if get_origin(option.declared) is Required:
        option = replace(option, declared=get_args(option.declared)[0])
    text = option.help
    limits = [bound for n in option.notes if isinstance(n, FieldInfo) for bound in n.metadata]
    longest = next((bound.max_length for bound in limits if hasattr(bound, "max_length")), None)
    choices = choices_of(option.type)
    more = sentences(
        f"one of {codes(choices)}" * any(str(c) not in text for c in choices),
        longest and f"at most {longest} {'characters' if option.type is str else 'values'}",
    )
    return name, plain(f"{text} {more}")


def option_of(key, meaning, command):
    """Where an option of `command` with the key's name and meaning is described, and its row."""
    for title, row in rows_by_command().get(command, ()):
        if (row.keyword, row.meaning) == (key, meaning):
            own = f"`{command}`, under {link(part_of(command), 'commands.md')}"
            return (link(title, "commands.md") if is_shared(title, row) else own), row
    return None, None


def keys_of(group, command=None):
    """Less the sections, which have tables of their own. `command` has options for the keys."""
    required = getattr(group, "__required_keys__", ())
    options = sorted(options_of(group).values(), key=lambda option: option.name not in required)
    own, elsewhere = [], defaultdict(list)
    for option in (option for option in options if not is_section(option, group)):
        name, meaning = row_of(option, required)
        place, row = option_of(option.name, meaning, command)
        if place:
            is_renamed = row.flag != f"--{option.name.replace('_', '-')}"
            elsewhere[place].append(name + f" (`{row.flag}`)" * is_renamed)
        else:
            own.append((name, meaning))
    return table(HEADER, [*own, *((", ".join(keys), f"See {p}.") for p, keys in elsewhere.items())])


def is_section(option, group):
    holders = (settings.Settings, alert_settings.AlertSettings)
    return group in holders and not option.help


def design_row(table_name, name, key):
    place = f"[{table_name}.NAME]" if table_name in NAMED_TABLES else f"[{table_name}]"
    is_number = not math.isinf(key.lowest)
    values = codes(key.choices) or (f"{span(key.lowest, key.highest)} {key.unit}" * is_number)
    usual = f"; usually {span(*key.usual)}" if key.usual else ""
    default = "" if key.default is None else str(key.default)
    return (
        f"`{place}`" * bool(table_name),
        f"`{name}`",
        plain(key.meaning),
        values.strip() + usual,
        default.lower() if isinstance(key.default, bool) else default,
    )


def settings_text():
    blocks = [INTRODUCTION]
    for name, group in SECTIONS.items():
        blocks += [f"### [{name}]", keys_of(group, "basis set")]
    blocks.append("## The other sections")
    for name, (group, remark) in BLOCKS.items():
        blocks += [f"### {name}", remark, keys_of(group, COMMANDS.get(name))]
    rows = [
        design_row(table_name, name, key)
        for table_name, keys in KEYS.items()
        for name, key in keys.items()
        if table_name != "anchor"
    ]
    return page(*blocks, DESCRIPTIONS, table(("Table", *HEADER, "Values", "Default"), rows))
