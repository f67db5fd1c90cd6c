"""Flags and arguments made from declared options."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from typing import Annotated, Any, get_origin

import typer

from gridward.app.cli.signatures import Command, extended, keyword
from gridward.app.core.options.base import OPPOSITES
from gridward.app.core.options.reading import Option, mapping_of
from gridward.engine.diagnostics import flag


def with_flags(*options: Option) -> Callable[[Command], Command]:
    """Give a command these options. Those that were given reach it as `**options`."""

    def decorate(command: Command) -> Command:
        def run(**given: Any) -> Any:
            values = {option.name: _value(option, given) for option in options}
            return command(**given, **{k: v for k, v in values.items() if v not in (None, [])})

        return extended(command, run, (each for option in options for each in _parameters(option)))

    return decorate


def _parameters(option: Option) -> Iterator[inspect.Parameter]:
    """None stands for a flag that was not given."""
    taken = option.flag.type or (list[str] if get_origin(option.type) is dict else option.type)
    shared: dict[str, Any] = {"help": option.help, "metavar": option.flag.metavar}
    is_needed = option.is_required and not option.follows_basis
    if option.is_positional:
        word = _key(option).upper()
        shared["metavar"] = shared["metavar"] or (word if is_needed else f"[{word}]")
        declared = typer.Argument(**shared, readable=False)
    else:
        declared = typer.Option(*_spellings(option), **shared, rich_help_panel=option.panel)
    default = inspect.Parameter.empty if is_needed else None
    yield keyword(_key(option), Annotated[taken | None, declared], default)
    if value := option.flag.shorthand:
        text = f"Short for {flag(option.name)} {value}."
        switch = typer.Option(f"--{value}", help=text, rich_help_panel=option.panel)
        yield keyword(value, Annotated[bool, switch], False)


def _key(option: Option) -> str:
    return next(iter(option.flag.spellings), option.name) if option.is_positional else option.name


def _spellings(option: Option) -> tuple[str, ...]:
    opposite = f"/{OPPOSITES[option.name]}" if option.name in OPPOSITES else ""
    return option.flag.spellings or (flag(option.name) + opposite,)


def _value(option: Option, given: dict[str, Any]) -> Any:
    """Taken out of what was given, with a list of NAME=VALUE made into a mapping."""
    value, short = given.pop(_key(option)), option.flag.shorthand
    if short and given.pop(short):
        if value not in (None, short):
            fault = f"it contradicts {flag(option.name)}. Give one."
            raise typer.BadParameter(fault, param_hint=f"--{short}")
        return short
    if value and option.flag.parse:
        return option.flag.parse(flag(option.name), value)
    if value and get_origin(option.type) is dict:
        return pairs(flag(option.name), value, option.type)
    return value


def unset_keywords(names: list[str] | None, among: Iterable[str]) -> dict[str, Any]:
    """None for each option, which may be named by its keyword or its flag."""
    keywords = {flag(name).lstrip("-"): name for name in among}
    typed = (name.lstrip("-") for name in names or ())
    return dict.fromkeys(keywords.get(name, name.replace("-", "_")) for name in typed)


def pairs(flag: str, texts: list[str], declared: Any = dict[str, str]) -> dict[str, Any]:
    try:
        return mapping_of(texts, declared)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint=flag) from None
