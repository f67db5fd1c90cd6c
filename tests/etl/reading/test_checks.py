import numpy as np
import pyarrow as pa
import pytest

from gridward.etl.reading.checks import checked, reject
from gridward.etl.reading.columns import Column
from gridward.etl.reading.parsed import Parsed
from tests.etl.reading.samples import ID, LENGTH, START, rejections, values


def rows_of(**columns):
    count = len(next(iter(columns.values())))
    return Parsed(source="x", rows=pa.table({"row_number": np.arange(count) + 2, **columns}))


def test_every_problem_of_a_row_is_reported():
    kind = Column(name="kind", type="text", codes=("forced",))
    parsed = rows_of(
        asset_id=["A", None, "", "D", "E"],
        length_km=[None, -1, 1, np.nan, 0],
        kind=["forced", None, None, None, "other"],
    )
    parsed = checked(parsed, (ID, LENGTH, kind))
    assert values(parsed, "asset_id") == ["A"]
    assert [tuple(entry.values())[:3] for entry in parsed.rejected.to_pylist()] == [
        (3, "asset_id", ""),
        (3, "length_km", "-1"),
        (4, "asset_id", ""),
        (5, "length_km", "nan"),
        (6, "kind", "other"),
    ]
    assert checked(parsed, (ID, LENGTH, kind)) is parsed


def test_an_absent_column_matters_only_if_required():
    assert not rejections(checked(rows_of(asset_id=["A"]), (ID, LENGTH)))
    assert rejections(checked(rows_of(asset_id=["A"]), (START,))) == {2: "a value is required"}


@pytest.mark.parametrize("every", [3, 19_999])
def test_reject_moves_just_the_marked_rows(every):
    parsed = rows_of(n=pa.chunked_array(np.split(np.arange(40_000), 4)))
    mask = np.arange(40_000) % every == 0
    parsed = reject(parsed, mask, column="n", reason="why")
    assert values(parsed, "n") == [n for n in range(40_000) if n % every]
    assert parsed.rejected["value"].to_pylist() == [str(n) for n in range(0, 40_000, every)]


def test_reject_adds_to_earlier_rejections_and_passes_over_nulls():
    parsed = reject(rows_of(n=[1, 2, 3]), pa.array([None, False, True]), column="n", reason="a")
    parsed = reject(parsed, pa.chunked_array([[True], [None]], pa.bool_()), column="", reason="b")
    assert (values(parsed, "n"), rejections(parsed)) == ([2], {2: "b", 4: "a"})
