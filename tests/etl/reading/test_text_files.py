import pytest

from gridward.engine.errors import InputError
from gridward.etl.reading import encoding, limits
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.table import MissingColumnsError, read_table
from tests.etl.reading.samples import CAUSE, COST, ID, LENGTH, OUTAGES, rejections, said, values

COLUMNS = (ID, LENGTH, CAUSE)
HEADER = "asset_id,length_km,cause\n"


@pytest.mark.parametrize(
    "content",
    [
        "asset_id,length_km\nA,1.5\nB,2",
        "asset_id;length_km\rA;1,5\rB;2\r",
        "asset_id\tlength_km\nA\t1,5\nB\t2\n\x1a",
        "sep=^\nasset_id^length_km\nA^1.5\nB^2\n",
        "asset_id   length_km\n  A     1.5\n  B       2\n",
        "| asset_id | length_km |\n|---|---|\n| A | 1.5 |\n| B | 2 |\n",
        'asset_id, length_km\n"A", "1,5"\n B , 2 \n',
        "asset_id,length_km\nA,1.5,\nB,2,\n",
        "Lines, all regions, 2021\nx,y,z\nx,y,z\nx,y,z\n\nAsset;Length [km]\nA;1,5\nB;2\n",
        "Name:,North\nYear:,2021\nasset_id,length_km\nA,1.5\nB,2\n",
        "# ASSET ID,Length\n,m\nA,1500\n,\n \nB,2000\n",
        "asset_id,length_km\nA,1.5\n\ufeffasset_id,length_km\n# checked\nB,2\n",
        "asset_id,length_km\nA,1.5\nSubtotal,1.5\nB,2\nTotal,3.5\n(2 rows)",
        "asset_id,length_km\nA,1.5\nB,2\n\nAll figures are provisional\n",
    ],
)
def test_layouts_give_the_clean_result(read, content):
    parsed = read(content, COLUMNS)
    assert (values(parsed, "asset_id"), values(parsed, "length_km")) == (["A", "B"], [1.5, 2])
    assert not rejections(parsed)


def test_a_lone_column_may_have_decimal_commas(read):
    assert values(read("cost\n1,5\n2,25\n", [COST]), "cost") == [1.5, 2.25]
    assert "pass --separator" in said(read("asset_id\nA,1\nB,2\n", COLUMNS))


@pytest.mark.parametrize("block_bytes", [7, 30, 1 << 20])
def test_rows_keep_the_numbers_of_their_lines(read, monkeypatch, block_bytes):
    monkeypatch.setattr(encoding, "BLOCK_BYTES", block_bytes)
    content = f'Title\n\n{HEADER}A,1,"two\n\nlines"\n\nB,x,"also\ntwo"\nC,3,12" pipe\nD,4,a,b\nÉ,5,'
    parsed = read(content.replace("\n", "\r\n"), COLUMNS)
    assert values(parsed, "row_number") == [4, 10, 12]
    assert values(parsed, "cause") == ["two\n\nlines", '12" pipe', None]
    assert [tuple(entry.values()) for entry in parsed.rejected.to_pylist()] == [
        (8, "length_km", "x", "not a number", 'B,x,"also\ntwo"'),
        (11, "", "", "has 4 cells where the header has 3", "D,4,a,b"),
    ]


@pytest.mark.parametrize("last_cause", ["ice", '"ice"', '12"'])
def test_a_stray_quote_swallows_no_other_row(read, last_cause):
    parsed = read(f'{HEADER}A,1,"wind\nB,2,ice\nC,3,{last_cause}\n', COLUMNS)
    assert values(parsed, "asset_id") == ["B", "C"]
    assert rejections(parsed) == {2: "a quote is opened and not closed"}


def test_short_rows_are_padded_only_where_the_file_has_that_habit(read):
    padded = read(f"{HEADER}A,1\nB,2,ice\n", COLUMNS)
    assert values(padded, "cause") == [None, "ice"]
    assert "fewer cells than headers in row 2" in padded.warnings[0]
    for rest in ("B,2,\n", "B,2,ice\n" * 100):
        parsed = read(f"{HEADER}A,1\n{rest}", COLUMNS)
        assert rejections(parsed) == {2: "has 2 cells where the header has 3"}


@pytest.mark.parametrize(
    "content",
    [
        "asset_id,length_km,cost\nA,1,2\nasset_id,cost,length_km\nB,2,1\n",
        "asset_id,length_km\nA,1\nasset_id,length_miles\nB,2\n",
        "asset_id,length\n,km\nA,1\nasset_id,length\n,miles\nB,2\n",
    ],
)
def test_a_second_table_with_other_columns_is_refused(read, content):
    with pytest.raises(InputError, match="a second table begins"):
        read(content, (ID, LENGTH, COST))


@pytest.mark.parametrize("row", ["C,3", "C,3,5,"])
def test_a_row_cut_off_or_shifted_by_a_decimal_comma(read, row):
    assert list(rejections(read(f"{HEADER}A,1,ice\nB,2,ice\n{row}", COLUMNS))) == [4]


