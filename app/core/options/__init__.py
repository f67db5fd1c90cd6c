"""Options that several studies share. Each is a keyword, a flag and a field on a page.

Every number has an upper limit beside it, or takes one from `quantities`; a list of numbers also
has a greatest length. These modules import nothing heavy, which keeps `--help` quick.
"""

from collections.abc import Mapping
from typing import Any

from gridward.app.core.options.reading import options_of


def only(group: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that belong to one group."""
    return {name: value for name, value in options.items() if name in options_of(group)}
