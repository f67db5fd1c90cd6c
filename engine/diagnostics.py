"""Warnings, assumptions and errors as text that also knows what it means.

    Diagnostic("few_loss_years", f"Only {n} years have a loss.", fix="Raise {simulated_years}.")

The cause is free text, and may hold users' text. The fix is a template, never an f-string. Its
placeholders are references, which each face words in its own way:

    {station}                          --station                   “Weather station”
    {wind_multiplier=0.95}             --wind-multiplier 0.95      0.95 in “Wind multiplier”
    {values=height_m=10}               --set height_m=10           an option goes by its keyword
    {column:station_id}                station_id                  “Station”
    {command:import lines}             `gridward import lines`     the page Import files (lines)
    {command:line risk, method=exact}  `gridward line risk --method exact`
    {study:line_risk}                  line_risk                   Line risk
    Pass {station}, or run {command:plan}    a page says "Use" for "Pass" or "Run" just before one

`phrase` fills a template with what varies, and also serves for a cause that holds references.
`+`, `about` and `removeprefix` keep the type (of two, the left one's), and `joined` keeps the
references. An f-string or `str.join` loses both. A row's caveat goes through `caveat`.
"""

import json
import math
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from string import Template
from typing import Any, Literal, NamedTuple, NoReturn, Self, SupportsFloat, TypeVar

from gridward.engine.wording import named

Label = Literal["synthetic", "stand_in"]
AnyPhrase = TypeVar("AnyPhrase", bound="Phrase")

_PLACEHOLDER = re.compile(
    r"(?:\b(?P<verb>[Pp]ass|[Rr]un) )?\{(?:(?P<kind>column|command|study):)?"
    r"(?P<name>[^{}=,]+)(?:(?:=|, )(?P<value>[^{}]*))?\}"
)
_ADMISSIONS: dict[Label, str] = {
    "synthetic": "synthetic",
    "stand_in": "stand[- ]ins?|illustrative",
}
_SPELLINGS = {
    "layers": "layer",
    "asset_class": "class",
    "codes": "code",
    "columns": "column",
    "design_rules": "design-rule",
    "end": "to",
    "kinds": "kind",
    "lines": "line",
    "normally_out_causes": "normally-out-cause",
    "other_causes": "other-cause",
    "return_periods_years": "return-period",
    "start": "from",
    "strategies": "strategy",
    "units": "unit",
    "values": "set",
}


class Level(IntEnum):
    """In the order in which they are shown."""

    DECISIVE = 1
    """It changes the answer: a part is left out, or the main figure may be far off. Few are."""
    CAUTION = 2
    """A reason to doubt a figure."""
    NOTE = 3
    """Good to know."""


class Reference(NamedTuple):
    """An option, column or command that a text names at `text[start:end]`."""

    kind: str
    name: str
    value: str
    """An option's example value, or a command's option."""
    verb: str
    start: int
    end: int


class Phrase(str):
    """Text in the words of the command line, which knows where it names options and the like."""

    references: tuple[Reference, ...] = ()

    def worded(self, word: Callable[[Reference], str]) -> str:
        """The text, with each reference as `word` gives it."""
        pieces, done = [], 0
        for reference in self.references:
            pieces += [self[done : reference.start], word(reference)]
            done = reference.end
        return "".join([*pieces, self[done:]])

    def edited(self, edit: Callable[[str], str]) -> Self:
        """With each stretch of text between the references passed through `edit`."""
        pieces, done = [], 0
        for each in self.references:
            alone = each._replace(start=0, end=each.end - each.start)
            pieces += [
                edit(self[done : each.start]),
                referring(self[each.start : each.end], [alone]),
            ]
            done = each.end
        return self._with_words_of(joined([*pieces, edit(self[done:])], ""))

    def removeprefix(self, prefix: str, /) -> Self:
        text = str.removeprefix(self, prefix)
        kept = _shifted(self, len(text) - len(self))
        return self._with(text, references=tuple(each for each in kept if each.start >= 0))

    def __add__(self, other: str, /) -> Self:
        return self._with_words_of(joined([self, other], ""))

    def __radd__(self, other: str, /) -> Self:
        return self._with_words_of(joined([other, self], ""))

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"A {type(self).__name__} cannot be changed.")

    def __reduce__(self) -> tuple[Any, ...]:
        return _made, (type(self), str(self), vars(self))

    def _with(self, text: str, **changes: Any) -> Self:
        return _made(type(self), text, vars(self) | changes)

    def _with_words_of(self, other: "Phrase") -> Self:
        return self._with(other, references=other.references)


