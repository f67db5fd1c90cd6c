"""Checking options and settings against their declared types and limits."""

import inspect
import re
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from difflib import get_close_matches
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar, cast, get_args, get_origin

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails
from typing_extensions import TypedDict

from gridward.app.core.options import only
from gridward.app.core.options.reading import (
    limit_of,
    number_text,
    plain_type,
    summary_of,
    without_none,
)
from gridward.engine.errors import InputError
from gridward.engine.wording import listed

_Keywords = ParamSpec("_Keywords")
_Answer = TypeVar("_Answer")

_MOST_FAULTS = 20
_WAYS_OUT = {
    "less_than_equal": "Give at most {}",
    "less_than": "Give a number below {}",
    "greater_than_equal": "Give a number of {} or more",
}


def validated(declared: Any, values: Mapping[str, Any], place: str) -> dict[str, Any]:
    """The values that are not None, in their declared types. Names every fault at once."""
    given = {
        name: _as_declared(declared, name, value)
        for name, value in values.items()
        if value is not None
    }
    try:
        return dict(_adapter(declared).validate_python([given], extra="forbid")[0])
    except ValidationError as error:
        faults = list(dict.fromkeys(_worded(fault, declared) for fault in error.errors()))
        more = len(faults) - _MOST_FAULTS
        rest = f" There are {more:,} more such faults." if more > 0 else ""
        raise InputError(f"{place}: {' '.join(faults[:_MOST_FAULTS])}{rest}") from None


def within_limits(study: Callable[_Keywords, _Answer]) -> Callable[_Keywords, _Answer]:
    """Refuse those of a study's own keywords that pass the limits in its signature."""
    own = inspect.signature(study).parameters

    @wraps(study)
    def checked(*positional: _Keywords.args, **keywords: _Keywords.kwargs) -> _Answer:
        require_within_limits(study, {name: keywords[name] for name in keywords if name in own})
        return study(*positional, **keywords)

    return checked


def require_within_limits(study: Callable[..., Any], keywords: Mapping[str, Any]) -> None:
    """Check the sizes among a study's keywords and options, without running it."""
    declared = limited_keywords(study)
    validated(declared, only(declared, keywords), "Options")


@cache
def limited_keywords(study: Callable[..., Any]) -> Any:
    """A group of the study's keywords and options that have a limit."""
    hints: dict[str, Any] = {}
    for name, parameter in inspect.signature(study).parameters.items():
        if parameter.kind is not parameter.VAR_KEYWORD:
            hints[name] = without_none(parameter.annotation)
        elif group := get_args(parameter.annotation):
            hints |= group[0].__annotations__
    limited = {name: hint for name, hint in hints.items() if limit_of(hint)}
    return cast(Any, TypedDict)("Limited", limited, total=False)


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
    is_list = get_origin(plain_type(declared.__annotations__.get(name))) is list
    return [value] if is_list and isinstance(value, str | int | float) else value


def _worded(fault: ErrorDetails, declared: Any) -> str:
    name = ".".join(str(part) for part in fault["loc"][1:] if part != "[key]")
    if isinstance(fault["loc"][-1], int):
        name = f"A value of {name.rpartition('.')[0]}"
    bounds, value = fault.get("ctx", {}), fault["input"]
    match fault["type"]:
        case "extra_forbidden":
            return f'"{name}" is not an option.{did_you_mean(name, declared.__annotations__)}'
        case "missing":
            return f"{name} is needed."
        case "too_long":
            count = bounds["actual_length"]
            given = f"{count:,} values" if count else "too many values"
            return f"{name} has {given}. Give at most {bounds['max_length']:,}."
        case "finite_number":
            return f"{name} is {value}. Give a finite number."
        case kind if kind in _WAYS_OUT:
            (bound,) = bounds.values()
            stated = number_text(value) if isinstance(value, int | float) else value
            hint = _example(declared.__annotations__.get(name), bound) * kind.startswith("less")
            return f"{name} is {stated}. {_WAYS_OUT[kind].format(number_text(bound))}{hint}."
    return f"{name}: {fault['msg']}."


def _example(option: Any, most: float) -> str:
    """A number that is too high is often a percentage."""
    if most == 1:
        return ", as in 0.04 for 4%"
    stated = re.search(r", as in .*(?= \()", summary_of(option))
    return stated[0] if stated else ""


@cache
def _adapter(declared: Any) -> TypeAdapter[Any]:
    # A TypedDict takes no settings of ours, but inherits those of a list around it.
    return TypeAdapter(list[declared], config=ConfigDict(allow_inf_nan=False))
