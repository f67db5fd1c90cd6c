"""`gridward.toml`: the workspace's own defaults."""

import tomllib
from pathlib import Path
from typing import Annotated, Any, Required

from annotated_types import Ge, Gt, Le
from pydantic import AfterValidator, Field
from typing_extensions import TypedDict

from gridward.app.core.alert_settings import read_alerts
from gridward.app.core.options.base import Otherwise
from gridward.app.core.options.basis import SECTIONS
from gridward.app.core.options.files import CoverageOptions, FileOptions
from gridward.app.core.toml_files import SETTINGS_FILE, toml_text
from gridward.app.core.validation import parsed, validated
from gridward.engine.errors import InputError

FILE_NAME = SETTINGS_FILE
SETTLE_SECONDS = 2.0
BACKUPS_KEPT, SUPERSEDED_KEPT = 7, 1
OVERDUE_MINUTES, LONGEST_RUN_HOURS = 15, 6

STARTER = """\
# Settings of this Gridward workspace. The first four sections are its basis, on which its own
# figures rest. They take options by their keyword, and a run with other values is a trial.

[hazard]
# min_coverage = 0.9

[towers]
# design_wind = "50 m/s gust"
# cascade = "auto"

[costs]
# years = 60
# discount_rate = 0.04
# budget = 2500000

[outages]
# start = 2015-01-01

[refresh]
# schedule = "30 2 * * *"
# backups_kept = 7
# superseded_results_kept = 1

# What `gridward refresh` loads: one such block for each file, folder or pattern.
# [[sources]]
# kind = "weather"
# path = "incoming/weather/*.csv"
# timezone = "Europe/Athens"

# What it then runs. A study that takes a storm runs for each new forecast.
# [[studies]]
# study = "storm briefing"
"""


def _tile_address(address: str) -> str:
    has_places = all(f"{{{axis}}}" in address for axis in "zxy")
    if not (address.startswith(("https://", "http://")) and has_places):
        raise ValueError("write it as in https://tiles.example.org/{z}/{x}/{y}.png")
    return address


class SourceSettings(FileOptions, CoverageOptions, total=False):
    """How a source loads"""

    kind: Required[Annotated[str, "What its files hold, as in an import."]]
    path: Required[
        Annotated[
            str,
            "A file, a folder without its subfolders, or a pattern, in which ** goes into them. "
            "A relative path starts at the workspace. On Windows, use / or single quotes.",
            Field(min_length=1),
        ]
    ]
    name: Annotated[
        str,
        "With replace, all its files are versions of one another, whatever they are called.",
        Field(min_length=1),
    ]
    strict: Annotated[bool, "Load nothing of a file that has a bad row."]
    replace: Annotated[bool, "Each file is the whole truth: rows that it no longer has go."]
    derive_assets: Annotated[bool, "Add the assets that a log names and the register lacks."]
    max_age_hours: Annotated[
        float,
        "After this long without a new row, the source is a quiet feed.",
        Gt(0),
        Le(1_000_000),
    ]


class RefreshSettings(TypedDict, total=False):
    schedule: Annotated[str, "When a refresh is due, as a cron expression."]
    timezone: Annotated[str, "The zone of any schedule.", Otherwise("UTC")]
    settle_seconds: Annotated[
        float,
        "How long a file must have been left alone.",
        Otherwise(f"{SETTLE_SECONDS:g}"),
        Ge(0),
        Le(600),
    ]
    backups_kept: Annotated[
        int,
        "How many days' automatic backups to keep; 0 makes none.",
        Otherwise(f"{BACKUPS_KEPT}"),
        Ge(0),
        Le(10_000),
    ]
    superseded_results_kept: Annotated[
        int,
        "How many earlier runs of each study and set of choices stay.",
        Otherwise(f"{SUPERSEDED_KEPT}"),
        Ge(0),
        Le(10_000),
    ]
    overdue_minutes: Annotated[
        float,
        "A refresh that is later than this fails the check of the status.",
        Otherwise(f"{OVERDUE_MINUTES}"),
        Ge(0),
        Le(1_000_000),
    ]
    longest_run_hours: Annotated[
        float,
        "A refresh that has run for longer counts as stuck.",
        Otherwise(f"{LONGEST_RUN_HOURS}"),
        Gt(0),
        Le(1_000_000),
    ]


