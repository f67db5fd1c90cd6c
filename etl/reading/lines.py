"""The lines of a block of UTF-8, found without copying or decoding it."""

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Ints


def line_count(data: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))


class Lines:
    """Every line ends in a line feed."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._bytes = np.frombuffer(data, np.uint8)
        ends = np.flatnonzero(self._bytes == ord("\n")) + 1
        self._bounds = np.concatenate([[0], ends]).astype(np.int32)

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def __getitem__(self, index: int) -> str:
        return self.between(index, index + 1)[:-1].decode()

    def between(self, start: int, end: int) -> bytes:
        return self._data[self._bounds[start] : self._bounds[end]]

    def at(self, indexes: Ints) -> pa.Array:
        buffers = pa.py_buffer(self._bounds), pa.py_buffer(self._data)
        return pa.StringArray.from_buffers(len(self), *buffers).take(indexes)

    def containing(self, sign: bytes) -> Ints:
        if sign not in self._data:
            return np.zeros(0, np.int64)
        return np.flatnonzero(np.logical_or.reduceat(self._bytes == ord(sign), self._bounds[:-1]))
