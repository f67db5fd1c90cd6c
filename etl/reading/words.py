"""Text, codes and yes-or-no columns, and the ways of writing "no value"."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from gridward.engine.arrays import Ints
from gridward.engine.wording import listed
from gridward.etl.reading import limits
from gridward.etl.reading.cells import Cells, Converted, as_bools
from gridward.etl.reading.columns import Column
from gridward.etl.reading.error_cells import ERROR, NOT_CALCULATED
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.formula_guard import GUARDED
from gridward.etl.reading.options import ReadOptions

_NEVER_A_NAME = {"n/a", "#n/a", "#nv", "null", "(null)", "\\n", "<na>"}
_NO_TEXT = _NEVER_A_NAME | {"na", "nan", "n.a.", "-", "--", "---", "–", "—"}
_NO_VALUE = _NO_TEXT | {"none", "nat", "missing", "unknown", "?", ".", "k.a.", "n.d.", "tbd"}
_NO_DATE = r"0000-00-00|00[./]00[./]0000|00000000|0001-01-01"
_FAR = "(9999|4712|2999)"
_NO_END = rf"{_FAR}[-/]?12[-/]?31|(31[./-](12|(?i:dec))|12/31)[./-]{_FAR}|9999(-01-01)?|2958465"
"""The last days that databases and spreadsheets can hold, which stand for "not yet"."""
_MANGLED_ID = (
    r"^(\d+[.,]0|\d[.,]\d+E\+\d\d|\d{4}-\d\d-\d\d|\d{1,3}([, ]\d{3})+"
    r"|\d\d?-(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec))$"
)
_BOUNDS = {
    "<": (
        r"(?i)^((<=?|≤) *([\d.,]+ *(pp[mb])?|[a-z]{2,3})|n\.? ?d\.?|n/d|bdl|not detected)$",
        "0",
        "0, being below detection",
    ),
    ">": (r"^(?:>=?|≥) *(\d.*)$", r"\1", "that figure, though the true one is higher"),
}
_YES = "true t yes y x on ja j wahr oui vrai si sí sim verdadero tak prawda ναι"  # noqa: RUF001
_NO = "false f no n off nein falsch non faux não nao falso nie fałsz όχι"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)


def translated(cells: Cells, column: Column, options: ReadOptions, findings: Findings) -> Cells:
    """Puts our codes for the file's, and blanks what stands for no value."""
    codes = _folded({code: code for code in column.codes} | dict(column.code_synonyms))
    stated = _folded(options.codes.get(column.name, {}))
    if codes or stated:
        cells, blanked = _with_codes(cells, codes, stated)
        if blanked:
            findings.notes.append(f"{column.name}: {listed(blanked)} read as no value.")
    if column.bounds:
        cells = _within_bounds(cells, column, options, findings)
    usual = _NO_VALUE if column.type != "text" else _NEVER_A_NAME if column.required else _NO_TEXT
    usual = usual - {code.lower() for code in (*column.codes, *stated.values())}
    absent = cells.among(usual | {text.strip() for text in options.missing} - {""}, any_case=True)
    if column.partial_dates or column.open_ended:
        marks = f"{_NO_DATE}|{_NO_END}" if column.open_ended else _NO_DATE
        absent |= as_bools(pc.match_substring_regex(cells.texts, f"^({marks})([ T].*)?$"))
    if not absent.any():
        return cells
    seen = [quoted(text) for text in pc.unique(cells.texts.filter(absent)).to_pylist()]
    findings.notes.append(f"{column.name}: {listed(seen)} read as no value.")
    return cells.with_texts(pc.if_else(absent, "", cells.texts))


def _within_bounds(cells: Cells, column: Column, options: ReadOptions, findings: Findings) -> Cells:
    is_open = ~cells.among({text.strip() for text in options.missing}, any_case=True)
    for sign in column.bounds:
        pattern, figure, meaning = _BOUNDS[sign]
        found = is_open & as_bools(pc.match_substring_regex(cells.texts, pattern))
        if found.any():
            seen = [quoted(text) for text in pc.unique(cells.texts.filter(found)).to_pylist()]
            findings.notes.append(f"{column.name}: {listed(seen)} read as {meaning}.")
            read = pc.replace_substring_regex(cells.texts, pattern, figure)
            cells = cells.with_texts(pc.if_else(found, read, cells.texts))
    return cells


def errors(cells: Cells) -> Iterator[tuple[str, Ints]]:
    """The rows in which a spreadsheet's formula gave no result, by reason."""
    starts = pc.or_(pc.starts_with(cells.texts, "#"), pc.starts_with(cells.texts, "Err:"))
    if pc.any(starts).as_py():
        yield (
            "a formula was saved without its result; open the workbook and save it again",
            cells.rows_with(cells.among([NOT_CALCULATED])),
        )
        is_error = as_bools(pc.match_substring_regex(cells.texts, ERROR))
        yield "the spreadsheet's cell is in error", cells.rows_with(is_error)


