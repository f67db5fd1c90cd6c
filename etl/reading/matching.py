"""Which of a row's headers stand for which of our columns."""

import re
from collections.abc import Sequence

from gridward.etl.reading import header_doubts, split_places
from gridward.etl.reading.columns import Column
from gridward.etl.reading.grid import Row
from gridward.etl.reading.headings import Heading, heading, is_own_name, key
from gridward.etl.reading.match import Match
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.split_times import (
    calendar_parts,
    date_for,
    is_zone_header,
    parts_with,
)
from gridward.etl.reading.units import unit_named, unit_of


class Matcher:
    def __init__(self, columns: Sequence[Column], options: ReadOptions) -> None:
        self._columns = columns
        self._options = options
        self._names = {column.name: _names(column) for column in columns}

    def best(self, rows: Sequence[Row]) -> Match | None:
        """The first of the rows that name the most columns."""
        best, highest = None, None
        for place, row in enumerate(rows):
            if best and best.positions and not best.lacking:
                # A lone synonym may be a label above the table, as in "Line: North".
                is_sure = len(best.positions) > 1 or any(best.title(n) == n for n in best.positions)
                if is_sure and (_has_figures(row) or row.number > best.header.number + 2):
                    break
                if _has_figures(row):
                    continue
            match = self.match(row, rows[place + 1 : place + 30])
            # Lines that describe the columns name them too, but have no figures right under them.
            is_above_figures = any(map(_has_figures, rows[place + 1 : place + 2]))
            score = (*merit(match), bool(match.positions and match.lacking) and is_above_figures)
            if highest is None or score > highest:
                best, highest = match, score
        return best

    def match(self, row: Row, below: Sequence[Row]) -> Match:
        match = Match(row)
        headings = {p: heading(cell) for p, cell in enumerate(row.cells) if cell.strip()}
        mapped = self._options.columns
        for column in self._columns:
            if mapped.get(column.name):
                self._place_mapped(match, column, headings)
        taken = {position for positions in match.positions.values() for position in positions}
        offers = sorted(
            (rank, order, position)
            for order, column in enumerate(self._columns)
            if column.name not in mapped
            for position, found in headings.items()
            if (rank := self._rank(column, found, _under(below, position))) is not None
            and self._has_company(column, headings)
        )
        for rank, order, position in offers:
            column = self._columns[order]
            if position in taken or column.name in match.positions:
                continue
            positions: tuple[int, ...] = (position,)
            free = {p: found for p, found in headings.items() if p not in taken}
            if column.type == "time":
                positions = parts_with(position, free, below, takes_zone=not self._options.timezone)
            elif column.name in split_places.SIDES:
                positions = split_places.parts_with(position, free)
            match.positions[column.name] = positions
            # One column of zones serves every time in the row.
            taken.update(p for p in positions if not is_zone_header(headings[p]))
            rivals = {p: r for r, o, p in offers if o == order and p not in taken}
            header_doubts.report_rivals(match, column, rank, rivals, headings)
            if column.name not in match.positions:  # it is left unread, and so are its rivals
                taken.update(rivals)
        for column in self._columns:
            if column.name in match.positions:
                continue
            is_set = column.name in self._options.values
            if column.type == "time" and column.required and not is_set:
                free = {p: found for p, found in headings.items() if p not in taken}
                if column.name not in mapped and (parts := calendar_parts(free)):
                    match.positions[column.name] = parts
                    continue
            if mapped.get(column.name) or (column.required and not is_set):
                match.lacking.append(column.name)
        self._share_dates(match, headings, below)
        for column in self._columns:
            if column.meaning and column.name in match.positions and column.name not in mapped:
                match.findings.add(header_doubts.taken_for(column, match.title(column.name)))
        header_doubts.report_near_misses(match, self._columns, self._options, headings, below)
        return match

    def _has_company(self, column: Column, headings: dict[int, Heading]) -> bool:
        return column.unasked_beside is None or any(
            self._options.columns.get(other.name)
            or any(self._rank(other, found, "") is not None for found in headings.values())
            for other in self._columns
            if other.name in column.unasked_beside
        )

    def _share_dates(
        self, match: Match, headings: dict[int, Heading], below: Sequence[Row]
    ) -> None:
        """One column of dates may serve a start time and an end time."""
        found = match.positions
        times = [c.name for c in self._columns if c.type == "time" and c.name in found]
        dates = [found[name][0] for name in times if len(found[name]) > 1]
        first_on: dict[int, str] = {}
        for name in times:
            if (date := date_for(found[name][0], headings, below, others=dates)) is not None:
                found[name] = (date, *found[name])
            if len(found[name]) > 1 and headings.get(found[name][0], heading("")).says_date:
                first = first_on.setdefault(found[name][0], name)
                match.sharing_a_date |= {name: first} if first != name else {}

    def _place_mapped(self, match: Match, column: Column, headings: dict[int, Heading]) -> None:
        wanted = self._options.columns[column.name]
        parts = [wanted]
        has_parts = column.type == "time" or column.name in split_places.SIDES
        if has_parts and not any(h.whole == key(wanted) for h in headings.values()):
            parts = wanted.split("+", 6)
        found = [_positions_of(part.strip(), match, headings) for part in parts]
        if all(found):
            match.positions[column.name] = tuple(positions[0] for positions in found)
            for positions in found:
                if len(positions) > 1:
                    match.findings.add(header_doubts.which(match, column, positions))

    def _rank(self, column: Column, found: Heading, under: str) -> float | None:
        """Lower is better: our own name, then the synonyms in order. `under` may be its unit."""
        if column.by_own_name:
            return 0 if is_own_name(found, column.name) else None
        names = self._names[column.name]
        if found.whole in names:
            return names[found.whole]
        if column.type == "time" and found.name in ("utc", "utctime", "localtime"):
            return names.get("time")
        ours, theirs = unit_of(column), unit_named(found.remark)
        if theirs and (
            column.type in ("text", "flag", "time") or (ours and ours.quantity != theirs.quantity)
        ):
            # "Wind (deg)" is no speed, and "Outage time (min)" no time of day.
            return None if found.name != key(column.name) or not ours else 0.5
        if column.name in split_places.SIDES and split_places.is_finer(found):
            return None  # a part that follows the degrees
        if found.name in names:
            return names[found.name] + (0 if theirs else 0.5)
        if found.name in map(key, column.abbreviations):
            said = (
                theirs or unit_named(under) or unit_named(self._options.units.get(column.name, ""))
            )
            return len(names) if said and ours and said.quantity == ours.quantity else None
        if column.type == "time" and found.subject in names:
            return names[found.subject] + 0.5
        if column.type == "time" and not found.subject and "time" in names:
            return len(names) if found.says_date or found.name == "datetime" else None
        return None