class Diagnostic(Phrase):
    """A warning, an assumption or an error.

    `code` names what is said, in snake_case. Those of one code about several subjects merge into
    the one of the highest `severity`, so give it wherever figures vary; the `values` are for
    programs. With neither, only identical texts merge. `label` marks made-up or borrowed data.

    >>> far = Diagnostic(
    ...     "far_station", "Its station is 900 km away.", fix="Pass {station}.",
    ...     level=Level.DECISIVE, severity=900, values={"distance_km": 900},
    ... ).about("Line", "L1")
    >>> far, far.code, far.subjects
    ('Line L1: Its station is 900 km away. Pass --station.', 'far_station', ('L1',))
    >>> ("Left out. " + far).worded(lambda option: f"Choose a {option.name}")
    'Left out. Line L1: Its station is 900 km away. Choose a station.'
    """

    code: str
    level: Level
    subjects: tuple[str, ...]
    values: Mapping[str, float]
    severity: float | None
    label: Label | None

    def __new__(
        cls,
        code: str,
        cause: str,
        *,
        fix: str = "",
        level: Level = Level.CAUTION,
        subjects: Iterable[object] = (),
        values: Mapping[str, SupportsFloat] | None = None,
        severity: SupportsFloat | None = None,
        label: Label | None = None,
    ) -> Self:
        text = joined([cause, template(fix)])
        state = {
            "references": text.references,
            "code": code,
            "level": level,
            "subjects": tuple(map(str, subjects)),
            "values": {name: float(value) for name, value in (values or {}).items()},
            "severity": None if severity is None else float(severity),
            "label": label,
        }
        return _made(cls, text, state)

    @staticmethod
    def of(text: str) -> "Diagnostic":
        """Any text as a diagnostic. Plain text has an empty code."""
        return text if isinstance(text, Diagnostic) else Diagnostic("", text)

    @property
    def has_figures(self) -> bool:
        """Whether another of its code says the same but for figures. Caveats, say, do not."""
        return bool(self.code) and (self.severity is not None or bool(self.values))

    def about(self, noun: str, *names: object) -> Self:
        """Said of these subjects, as in "Lines A, B: ..."."""
        return (f"{named(noun, names)}: " + self).but(subjects=tuple(map(str, names)))

    def but(self, **changes: Any) -> Self:
        """The same words with another `level`, `code`, `subjects` or the like."""
        return self._with(self, **changes)


def caveat(text: str) -> Diagnostic:
    """What the data say of themselves in a column `caveat`. Only its words can give the label.

    >>> caveat("This line is synthetic.").label, caveat("It lies by synthetic-quarry.").label
    ('synthetic', None)
    """
    labels = (
        label
        for label, words in _ADMISSIONS.items()
        if re.search(rf"(?<![\w-])({words})(?![\w-])", text, re.IGNORECASE)
    )
    return Diagnostic("caveat", text, label=next(labels, None))


def phrase(pattern: str, /, **texts: object) -> Phrase:
    """The template with its references found, and only then each $name filled with its text.

    >>> phrase("Pass {currency=$code}, or import $file again.", code="NOK", file="{a}.csv")
    'Pass --currency NOK, or import {a}.csv again.'
    >>> phrase("Run {command:line risk, method=exact} with a {column:load_mw}.")
    'Run `gridward line risk --method exact` with a load_mw.'
    """

    def filled(text: str | None) -> str:
        return Template(text or "").safe_substitute(texts)

    pieces, done = [], 0
    for found in _PLACEHOLDER.finditer(pattern):
        kind, verb = found["kind"] or "option", found["verb"] or ""
        name, value = filled(found["name"]), filled(found["value"])
        words = f"{verb} {_as_typed(kind, name, value)}".lstrip()
        reference = Reference(kind, name, value, verb, 0, len(words))
        pieces += [filled(pattern[done : found.start()]), referring(words, [reference])]
        done = found.end()
    return joined([*pieces, filled(pattern[done:])], "")