def read_text(cells: Cells, column: Column, findings: Findings) -> Converted:
    texts, faults = cells.texts, {}
    odd = as_bools(pc.match_substring_regex(texts, r"""[^ -~]|^="|^'\d"""))
    if odd.any():
        tidy = pa.array([_tidied(text) for text in texts.filter(odd).to_pylist()], pa.string())
        texts = pc.replace_with_mask(texts.combine_chunks(), odd, tidy)
        damaged = pc.match_substring_regex(texts, r"[\x00-\x08\x0e-\x1f\x{fffd}]")
        faults["has bytes that are not text; check the encoding"] = cells.rows_with(
            as_bools(damaged)
        )
    too_long = as_bools(pc.greater(pc.utf8_length(texts), limits.CELL_CHARACTERS))
    faults[f"longer than {limits.CELL_CHARACTERS:,} characters"] = cells.rows_with(too_long)
    if column.name.endswith("_id") or column.name == "region":
        suspect = as_bools(pc.match_substring_regex(texts, _MANGLED_ID))
        if suspect.any():
            findings.warnings.append(
                f"{column.name}: a spreadsheet may have turned ids into dates or rounded numbers "
                f"({cells.example(suspect)}). They are kept as written."
            )
    return Converted(cells.spread(blank_as_null(unguarded(texts))), faults)


def read_flags(cells: Cells, column: Column) -> Converted:
    flags = pa.array([_flag(text) for text in cells.texts.to_pylist()], pa.bool_())
    unknown = as_bools(flags.is_null()) & ~cells.among([""])
    reason = "not yes or no, 1 or 0"
    return Converted(cells.spread(flags), {reason: cells.rows_with(unknown)})


def unguarded(texts: pa.Array) -> pa.Array:
    """Without the apostrophe that an export puts before what looks like a formula."""
    if not pc.any(pc.starts_with(texts, "'")).as_py():
        return texts
    return pc.replace_substring_regex(texts, GUARDED, r"\1")


def blank_as_null(texts: pa.Array) -> pa.Array:
    return pc.if_else(pc.equal(texts, ""), pa.scalar(None, pa.string()), texts)


def _flag(text: str) -> bool | None:
    if number := re.fullmatch(r"([01])([.,]0*)?", text):
        return number[1] == "1"
    return _FLAGS.get(text.lower())


def _tidied(text: str) -> str:
    """One spelling for what looks the same, without the guards that keep zeros in a spreadsheet."""
    if guarded := re.fullmatch(r"""="([^"]*)"|'(\d[^']*)""", text):
        text = guarded[1] or guarded[2] or ""
    return re.sub("[\xa0\u202f]", " ", unicodedata.normalize("NFC", text))


def _with_codes(
    cells: Cells, codes: Mapping[str, str], stated: Mapping[str, str]
) -> tuple[Cells, list[str]]:
    """With the words, quoted, that stand for no value."""
    candidates = cells.texts
    if not re.search(r"\d", "".join([*codes, *stated])):  # spares a long column of times or figures
        candidates = candidates.filter(pc.match_substring_regex(candidates, r"^\D*$"))
    if not len(spellings := pc.unique(candidates)):
        return cells, []
    theirs = spellings.to_pylist()
    ours = [_coded(stated.get(_fold(text), text), codes) for text in theirs]
    coded = pa.array(ours, pa.string()).take(pc.index_in(cells.texts, spellings))
    blanked = [quoted(text) for text, code in zip(theirs, ours, strict=True) if text and not code]
    return cells.with_texts(pc.coalesce(coded, cells.texts)), blanked


def _coded(text: str, codes: Mapping[str, str]) -> str:
    """A list has a code if all its words are known, and those that mean anything agree.

    >>> _coded("Snow, Fog", {"snow": "solid", "fog": ""})
    'solid'
    """
    if (code := codes.get(_fold(text))) is not None:
        return code
    words = [codes.get(_fold(word)) for word in text.split(",")]
    meant = {word for word in words if word}
    return text if None in words or len(meant) > 1 else "".join(meant)


def _folded(codes: Mapping[str, str]) -> dict[str, str]:
    return {_fold(theirs): ours for theirs, ours in codes.items()}


def _fold(text: str) -> str:
    words = re.sub(r"(?<=[^\W\d])\.$", "", unicodedata.normalize("NFKC", text).casefold())
    return re.sub(r"(?<=[^\W\d])[\s_-]+(?=[^\W\d])|\s+", " ", words).strip()
