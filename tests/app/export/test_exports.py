"""An export holds all that it was given, or is refused."""

import csv
import json

import pyarrow as pa
import pytest
from python_calamine import CalamineWorkbook

from gridward.app import InputError
from gridward.app.export.files import save
from tests.stored import rows

TEXTS = ["+A1", "-A1", "=A1", "@A1", "'+A1", "''=A1", "'A1", '="007"', "-", "A+1", "+Łódź"]


def test_text_that_looks_like_a_formula_comes_back_from_csv_as_it_was(workspace, tmp_path):
    file = tmp_path / "assets.csv"
    columns = {"asset_id": TEXTS, "name": TEXTS, "remark": TEXTS}
    save(pa.table(columns | {"asset_class": ["reactor_bank"] * len(TEXTS)}), file)
    workspace.import_files("assets", file)
    stored = rows(workspace, "SELECT asset_id, name, other_columns FROM assets ORDER BY row_number")
    assert [(*row[:2], json.loads(row[2])["remark"]) for row in stored] == [
        (t, t, t) for t in TEXTS
    ]


def test_no_cell_of_a_csv_file_starts_like_a_formula(tmp_path):
    texts = [*TEXTS, "  =1+1", "\t=1+1", "a\r=1+1", "a\n=1+1", "a,=1+1", "a\r\n"]
    save(pa.table({"=heading": texts}), tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8", newline="") as file:
        cells = [cell for row in csv.reader(file) for cell in row]
    assert [cell.lstrip("'") for cell in cells] == [t.lstrip("'") for t in ("=heading", *texts)]
    assert [cell for cell in cells if cell.lstrip()[0] in "=+-@"] == []


def wide(columns):
    return pa.table({f"c{number}": [number] for number in range(columns)})


def test_a_sheet_is_filled_to_its_last_column(tmp_path):
    save(wide(16_384), tmp_path / "out.xlsx")
    sheet = (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx")
        .get_sheet_by_index(0, load_merged_cells=False)
        .to_python()
    )
    assert sheet[1] == list(range(16_384))


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (lambda: wide(16_385), "16,384 columns at most, and this needs 16,385"),
        (lambda: pa.table({"n": pa.nulls(1_048_576)}), "1,048,575 rows at most"),
        (lambda: pa.table({"n" * 32_768: [1]}), "32,767 characters in a heading"),
        (lambda: pa.table({"text": ["n" * 32_768]}), "longer than a cell's 32,767"),
    ],
)
def test_what_a_sheet_cannot_hold_is_refused_and_leaves_no_file(tmp_path, table, cause):
    with pytest.raises(InputError, match=cause):
        save(table(), tmp_path / "out.xlsx")
    assert list(tmp_path.iterdir()) == []
