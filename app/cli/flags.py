"""Flags made from the groups in `gridward.app.core.options`."""

import inspect
from collections.abc import Mapping
from typing import Annotated, Any, get_origin

import typer

from gridward.app.core.options.reading import help_of, mapping_of, plain_type

_SPELLINGS = {
    "day_first": "--day-first/--month-first",
    "as_measured": "--as-measured/--converted",
    "return_periods_years": "--return-period",
    "start": "--from",
    "end": "--to",
    "asset_class": "--class",
    "columns": "--column",
    "units": "--unit",
    "codes": "--code",
    "values": "--set",
}


def flag_parameters(group: Any) -> list[inspect.Parameter]:
    """None stands for a flag that was not given."""
    parameters = []
    for name, annotation in group.__annotations__.items():
        declared = plain_type(annotation)
        flag_type: Any = list[str] if get_origin(declared) is dict else declared
        option = typer.Option(
            _flag(name),
            help=help_of(annotation),
            rich_help_panel=_panel(group, name),
        )
        default = inspect.Parameter.empty if name in group.__required_keys__ else None
        parameters.append(keyword(name, Annotated[flag_type | None, option], default))
    return parameters


def _panel(group: Any, name: str) -> str | None:
    """The title of the group that declares the option. Required ones stand by themselves."""
    if name in group.__required_keys__:
        return None
    for base in group.__orig_bases__:
        if name in getattr(base, "__annotations__", {}):
            return _panel(base, name)
    return str(group.__doc__)


def _flag(name: str) -> str:
    return _SPELLINGS.get(name, "--" + name.replace("_", "-"))


def keyword(name: str, annotation: Any, default: Any = None) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


def flag_values(group: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """The group's options, with lists of NAME=VALUE made into mappings."""
    values = {}
    for name, annotation in group.__annotations__.items():
        declared, value = plain_type(annotation), given[name]
        if value is not None and value != []:
            is_mapping = get_origin(declared) is dict
            values[name] = pairs(_flag(name), value, declared) if is_mapping else value
    return values


def pairs(flag: str, texts: list[str], declared: Any = dict[str, str]) -> dict[str, Any]:
    try:
        return mapping_of(texts, declared)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint=flag) from None
