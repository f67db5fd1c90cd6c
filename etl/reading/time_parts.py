"""Times as dates and clock times. Millions of them have only thousands of each."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.etl.reading.cells import Cells, Places, as_bools, taken, unified
from gridward.etl.reading.grid import in_parallel
from gridward.etl.reading.time_spellings import date_and_clock


@dataclass(frozen=True)
class Part:
    """The distinct texts of one part, and each cell's place among them."""

    texts: dict[str, int]
    places: Places

    @classmethod
    def of(cls, chunks: Sequence[pa.DictionaryArray]) -> "Part":
        if not chunks:
            return cls({}, np.zeros(0, np.int32))
        distinct, places = unified(chunks)
        texts: dict[str, int] = {}
        decoded = (text.decode(errors="replace") for text in distinct.to_pylist())
        moves = [texts.setdefault(text, len(texts)) for text in decoded]
        return cls(texts, np.array(moves, np.int32)[places])

    def place_of(self, text: str) -> int:
        return self.texts.setdefault(text, len(self.texts))


def divided(
    cells: Cells, *, is_date: Callable[[str], bool], is_clock: Callable[[str], bool]
) -> tuple[Part, Part]:
    """The two parts of each of the column's spellings."""
    halves = list(in_parallel(_halved, [chunk for chunk in cells.texts.chunks if len(chunk)]))
    dates, clocks = (Part.of([pair[side] for pair in halves]) for side in range(2))
    halves.clear()
    sound_dates = np.array([not text or is_date(text) for text in dates.texts], bool)
    sound_clocks = np.array([not text or is_clock(text) for text in clocks.texts], bool)
    unusual = ~sound_dates[dates.places] | ~sound_clocks[clocks.places]
    # Figures on both sides of the cut: only a date of eight digits is known to end there.
    open_dates = np.array([bool(re.fullmatch(r"(?s)(?!\d{8}$).*\d", t)) for t in dates.texts], bool)
    if open_dates.any():
        open_clocks = np.array([text[:1].isdigit() for text in clocks.texts], bool)
        unusual |= open_dates[dates.places] & open_clocks[clocks.places]
    if "" in dates.texts:
        unusual |= (dates.places == dates.texts[""]) & (clocks.places != clocks.texts.get("", -1))
    rows = np.flatnonzero(unusual)
    for row, text in zip(rows.tolist(), taken(cells.texts, rows).to_pylist(), strict=True):
        date, clock = date_and_clock(text)
        dates.places[row], clocks.places[row] = dates.place_of(date), clocks.place_of(clock)
    return dates, clocks


def _halved(texts: pa.Array) -> list[pa.DictionaryArray]:
    """Dates and clock times: the same bytes, cut two places before the first colon."""
    _, offsets, data = texts.buffers()
    bounds = np.frombuffer(offsets, np.int32)[texts.offset : texts.offset + len(texts) + 1]
    colons = pc.find_substring(texts, ":").to_numpy()
    cuts = np.where(colons >= 2, colons - 2, np.diff(bounds))
    if (colons < 0).any():
        compact = pc.match_substring_regex(texts, r"^\d{8}T?(\d\d){1,3}(Z|[+-]\d+)?$")
        cuts[as_bools(compact)] = 8
    doubled = np.empty(2 * len(texts) + 1, np.int32)
    doubled[::2], doubled[1::2] = bounds, bounds[:-1] + cuts
    buffers = [None, pa.py_buffer(doubled), data or pa.py_buffer(b"")]
    both = pc.dictionary_encode(pa.Array.from_buffers(pa.binary(), 2 * len(texts), buffers))
    halves = []
    for places in both.indices.to_numpy().reshape(-1, 2).T:
        is_used = np.bincount(places, minlength=len(both.dictionary)) > 0
        moves = (np.cumsum(is_used) - 1).astype(np.min_scalar_type(len(is_used)))
        used = both.dictionary.filter(is_used)
        halves.append(pa.DictionaryArray.from_arrays(moves[places], used, safe=False))
    return halves
