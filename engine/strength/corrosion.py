"""What corrosion leaves of a tower's strength: a stand-in for a structural analysis.

Paint goes first, then the zinc, then the steel. Each metal follows the curve of ISO 9224.
"""

from dataclasses import dataclass, replace
from enum import IntEnum
from typing import NamedTuple, Self

import numpy as np

from gridward.engine.arrays import Bools, Floats, Ints

STEEL_UM = np.array([0, 1.3, 25, 50, 80, 200])
ZINC_UM = np.array([0, 0.1, 0.7, 2.1, 4.2, 8.4])
"""Lost in the first year, at the top of the categories C1 to C5. The 0 is for an unknown one."""
STEEL_EXPONENT, ZINC_EXPONENT = 0.523, 0.813
LEAST_SECTION = 0.1
"""Of a member's thickness. The formula would go on to nothing, which no curve can take."""
_CURVED_YEARS = 20
_BY_AGE, _MEASURED, _FIRST_ITEM = range(3)


def lost_um(years: Floats | float, *, first_year_um: Floats | float, exponent: float) -> Floats:
    """From one face: a power of time for 20 years, and its tangent after.

    >>> lost_um(np.array([10, 50]), first_year_um=50, exponent=0.523).round(4).tolist()
    [166.7132, 427.4893]
    """
    beyond = np.maximum(years / _CURVED_YEARS - 1, 0)
    curved = np.minimum(years, _CURVED_YEARS) ** exponent
    return np.asarray(first_year_um * curved * (1 + exponent * beyond))


def years_to_lose(um: Floats, *, first_year_um: Floats, exponent: float) -> Floats:
    """The inverse of `lost_um`. It is 0 where nothing corrodes."""
    at_bend = first_year_um * _CURVED_YEARS**exponent
    share = np.divide(um, at_bend, np.zeros(np.shape(um)), where=at_bend > 0)
    curved = np.minimum(share, 1) ** (1 / exponent)
    return np.asarray(_CURVED_YEARS * (curved + np.maximum(share - 1, 0) / exponent))


class Event(IntEnum):
    """In the order in which those of one day count."""

    REPLACE = 0
    REFURBISH = 1
    PAINT = 2
    GRADE = 3
    MEASURE = 4


