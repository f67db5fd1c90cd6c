"""The studies' methods as editors see them. `make surface` writes them anew."""

from pathlib import Path

from gridward.app.core.registry import STUDIES, study_named

STUB = Path(__file__).parents[2] / "app" / "core" / "methods.pyi"

_HEAD = """\
# Written by `make surface` from the registry.

from collections.abc import Callable
from typing import Any, Concatenate, ParamSpec

from gridward.app.core.folder import Folder
from gridward.app.core.study import R, Study
{imports}

_Keywords = ParamSpec("_Keywords")

def _method(
    params: Callable[_Keywords, object], study: Study[Any, R]
) -> Callable[Concatenate[Folder, _Keywords], R]: ...
def _any_inputs(method: str, **values: Any) -> None: ...

class StudyMethods(Folder):
"""


def stub():
    imports, methods = [], []
    for name, entry in STUDIES.items():
        package, _, folder = f"gridward.app.studies.{entry.folder}".rpartition(".")
        imports.append(f"from {package} import {folder} as _{name}")
        params = "_any_inputs" if study_named(name).variants else f"_{name}.Params"
        methods.append(f"    {name} = _method({params}, _{name}.STUDY)\n")
    by_package = sorted(imports, key=str.split)
    return _HEAD.format(imports="\n".join(by_package)) + "".join(methods)
