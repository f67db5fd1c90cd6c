"""Methods whose modules are slow to import."""

from importlib import import_module
from typing import Any


class OnFirstUse:
    """The function of the method's name, from a module of `gridward.app`."""

    def __init__(self, module: str) -> None:
        self._module = f"gridward.app.{module}"

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, workspace: object, owner: type) -> Any:
        return getattr(import_module(self._module), self._name).__get__(workspace, owner)