def joined(texts: Iterable[str], separator: str = " ") -> Phrase:
    """As `str.join`, but the references are kept, and empty texts are left out."""
    whole, references = "", list[Reference]()
    for text in filter(None, texts):
        whole += separator if whole else ""
        references += _shifted(text, len(whole))
        whole += str(text)
    return referring(whole, references)


def template(fix: str) -> Phrase:
    """A fix is a template, unless `phrase` has read it already."""
    return fix if isinstance(fix, Phrase) else phrase(fix)


def neutral(text: str) -> str:
    """In words that suit every face, for a table that keeps plain text.

    >>> neutral(phrase("Pass {day_first}, or name it with {columns=end=HEADER}."))
    'Set “day first”, or name it with end=HEADER in “columns”.'
    """

    def word(reference: Reference) -> str:
        kind, name, value, verb, start, end = reference
        if kind == "option":
            lead = {"Pass": "Set ", "pass": "set "}.get(verb, "")
            return f"{lead}{value and f'{value} in '}“{name.replace('_', ' ')}”"
        if kind == "command" and value:
            return f"{verb} `gridward {name}` with “{value.replace('_', ' ')}”".lstrip()
        return text[start:end]

    return Diagnostic.of(text).worded(word)


def alike(remarks: Mapping[str, Iterable[str]]) -> list[dict[str, Diagnostic]]:
    """For each kind of remark, who has one and in what words. Two of a kind by one stay apart."""
    holders: dict[str, dict[str, Diagnostic]] = defaultdict(dict)
    for name, texts in remarks.items():
        kinds = {
            each: each.code if each.has_figures else each for each in map(Diagnostic.of, texts)
        }
        counts = Counter(kinds.values())
        for remark, kind in kinds.items():
            holders[kind if counts[kind] == 1 else remark][name] = remark
    return list(holders.values())


def worst_of(remarks: Mapping[str, Diagnostic]) -> tuple[str, Diagnostic]:
    """Whose is the worst, and its words. Of equals, the first."""

    def mildness(name: str) -> tuple[Level, float]:
        severity = remarks[name].severity
        return remarks[name].level, math.inf if severity is None else -severity

    whose = min(remarks, key=mildness)
    return whose, remarks[whose]


def referring(text: str, references: Sequence[Reference]) -> Phrase:
    """A phrase whose references are known already, as those of a stored result are."""
    return _made(Phrase, text, {"references": tuple(references)})


def as_json(diagnostics: Iterable[Diagnostic]) -> bytes:
    return json.dumps([[each, vars(each)] for each in diagnostics]).encode()


def from_json(content: bytes) -> list[Diagnostic]:
    """The same again.

    >>> far = Diagnostic("far", "Far.", fix="Pass {station}.", values={"km": 9}).about("Line", 1)
    >>> [(each, vars(each)) for each in from_json(as_json([far]))] == [(far, vars(far))]
    True
    """
    return [
        _made(Diagnostic, text, state).but(
            references=tuple(Reference(*each) for each in state["references"]),
            level=Level(state["level"]),
            subjects=tuple(state["subjects"]),
        )
        for text, state in json.loads(content)
    ]


def flag(option: str) -> str:
    """How the command line spells an option. A diagnostic's plain text is in these words."""
    return "--" + _SPELLINGS.get(option, option.replace("_", "-"))


def _as_typed(kind: str, name: str, value: str) -> str:
    if kind == "option":
        return f"{flag(name)} {value}" if value else flag(name)
    if kind == "command":
        option, _, setting = value.partition("=")
        return f"`gridward {name}{option and ' ' + _as_typed('option', option, setting)}`"
    return name


def _shifted(text: str, by: int) -> list[Reference]:
    references = text.references if isinstance(text, Phrase) else ()
    return [each._replace(start=each.start + by, end=each.end + by) for each in references]


def _made(cls: type[AnyPhrase], text: str, state: Mapping[str, Any]) -> AnyPhrase:
    made = str.__new__(cls, text)
    vars(made).update(state)
    return made
