"""Telling a text file's encoding, and reading it as UTF-8 in blocks of whole lines."""

import codecs
import io
import re
from collections.abc import Iterator

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.reading import limits
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.questions import Question
from gridward.etl.reading.source_file import SourceFile

BLOCK_BYTES = 1 << 22

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_WESTERN = ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé", "áðéíóúýþæö")
_CENTRAL = ("ąćęłńóśźż", "áčďéěíňóřšťúůýžľôä", "áéíóöőúüű", "ăâîşţ", "čćđšž")
# In order of preference, where several make equal sense of the bytes.
_LATIN_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "cp1254": ("çğıİöşü",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp850": _WESTERN[:6],
    "mac-roman": _WESTERN[:6],
}
_SIGNS = "°ºª€£µ–—’“”•\xa0"
_OTHER_SCRIPTS = ("cp1253", "iso8859_7", "cp1251", "koi8_r", "cp932", "gb18030", "cp949", "big5")


def encoding_of(
    file: SourceFile, stated: str | None, findings: Findings, *, is_glance: bool
) -> str:
    """A glance looks only at the start of the file."""
    head = file.head()
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    encoding = encoding or (_known(stated) if stated else _unmarked_utf16(head))
    start = head.decode(encoding or "latin-1", "replace").rstrip("\x00\x1a")
    if (
        len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > 2 + len(start) / 50
        or start[:5] == "%PDF-"
    ):
        raise MissingColumnsError(f"{file.name} is not a table. Save it as CSV or xlsx.")
    if encoding is None and (foreign := _lines_not_in_utf8(file, is_glance)):
        encoding = _code_page(foreign)
        word = re.search(r"\w*[^\x00-\x7f]+\w*", foreign.decode(encoding, "replace"))
        example = quoted(word[0] if word else "")
        cause = f"The file is not UTF-8. Read as {encoding}, it has {example}"
        message = cause + phrase("; if that is misspelt, pass {encoding}.")
        findings.add(
            Question(option="encoding", cause=f"{cause}.", assumed=encoding, message=message)
        )
    findings.notes.append(f"Encoding: {encoding or 'utf-8'}.")
    return encoding or "utf-8"


def utf8_blocks(file: SourceFile, encoding: str, *, size_bytes: int) -> Iterator[bytes]:
    """Every line ends in a line feed. Bytes that cannot be decoded become U+FFFD."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    rest = b""
    with file.path.open("rb") as stream:
        while block := stream.read(size_bytes):
            if encoding != "utf-8" or not block.isascii() or decoder.getstate()[0]:
                block = decoder.decode(block).replace("\ufeff", "").encode(errors="replace")
            block = rest + block
            # A carriage return at the very end may be half of a pair.
            end = block.rfind(b"\n") + 1 or block.rfind(b"\r", 0, -1) + 1
            rest = block[end:]
            limits.refuse_above(
                limits.LINE_BYTES, len(rest), source=file.name, what="bytes in one line"
            )
            if end:
                yield _with_line_feeds(block[:end])
    if rest := (rest + decoder.decode(b"", final=True).encode()).rstrip(b"\x00\x1a"):
        yield _with_line_feeds(rest + b"\n")


def _with_line_feeds(block: bytes) -> bytes:
    return block.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in block else block


def _known(stated: str) -> str:
    try:
        b"a,b\xff".decode(stated, "replace")
        name = codecs.lookup(stated).name
    except (LookupError, ValueError):
        raise InputError(
            phrase(
                "{encoding}: $given is not an encoding, as utf-8 and cp1252 are.",
                given=quoted(stated),
            )
        ) from None
    return {"utf-16": "utf-16-le", "utf-32": "utf-32-le", "utf-8-sig": "utf-8"}.get(name, name)


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 10:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _lines_not_in_utf8(file: SourceFile, is_glance: bool) -> bytes:
    """A sample of them, or nothing if the file is UTF-8, even with a few damaged bytes."""
    sound, damaged, sample = 0, 0, b""
    with file.path.open("rb") as stream:
        while len(sample) < 20_000 and (block := stream.read(1 << 20) + stream.readline(1 << 16)):
            if is_glance:
                stream.seek(0, io.SEEK_END)
            if block.isascii():
                continue
            text = block.decode(errors="ignore")
            lost = len(block) - len(text.encode())
            sound += len(text) - len(text.encode("ascii", "ignore"))
            damaged += lost
            if lost:
                sample += b"\n".join(line for line in block.splitlines() if not line.isascii())
    return sample[:50_000] if damaged > sound else b""


def _code_page(sample: bytes) -> str:
    """The Latin code page in which the letters belong to one language, or another script's."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 3) > sum(map(len, runs)) / 3:
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", sample))
        if best := from_bytes(words, cp_isolation=list(_OTHER_SCRIPTS), threshold=0.5).best():
            return best.encoding
    foreign = b"".join(runs)[:2000]

    def sense(encoding: str) -> float:
        letters = foreign.decode(encoding, "replace")
        known = max(
            sum(map(letters.count, set(alphabet + alphabet.upper() + _SIGNS)))
            for alphabet in _LATIN_ALPHABETS[encoding]
        )
        # Names from several Western languages often share a file.
        if encoding == "cp1252":
            return (3 * known + sum(c.isalpha() or c in _SIGNS for c in letters)) / 4
        return known

    return max(_LATIN_ALPHABETS, key=sense)
