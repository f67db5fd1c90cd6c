import pytest

from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.source_file import SourceFile
from gridward.etl.reading.table import read_table
from tests.etl.reading.samples import ID


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("reading") / "table.csv"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return SourceFile(path.name, path)

    return save


@pytest.fixture(scope="session")
def read(saved):
    def read_one(content, wanted, **options):
        (parsed,) = read_table(saved(content), wanted, ReadOptions(**options))
        return parsed

    return read_one


@pytest.fixture(scope="session")
def read_cells(read):
    """Reads cells as one column of a file with semicolons, from row 2."""

    def read_column(cells, column, *, header=None, **options):
        lines = [f"asset_id;{header or column.name}", *(f"A;{cell}" for cell in cells)]
        return read("\n".join(lines), (ID, column), **options)

    return read_column
