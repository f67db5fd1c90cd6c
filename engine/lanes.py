"""Sixteen numbers of single precision that a kernel adds and multiplies as one.

The compiler vectorises only plain inner loops, and reloads every row for each. With these, a whole
recursion stays in the processor's registers. They take `+`, `-`, `*` and `abs`, also with plain
numbers, and must never be NaN. Each function says in NumPy what it does, and is compiled to
the instructions given with it.

numba's cache does not notice edits to this file: after one, touch the files that import it.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable
from numpy.typing import NDArray

LANES = 16
Singles = NDArray[np.float32]
"""In a kernel, also one value of `LANES` numbers. Rows of them are a contiguous array."""

_Function = TypeVar("_Function", bound=Callable[..., Any])
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_WHOLE = ir.VectorType(ir.IntType(32), LANES)
_FUSED = ("contract",)
_FRACTION_BITS = 23
ROUNDER = np.float32(1.5 * 2**_FRACTION_BITS)
"""Added to a small number, it rounds that to a whole one, which the lowest bits then hold."""


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name=f"lanes{LANES}")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _spread(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """A plain number goes into every lane."""
    if kind == _LANES:
        return value
    single = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_VECTOR(ir.Undefined), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _WHOLE(None))


def _compiled_as(emit: Callable[..., Any]) -> Callable[[_Function], _Function]:
    """For a function of lanes, and perhaps plain numbers, that gives lanes."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(signature.args, values, strict=True)
        return emit(builder, *(_spread(context, builder, *pair) for pair in pairs))

    def typer(one: Any, other: Any = None, third: Any = None) -> Any:
        return _LANES if _LANES in (one, other, third) else None

    def register(function: _Function) -> _Function:
        type_callable(function)(lambda _: typer)
        lower_builtin(function, _LanesType, types.VarArg(types.Any))(lower)
        lower_builtin(function, types.Number, _LanesType)(lower)
        return function

    return register


def _call(builder: Any, name: str, *values: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(values))
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{LANES}f32")
    return builder.call(function, values, fastmath=("nnan",))


_compiled_as(lambda builder, a, b: builder.fadd(a, b, flags=_FUSED))(operator.add)
_compiled_as(lambda builder, a, b: builder.fsub(a, b, flags=_FUSED))(operator.sub)
_compiled_as(lambda builder, a, b: builder.fmul(a, b, flags=_FUSED))(operator.mul)
_compiled_as(lambda builder, a: _call(builder, "fabs", a))(abs)


@_compiled_as(lambda builder, a, b: _call(builder, "maxnum", a, b))
def higher(one: Singles, other: Singles) -> Singles:
    return np.maximum(one, other)


@_compiled_as(lambda builder, a, b: _call(builder, "minnum", a, b))
def lower(one: Singles, other: Singles | float) -> Singles:
    return np.minimum(one, other)


def _by_sign(builder: Any, value: Any, negative: Any, positive: Any) -> Any:
    has_sign = builder.icmp_signed("<", builder.bitcast(value, _WHOLE), _WHOLE(None))
    return builder.select(has_sign, negative, positive)


@_compiled_as(_by_sign)
def by_sign(value: Singles, negative: Singles, positive: Singles) -> Singles:
    return np.where(np.signbit(value), negative, positive)


def _add_to_exponent(builder: Any, value: Any, power: Any) -> Any:
    bits = builder.shl(builder.bitcast(power, _WHOLE), _WHOLE([_FRACTION_BITS] * LANES))
    return builder.bitcast(builder.add(builder.bitcast(value, _WHOLE), bits), _VECTOR)


@_compiled_as(_add_to_exponent)
def times_two_to(value: Singles, shifted_power: Singles) -> Singles:
    """The power comes plus `ROUNDER`. The result must lie in single precision's normal range."""
    return np.ldexp(value, (shifted_power - ROUNDER).astype(np.int32))


def filled(value: float) -> Singles:
    return np.full(LANES, value, np.float32)


type_callable(filled)(lambda _: lambda value: _LANES)


@lower_builtin(filled, types.Number)  # type: ignore[untyped-decorator]
def _filled(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return _spread(context, builder, signature.args[0], values[0])


def load(rows: Singles, row: int) -> Singles:
    return np.array(rows[row])


def store(rows: Singles, row: int, value: Singles) -> None:
    rows[row] = value


_ROWS = types.Array(types.float32, 2, "C")
type_callable(load)(lambda _: lambda rows, row: _LANES if rows == _ROWS else None)
type_callable(store)(lambda _: lambda rows, row, value: types.none if rows == _ROWS else None)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(_ROWS)(context, builder, values[0]).data
    row = context.cast(builder, values[1], signature.args[1], types.intp)
    first = builder.gep(data, [builder.mul(row, row.type(LANES))])
    return builder.bitcast(first, _VECTOR.as_pointer())


@lower_builtin(load, types.Array, types.Integer)  # type: ignore[untyped-decorator]
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature, values), align=4)


@lower_builtin(store, types.Array, types.Integer, _LanesType)  # type: ignore[untyped-decorator]
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    builder.store(values[2], _address(context, builder, signature, values), align=4)
    return context.get_dummy_value()


def empty_rows(count: int) -> Singles:
    """Each row fills one line of the processor's cache. Rows that straddle two are slower."""
    memory = np.empty((count + 1) * LANES, np.float32)
    first = -memory.ctypes.data // memory.itemsize % LANES
    return memory[first : first + count * LANES].reshape(count, LANES)
