"""One column's text. Most columns repeat a few spellings, so each is parsed only once."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from gridward.engine.arrays import Bools, Ints
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.grid import in_parallel

Places = NDArray[np.integer[Any]]
"""Positions in a list of distinct values, in as few bytes as they need."""

BLANKS = " \t\n\r\x0b\x0c\x00\x1a\xa0\u2002\u2003\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


def compacted(texts: pa.Array) -> pa.Array:
    """Dictionary-encoded, unless nearly every cell differs."""
    sample = texts.slice(0, 8192)
    differs = len(sample) == 8192 and len(pc.unique(sample)) > 0.9 * len(sample)
    if differs:
        return texts
    encoded = pc.dictionary_encode(texts)
    places = encoded.indices.to_numpy().astype(np.min_scalar_type(len(encoded.dictionary)))
    return pa.DictionaryArray.from_arrays(places, encoded.dictionary, safe=False)


def unified(chunks: Sequence[pa.DictionaryArray]) -> tuple[pa.Array, Places]:
    """The distinct values of all the chunks, and each row's place among them."""
    distinct = pc.dictionary_encode(pa.concat_arrays([chunk.dictionary for chunk in chunks]))
    moves = distinct.indices.to_numpy().astype(np.min_scalar_type(len(distinct.dictionary)))
    places = np.empty(sum(map(len, chunks)), moves.dtype)
    row = entry = 0
    for chunk in chunks:
        places[row : row + len(chunk)] = moves[entry:].take(chunk.indices.to_numpy())
        row, entry = row + len(chunk), entry + len(chunk.dictionary)
    return distinct.dictionary, places


def as_bools(mask: pa.Array) -> Bools:
    filled = mask.fill_null(False) if mask.null_count else mask
    return np.asarray(filled.to_numpy(zero_copy_only=False), dtype=bool)


@dataclass(frozen=True)
class Cells:
    texts: pa.ChunkedArray
    """The spellings, trimmed. An empty one is no value."""
    places: Places | None
    """Each row's place among the spellings, or None if each row has its own."""
    row_numbers: Ints

    @classmethod
    def of(cls, chunks: Sequence[pa.Array], row_numbers: Ints) -> "Cells":
        encoded = [pa.types.is_dictionary(chunk.type) for chunk in chunks]
        if chunks and all(encoded):
            distinct, places = unified(chunks)
            texts = [distinct]
        else:
            places, texts = None, [chunk.cast(pa.string()) for chunk in chunks]
        return cls(
            pa.chunked_array([*in_parallel(_trimmed, texts)], pa.string()), places, row_numbers
        )

    def with_texts(self, texts: pa.Array) -> "Cells":
        return replace(self, texts=texts if hasattr(texts, "chunks") else pa.chunked_array([texts]))

    def among(self, spellings: Collection[str], *, any_case: bool = False) -> Bools:
        """For each spelling, whether it is one of these."""
        wanted = pa.array([s.lower() if any_case else s for s in spellings], pa.string())
        lengths = pc.unique(pc.binary_length(wanted)).to_numpy()
        found = [np.zeros(0, bool)]
        for chunk in self.texts.chunks:
            # Lengths rule out nearly all of a long column, at little cost.
            marks = np.isin(pc.binary_length(chunk).to_numpy(), lengths)
            if marks.any():
                texts = chunk.filter(marks)
                marks[np.flatnonzero(marks)] = as_bools(
                    pc.is_in(pc.utf8_lower(texts) if any_case else texts, wanted)
                )
            found.append(marks)
        return np.concatenate(found)

    def by_row(self, by_spelling: NDArray[Any]) -> NDArray[Any]:
        return by_spelling if self.places is None else by_spelling[self.places]

    def spread(self, by_spelling: pa.Array) -> pa.Array:
        return by_spelling if self.places is None else by_spelling.take(self.places)

    def rows_with(self, spellings: Bools) -> Ints:
        """Positions of the rows that have one of the marked spellings."""
        return np.flatnonzero(self.by_row(spellings) if spellings.any() else [])

    def at(self, rows: Ints) -> pa.Array:
        return (
            taken(self.texts, rows) if self.places is None else self.texts.take(self.places[rows])
        )

    def example(self, spellings: Bools) -> str:
        first = self.rows_with(spellings)[:1]
        return f"row {self.row_numbers[first[0]]}: {quoted(self.at(first)[0].as_py())}"


@dataclass(frozen=True)
class Converted:
    """A column's values, and by reason the positions of the rows that have none."""

    values: pa.Array
    faults: dict[str, Ints] = field(default_factory=dict)


def taken(values: pa.ChunkedArray, rows: Ints) -> pa.ChunkedArray:
    """As `take` of ascending positions, which would first copy all the chunks into one."""
    parts, start = [], 0
    for chunk in values.chunks:
        low, high = np.searchsorted(rows, [start, start + len(chunk)])
        if high > low:
            parts.append(chunk.take(rows[low:high] - start))
        start += len(chunk)
    return pa.chunked_array(parts, values.type)


def _trimmed(texts: pa.Array) -> pa.Array:
    trimmed = pc.utf8_trim(texts, BLANKS)
    # Keeping the original spares a second copy of a long column.
    return texts if trimmed.equals(texts) else trimmed
