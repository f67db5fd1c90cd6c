"""The workspace's cache: a file for each result, named by its fingerprint.

A file appears whole or not at all, and whoever writes one name writes the same content. So it
needs no lock. A file that is missing or damaged, or cannot be written, costs only time.
"""

import json
import math
import os
import uuid
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import numba
import numpy as np
import scipy
from llvmlite.binding import get_host_cpu_name

from gridward import engine
from gridward.app.core.folder import Folder
from gridward.engine.cache import Arrays, Cache, fingerprint

MOST_BYTES = 256_000_000
_BLOCK_BYTES = 4096
"""What the smallest file takes on a disk."""


@contextmanager
def cache_of(workspace: Folder) -> Iterator[Cache]:
    """For one run, after which what was used longest ago makes room."""
    files = _Files(workspace._store.private_folder / "cache")
    try:
        yield files
    finally:
        if files.has_grown:
            files.trim()


class _Files:
    def __init__(self, folder: Path) -> None:
        self._folder, self._program, self.has_grown = folder, _program(), False

    def __call__(self, inputs: object, compute: Callable[[], Arrays]) -> Arrays:
        key = fingerprint((self._program, inputs))
        path = self._folder / key.hex()
        with suppress(OSError, ValueError, zlib.error):
            found = _unpacked(path.read_bytes(), key)
            with suppress(OSError):
                os.utime(path)
            return found
        found, partial = compute(), path.with_suffix(f".{uuid.uuid4().hex}")
        self.has_grown = True
        with suppress(OSError):
            self._folder.mkdir(exist_ok=True)
            try:
                partial.write_bytes(_packed(found, key))
                partial.replace(path)
            finally:
                partial.unlink(missing_ok=True)
        return found

    def trim(self) -> None:
        files = []
        with suppress(OSError):
            for path in self._folder.iterdir():
                with suppress(OSError):
                    files.append(((status := path.stat()).st_mtime_ns, status.st_size, path))
        room = MOST_BYTES
        for _, size, path in sorted(files, reverse=True):
            room -= size + -size % _BLOCK_BYTES
            if room < 0:
                with suppress(OSError):
                    path.unlink()


@cache
def _program() -> bytes:
    """All that could move a result's last digit. An edit to the source changes no version."""
    folders = Path(engine.__file__).parent, Path(__file__).parents[1]
    sources = [path.read_bytes() for folder in folders for path in sorted(folder.rglob("*.py"))]
    libraries = [each.__version__ for each in (np, scipy, numba)]
    digests = [zlib.crc32(source) for source in sources]
    return fingerprint([version("gridward"), *libraries, get_host_cpu_name(), *digests])


def _packed(arrays: Arrays, key: bytes) -> bytes:
    """The key, a line that describes the arrays, and their bytes. zlib adds a checksum."""
    header = json.dumps([[name, each.dtype.str, each.shape] for name, each in arrays.items()])
    parts = key, header.encode(), b"\n", *(each.tobytes() for each in arrays.values())
    return zlib.compress(b"".join(parts), 1)


def _unpacked(packed: bytes, key: bytes) -> Arrays:
    if not (content := zlib.decompress(packed)).startswith(key):
        raise ValueError("The file is another's.")
    start, arrays = content.index(b"\n", len(key)) + 1, {}
    for name, kind, shape in json.loads(content[len(key) : start]):
        arrays[name] = np.frombuffer(content, kind, math.prod(shape), start).reshape(shape).copy()
        start += arrays[name].nbytes
    return arrays
