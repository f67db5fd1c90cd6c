"""Saying once what holds for many lines or stations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

_MOST_NAMED = 5


def named(noun: str, names: Sequence[str]) -> str:
    """
    >>> named("line", ["A"]), named("line", ["A", "B"])
    ('line A', 'lines A, B')
    >>> named("line", list("ABCDEFG"))
    'lines A, B, C, D, E and 2 more'
    """
    more = f" and {len(names) - _MOST_NAMED:,} more" if len(names) > _MOST_NAMED else ""
    return f"{noun}{'s' if len(names) > 1 else ''} {', '.join(names[:_MOST_NAMED])}{more}"


def gathered(noun: str, remarks: Mapping[str, Iterable[str]]) -> list[str]:
    """Each distinct remark once, after those whom it is about.

    >>> gathered("Line", {"A": ["It is old."], "B": ["Line B: It is old."]})
    ['Lines A, B: It is old.']
    """
    about: dict[str, list[str]] = defaultdict(list)
    for name, sentences in remarks.items():
        for sentence in sentences:
            about[sentence.removeprefix(f"{noun} {name}: ")].append(name)
    return [f"{named(noun, names)}: {sentence}" for sentence, names in about.items()]
