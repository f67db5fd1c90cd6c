"""Saying once what holds for many lines, stations or groups."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from gridward.engine.diagnostics import Diagnostic, Level, Reference, referring
from gridward.engine.wording import listed, named
from gridward.schema.results.base import Report
from gridward.schema.results.diagnostics import DiagnosticRecord


def gathered(noun: str, remarks: Mapping[str, Iterable[str]]) -> list[str]:
    """Each remark once, after those whom it is about. Where figures differ, the worst's stand.

    >>> gathered("Line", {"A": ["It is old."], "B": ["Line B: It is old."]})
    ['Lines A, B: It is old.']
    >>> old = lambda years: [Diagnostic("old", f"It is {years} years old.", severity=years)]
    >>> gathered("Line", {"A": old(60), "B": old(75)})
    ['Lines A, B (figures for B, the worst): It is 75 years old.']
    """
    own = {
        name: [text.removeprefix(f"{noun} {name}: ") for text in texts]
        for name, texts in remarks.items()
    }
    return [_merged(named(noun, list(alike)), alike) for alike in _shared(own)]


def about(names: Sequence[str], warning: str) -> Diagnostic:
    """
    >>> about(["bus", "cable", "line", "tower", "x"], "No failure was seen.")
    'bus, cable, line and 2 more: No failure was seen.'
    """
    return _merged(listed(names, most=3), dict.fromkeys(names, Diagnostic.of(warning)))


def by_group(warnings: Mapping[str, Iterable[str]]) -> list[str]:
    """As `gathered`, for groups that have no noun. They are named unless it is all of several.

    >>> by_group({"bus": ["It is thin.", "It is old."], "line": ["It is thin."]})
    ['It is thin.', 'bus: It is old.']
    """
    found: list[str] = []
    for alike in _shared(warnings):
        is_general = len(alike) == len(warnings) > 1 and len(set(alike.values())) == 1
        found.append(_merged("" if is_general else listed(list(alike), most=3), alike))
    return found


def warnings_of(report: Report) -> list[Diagnostic]:
    """With their types, whether the report is fresh or was read from the store."""
    return typed(report.warnings, report.diagnostics)


def assumptions_of(report: Report) -> list[Diagnostic]:
    return typed(getattr(report, "assumptions", ()), report.diagnostics)


def typed(texts: Iterable[str], records: Iterable[DiagnosticRecord]) -> list[Diagnostic]:
    """The texts as the records describe them. One that has no record has no code."""
    known = {record.text: record for record in records}
    return [_revived(known[text]) if text in known else Diagnostic.of(text) for text in texts]


def worst(remarks: Iterable[Diagnostic]) -> Diagnostic:
    """Of equals, the first."""
    return min(remarks, key=lambda r: (r.level, math.inf if r.severity is None else -r.severity))


def _revived(record: DiagnosticRecord) -> Diagnostic:
    return Diagnostic(
        record.code,
        referring(record.text, [Reference(**dict(each)) for each in record.references]),
        level=Level[record.level.upper()],
        subjects=record.subjects,
        values=record.values,
        severity=record.severity,
        label=record.label,
    )


def _merged(lead: str, alike: Mapping[str, Diagnostic]) -> Diagnostic:
    quoted = worst(alike.values())
    if len(set(alike.values())) > 1:
        whose = next(name for name, remark in alike.items() if remark is quoted)
        is_worst = len({remark.severity for remark in alike.values()}) > 1
        lead += f" (figures for {whose}{', the worst' * is_worst})"
    return (f"{lead}: " + quoted if lead else quoted).but(subjects=tuple(alike))


def _shared(remarks: Mapping[str, Iterable[str]]) -> list[dict[str, Diagnostic]]:
    """For each kind of remark, who has one and in what words. Two of a kind by one stay apart."""
    holders: dict[str, dict[str, Diagnostic]] = defaultdict(dict)
    for name, texts in remarks.items():
        kinds = {remark: _kind(remark) for remark in map(Diagnostic.of, texts)}
        counts = Counter(kinds.values())
        for remark, kind in kinds.items():
            holders[kind if counts[kind] == 1 else remark][name] = remark
    return list(holders.values())


def _kind(remark: Diagnostic) -> str:
    """Texts that differ in more than figures, as stations' caveats do, must all be said."""
    has_figures = remark.severity is not None or remark.values
    return remark.code if remark.code and has_figures else remark
