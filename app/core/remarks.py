"""Saying once what holds for many lines, stations or groups."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from gridward.engine.diagnostics import (
    Diagnostic,
    Level,
    Reference,
    alike,
    caveat,
    phrase,
    referring,
    worst_of,
)
from gridward.engine.wording import listed, named
from gridward.schema.results.base import Report
from gridward.schema.results.diagnostics import DiagnosticRecord

AnyReport = TypeVar("AnyReport", bound=Report)

LABELS = {"synthetic": "Synthetic", "stand_in": "Stand-in"}
IMPLAUSIBLE = "implausible"
"""The code of a warning that a result cannot be right, which its verdict says too."""
NO_DESIGN_WIND = "no_design_wind"
"""The code of the warning that a verdict and a page put before any figure."""
WITHOUT_DESIGN_WIND = "Without it: "
"""Ends the question with which a verdict then opens."""

_ASKING = phrase("What wind were the towers designed for? Pass {design_wind}. ")
_IN_VIEW = 4


def gathered(noun: str, remarks: Mapping[str, Iterable[str]]) -> list[Diagnostic]:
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
    return [_merged(named(noun, list(kin)), kin) for kin in alike(own)]


def about(names: Sequence[str], warning: str) -> Diagnostic:
    """
    >>> about(["bus", "cable", "line", "tower", "x"], "No failure was seen.")
    'bus, cable, line and 2 more: No failure was seen.'
    """
    return _merged(listed(names, most=3), dict.fromkeys(names, Diagnostic.of(warning)))


def by_group(warnings: Mapping[str, Iterable[str]]) -> list[Diagnostic]:
    """As `gathered`, for groups that have no noun. They are named unless it is all of several.

    >>> by_group({"bus": ["It is thin.", "It is old."], "line": ["It is thin."]})
    ['It is thin.', 'bus: It is old.']
    """
    found = []
    for kin in alike(warnings):
        is_general = len(kin) == len(warnings) > 1 and len(set(kin.values())) == 1
        found.append(_merged("" if is_general else listed(list(kin), most=3), kin))
    return found


@dataclass(frozen=True, kw_only=True, eq=False)
class Remarks:
    """What a result that rests on something must say of it."""

    warnings: list[Diagnostic] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)

    def warn(self, code: str, cause: str, **details: Any) -> None:
        self.warnings.append(Diagnostic(code, cause, **details))

    def assume(self, text: str, *, stand_in: str | None = None) -> None:
        """`stand_in` is the code of an assumption that names one."""
        self.assumptions.append(Diagnostic(stand_in, text, label="stand_in") if stand_in else text)

    def include(self, *others: "Remarks") -> None:
        for other in others:
            self.warnings.extend(other.warnings)
            self.assumptions.extend(other.assumptions)


def lacks_design_wind(report: Report) -> bool:
    return any(record.code == NO_DESIGN_WIND for record in report.diagnostics)


def asking_first(report: AnyReport) -> AnyReport:
    """A figure for towers of unknown strength comes only after the question that would mend it."""
    if not lacks_design_wind(report):
        return report
    return report.model_copy(update={"verdict": _ASKING + WITHOUT_DESIGN_WIND + report.verdict})


def retyped(verdict: str) -> str:
    """A stored verdict is plain text, and would not know that its question names an option."""
    return _ASKING + str(verdict)[len(_ASKING) :] if verdict.startswith(_ASKING) else verdict


def warnings_of(report: Report) -> list[Diagnostic]:
    """With their types, whether the report is fresh or was read from the store."""
    return typed(report.warnings, report.diagnostics)


def assumptions_of(report: Report) -> list[Diagnostic]:
    return typed(getattr(report, "assumptions", ()), report.diagnostics)


def typed(texts: Iterable[str], records: Iterable[DiagnosticRecord]) -> list[Diagnostic]:
    """The texts as the records describe them. One that has no record has no code."""
    known = {record.text: record for record in records}
    plain = Diagnostic.of if known else _of_format_1
    return [_revived(known[text]) if text in known else plain(text) for text in texts]


def leading(warnings: Iterable[str]) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """The few to show at once, the gravest first, and the rest.

    What changes the answer, or owns up to made-up data, is never among the rest.
    """
    ranked = sorted(map(Diagnostic.of, warnings), key=lambda warning: warning.level)
    needed = [each for each in ranked if each.level is Level.DECISIVE or each.label == "synthetic"]
    cautions = [each for each in ranked if each.level is Level.CAUTION and each not in needed]
    cautions.sort(key=lambda each: not each.label)
    first = needed + cautions[: max(_IN_VIEW - len(needed), 0)]
    rest = [each for each in ranked if each not in first]
    # A fold takes a line itself, so it never holds a single warning.
    return (first, rest) if len(rest) > 1 else (first + rest, [])


def _of_format_1(text: str) -> Diagnostic:
    """Such a result has only its words to own up with. A line may well be called "synthetic"."""
    said = re.sub(r"^(Station|Line|Strategy)s? .*?: ", "", text)
    label = caveat(re.sub("are borrowed|wind may not be theirs", "stand-in", said)).label
    return Diagnostic.of(text).but(label=label) if label else Diagnostic.of(text)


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


def _merged(lead: str, kin: Mapping[str, Diagnostic]) -> Diagnostic:
    whose, quoted = worst_of(kin)
    if len(set(kin.values())) > 1:
        is_worst = len({remark.severity for remark in kin.values()}) > 1
        lead += f" (figures for {whose}{', the worst' * is_worst})"
    return (f"{lead}: " + quoted if lead else quoted).but(subjects=tuple(kin))
