"""`gridward.toml`: the workspace's own defaults."""

import tomllib
from pathlib import Path
from typing import Any

from typing_extensions import TypedDict

from gridward.app.options import ClimateOptions, CostOptions, FailureOptions
from gridward.app.validation import validated
from gridward.engine.errors import InputError

FILE_NAME = "gridward.toml"

STARTER = """\
# Settings of this Gridward workspace. Any option of a study can be set here under its flag's
# name, with _ for -. A flag on the command line still wins.

[hazard]
# minimum_coverage = 0.9

[towers]
# cascade = "sections"

[costs]
# years = 60
# discount_rate = 0.04
"""


class Settings(TypedDict, total=False):
    hazard: ClimateOptions
    towers: FailureOptions
    costs: CostOptions


def read_settings(folder: Path) -> dict[str, Any]:
    path = folder / FILE_NAME
    try:
        content = tomllib.loads(path.read_text("utf-8-sig"))
    except FileNotFoundError:
        return {}
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path} is not valid TOML in UTF-8: {error}.") from None
    return validated(Settings, content, str(path))