def test_a_header_that_nearly_matches_is_pointed_out(read):
    parsed = read("asset_id,Length overhead\nA,1\n", COLUMNS)
    assert '--column "length_km=Length overhead"' in parsed.warnings[0]


def test_a_row_that_only_resembles_a_footer_is_data(read):
    parsed = read(f"{HEADER}A,1,ice\nTotal,2,wind\n#7,,\n", COLUMNS)
    assert values(parsed, "asset_id") == ["A", "Total", "#7"]


def test_ids_stay_text(read):
    ids = ["007", "1E5", "3-4", "1.10", "NA", "TRUE"]
    assert values(read("\n".join(["asset_id", *ids]), COLUMNS), "asset_id") == ids
    assert values(read('asset_id\n="007"\n', COLUMNS), "asset_id") == ["007"]
    for mangled in ("1.23E+11", '"1,001"'):
        assert "spreadsheet may have" in said(read(f"asset_id\n{mangled}\n", COLUMNS))


def test_missing_columns_are_named_with_the_way_out(read):
    with pytest.raises(MissingColumnsError) as refusal:
        read("Report\nLine;From\nA;1\n", OUTAGES)
    for part in ("table.csv", "asset_id, start", '"Line", "From"', "--column asset_id=HEADER"):
        assert part in str(refusal.value)


def test_mappings(read):
    parsed = read(
        "Line,Name,L,Why\nA,x,2,W\nB,y,-9,\n",
        OUTAGES,
        columns={"asset_id": "line", "length_km": "#3", "cause": "Why"},
        units={"length_km": "miles"},
        codes={"cause": {"w": "wind"}},
        values={"start": "2021-01-02"},
        missing=("-9.0",),
    )
    assert values(parsed, "asset_id") == ["A", "B"]
    assert values(parsed, "length_km") == [3.218688, None]
    assert values(parsed, "cause") == ["wind", None]
    assert {str(time) for time in values(parsed, "start")} == {"2021-01-02 00:00:00"}
    assert parsed.headers == {"asset_id": "Line", "length_km": "L", "cause": "Why"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": {"cause": "Why"}}, 'no column "Why"'),
        ({"values": {"length_km": "-1"}}, "--set length_km=-1: length_km must be at least 0"),
        ({"timezone": "Mars/Olympus"}, "--timezone"),
        ({"encoding": "hex"}, "--encoding"),
        ({"separator": "ab"}, "--separator"),
        ({"decimal": ";"}, "--decimal"),
    ],
)
def test_unusable_options(read, options, message):
    with pytest.raises(InputError, match=message):
        read("asset_id\nA\n", COLUMNS, **options)


def test_a_misspelt_option_is_reported(read):
    assert "--unit lenght is not used" in said(read("asset_id\nA", COLUMNS, units={"lenght": "m"}))


def test_two_headers_for_one_column(read):
    content = "asset_id,cost,Cost\nA,1,2\n"
    assert values(read(content, (ID, COST), columns={"cost": "#3"}), "cost") == [2]
    with pytest.raises(InputError, match="each could be cost"):
        read(content, (ID, COST))
    assert 'from "Asset", not from "Name"' in said(read("Name,Asset\nx,A\n", [ID]))


def test_all_questions_come_together(read):
    with pytest.raises(InputError) as refusal:
        read("asset_id;Start;Length;cost\nA;03/04/2021;5;1,234\n", (*OUTAGES, COST))
    for flag in ("--day-first", "--unit length_km=", "--decimal"):
        assert flag in str(refusal.value)


def test_other_columns(saved):
    file = saved("asset_id,Owner,Owner,\nA,007,,\n")
    (parsed,) = read_table(file, [ID], ReadOptions(), keep_other_columns=True)
    assert parsed.rows.to_pylist() == [
        {"row_number": 2, "asset_id": "A", "other:Owner": "007", "other:Owner #3": None}
    ]


def test_headers(saved):
    found = headers(saved('Title\n"Out\nTime"; Name\n1;2\n'), ReadOptions())
    assert found[:2] == [["Title"], ["Out Time", "Name"]]
    assert headers(saved(b"PK\x03\x04 broken"), ReadOptions()) == []


def test_a_header_alone_gives_no_rows(read):
    parsed = read("asset_id,start,length_km", OUTAGES, timezone="Europe/Berlin")
    assert list(map(str, parsed.rows.schema.types)) == [
        "int64",
        "string",
        "timestamp[us]",
        "double",
    ]
    assert len(parsed.rows) == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n", "is a PDF"),
        (bytes(range(256)) * 4, "not a table"),
        (b"asset_id" + b",x" * limits.COLUMNS, "limit of 2,000 columns"),
        (b"x" * (limits.LINE_BYTES + 1), "bytes in one line"),
    ],
    ids=range(5),
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, COLUMNS)


def test_an_overlong_cell_costs_one_row(read):
    parsed = read(f"asset_id\n{'x' * 40_000}\nB\n", COLUMNS)
    assert rejections(parsed) == {2: "longer than 32,767 characters"}
