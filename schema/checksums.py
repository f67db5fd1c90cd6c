"""Telling quickly that a DuckDB file is undamaged.

DuckDB verifies a block only when a query reads it, and reading every value takes many times as
long as copying the file. So its checksums are recomputed here, for the layout that stores have.
"""

from pathlib import Path

_HEADERS, _HEADER_BYTES, _BLOCK_BYTES = 3, 4096, 262_144
_ITERATION, _BLOCK_COUNT = 1, 4  # words of the last two headers, of which the later counts
_SEED, _MULTIPLIER = 5381, 0xBF58476D1CE4E5B9


def checksums_hold(path: Path) -> bool:
    """False proves no damage: the block may be unused, or the layout another."""
    import numpy as np  # slow to import, and most commands copy nothing

    def holds(block: bytes, size_bytes: int) -> bool:
        if len(block) != size_bytes:
            return False
        words = np.frombuffer(block, "<u8")
        return bool(np.bitwise_xor.reduce(words[1:] * np.uint64(_MULTIPLIER)) ^ _SEED == words[0])

    with path.open("rb") as file:
        headers = [file.read(_HEADER_BYTES) for _ in range(_HEADERS)]
        if not all(holds(header, _HEADER_BYTES) for header in headers):
            return False
        states = [np.frombuffer(header, "<u8") for header in headers[1:]]
        blocks = int(max(states, key=lambda words: words[_ITERATION])[_BLOCK_COUNT])
        return all(holds(file.read(_BLOCK_BYTES), _BLOCK_BYTES) for _ in range(blocks))
