"""The studies' options. Each is declared once, as a keyword, a flag and a key of `gridward.toml`.

Every number has an upper limit beside it, or takes one from `quantities`; a list of numbers also
has a greatest length. An option that is not given takes the value in `gridward.toml`, or else the
engine's default.

These modules import nothing heavy, which keeps `--help` quick. Their TypedDict is that of
typing_extensions, as pydantic cannot check typing's before Python 3.12.
"""

from collections.abc import Mapping
from typing import Any


def only(group: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """The options that belong to one group."""
    return {name: value for name, value in options.items() if name in group.__annotations__}
