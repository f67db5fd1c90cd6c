"""What cannot be read is refused by its name, and tables in web pages are read."""

import io
import json
import random
import zipfile
from contextlib import suppress
from html import escape

import pytest

from gridward.engine.errors import InputError
from gridward.etl.loading import known_formats
from gridward.etl.loading.files import parse_file
from gridward.etl.loading.recognition import recognised
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.outlining import all_rows
from gridward.etl.reading.source_file import SourceFile
from tests.etl.formats.outages.files import batch_of, sample


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


OLE = b"\xd0\xcf\x11\xe0".ljust(30, b"\0") + b"\x09\0".ljust(482, b"\0")
CIM = '<?xml version="1.0"?>\n<rdf:RDF xmlns:cim="http://iec.ch/TC57/2013/CIM-schema-cim16#"/>'
FOREIGN = [
    ("a PDF", b"%PDF-1.7\nasset_id,start\n"),
    ("an image", b"\x89PNG\r\n\x1a\n"),
    ("an image", b"\xff\xd8\xff\xe0"),
    ("a TIFF", b"II*\0\x08\0\0\0"),
    ("a Word", zipped({"[Content_Types].xml": "<a/>", "word/document.xml": "<w/>"})),
    (
        "a Word",
        zipped(
            {"mimetype": "application/vnd.oasis.opendocument.text", "META-INF/manifest.xml": "<m/>"}
        ),
    ),
    ("a Word", OLE + "WordDocument".encode("utf-16-le")),
    ("an Access database", b"\0\x01\0\0Standard ACE DB\0"),
    ("an SQLite database", b"SQLite format 3\0".ljust(100, b"\0")),
    ("a 7-Zip", b"7z\xbc\xaf\x27\x1c"),
    ("a network model in CIM", CIM.encode()),
    ("a network model in CIM", CIM.encode("utf-16")),
    ("XML", b'<?xml version="1.0"?><invoice/>'),
    ("JSON", b'[{"asset_id": "T1", "start": "2021-01-01"}]'),
]


@pytest.mark.parametrize(("what", "content"), FOREIGN, ids=range(len(FOREIGN)))
def test_a_foreign_file_is_named_for_what_it_is_under_any_kind(tmp_path, what, content):
    (file := tmp_path / "data.csv").write_bytes(content)
    assert recognised([file]).refusal.startswith(f"data.csv is {what}")
    for kind in ("outages", "weather", "towers", "grid", "tracks", "wind-grids"):
        with pytest.raises(InputError, match=f"^data.csv is {what}"):
            parse_file(kind, file, ReadOptions())


def test_an_archive_of_unknown_json_is_judged_by_a_few_of_its_files(tmp_path, monkeypatch):
    asked = []
    monkeypatch.setattr(known_formats, "published_format", lambda files: asked.append(len(files)))
    file = tmp_path / "dump.zip"
    file.write_bytes(zipped({f"{n}.json": json.dumps({"a": [n] * n}) for n in range(100)}))
    with pytest.raises(InputError, match=r"None of the 100 files of dump.zip .* 0.json is JSON"):
        parse_file("weather", file, ReadOptions())
    assert asked == [20]


def test_beside_a_table_they_are_left_out_by_name(tmp_path):
    file = tmp_path / "all.zip"
    file.write_bytes(zipped({"a.pdf": "%PDF-1.4", "b.csv": "line_id\nL1\n", "c.json": "{}"}))
    (warning,) = parse_file("lines", file, ReadOptions()).warnings
    assert warning == "Not read: a.pdf (a PDF), c.json (JSON of an unknown layout)."


@pytest.mark.parametrize("header", ["<id>,line_id", "[id],line_id", "{id},line_id", "BM,line_id"])
def test_a_table_that_starts_oddly_is_still_one(header):
    assert len(batch_of("lines", f"{header}\n1,L1\n").parsed.rows) == 1


def as_page(table):
    rows = ("".join(f"<td nowrap><b>{escape(cell)}</b></td>" for cell in row) for row in table)
    return "<html><body><h1>Made up</h1><table><tr>" + "\n<tr>".join(rows) + "</table></html>"


def test_maximos_download_is_a_page_that_is_named_as_a_workbook():
    page = as_page(line.split(",") for line in sample("maximo.csv").splitlines())
    clean, saved = (
        batch_of("outages", text, name="1.xls") for text in (sample("maximo.csv"), page)
    )
    assert saved.parsed.rows == clean.parsed.rows
    with pytest.raises(InputError, match="web page with no table"):
        batch_of("outages", "<!DOCTYPE html><html><p>Sign in</p></html>")


def test_any_table_comes_back_from_its_page_and_damage_is_only_refused(tmp_path):
    chance, file = random.Random(5), SourceFile("page", tmp_path / "page")
    for _ in range(60):
        words = ["".join(chance.choices("aé1<>&\"';/", k=chance.randint(1, 6))) for _ in range(12)]
        table = [words[:4], words[4:8], words[8:]]
        page = as_page(table)
        file.path.write_text(page, "utf-8")
        ((_, rows),) = all_rows(file, ReadOptions())
        assert [row.cells for row in rows] == table
        cut = chance.randrange(6, len(page))
        noise = chance.choice(["<![x", "<td colspan=99>", "<td colspan=²>", "</tr>", "<tr>", "&#"])
        file.path.write_text(page[:cut] + noise + page[cut + chance.randrange(40) :], "utf-8")
        with suppress(InputError):
            list(all_rows(file, ReadOptions()))
