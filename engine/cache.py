"""Slow results, kept under a fingerprint of everything that they rest on."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Set
from dataclasses import fields, is_dataclass
from fractions import Fraction
from numbers import Number
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]
_PLAIN = frozenset([type(None), bool, int, float, str, bytes, Fraction])
"""Whose `repr` tells all about them."""


class Cache(Protocol):
    """It may forget anything at any time. Several threads call it at once."""

    def __call__(self, inputs: object, compute: Callable[[], Arrays]) -> Arrays:
        """What `compute` gives, now or earlier. That must follow from `inputs` alone."""


def no_cache(inputs: object, compute: Callable[[], Arrays]) -> Arrays:
    return compute()


def fingerprint(value: object) -> bytes:
    """Of numbers, text and arrays, in any nest of dataclasses and collections.

    >>> fingerprint({"a": np.arange(2), "b": 1}) == fingerprint({"b": 1, "a": np.array([0, 1])})
    True
    >>> fingerprint([[1], [2, 3]]) == fingerprint([[1, 2], [3]])
    False
    """
    digest = hashlib.sha256()
    for part in _parts(value):
        digest.update(len(part).to_bytes(8) + part)
    return digest.digest()


def _parts(value: Any) -> Iterator[bytes]:
    if type(value) in _PLAIN or isinstance(value, str | Number):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        yield f"array {value.dtype.str} {value.shape}".encode()
        yield value.tobytes()
    elif isinstance(value, tuple | list) and _PLAIN.issuperset(map(type, value)):
        yield repr(tuple(value)).encode()
    elif isinstance(value, tuple | list):
        yield f"sequence {len(value)}".encode()
        for each in value:
            yield from _parts(each)
    elif isinstance(value, Mapping | Set):
        items = value.items() if isinstance(value, Mapping) else value
        yield from _parts(["unordered", *sorted(map(fingerprint, items))])
    elif is_dataclass(value):
        yield type(value).__name__.encode()
        yield from _parts([getattr(value, each.name) for each in fields(value)])
    else:
        raise TypeError(f"A {type(value).__name__} has no fingerprint.")
