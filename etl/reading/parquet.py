"""Parquet files. Their cells are read as text too, so that the same rules apply."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Ints
from gridward.engine.errors import InputError
from gridward.etl.reading import limits
from gridward.etl.reading.cells import compacted
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.grid import Block, Row, in_parallel
from gridward.etl.reading.source_file import SourceFile

SIGNATURE = b"PAR1"


class Parquet:
    """Rows count from 1, and the column names stand as row 0."""

    point_is_decimal = True

    def __init__(self, file: SourceFile, *, is_glance: bool) -> None:
        from pyarrow import parquet

        self.source = file.name
        try:
            with file.path.open("rb") as stream:
                reader = parquet.ParquetFile(stream)
                about = reader.metadata
                size = sum(about.row_group(i).total_byte_size for i in range(about.num_row_groups))
                size = max(size, 8 * about.num_rows * about.num_columns)
                limits.refuse_above(
                    limits.UNPACKED_BYTES, size, source=file.name, what="bytes unpacked"
                )
                self._table = reader.schema_arrow.empty_table() if is_glance else reader.read()
            self._table.validate(full=True)
            self.top = [Row(0, self._table.column_names)]
            self.top += self.rows_at(range(1, min(len(self._table), 20) + 1))
        except InputError:
            raise
        except (pa.ArrowException, OSError, ValueError) as error:
            raise InputError(
                f"{file.name} cannot be opened as Parquet ({quoted(str(error))}). Write it again."
            ) from None

    def blocks(self, *, after: Row, width: int, wanted: Mapping[int, bool]) -> Iterator[Block]:
        def block(start: int) -> Block:
            rows = self._table.slice(start, 1 << 17)
            return Block(
                numbers=np.arange(start + 1, start + len(rows) + 1),
                cells={position: compacted(_as_text(rows[position])) for position in wanted},
            )

        return in_parallel(block, range(after.number, len(self._table), 1 << 17))

    def texts_at(self, numbers: Ints) -> pa.Array:
        return pc.binary_join_element_wise(*self._cells_at(numbers), ", ")

    def rows_at(self, numbers: Sequence[int]) -> list[Row]:
        columns = [cells.to_pylist() for cells in self._cells_at(np.array(numbers, np.int64))]
        return [Row(number, cells) for number, *cells in zip(numbers, *columns, strict=True)]

    def _cells_at(self, numbers: Ints) -> list[pa.Array]:
        first, last = (numbers[0], numbers[-1]) if len(numbers) else (1, 0)
        rows = self._table.slice(first - 1, last - first + 1).take(numbers - first)
        return [_as_text(column) for column in rows.columns]


def _as_text(column: pa.ChunkedArray) -> pa.Array:
    values = column.combine_chunks()
    is_utc = pa.types.is_timestamp(values.type) and values.type.tz
    if pa.types.is_timestamp(values.type):
        values = values.cast(pa.timestamp("us"), safe=False)
    if pa.types.is_duration(values.type):
        seconds = values.cast(pa.duration("s"), safe=False).cast(pa.int64()).cast(pa.string())
        return pc.binary_join_element_wise(seconds, "s", " ").fill_null("")
    try:
        texts = values.cast(pa.string())
    except pa.ArrowException:
        return pa.repeat(f"\ufffd ({values.type})", len(values))
    return (pc.binary_join_element_wise(texts, "Z", "") if is_utc else texts).fill_null("")