class ParquetSettings(TypedDict, total=False):
    views: Required[
        Annotated[
            list[Annotated[str, Field(pattern=r"^\w+$")]],
            "The views or tables that each refresh writes, as NAME.parquet.",
            Field(max_length=500),
        ]
    ]
    folder: Annotated[
        str, "Where they go.", Otherwise("parquet, in the workspace"), Field(min_length=1)
    ]


class MapSettings(TypedDict):
    tiles: Annotated[
        str,
        "The address of a server's pictures, with {z}, {x} and {y}. Visitors' browsers ask it.",
        AfterValidator(_tile_address),
    ]
    attribution: Annotated[
        str,
        "The credit that the server's terms ask for. It stands under every map.",
        Field(min_length=1, max_length=300),
    ]


class Settings(TypedDict, total=False):
    schedulers: Annotated[list[str], "The only Dask schedulers that a signed-in user may name."]
    source_folders: Annotated[
        list[Annotated[str, Field(min_length=1)]],
        "Where a signed-in editor may point a source, beside incoming and uploads.",
    ]
    hazard: dict[str, Any]
    towers: dict[str, Any]
    costs: dict[str, Any]
    outages: dict[str, Any]
    refresh: RefreshSettings
    alerts: dict[str, Any]
    parquet: dict[str, Any]
    map: dict[str, Any]
    sources: list[dict[str, Any]]
    studies: list[dict[str, Any]]


def read_settings(folder: Path) -> dict[str, Any]:
    path = folder / FILE_NAME
    try:
        content = tomllib.loads(toml_text(path))
    except FileNotFoundError:
        return {}
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    return checked_settings(content, path)


def checked_settings(content: dict[str, Any], path: Path | str) -> dict[str, Any]:
    for name, one in (("sources", "source"), ("studies", "study")):
        if isinstance(content.get(name), dict):
            raise InputError(f"{path}: start each {one} with [[{name}]], in double brackets.")
    if isinstance(content.get("refresh"), dict):  # on its own, for the sake of "Did you mean"
        validated(RefreshSettings, content["refresh"], f"{path}, [refresh]")
    settings = validated(Settings, content, str(path))
    if "alerts" in settings:
        settings["alerts"] = read_alerts(settings["alerts"], f"{path}, [alerts]")
    if "parquet" in settings:
        settings["parquet"] = validated(ParquetSettings, settings["parquet"], f"{path}, [parquet]")
    if "map" in settings:
        settings["map"] = validated(MapSettings, settings["map"], f"{path}, [map]")
    settings["basis"] = {
        name: value
        for section, group in SECTIONS.items()
        for name, value in parsed(group, settings.pop(section, {}), f"{path}, [{section}]")
        .model_dump(exclude_unset=True)
        .items()
    }
    settings["sources"] = [
        validated(SourceSettings, with_numbers_as_text(source), f"{path}, source {number}")
        for number, source in enumerate(settings.get("sources", ()), start=1)
    ]
    names = [(source["kind"], source["name"]) for source in settings["sources"] if "name" in source]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f'{path}: two sources of {twice[0]} have the name "{twice[1]}".')
    return settings


def with_numbers_as_text(value: Any) -> Any:
    """A source's options stand for a file's text, but nobody quotes a number in TOML.

    >>> with_numbers_as_text({"values": {"height_m": 12}, "missing": [-999], "strict": True})
    {'values': {'height_m': '12'}, 'missing': ['-999'], 'strict': True}
    """
    if isinstance(value, dict):
        return {name: with_numbers_as_text(item) for name, item in value.items()}
    if isinstance(value, list):
        return [with_numbers_as_text(item) for item in value]
    return str(value) if type(value) in (int, float) else value
