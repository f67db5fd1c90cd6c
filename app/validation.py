"""Checking options and settings against their declared types."""

from collections.abc import Iterable, Mapping
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import TypeAdapter, ValidationError

from gridward.engine.errors import InputError
from gridward.engine.wording import listed


def validated(declared: Any, values: Mapping[str, Any], place: str) -> dict[str, Any]:
    """The values that are not None, in their declared types. Names every fault at once."""
    given = {
        name: _as_declared(declared, name, value)
        for name, value in values.items()
        if value is not None
    }
    try:
        return dict(_adapter(declared).validate_python(given, extra="forbid"))
    except ValidationError as error:
        faults = []
        for fault in error.errors():
            name = ".".join(map(str, fault["loc"]))
            if fault["type"] == "extra_forbidden":
                hint = did_you_mean(name, declared.__annotations__)
                faults.append(f'"{name}" is not an option.{hint}')
            elif fault["type"] == "missing":
                faults.append(f"{name} is needed.")
            else:
                faults.append(f"{name}: {fault['msg']}.")
        raise InputError(f"{place}: {' '.join(faults)}") from None


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """
    >>> did_you_mean("discount", ["years", "discount_rate"])
    ' Did you mean "discount_rate"?'
    """
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    close = get_close_matches(name.lower(), by_lower_case, n=1)
    return f' Did you mean "{by_lower_case[close[0]]}"?' if close else ""


def unknown(what: str, name: str, known: list[str], way_out: str = "") -> InputError:
    """The error for a name that is not in the store."""
    choice = did_you_mean(name, known) or (f" The workspace has {listed(known)}." if known else "")
    return InputError(f'There is no {what} "{name}".{choice} {way_out}'.strip())


def _as_declared(declared: Any, name: str, value: Any) -> Any:
    """Python callers may give a date for its text, and one value for a list of them."""
    if isinstance(value, date):
        return value.isoformat()
    types = get_args(declared.__annotations__.get(name))
    is_list = bool(types) and get_origin(types[0]) is list
    return [value] if is_list and isinstance(value, str | int | float) else value


@cache
def _adapter(declared: Any) -> TypeAdapter[Any]:
    return TypeAdapter(declared)
