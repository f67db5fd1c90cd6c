"""Checking options and settings against their declared types and limits."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from gridward.app.core.options.reading import number_text, options_of, summary_of
from gridward.engine.diagnostics import Reference, joined, referring
from gridward.engine.errors import InputError
from gridward.engine.wording import listed

_Model = TypeVar("_Model", bound=BaseModel)

_MOST_FAULTS = 20
_WAYS_OUT = {
    "less_than_equal": "Give at most {}",
    "less_than": "Give a number below {}",
    "greater_than": "Give a number above {}",
    "greater_than_equal": "Give a number of {} or more",
}


def parsed(group: type[_Model], values: Mapping[str, Any], place: str) -> _Model:
    """Names every fault at once."""
    try:
        return group.model_validate(stated(group, values))
    except ValidationError as error:
        raise _refusal(error.errors(), group, place) from None


def validated(declared: Any, values: Mapping[str, Any], place: str) -> dict[str, Any]:
    """As `parsed`, for a TypedDict."""
    try:
        given = [stated(declared, values)]
        return dict(_adapter(declared).validate_python(given, extra="forbid")[0])
    except ValidationError as error:
        faults = error.errors()
        for fault in faults:
            fault["loc"] = fault["loc"][1:]
        raise _refusal(faults, declared, place) from None


def stated(group: Any, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that say something. Python may give one for a list of them, or numpy's."""
    found = {}
    for name, given in values.items():
        option = options_of(group).get(name)
        holder = option and get_origin(option.type)
        value = _plain(dict(given) if holder is dict and hasattr(given, "keys") else given)
        if holder is list and isinstance(value, str | int | float):
            value = [value]
        if value is not None and not (holder in (list, dict) and value in ([], {})):
            found[name] = value
    return found


def _plain(value: Any) -> Any:
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, Mapping):
        return {_plain(key): _plain(item) for key, item in value.items()}
    return value.tolist() if hasattr(value, "tolist") else value


def _refusal(faults: list[ErrorDetails], declared: Any, place: str) -> InputError:
    for fault in faults:
        if isinstance(worded := fault.get("ctx", {}).get("error"), InputError):
            return worded
    own = (fault for fault in faults if fault["type"] != "default_factory_not_called")
    sentences = list(dict.fromkeys(_worded(fault, declared) for fault in own))
    more = len(sentences) - _MOST_FAULTS
    rest = f" There are {more:,} more such faults." if more > 0 else ""
    return InputError(f"{place}: " + joined(sentences[:_MOST_FAULTS]) + rest)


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
    return InputError(f'There is no {what} "{name}".{choice}', fix=way_out)


def _worded(fault: ErrorDetails, declared: Any) -> str:
    name = ".".join(str(part) for part in fault["loc"] if part != "[key]")
    is_item = bool(fault["loc"]) and isinstance(fault["loc"][-1], int)
    name = name.rpartition(".")[0] if is_item else name
    if (own := name.partition(".")[0]) in options_of(declared):  # so that a page can name its field
        name = referring(name, [Reference("option", own, "", "", 0, len(own))])
    name = "A value of " + name if is_item else name
    bounds, value = fault.get("ctx", {}), fault["input"]
    match fault["type"]:
        case "extra_forbidden":
            return f'"{name}" is not an option.{did_you_mean(name, options_of(declared))}'
        case "missing":
            return name + " is needed."
        case "too_long":
            count = bounds["actual_length"]
            given = f"{count:,} values" if count else "too many values"
            return name + f" has {given}. Give at most {bounds['max_length']:,}."
        case "finite_number":
            return name + f" is {value}. Give a finite number."
        case kind if kind in _WAYS_OUT:
            (bound,) = bounds.values()
            given = number_text(value) if isinstance(value, int | float) else value
            option = options_of(declared).get(name)
            hint = _example(option and option.declared, bound) * kind.startswith("less")
            return name + f" is {given}. {_WAYS_OUT[kind].format(number_text(bound))}{hint}."
    return name + f": {fault['msg']}."


def _example(option: Any, most: float) -> str:
    """A number that is too high is often a percentage."""
    if most == 1:
        return ", as in 0.04 for 4%"
    example = re.search(r", as in .*(?=\.$)", summary_of(option))
    return example[0] if example else ""


@cache
def _adapter(declared: Any) -> TypeAdapter[Any]:
    # A TypedDict takes no settings of ours, but inherits those of a list around it.
    return TypeAdapter(list[declared], config=ConfigDict(allow_inf_nan=False))
