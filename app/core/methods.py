"""A method for each study of the registry. `methods.pyi` tells editors of them."""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from gridward.app.core.folder import Folder
from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import STUDIES, study_named
from gridward.app.core.runner import run_study
from gridward.app.core.study import Study

_Parameter = inspect.Parameter


class StudyMethods(Folder):
    pass


class _Method:
    """Imports its study on first use."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, workspace: Folder | None, owner: type) -> Any:
        return _function(self._name).__get__(workspace, owner)


@cache
def _function(name: str) -> Callable[..., Any]:
    study = study_named(name)
    signature = _signature(study)
    subjects = [key for key, option in options_of(study.params).items() if option.is_positional]

    def method(self: Folder, /, *positional: Any, **keywords: Any) -> Any:
        named = {key: keywords.pop(key) for key in subjects if key in keywords}
        given = signature.bind_partial(self, *positional, **named).arguments
        return run_study(given.pop("self"), study, given | keywords)

    method.__name__, method.__qualname__, method.__doc__ = name, f"Workspace.{name}", study.help
    method.__annotations__ = {"return": study.result}
    vars(method)["__signature__"] = signature
    return method


def _signature(study: Study[Any, Any]) -> inspect.Signature:
    parameters = [
        _Parameter(
            name,
            _Parameter.POSITIONAL_OR_KEYWORD if option.is_positional else _Parameter.KEYWORD_ONLY,
            default=_Parameter.empty if option.is_required else option.default,
            annotation=option.type,
        )
        for name, option in options_of(study.params).items()
    ]
    parameters += [_Parameter("values", _Parameter.VAR_KEYWORD)] * bool(study.variants)
    own = _Parameter("self", _Parameter.POSITIONAL_ONLY)
    ordered = sorted([own, *parameters], key=lambda parameter: parameter.kind)
    return inspect.Signature(ordered, return_annotation=study.result)


for _name in STUDIES:
    setattr(StudyMethods, _name, _Method(_name))
