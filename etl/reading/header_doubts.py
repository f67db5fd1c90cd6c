"""What to ask where a header might have been matched otherwise."""

from collections.abc import Sequence

from gridward.engine.diagnostics import phrase
from gridward.engine.wording import listed
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import quoted
from gridward.etl.reading.grid import Row
from gridward.etl.reading.headings import Heading, heading
from gridward.etl.reading.match import Match
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Question
from gridward.etl.reading.split_times import (
    is_clock_beside_date,
)
from gridward.etl.reading.units import unit_named


def report_near_misses(
    match: Match,
    columns: Sequence[Column],
    options: ReadOptions,
    headings: dict[int, Heading],
    below: Sequence[Row],
) -> None:
    """Headers left unread that look as if they were meant."""
    used = {position for positions in match.positions.values() for position in positions}
    unread = {p: found for p, found in headings.items() if p not in used}
    for column in columns if match.positions and not match.lacking else ():
        name, positions = column.name, match.positions.get(column.name, ())
        if name in options.columns or name in options.values:
            continue
        is_lone_time = column.type == "time" and len(positions) == 1
        beside = positions[0] + 1 if is_lone_time else None
        if beside is not None and beside in unread and is_clock_beside_date(beside, below):
            other = match.header_at(beside)
            match.findings.add(
                Question(
                    option="columns",
                    column=name,
                    cause=f"Only dates are read. Add {quoted(other)} if it is the time of day.",
                    assumed=match.title(name),
                    message=f"{name} is read as dates alone. If {quoted(other)} is the time "
                    "of day, "
                    + phrase(
                        'pass {columns="$name=$date+$time"}.',
                        name=name,
                        date=match.title(name),
                        time=other,
                    ),
                )
            )
        stem = heading(name).name
        alike = [match.header_at(p) for p in unread if unread[p].whole.startswith(stem)]
        if alike and not positions and len(stem) >= 4 and column.unasked_beside != ():
            cause = f"Column {quoted(alike[0])} is not read."
            what = column.meaning or "this"
            match.findings.add(
                Question(
                    option="columns",
                    column=name,
                    cause=f"{cause} Its header suggests that it may be {what}.",
                    assumed="none",
                    message=cause
                    + phrase(
                        ' If it is $what, pass {columns="$name=$header"}.',
                        what=column.meaning or name,
                        name=name,
                        header=alike[0],
                    ),
                )
            )


def report_rivals(
    match: Match,
    column: Column,
    rank: float,
    rivals: dict[int, float],
    headings: dict[int, Heading],
) -> None:
    chosen = match.positions[column.name][0]
    if tied := [position for position, other in rivals.items() if other == rank]:
        units = [unit_named(headings[position].remark) for position in (chosen, *tied)]
        # The same quantity in two units is no dilemma.
        if None in units or len(set(units)) < len(units):
            question = which(match, column, [chosen, *tied])
            if column.never_refuses:
                question = question.leaving_unread(column.name)
                del match.positions[column.name]
            match.findings.add(question)
    elif rivals and rank >= 1:
        others = listed([quoted(match.header_at(position)) for position in rivals])
        how = f"is read from {quoted(match.title(column.name))}, not from {others}."
        match.findings.add(
            Question(
                option="columns",
                column=column.name,
                cause=f"It {how}",
                assumed=match.title(column.name),
                message=f"{column.name} {how} "
                + phrase("To choose, pass {columns=$name=HEADER}.", name=column.name),
            )
        )


def taken_for(column: Column, header: str) -> Question:
    cause = f"Column {quoted(header)} is read as {column.meaning}."
    way_out = phrase(" If it is something else, pass {columns=$name=}.", name=column.name)
    return Question(
        option="columns", column=column.name, cause=cause, assumed=header, message=cause + way_out
    )


def which(match: Match, column: Column, positions: Sequence[int]) -> Question:
    choices = listed([f"{quoted(match.header_at(p))} (#{p + 1})" for p in positions])
    return Question(
        option="columns",
        column=column.name,
        cause=f"Columns {choices} fit equally well.",
        choices=tuple(map(match.named, positions)),
        message=f"columns {choices}: each could be {column.name}. "
        + phrase(
            'Choose one, as with {columns="$name=#$place"}.',
            name=column.name,
            place=positions[0] + 1,
        ),
    )
