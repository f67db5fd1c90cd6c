"""Each kind's template, saved as people and programs save it, must read as the clean file does."""

import csv
import datetime as dt
import gzip
import io
import re
import zipfile

import pytest
import xlsxwriter

from gridward.engine.errors import InputError
from gridward.etl.kinds import KINDS
from gridward.etl.loading.files import parse_file
from gridward.etl.reading.options import ReadOptions

NUMBER = r"-?\d+(\.\d+)?"
DATE = r"(\d{4})-(\d\d)-(\d\d)"


def table_of(kind):
    return list(csv.reader(io.StringIO(KINDS[kind].template)))


def saved(table, encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(table)
    return text.getvalue().encode(encoding)


def respelled(table, pattern, replacement):
    return [[re.sub(pattern, replacement, cell) for cell in row] for row in table]


def as_european_excel(table):
    table = respelled(table, r"^(-?\d+)\.(\d+)$", r"\1,\2")
    return saved(respelled(table, f"^{DATE}$", r"\3.\2.\1"), "cp1252", delimiter=";")


def as_report(table):
    header, *rows = table
    blank = [""] * len(header)
    words = [name.replace("_", " ").title() + " " for name in header]
    return saved([["A report"], blank, words, rows[0], blank, *rows[1:], blank, ["End of report"]])


def as_workbook(table):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yyyy"}) as book:
        book.add_worksheet("Read me").write(0, 0, "The data are on the next sheet")
        sheet = book.add_worksheet("Data")
        for number, row in enumerate(table, 2):
            sheet.write_row(number, 1, map(typed, row))
    return content.getvalue()


def typed(cell):
    if re.fullmatch(NUMBER, cell):
        return float(cell)
    return dt.datetime.fromisoformat(cell.rstrip("Z")) if re.match(DATE, cell) else cell


def as_zip(table):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("export/data.csv", saved(table))
        archive.writestr("__MACOSX/._data.csv", b"\x00\x05")
    return content.getvalue()


def in_another_zone(table):
    india = dt.timezone(dt.timedelta(hours=5, minutes=30))

    def local(found):
        return str(dt.datetime.fromisoformat(found[0]).astimezone(india))

    return saved(respelled(table, f"^{DATE}T.*Z$", local))


SAVERS = {
    "byte-order mark": lambda table: saved(table, "utf-8-sig"),
    "unicode text": lambda table: saved(table, "utf-16", delimiter="\t"),
    "old mac": lambda table: saved(table, lineterminator="\r", quoting=csv.QUOTE_ALL),
    "padded": lambda table: saved([[f" {cell} " for cell in row] + [""] for row in table]),
    "columns reversed": lambda table: saved([row[::-1] for row in table]),
    "blanks spelled": lambda table: saved(respelled(table, "^$", "N/A")),
    "gzip": lambda table: gzip.compress(saved(table)),
    "european excel": as_european_excel,
    "report": as_report,
    "workbook": as_workbook,
    "zip": as_zip,
    "another zone": in_another_zone,
}


def rows_read(kind, content, folder):
    (folder / "data.csv").write_bytes(content)
    batches = parse_file(kind, folder / "data.csv", ReadOptions()).batches
    assert not any(len(batch.parsed.rejected) for batch in batches)
    return [(b.kind, b.parsed.rows.drop_columns("row_number").to_pylist()) for b in batches]


@pytest.mark.parametrize("kind", [name for name in KINDS if name != "grid"])  # not one table
def test_every_way_of_saving_reads_the_same(kind, tmp_path):
    table = table_of(kind)
    clean = rows_read(kind, saved(table), tmp_path)
    assert len(clean[0][1]) == (1 if kind == "wind-grids" else len(table) - 1)
    found = {name: rows_read(kind, save(table), tmp_path) for name, save in SAVERS.items()}
    assert found == dict.fromkeys(SAVERS, clean)


def test_a_saved_copy_adds_nothing_to_the_store(workspace, tmp_path):
    for kind in ("assets", "outages"):
        paths = [tmp_path / f"{kind}.csv", tmp_path / f"{kind}.xlsx"]
        for path, save in zip(paths, (as_european_excel, as_workbook), strict=True):
            path.write_bytes(save(table_of(kind)))
        report = workspace.import_files(kind, *paths)
        assert [(file.loaded, file.merged) for file in report.files] == [(3, 0), (0, 3)]


@pytest.mark.parametrize(
    ("kind", "pattern", "replacement", "way_out"),
    [
        ("assets", f"^{DATE}$", r"03/04/\1", "--day-first"),
        ("strategies", r"^(\d+)000$", r"\1,000", "--decimal"),
        ("weather", "^wind_speed_ms$", "wind speed", "--unit"),
    ],
)
def test_what_is_ambiguous_is_named(kind, pattern, replacement, way_out, tmp_path):
    with pytest.raises(InputError, match=way_out):
        rows_read(kind, saved(respelled(table_of(kind), pattern, replacement)), tmp_path)