def merit(match: Match) -> tuple[bool, int, int]:
    is_header = bool(match.positions) or not _has_figures(match.header)
    is_whole = bool(match.positions) and not match.lacking
    width = 0 if is_whole or not is_header else len(match.header.filled)
    return is_whole, len(match.positions), width


def _under(below: Sequence[Row], position: int) -> str:
    return below[0].cells[position][:40] if below and position < len(below[0].cells) else ""


def _has_figures(row: Row) -> bool:
    return any(re.match(r"\s*-?\d", cell) for cell in row.cells)


def _names(column: Column) -> dict[str, int]:
    names: dict[str, int] = {}
    for name in (column.name, *column.synonyms):
        names.setdefault(key(name), len(names))
        if unit_of(column):
            names.setdefault(heading(name).name, len(names))
    names.pop("", None)
    return names


def _positions_of(wanted: str, match: Match, headings: dict[int, Heading]) -> list[int]:
    exact = [p for p in headings if match.header_at(p) == " ".join(wanted.split())]
    if not exact and re.fullmatch(r"#[1-9][0-9]{0,3}", wanted):
        return [int(wanted[1:]) - 1] if int(wanted[1:]) <= len(match.header.cells) else []
    return (
        exact
        or [p for p, found in headings.items() if found.whole == key(wanted) != ""]
        or [p for p, found in headings.items() if found.name == key(wanted) != ""]
    )
