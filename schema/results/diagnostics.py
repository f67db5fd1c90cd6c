"""What a report keeps of its warnings and assumptions besides their words."""

import math
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Literal, get_args

from pydantic import BaseModel, ConfigDict, WrapValidator

Kind = Literal["warning", "assumption", "reason"]
LevelName = Literal["decisive", "caution", "note"]


class _Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, use_attribute_docstrings=True, defer_build=True)


class ReferenceRecord(_Frozen):
    """An option, column or command that a text names at `text[start:end]`."""

    kind: str
    name: str
    value: str
    verb: str
    start: int
    end: int


class DiagnosticRecord(_Frozen):
    """A warning or an assumption, as a program can read it."""

    kind: Kind
    """'warning', 'assumption', or the 'reason' why a line was skipped."""
    code: str
    """What is said. Unlike the text, it does not vary with the figures."""
    level: LevelName
    """'decisive' if it changes the answer, else 'caution' or 'note'."""
    text: str
    """As it stands in the result."""
    subjects: list[str] = []
    """The lines, stations or groups that it is about."""
    values: dict[str, float] = {}
    """Its figures by name. Where it is about several subjects, those of the worst."""
    severity: float | None = None
    """Of several with one code, the highest is the worst."""
    label: Literal["synthetic", "stand_in"] | None = None
    """'synthetic' for made-up data, 'stand_in' for borrowed or illustrative data."""
    references: list[ReferenceRecord] = []


def keeping_types(given: Any, validate: Callable[[Any], Any]) -> Any:
    """Of a text or several. Validation alone would make plain text of the engine's diagnostics."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        return given if _is_typed(given) else validate(given)
    texts = list(given)
    return [a if _is_typed(a) else b for a, b in zip(texts, validate(texts), strict=True)]


Worded = Annotated[str, WrapValidator(keeping_types)]
"""Text that may name options or commands, which each face puts in its own words."""
WordedList = Annotated[list[str], WrapValidator(keeping_types)]


def organised(report: Any, warnings: Iterable[str]) -> dict[str, Any]:
    """A report's `warnings`, each once and the gravest first, and its `diagnostics`.

    The texts of a stored report are plain, and its `diagnostics` tell what they were.
    """
    records = {(record.kind, record.text): record for record in report.diagnostics}
    said: dict[Kind, list[str]] = {
        "warning": [*warnings],
        "assumption": getattr(report, "assumptions", []),
        "reason": [row.reason for row in getattr(report, "skipped", [])],
    }
    for kind, texts in said.items():
        records |= {(kind, text): _record(kind, text) for text in texts if _is_typed(text)}

    def rank(text: str) -> int:
        record = records.get(("warning", text))
        return get_args(LevelName).index(record.level if record else "caution")

    said["warning"] = sorted(dict.fromkeys(said["warning"]), key=rank)
    keys = dict.fromkeys((kind, text) for kind, texts in said.items() for text in texts)
    diagnostics = [records[key] for key in keys if key in records]
    return {"warnings": said["warning"], "diagnostics": diagnostics}


def _is_typed(text: object) -> bool:
    """The engine's types are known by their attributes, as this package cannot import them."""
    return hasattr(text, "references")


def _record(kind: Kind, text: Any) -> DiagnosticRecord:
    references = [reference._asdict() for reference in text.references]
    if not hasattr(text, "code"):
        return DiagnosticRecord(
            kind=kind, code="", level="caution", text=str(text), references=references
        )
    has_severity = text.severity is not None and math.isfinite(text.severity)
    return DiagnosticRecord(
        kind=kind,
        code=text.code,
        level=text.level.name.lower(),
        text=str(text),
        subjects=text.subjects,
        values={name: value for name, value in text.values.items() if math.isfinite(value)},
        severity=text.severity if has_severity else None,
        label=text.label,
        references=references,
    )
