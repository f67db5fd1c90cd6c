"""Saying once what holds for many lines, stations or groups."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from gridward.engine.wording import listed, named

_FIGURES = re.compile(r"\d[\d.,]*(e[-+]\d+)?")


def gathered(noun: str, remarks: Mapping[str, Iterable[str]]) -> list[str]:
    """Each remark once, after those whom it is about. Where only figures differ, the first's stand.

    >>> gathered("Line", {"A": ["It is old."], "B": ["Line B: It is old."]})
    ['Lines A, B: It is old.']
    >>> gathered("Line", {"A": ["It is 60 years old."], "B": ["It is 7.5 years old."]})
    ['Lines A, B (figures for A): It is 60 years old.']
    """
    about: dict[str, dict[str, str]] = defaultdict(dict)
    for name, sentences in remarks.items():
        own = list(dict.fromkeys(text.removeprefix(f"{noun} {name}: ") for text in sentences))
        kinds = [_FIGURES.sub("#", sentence) for sentence in own]
        for kind, sentence in zip(kinds, own, strict=True):
            about[kind if kinds.count(kind) == 1 else sentence][name] = sentence
    found = []
    for alike in about.values():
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
    """From each group's warnings to each warning's groups, which are named unless it is all."""
    groups: dict[str, list[str]] = {}
    for name, own in warnings.items():
        for warning in own:
            groups.setdefault(warning, []).append(name)
    return [
        warning if len(names) == len(warnings) > 1 else about(names, warning)
        for warning, names in groups.items()
    ]
