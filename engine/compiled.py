"""How the inner loops are compiled.

A kernel may call only kernels of its own file: numba's cache does not notice edits to other files.
"""

from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar, cast

import numba

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract"},
    "forceinline": True,
    "no_cfunc_wrapper": True,
    # Callers allocate every array, so threads need not fight over reference counts.
    "_nrt": False,
}


def kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Compile on first use, free of the interpreter lock, and keep the result on disk."""
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # There is no folder that the cache may be written to.
        compiled = numba.njit(**_OPTIONS)(function)
    return cast("Callable[_Arguments, _Result]", _once_for_all_constants(compiled))


def inner_kernel(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A kernel that Python must never call. It compiles faster for lacking the means."""
    options: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
    compiled = numba.njit(**options)(function)
    return cast("Callable[_Arguments, _Result]", _once_for_all_constants(compiled))


def _once_for_all_constants(compiled: Any) -> Any:
    """To numba, a caller's 0 or True is a type of its own, for which it compiles the kernel again.

    That gains nothing, as kernels are inlined and the constants folded all the same.
    """
    if template_for := getattr(compiled, "get_call_template", None):  # or compiling is turned off
        compiled.get_call_template = lambda given, named: template_for(
            tuple(map(numba.types.unliteral, given)),
            {name: numba.types.unliteral(kind) for name, kind in dict(named).items()},
        )
    return compiled
