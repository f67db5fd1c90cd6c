"""Telling whether two runs of a study were asked the same."""

import inspect
import json
from collections.abc import Mapping
from typing import Any

from gridward.app.core.registry import study_named


def essential(study: str, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords as they are stored, less those that only repeat the method's defaults.

    >>> essential("line_risk", {"line": "L1", "method": "monte-carlo", "station": None, "seed": 0})
    {'line': 'L1', 'seed': 0}
    """
    declared = inspect.signature(study_named(study)).parameters
    return {
        name: value
        for name, value in json.loads(json.dumps(keywords, default=str)).items()
        if value not in (None, [], {})
        and not (name in declared and value == declared[name].default)
    }
