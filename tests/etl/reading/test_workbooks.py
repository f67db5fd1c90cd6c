import datetime as dt
import io
import zipfile

import pyarrow as pa
import pytest
import xlsxwriter
from pyarrow import parquet

from gridward.engine.errors import InputError
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.table import MissingColumnsError, read_table
from tests.etl.reading.samples import COST, ID, LENGTH, OUTAGES, rejections, said, times, values


def workbook(sheets, finish=lambda book: None):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd/mm/yy hh:mm"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 1, row)
        finish(book)
    return stream.getvalue()


def test_typed_cells(read):
    rows = [
        [],
        ["Outages"],
        ["Asset", "Start date", "Start time", "Length (km)"],
        [1490, dt.date(2021, 4, 3), dt.time(7), 1.234],
        [],
        ["007", dt.date(2021, 4, 4), dt.time(0), "2,5"],
        ["B", dt.date(2021, 4, 4), dt.time(1), -1],
    ]
    parsed = read(workbook({"Log": rows}), OUTAGES)
    assert values(parsed, "row_number") == [4, 6]
    assert values(parsed, "asset_id") == ["1490", "007"]
    assert times(parsed) == ["2021-04-03 07:00:00", "2021-04-04 00:00:00"]
    assert values(parsed, "length_km") == [1.234, 2.5]
    assert parsed.rejected.select(["row_number", "value"]).to_pylist() == [
        {"row_number": 7, "value": "-1"}
    ]


def test_stored_numbers_say_nothing_of_those_typed_as_text(read):
    with pytest.raises(InputError, match="--decimal"):
        read(workbook({"Log": [["asset", "cost"], ["A", 1.5], ["B", "1,234"]]}), (ID, COST))


def test_several_sheets(saved):
    sheets = {"About": [["Read me"]], **{n: [["asset"], [n]] for n in ("North", "South", "Old")}}
    file = saved(workbook(sheets, lambda book: book.get_worksheet_by_name("Old").hide()))
    north, south = read_table(file, [ID], ReadOptions())
    assert (south.source, values(south, "asset_id")) == ('table.csv, sheet "South"', ["South"])
    assert '"About"' in said(north)
    assert '"Old"' in said(north)
    (old,) = read_table(file, [ID], ReadOptions(sheet="old"))
    assert values(old, "asset_id") == ["Old"]
    with pytest.raises(MissingColumnsError, match='"North", "South"'):
        read_table(file, [ID], ReadOptions(sheet="West"))


def test_a_merged_cell_belongs_to_all_its_rows(read):
    content = workbook(
        {"Log": [["asset", "cost"], [None, 1], [None, 2]]},
        lambda book: book.worksheets()[0].merge_range(1, 1, 2, 1, "A"),
    )
    assert values(read(content, (ID, COST)), "asset_id") == ["A", "A"]


def test_a_far_off_cell_is_refused_before_it_fills_the_memory(read):
    content = workbook({"Log": [["asset"]]}, lambda b: b.worksheets()[0].write(999_999, 16_000, 1))
    with pytest.raises(InputError, match="limit of 50,000,000 cells"):
        read(content, [ID])


def test_open_document(read):
    def row(*cells):
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="1.125"/>'
    rows = row(text.format("asset"), text.format("cost")) + row(text.format("A"), number)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Log">{rows}</table:table>')
    assert values(read(stream.getvalue(), (ID, COST)), "cost") == [1.125]


def test_parquet(read):
    noon = dt.datetime(2021, 7, 1, 12, tzinfo=dt.UTC)
    table = pa.table(
        {
            "Asset": [7, 8, 9],
            "start": pa.array([noon, noon, None], pa.timestamp("ns", "Europe/Berlin")),
            LENGTH.name: pa.array([1.234, None, 1], pa.float32()),
            "tags": [[1], [], None],
        }
    )
    stream = io.BytesIO()
    parquet.write_table(table, stream)
    parsed = read(stream.getvalue(), OUTAGES, timezone="Asia/Tokyo")
    assert values(parsed, "asset_id") == ["7", "8"]
    assert times(parsed) == ["2021-07-01 12:00:00"] * 2
    assert values(parsed, "length_km") == [1.234, None]
    assert rejections(parsed) == {3: "a value is required"}
    with pytest.raises(InputError, match="cannot be opened as Parquet"):
        read(stream.getvalue()[:-9], OUTAGES)