@dataclass(frozen=True, kw_only=True, eq=False)
class Steel:
    """The towers of a line at one time.

    >>> towers = Steel.of(category=np.array([3, 4, 5])).treated(Event.REPLACE)
    >>> towers.after(60).strength_kept.round(3).tolist()
    [1.0, 0.932, 0.7]
    """

    category: Ints
    """1 to 5, or 0 where nothing more is lost."""
    thickness_mm: Floats
    zinc_life_years: Floats
    paint_life_years: float
    paint_years: Floats
    """Left, as is the next."""
    zinc_years: Floats
    """Infinite while the age is unknown."""
    face_lost_um: Floats
    """A row for the age, the last measurement and each graded item; NaN if it has no say."""

    @classmethod
    def of(
        cls,
        *,
        category: Ints,
        thickness_mm: Floats | float = 6.0,
        zinc_um: Floats | float = 85.0,
        paint_life_years: float = 20.0,
        graded_items: int = 0,
    ) -> Self:
        """Sound towers of unknown age."""
        zeros, lost = np.zeros(len(category)), np.zeros((_FIRST_ITEM + graded_items, len(category)))
        lost[_MEASURED:] = np.nan
        zinc_life = years_to_lose(
            zinc_um + zeros, first_year_um=ZINC_UM[category], exponent=ZINC_EXPONENT
        )
        return cls(
            category=category,
            thickness_mm=thickness_mm + zeros,
            zinc_life_years=zinc_life,
            paint_life_years=paint_life_years,
            paint_years=zeros,
            zinc_years=zeros + np.inf,
            face_lost_um=lost,
        )

    @property
    def section_left(self) -> Floats:
        """The share of a member's thickness."""
        lost_mm = 2 * np.fmax.reduce(self.face_lost_um) / 1000
        return np.asarray(np.maximum(1 - lost_mm / self.thickness_mm, LEAST_SECTION))

    @property
    def strength_kept(self) -> Floats:
        """The share of the median collapse wind, whose square the load goes with."""
        return np.sqrt(self.section_left)

    @property
    def is_inspected(self) -> Bools:
        """Whether a measurement or a grade has taken the place of the age."""
        return np.asarray(np.isnan(self.face_lost_um[_BY_AGE]))

    @property
    def corrodes(self) -> Bools:
        """Whether it will ever lose more."""
        return (self.category > 0) & np.isfinite(self.zinc_years)

    def after(self, years: Floats | float) -> Self:
        unpainted = np.maximum(years - self.paint_years, 0)
        bare = np.maximum(unpainted - self.zinc_years, 0) * (self.category > 0)
        rate_um = STEEL_UM[self.category]
        so_far = years_to_lose(self.face_lost_um, first_year_um=rate_um, exponent=STEEL_EXPONENT)
        lost = lost_um(so_far + bare, first_year_um=rate_um, exponent=STEEL_EXPONENT)
        return replace(
            self,
            paint_years=np.maximum(self.paint_years - years, 0),
            zinc_years=np.maximum(self.zinc_years - unpainted, 0),
            face_lost_um=np.where(bare > 0, lost, self.face_lost_um),
        )

    def treated(self, work: Event, towers: Bools | bool = True) -> Self:
        """Paint stops the loss. Refurbishing makes the lost steel good, and paints it."""
        is_new, lost = np.logical_and(towers, work == Event.REPLACE), self.face_lost_um
        paint_years = 0 if work == Event.REPLACE else self.paint_life_years
        return replace(
            self,
            paint_years=np.where(towers, paint_years, self.paint_years),
            zinc_years=np.where(is_new, self.zinc_life_years, self.zinc_years),
            face_lost_um=lost if work == Event.PAINT else np.where(towers, self._sound(), lost),
        )

    def found(self, towers: Ints, lost_mm: Floats, item: Ints | None = None) -> Self:
        """The thickness that these towers have lost: measured, or by the grade of an item.

        A measurement sets earlier grades aside. A grade cannot undo a measured loss.
        """
        lost, zinc_years = self.face_lost_um.copy(), self.zinc_years.copy()
        lost[slice(None) if item is None else _BY_AGE, towers] = np.nan
        lost[_MEASURED if item is None else _FIRST_ITEM + item, towers] = 1000 * lost_mm / 2
        zinc_years[towers[lost_mm > 0]] = 0
        return replace(self, face_lost_um=lost, zinc_years=zinc_years)

    def without(self, towers: Bools) -> Self:
        """These have curves that already say what state they are in."""
        lost = np.where(towers, self._sound(), self.face_lost_um)
        return replace(self, category=np.where(towers, 0, self.category), face_lost_um=lost)

    def _sound(self) -> Floats:
        return np.where(np.arange(len(self.face_lost_um)) == _BY_AGE, 0, np.nan)[:, None]


class History(NamedTuple):
    """What befell a line's towers, with an entry in each array for each event, in any order."""

    untouched: Steel
    tower: Ints
    year: Floats
    """On any one clock."""
    event: Ints
    item: Ints
    """Of a grade."""
    lost_mm: Floats
    """Of a grade or a measurement: from both faces together."""

    def steel_in(self, year: float) -> Steel:
        """Later events do not count."""
        order = np.lexsort([self.lost_mm, self.event, self.year, self.tower])
        order = order[self.year[order] <= year]
        turn = np.arange(len(order)) - np.searchsorted(self.tower[order], self.tower[order])
        steel, clock = self.untouched, np.full(len(self.untouched.category), np.nan)
        for number in range(turn.max(initial=-1) + 1):
            rows, then = order[turn == number], clock.copy()
            clock[self.tower[rows]] = self.year[rows]
            steel = steel.after(np.nan_to_num(clock - then))
            for event in map(Event, np.unique(self.event[rows]).tolist()):
                steel = self._applied(steel, event, rows[self.event[rows] == event])
        return steel.after(np.nan_to_num(year - clock))

    def _applied(self, steel: Steel, event: Event, rows: Ints) -> Steel:
        if event < Event.GRADE:
            return steel.treated(event, np.isin(np.arange(len(steel.category)), self.tower[rows]))
        item = self.item[rows] if event == Event.GRADE else None
        return steel.found(self.tower[rows], self.lost_mm[rows], item)
