"""The unit of a column of numbers: what its cells, its header or the user say, or is assumed."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import phrase
from gridward.etl.reading.cells import Cells
from gridward.etl.reading.columns import Column
from gridward.etl.reading.findings import Findings, quoted
from gridward.etl.reading.headings import key
from gridward.etl.reading.number_spellings import ON_A_CLOCK, number_in
from gridward.etl.reading.options import ReadOptions
from gridward.etl.reading.questions import Question, about_column
from gridward.etl.reading.split_places import SIDES
from gridward.etl.reading.units import (
    CLOCKS,
    IN_DOUBT,
    Unit,
    choices,
    clock_named,
    factor_named,
    is_currency,
    unit_named,
    unit_of,
    unit_stated,
)

_FRACTION = Unit("fraction", "share", 1)


class ColumnUnit:
    def __init__(self, cells: Cells, column: Column, title: str, findings: Findings) -> None:
        self._cells, self._column, self._findings = cells, column, findings
        self._title = title
        self._unit = unit_of(column)

    def to_ours(
        self, values: Floats, own_units: Mapping[Unit, list[int]], options: ReadOptions, remark: str
    ) -> Floats:
        """Takes a value for each spelling. `own_units` has the places of those that name one."""
        if self._column.name in SIDES and self._column.name not in options.units:
            return self._as_position(values, remark)
        bare = ~np.isnan(values)
        for own, places in own_units.items():
            bare[places] = False
            unit = self._clock_unit(options, remark, places) if own is ON_A_CLOCK else own
            values[places] = _rescaled(values[places], unit, self._unit or _FRACTION)
            self._note(f"cells written in {unit.name}")
        theirs = self._their_unit(options, remark, values[bare]) if bare.any() else None
        if theirs and theirs != (ours := self._unit or _FRACTION):
            values[bare] = _rescaled(values[bare], theirs, ours)
            to = f"to {ours.name}" if self._unit else f"by a factor of {theirs.size:g}"
            self._note(f"converted from {theirs.name} {to}")
        return values

    def _as_position(self, values: Floats, remark: str) -> Floats:
        """A header may say that its degrees count westwards, or are radians."""
        if (unit := unit_named(remark)) and unit.name == "radians":
            self._note("converted from radians to degrees")
            return np.degrees(values)
        side = {"latitude": "s|south", "longitude": "w|west"}[self._column.name]
        if re.fullmatch(f"(deg|degrees)?({side})", key(remark)) and not (values < 0).any():
            self._note(f"made negative, as the header says {quoted(remark)}")
            return -values
        return values

    def _clock_unit(self, options: ReadOptions, remark: str, places: list[int]) -> Unit:
        """Whether 1:30 is an hour and a half, or a minute and a half."""
        name = self._column.name
        stated = options.units.get(name, "")
        if clock := clock_named(stated) or clock_named(remark):
            return clock
        said = unit_stated(stated) or unit_named(remark)
        if said and said.name != "hours":
            marks = np.isin(np.arange(len(self._cells.texts)), places)
            cause = (
                f"it is in {said.name}, so a time like a clock's could be hours and minutes, or "
                f"minutes and seconds ({self._cells.example(marks)})"
            )
            hours, minutes = (f"{stated},{each}" if stated else each for each in CLOCKS)
            way_out = phrase(
                'Pass {units="$name=$hours"} or {units="$name=$minutes"}',
                name=name,
                hours=hours,
                minutes=minutes,
            )
            question = about_column(
                quoted(self._title), cause, way_out, option="units", column=name
            )
            self._findings.add(replace(question, choices=(hours, minutes)))
        return CLOCKS["h:mm"]

    def _their_unit(self, options: ReadOptions, remark: str, values: Floats) -> Unit | None:
        name, ours, warnings = self._column.name, self._unit, self._findings.warnings
        # What is said of the cells with a colon does not concern the others.
        stated = re.sub(r"(?i)(^|, *)[hm]+:[ms]+$", "", options.units.get(name, ""))
        written = unit_named(remark)
        theirs = unit_stated(stated) if stated else written
        if ours is None:
            return theirs if theirs and theirs.quantity == "share" else self._scale(stated, remark)
        way_out = phrase(
            "Pass {units=$name=UNIT} with one of $units", name=name, units=choices(ours.quantity)
        )
        if theirs and theirs.quantity == ours.quantity:
            if written and written != theirs:
                warnings.append(f"{name} is read in {theirs.name}; the file says {written.name}.")
            return theirs
        if stated or remark:
            cause = f"{quoted(stated or remark)} is not a unit of {ours.quantity}"
            self._ask(cause, way_out)
        elif ours.name == "kV" and _are_volts(values, self._column):
            self._assume_unit(
                "V",
                "gives no unit, and is taken to be in V, as its values are too high for kV",
                phrase("If it is not, pass {units=$name=UNIT}", name=name),
            )
            return unit_named("V")
        elif name == "wind_direction_deg" and _may_be_tens(values):
            self._assume_unit(
                ours.name,
                "is taken to be in degrees, though it never passes 36",
                phrase('If it is in tens, pass {units="$name=10 deg"}', name=name),
            )
        elif self._column.unit or ours.quantity == "angle":
            self._note(f"taken to be in {ours.name}")
        elif ours.quantity in IN_DOUBT and name not in options.columns:
            self._ask("no unit is given", way_out)
        else:
            self._assume_unit(
                ours.name,
                f"gives no unit, and is taken to be in {ours.name}",
                phrase("If it is not, pass {units=$name=UNIT}", name=name),
            )
        return None

    def _scale(self, stated: str, remark: str) -> Unit | None:
        """For a column with no unit of its own: thousands, millions, or a stated factor."""
        name, said = self._column.name, stated or remark
        if (
            not said
            or name in ("latitude", "longitude")
            or (not stated and key(self._title) == key(name))
        ):
            return None
        factor = factor_named(said) or (number_in(said, name="", unit=None).value if stated else 0)
        if 0 < factor < np.inf:
            return Unit(quoted(said), "share", factor)
        if stated or "_per_" in name or unit_named(said):
            way_out = phrase("Pass {units=$name=FACTOR} to multiply by it, or by 1", name=name)
            self._ask(f"{quoted(said)} cannot be converted", way_out)
        elif not is_currency(said):
            self._assume_unit(
                "1",
                "is read as written",
                phrase("To scale it, pass {units=$name=FACTOR}", name=name),
            )
        return None

    def _note(self, text: str) -> None:
        self._findings.notes.append(f"{self._column.name}: {text}.")

    def _ask(self, cause: str, way_out: str) -> None:
        header, name = quoted(self._title), self._column.name
        self._findings.add(about_column(header, cause, way_out, option="units", column=name))

    def _assume_unit(self, unit: str, how: str, way_out: str) -> None:
        cause = f"Column {quoted(self._title)} {how}."
        self._findings.add(
            Question(
                option="units",
                column=self._column.name,
                cause=cause,
                assumed=unit,
                message=f"{cause} " + way_out + ".",
            )
        )


def _are_volts(values: Floats, column: Column) -> bool:
    """Zeros and negative marks for "no value" say nothing."""
    given, most = values[values > 0], column.maximum or np.inf
    return len(given) > 0 and bool(((given > most) & (given % 100 == 0)).all())


def _may_be_tens(values: Floats) -> bool:
    """Variable winds are then written 99."""
    given = values[values != 99]
    return len(np.unique(given)) >= 3 and 18 < given.max() <= 36 and not (given % 1).any()


def _rescaled(values: Floats, theirs: Unit, ours: Unit) -> Floats:
    with np.errstate(over="ignore", invalid="ignore"):
        exact = (values - theirs.zero) * (theirs.size / ours.size) + ours.zero
        # So that 36 km/h is 10 m/s, and not a hair over a limit.
        return np.where((abs(exact) < 1e5) & (abs(exact) > 1e-3), np.round(exact, 10), exact)
