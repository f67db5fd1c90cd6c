"""What each study answers. A `Result` in any module here gets its views."""

import pkgutil
from functools import cache
from importlib import import_module

from gridward.schema.results.base import Result


@cache
def result_types() -> dict[str, type[Result]]:
    """By their study."""
    return {
        declared.study: declared
        for module in pkgutil.iter_modules(__path__, f"{__name__}.")
        for declared in vars(import_module(module.name)).values()
        if isinstance(declared, type) and issubclass(declared, Result) and "study" in vars(declared)
    }
