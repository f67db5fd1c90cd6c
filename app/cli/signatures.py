"""Giving a command further parameters, as Typer reads them from its signature."""

import inspect
from collections.abc import Callable, Iterable
from typing import Any

Command = Callable[..., Any]


def extended(command: Command, run: Command, more: Iterable[inspect.Parameter]) -> Command:
    """`run`, which Typer takes for the command with further parameters."""
    own = inspect.signature(command).parameters.values()
    parameters = [
        each.replace(kind=each.KEYWORD_ONLY)
        for each in (*own, *more)
        if each.kind is not each.VAR_KEYWORD
    ]
    run.__name__, run.__doc__ = command.__name__, command.__doc__
    run.__annotations__ = {each.name: each.annotation for each in parameters}
    vars(run)["__signature__"] = inspect.Signature(parameters)
    return run


def keyword(name: str, annotation: Any, default: Any = None) -> inspect.Parameter:
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )
