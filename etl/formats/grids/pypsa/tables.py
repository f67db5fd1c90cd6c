"""The files of PyPSA's folder. It leaves out every column that holds only its default."""

import csv
import io
from collections.abc import Iterator, Sequence

from gridward.engine.errors import InputError
from gridward.engine.wording import listed
from gridward.etl.formats.grids.records import Record
from gridward.etl.formats.grids.texts import case_text
from gridward.etl.grids.files import stem_of
from gridward.etl.reading.findings import Findings
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile


class Folder:
    def __init__(self, files: Sequence[SourceFile], options: ReadOptions) -> None:
        self._options, self.findings = options, Findings()
        self._files: dict[str, SourceFile] = {}
        for file in files:
            if self._files.setdefault(stem_of(file.name).lower(), file) is not file:
                raise InputError(
                    f"{file.name} is there twice. Give one PyPSA network at a time, in a folder "
                    "or a zip of its own."
                )

    def __contains__(self, table: str) -> bool:
        return table in self._files

    def records(self, table: str) -> Iterator[Record]:
        if (file := self._files.get(table)) is None:
            return
        place = f"{file.name}, row"
        rows = csv.reader(io.StringIO(case_text(file, self._options, self.findings)))
        try:
            header = _header(next(rows, []), file.name, is_series="-" in table)
            for cells in (row for row in rows if "".join(row).strip()):
                if len(cells) != len(header):
                    raise InputError(
                        f"{place} {rows.line_num}: it has {len(cells):,} cells, and the header "
                        f"{len(header):,}. PyPSA writes CSV with commas and decimal points."
                    )
                yield Record(place, rows.line_num, dict(zip(header, cells, strict=True)))
        except csv.Error as error:
            raise InputError(f"{place} {rows.line_num}: it is not CSV ({error}).") from None

    def components(self, table: str, *, snapshot: int, varying: Sequence[str]) -> list[Record]:
        """With the values that the `varying` attributes have at a snapshot, counted from 0."""
        series = {name: self._row_at(f"{table}-{name}", snapshot) for name in varying}
        components = []
        for record in self.records(table):
            own = str(record.fields["name"]).strip()
            now = {name: row.limit(own) for name, row in series.items() if row and row.has(own)}
            components.append(Record(record.place, record.position, {**record.fields, **now}))
        return components

    def _row_at(self, table: str, snapshot: int) -> Record | None:
        if table not in self:
            return None
        for at, record in enumerate(self.records(table)):
            if at == snapshot:
                return record
        raise InputError(f"{self._files[table].name} has fewer snapshots than the loads have.")

    def refuse_several_networks(self) -> None:
        """PyPSA writes the header of investment_periods.csv even where there are none."""
        tables = ("investment_periods", "scenarios")
        if found := [f"{name}.csv" for name in tables if next(self.records(name), None)]:
            raise InputError(
                f"This PyPSA network has {listed(found)}, and so is several grids. Export one "
                "period or scenario as a network of its own."
            )


def _header(cells: Sequence[str], source: str, *, is_series: bool) -> list[str]:
    """A header that is missed means a default, so a spreadsheet's changes must not hide one."""
    header = [cell.strip() if is_series else "_".join(cell.lower().split()) for cell in cells]
    if not header or (len(header) == 1 and {";", "\t"} & set(header[0])):
        raise InputError(f"{source} is not as PyPSA writes it: CSV, with commas.")
    if not all(header[1:]):
        raise InputError(f"{source} has a blank header. Its first row must name every column.")
    # PyPSA calls the first column after its index, or nothing.
    return header if "name" in header and not is_series else ["name", *header[1:]]
