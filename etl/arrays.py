"""Named arrays as one Arrow file: a single row, in which each array is a list."""

import hashlib
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from gridward.schema import array_files
from gridward.schema.atomic import replacing


class ArrayFile:
    """Its name and size are known before it is written."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        columns = {
            name: pa.LargeListArray.from_arrays([0, array.size], pa.array(array.ravel()))
            for name, array in arrays.items()
        }
        shapes = json.dumps({name: array.shape for name, array in arrays.items()})
        self._table = pa.table(columns, metadata={"shapes": shapes})
        digest = _Digest()
        self._write(digest)
        self.name = digest.sha256.hexdigest() + array_files.SUFFIX
        self.size_bytes = digest.size_bytes

    def keep_in(self, folder: Path) -> None:
        """Hold the store's lock. This also mends a file that is lost or damaged."""
        if not array_files.is_whole(folder / self.name):
            folder.mkdir(exist_ok=True)
            with replacing(folder / self.name) as partial, partial.open("wb") as file:
                self._write(file)

    def _write(self, sink: object) -> None:
        with pa.ipc.new_file(sink, self._table.schema) as writer:
            writer.write_table(self._table)


class _Digest(io.RawIOBase):
    def __init__(self) -> None:
        self.sha256, self.size_bytes = hashlib.sha256(), 0

    def writable(self) -> bool:
        return True

    def write(self, block: Any) -> int:
        self.sha256.update(block)
        self.size_bytes += len(block)
        return len(block)


def read_arrays(path: Path) -> dict[str, NDArray[Any]]:
    """They stay in the file, of which only the parts that are used come into memory."""
    table = pa.ipc.open_file(pa.memory_map(str(path))).read_all()
    return {
        name: np.reshape(table[name].chunk(0).values.to_numpy(zero_copy_only=False), shape)
        for name, shape in json.loads(table.schema.metadata[b"shapes"]).items()
    }
