"""From bytes to text, for every format. `encoding_of` alone decides how."""

import codecs
import json
import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from gridward.engine.diagnostics import phrase
from gridward.engine.errors import InputError
from gridward.etl.reading import limits
from gridward.etl.reading.findings import Findings, MissingColumnsError, quoted
from gridward.etl.reading.questions import Question
from gridward.etl.reading.source_file import SourceFile

BLOCK_BYTES = 1 << 22

OFFICE_ENCODINGS = (
    *("cp1252", "cp1250", "cp1254", "cp1257", "cp1251", "cp1253", "iso8859-2", "iso8859-7"),
    *("cp866", "koi8-r", "cp850", "mac-roman", "cp932", "gb18030", "cp949", "big5"),
)
"""The commonest first, which is taken where several fit equally well."""

_WITH_A_MARK = ("utf-8-sig", "utf-16", "utf-32")
_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\ue000-\uf8ff]")
_WORDS = re.compile(rb"[ \x40-\xff]{1,200}")
_MOST_WORDS = 500
_FEWEST_BYTES = 200
_ALWAYS_SHOWN = 4


def encoding_of(
    file: SourceFile, stated: str | None, findings: Findings, *, is_glance: bool = False
) -> str:
    """What the file or the user declares; else UTF-8 if it is that; else charset-normalizer's.

    A glance looks only at the start of the file.
    """
    head, stated = file.head(), stated or file.encoding
    # JSON's rule tells the forms of Unicode apart, by their marks or their zeros, in any text.
    name: str = json.detect_encoding(head)
    if stated and name not in _WITH_A_MARK:
        name = _known(stated)
    start = head.decode(name, "replace").rstrip("\x00\x1a")
    if len(_CONTROLS.findall(start)) > 2 + len(start) / 50 or start.startswith("%PDF-"):
        raise MissingColumnsError(f"{file.name} is not a table. Save it as CSV or xlsx.")
    if name == "utf-8" and not stated and (words := _words_unless_utf8(file, is_glance)):
        name = _declared_in_markup(head) or _guessed(words, file.last_code_page, findings)
    findings.notes.append(f"Encoding: {name.removesuffix('-sig')}.")
    return name


def text_of(file: SourceFile, findings: Findings | None = None, stated: str | None = None) -> str:
    """The whole file, with line feeds. Bytes that cannot be decoded become U+FFFD."""
    name = encoding_of(file, stated, findings or Findings())
    return _tidied(file.path.read_text(name, "replace"))


def start_of(file: SourceFile, size_bytes: int = 8192) -> str:
    """Enough to recognise a format by; nothing if the file is not text."""
    try:
        name = encoding_of(file, None, Findings(), is_glance=True)
    except MissingColumnsError:
        return ""
    with file.path.open(encoding=name, errors="replace") as stream:
        return _tidied(stream.read(size_bytes))


def utf8_blocks(file: SourceFile, encoding: str, *, size_bytes: int) -> Iterator[bytes]:
    """As `text_of`, in whole lines. ASCII is passed on as it is, which halves the time."""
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


def _tidied(text: str) -> str:
    """Without the marks of joined files and what DOS leaves at the end. Accents are composed."""
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x00\x1a"))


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


def _words_unless_utf8(file: SourceFile, is_glance: bool) -> tuple[bytes, ...]:
    """Those beyond ASCII, as only they tell code pages apart. UTF-8 may have some damaged bytes."""
    sound, damaged = 0, 0
    words: dict[bytes, None] = {}
    with file.path.open("rb") as stream:
        while block := stream.read(1 << 16 if is_glance else 1 << 20) + stream.readline(1 << 16):
            if not block.isascii():
                text = block.decode(errors="ignore")
                sound += len(text) - len(text.encode("ascii", "ignore"))
                damaged += len(block) - len(text.encode())
                if damaged:
                    words |= {word: None for word in _WORDS.findall(block) if not word.isascii()}
            if is_glance or len(words) >= _MOST_WORDS or damaged > 20_000:
                break
    return tuple(words)[:_MOST_WORDS] if damaged > sound else ()


def _declared_in_markup(head: bytes) -> str | None:
    """Editors save XML anew and leave its declaration, so one of Unicode is not believed."""
    from charset_normalizer.utils import any_specified_encoding

    name = any_specified_encoding(head) if head.lstrip().startswith(b"<") else None
    return _known(name) if name and not name.startswith(("utf", "ascii")) else None


def _guessed(words: tuple[bytes, ...], last: str | None, findings: Findings) -> str:
    """A few letters fit several code pages, so the warning spells a word in others too."""
    ranked = _ranked(words)
    usual = (name for name in OFFICE_ENCODINGS[:_ALWAYS_SHOWN] if name in ranked)
    names = list(dict.fromkeys(filter(None, [last, *ranked[:4], *usual])))

    def spellings(word: bytes) -> list[str]:
        return [quoted(word.decode(name, "replace"), longest=30) for name in names]

    # The word that best tells them apart, and above all the first two.
    spelt = max(map(spellings, words), key=lambda each: (len(set(each[:2])), len(set(each))))
    rivals = [
        f"{name}: {word}"
        for place, (name, word) in enumerate(zip(names, spelt, strict=True))
        if word not in spelt[:place]
    ][1:]
    why = " like the last file of its name" if last else ""
    cause = f"The file is not UTF-8. Read as {names[0]}{why}, it has {spelt[0]}"
    cause += f" (as {'; '.join(rivals)})" if rivals else ""
    message = cause + phrase(". If that is misspelt, pass {encoding}.")
    findings.add(Question(option="encoding", cause=f"{cause}.", assumed=names[0], message=message))
    return names[0]


@lru_cache(maxsize=32)
def _ranked(words: tuple[bytes, ...]) -> list[str]:
    """Kept, because each format asks in turn."""
    from charset_normalizer import from_bytes

    # Its measures are made for prose: they pass over a short text, and distrust dense accents.
    sample = b" and ".join([*words, b""])
    sample *= 1 + _FEWEST_BYTES // len(sample)
    matches = from_bytes(sample, cp_isolation=list(OFFICE_ENCODINGS), threshold=math.inf)
    mess = {_known(name): each.chaos for each in matches for name in each.could_be_from_charset}
    return sorted((name for name in OFFICE_ENCODINGS if name in mess), key=mess.__getitem__)
