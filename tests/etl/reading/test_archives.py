import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import pytest

from gridward.engine.errors import InputError
from gridward.etl.reading import limits
from gridward.etl.reading.archives import unpacked


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return stream.getvalue()


def tarred(members):
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
        link = tarfile.TarInfo("link")
        link.type, link.linkname = tarfile.SYMTYPE, "../elsewhere"
        archive.addfile(link)
    return stream.getvalue()


@pytest.fixture
def members(tmp_path):
    def unpack(content, name="upload.dat"):
        (tmp_path / name).write_bytes(content)
        with unpacked(tmp_path / name) as files:
            return [(file.name, file.path.read_bytes()) for file in files]

    return unpack


@pytest.mark.parametrize("compress", [gzip.compress, bz2.compress, lzma.compress])
def test_compressed_files(members, compress):
    assert members(compress(b"1"), "a.csv.gz") == [("a.csv", b"1")]


def test_plain_files_and_workbooks_come_as_they_are(members):
    for content in (b"BZh9,x\n", zipped({"xl/workbook.xml": b""})):
        assert members(content, "a.zip") == [("a.zip", content)]


def test_nested_archives_without_their_clutter(members):
    inner = tarred({"./x/a.csv": b"2", "x/._a.csv": b""})
    clutter = dict.fromkeys(["__MACOSX/a.csv", ".DS_Store", "x/", "~$a.xlsx", "Thumbs.db"], b"")
    content = zipped({"a.csv": b"1", "more": inner, **clutter})
    assert members(content) == [("a.csv", b"1"), ("a.csv", b"2")]


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_members_stay_in_a_folder_that_is_removed(tmp_path, pack):
    (tmp_path / "in").write_bytes(pack({"../up.csv": b"1", str(tmp_path / "root.csv"): b"2"}))
    with unpacked(tmp_path / "in") as files:
        assert [file.name for file in files] == ["up.csv", "root.csv"]
        (folder,) = {file.path.resolve().parent for file in files}
    assert not folder.exists()
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.mark.parametrize(
    ("limit", "content", "message"),
    [
        ("FILE_BYTES", b"1234", "limit of 3 bytes"),
        ("UNPACKED_BYTES", gzip.compress(b"1234"), "limit of 3 bytes unpacked"),
        ("UNPACKED_BYTES", zipped({"a": b"12", "b": b"34"}), "limit of 3 bytes unpacked"),
        ("MEMBERS", zipped(dict.fromkeys("abcd", b"")), "limit of 3 files"),
        ("NESTING", zipped({"a": zipped({"b": tarred({"c": b""})})}), "one inside another"),
    ],
    ids=range(5),
)
def test_limits(members, monkeypatch, limit, content, message):
    assert members(content)
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match=message):
        members(content)


@pytest.mark.parametrize("content", [zipped({"a": b"1"})[:-5], gzip.compress(b"1")[:-5]], ids="zg")
def test_an_archive_cut_short(members, content):
    with pytest.raises(InputError, match="damaged or cut short"):
        members(content)


def test_what_is_no_file(tmp_path, members):
    for path, message in ((tmp_path, "not a file"), (tmp_path / "absent", "cannot be read")):
        with pytest.raises(InputError, match=message), unpacked(path):
            pass
    with pytest.raises(InputError, match="no files in it"):
        members(zipped({}))
