"""Seeded round trips through many dialects, and a short fuzz."""

import csv
import datetime as dt
import gzip
import io
import random

import pytest

from gridward.engine.errors import InputError
from gridward.etl.reading import encoding
from gridward.etl.reading.archives import unpacked
from gridward.etl.reading.columns import Column
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import headers
from gridward.etl.reading.table import read_table
from tests.etl.reading.samples import OUTAGES, WEATHER, rejections, values
from tests.etl.reading.test_archives import tarred, zipped
from tests.etl.reading.test_workbooks import workbook
from tests.marks import first_quick

TIME_FORMATS = [
    *("%Y-%m-%dT%H:%M:%SZ", "%d.%m.%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d/%m/%Y %H:%M:%S"),
    *("%Y%m%d%H%M", "%d %b %Y %H:%M", "%A, %B %d, %Y %H:%M", "%H:%M %Y/%m/%d"),
]
LENGTHS = {"length_km": 1, "Length (m)": 1000, "LENGTH [mi]": 1 / 1.609344}
CAUSES = [None, "ice", "wind, then ice", 'a "b" c', "x;y|z\tw", "two\nlines", "=1+1", "Tempête"]
SCRAPS = [
    *(bytes([byte]) for byte in b'",;\t|\n\r\x00\xff\xc3 :-./+09eT#=()'),
    *(text.encode() for text in ("1e999", "24:00", "²", "٣", "\ufeff", "9" * 30, " PM", "start")),
]


def outage_log(rng):
    """Rows, and the same as the text of a file in a dialect of its own."""
    rows = [
        {
            "asset_id": rng.choice(["007", "1E5", "3-4", "Süd 2", f"L{count}"]),
            # The first row settles the order of day and month, and the decimal mark.
            "start": dt.datetime(2021, 1, 25) + count * dt.timedelta(minutes=rng.randrange(99_999)),
            "length_km": rng.randrange(1, 500_000) / 100 if count else 0.125,
            "cause": rng.choice(CAUSES),
        }
        for count in range(rng.randint(1, 25))
    ]
    time_format, length_header = rng.choice(TIME_FORMATS), rng.choice(list(LENGTHS))
    marks = str.maketrans(",.", rng.choice([",.", ".,", " ,", "'."]))
    number_format = rng.choice([",.9f", ".9f"])
    order = rng.sample(range(5), 5)
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=rng.choice(",;\t|"),
        quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
        lineterminator=rng.choice(["\n", "\r\n"]),
    )
    writer.writerows([["Outage log, 2021"], []][: rng.randrange(3)])
    header = [rng.choice(["asset_id", " Asset ID", "NAME"]), "Start", length_header, "cause", "x"]
    writer.writerow([header[place] for place in order])
    for row in rows:
        if rng.random() < 0.2:
            writer.writerow(rng.choice([[], [""] * 5, [header[place] for place in order]]))
        row["row_number"] = text.getvalue().count("\n") + 1
        length = format(row["length_km"] * LENGTHS[length_header], number_format).translate(marks)
        cells = [row["asset_id"], format(row["start"], time_format), length, row["cause"], "1"]
        writer.writerow([cells[place] for place in order])
    return rows, text.getvalue()


@pytest.mark.parametrize("seed", range(150))
def test_any_dialect_gives_the_same_rows(read, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(encoding, "BLOCK_BYTES", rng.choice([101, 1 << 20]))
    rows, text = outage_log(rng)
    parsed = read(text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])), OUTAGES)
    expected = [row | {"length_km": pytest.approx(row["length_km"], abs=1e-8)} for row in rows]
    assert (parsed.rows.to_pylist(), rejections(parsed)) == (expected, {})


def test_a_long_file_with_spoilt_rows_loses_only_those(read, monkeypatch):
    monkeypatch.setattr(encoding, "BLOCK_BYTES", 400_000)
    rng, start = random.Random(1), dt.datetime(2000, 1, 1)
    rows = {n: (start + dt.timedelta(hours=n), rng.random() * 30) for n in range(2, 30_000)}
    lines = {n: f"S,{time.isoformat()},{speed}" for n, (time, speed) in rows.items()}
    spoilt = sorted(rng.sample(list(rows), 40))
    for n in spoilt:
        line = lines[n]
        lines[n] = rng.choice(
            [f'"{line}', f"{line},1", f"{line}x", line[:9], line.replace("T", "?")]
        )
        del rows[n]
    parsed = read("\n".join(["station,time,wind_speed_ms", *lines.values()]), WEATHER)
    found = zip(values(parsed, "time"), values(parsed, "wind_speed_ms"), strict=True)
    assert dict(zip(values(parsed, "row_number"), found, strict=True)) == rows
    assert parsed.rejected["row_text"].to_pylist() == [lines[n] for n in spoilt]


def mutated(content, rng):
    data = bytearray(content)
    for _ in range(rng.choice([1, 2, 5, 20])):
        place = rng.randrange(len(data) + 1)
        scrap = rng.choice([*SCRAPS, b"", rng.randbytes(2)])
        data[place : place + rng.choice([0, 1, len(scrap), 12])] = scrap
    return bytes(data)


@pytest.mark.parametrize("seed", first_quick(*range(10)))
def test_damaged_files_are_read_or_refused(saved, monkeypatch, seed):
    rng = random.Random(seed)
    columns = (*OUTAGES, Column(name="x", type=rng.choice(["flag", "integer", "time"])))
    book = workbook({"Log": [["asset", "start"], ["A", dt.datetime(2021, 1, 2, 3)]]})
    outcomes = set()
    for _ in range(50):
        monkeypatch.setattr(encoding, "BLOCK_BYTES", rng.choice([101, 1 << 20]))
        text = outage_log(rng)[1].encode()
        packed = [book, gzip.compress(text, mtime=0), zipped({"a": text}), tarred({"a": text})]
        content = mutated(rng.choice([text] * 12 + packed), rng)
        options = ReadOptions(timezone=rng.choice([None, "Europe/Athens"]))
        try:
            with unpacked(saved(content).path) as files:
                headers(files[0], options)
                (parsed,) = read_table(files[0], columns, options, keep_other_columns=True)
        except InputError:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        parsed.rows.validate(full=True)
        parsed.rejected.validate(full=True)
        assert not set(values(parsed, "row_number")) & set(rejections(parsed))
        assert parsed.rows["asset_id"].null_count == parsed.rows["start"].null_count == 0
    assert outcomes == {"read", "refused"}
