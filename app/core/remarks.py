"""Saying once what holds for many lines, stations or groups."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

from gridward.engine.wording import listed, named

_FIGURES = re.compile(r"\d[\d.,]*(e[-+]\d+)?")


def gathered(noun: str, remarks: Mapping[str, Iterable[str]]) -> list[str]:
    """Each remark once, after those whom it is about. Where only figures differ, the first's stand.

    >>> gathered("Line", {"A": ["It is old."], "B": ["Line B: It is old."]})
    ['Lines A, B: It is old.']
    >>> gathered("Line", {"A": ["It is 60 years old."], "B": ["It is 7.5 years old."]})
    ['Lines A, B (figures for A): It is 60 years old.']
    """
    own = {
        name: [text.removeprefix(f"{noun} {name}: ") for text in sentences]
        for name, sentences in remarks.items()
    }
    found = []
    for alike in _shared(own, kind_of=lambda sentence: _FIGURES.sub("#", sentence)):
        first, sentence = next(iter(alike.items()))
        example = f" (figures for {first})" if len(set(alike.values())) > 1 else ""
        found.append(f"{named(noun, list(alike))}{example}: {sentence}")
    return found


def about(names: Sequence[str], warning: str) -> str:
    """
    >>> about(["bus", "cable", "line", "tower", "x"], "No failure was seen.")
    'bus, cable, line and 2 more: No failure was seen.'
    """
    return f"{listed(names, most=3)}: {warning}"


def by_group(warnings: Mapping[str, Sequence[str]]) -> list[str]:
    """As `gathered`, for groups that have no noun. They are named unless it is all of several.

    >>> by_group({"bus": ["It is thin.", "It is old."], "line": ["It is thin."]})
    ['It is thin.', 'bus: It is old.']
    """
    found = []
    for alike in _shared(warnings):
        (warning,) = set(alike.values())
        found.append(warning if len(alike) == len(warnings) > 1 else about(list(alike), warning))
    return found


def _shared(
    remarks: Mapping[str, Iterable[str]], kind_of: Callable[[str], str] = str
) -> list[dict[str, str]]:
    """For each kind of remark, who has one and in what words. Two of a kind by one stay apart."""
    holders: dict[str, dict[str, str]] = defaultdict(dict)
    for name, sentences in remarks.items():
        kinds = {sentence: kind_of(sentence) for sentence in sentences}
        counts = Counter(kinds.values())
        for sentence, kind in kinds.items():
            holders[kind if counts[kind] == 1 else sentence][name] = sentence
    return list(holders.values())
