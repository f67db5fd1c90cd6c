"""Dividing a MATLAB file into statements, without its comments."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from gridward.engine.errors import InputError

TEXT = r"""'(?:[^'\n]|'')*'|"(?:[^"\n]|"")*\""""
CONTINUED = "\v"
"""Stands for "...": a space, after which the next line of the file begins."""

# A quotation mark straight after a value transposes it, and starts no text.
_MARKS = re.compile(rf"(?<![\w\])}}.'])(?:{TEXT})|[%#].*|\.\.\..*\n?|[][{{}}();,\n]")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}


class LineError(InputError):
    """What cannot be read, and where. The caller adds the file's name."""

    def __init__(self, line: int, reason: str) -> None:
        super().__init__(f"line {line}: {reason}")


@dataclass(frozen=True)
class Statement:
    line: int
    text: str
    """Within brackets, it keeps the file's line breaks."""


def statements(source: str) -> Iterator[Statement]:
    r"""
    >>> list(statements("a = 1; % one\nb = [1; 2\n3]"))
    [Statement(line=1, text='a = 1'), Statement(line=2, text='b = [1; 2\n3]')]
    """
    source = _without_block_comments(source.replace(CONTINUED, " ")) + "\n\n"
    line = first_line = 1
    pieces: list[str] = []
    opened: list[tuple[str, int]] = []
    position = 0
    for found in _MARKS.finditer(source):
        pieces.append(source[position : found.start()])
        mark, position = found[0], found.end()
        if mark in _CLOSERS:
            opened.append((mark, line))
        elif mark in _CLOSERS.values() and (not opened or _CLOSERS[opened.pop()[0]] != mark):
            raise LineError(line, f'"{mark}" closes no bracket of its kind')
        line += mark.endswith("\n")
        if mark in (";", ",", "\n") and not opened:
            if text := "".join(pieces).strip():
                yield Statement(first_line, text)
            pieces, first_line = [], line
        elif mark[0] not in "%#":
            pieces.append(CONTINUED if mark.startswith("...") else mark)
    if opened:
        raise LineError(opened[-1][1], f'"{opened[-1][0]}" is never closed. Is the file cut short?')


def _without_block_comments(source: str) -> str:
    lines, depth, start = source.split("\n"), 0, 0
    for place, line in enumerate(lines):
        if line.strip() in ("%{", "#{"):
            depth, start = depth + 1, start if depth else place
        if depth:
            depth -= line.strip() in ("%}", "#}")
            lines[place] = ""
    if depth:
        raise LineError(start + 1, 'the comment that starts with "%{" never ends')
    return "\n".join(lines)
