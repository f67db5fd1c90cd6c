"""A substation's monthly energy and peaks: by year, by calendar month, and filled in."""

import calendar
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import time
from itertools import groupby

from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.reliability import checks


@dataclass(frozen=True, kw_only=True)
class MonthlyEnergy:
    year: int
    month: int
    energy_mwh: float
    peak_mw: float | None = None
    peak_day: int | None = None
    peak_time: time | None = None
    estimated: bool = False

    def __post_init__(self) -> None:
        if not (1 <= self.month <= 12 and 1 <= self.year <= 9999):
            raise InputError(f"Year {self.year}, month {self.month} is not a calendar month.")
        checks.not_negative(
            **{
                f"energy_mwh of {self.label}": self.energy_mwh,
                f"peak_mw of {self.label}": self.peak_mw or 0,
            }
        )
        if self.peak_day is not None and not 1 <= self.peak_day <= self.hours // 24:
            raise InputError(f"{self.label} has no day {self.peak_day}. Correct peak_day.")

    @property
    def label(self) -> str:
        return f"{self.year:04d}-{self.month:02d}"

    @property
    def hours(self) -> int:
        return 24 * calendar.monthrange(self.year, self.month)[1]

    @property
    def mean_load_mw(self) -> float:
        return self.energy_mwh / self.hours


@dataclass(frozen=True, kw_only=True)
class YearEnergy:
    year: int
    months: tuple[MonthlyEnergy, ...]
    energy_mwh: float
    peak: MonthlyEnergy | None
    """The month with the highest peak."""
    load_factor: float | None
    complete: bool
    warnings: tuple[Diagnostic, ...] = ()


@dataclass(frozen=True, kw_only=True)
class CalendarMonthEnergy:
    month: int
    years: int
    mean_energy_mwh: float
    peak: MonthlyEnergy | None
    warnings: tuple[Diagnostic, ...] = ()


def energy_by_year(rows: Sequence[MonthlyEnergy]) -> tuple[YearEnergy, ...]:
    """Each year's total, peak and load factor, over the months that it has."""
    years = []
    for year, group in groupby(in_order(rows), key=lambda row: row.year):
        months = tuple(group)
        energy, peak = sum(row.energy_mwh for row in months), _highest_peak(months)
        hours = sum(row.hours for row in months)
        load_factor = energy / (peak.peak_mw * hours) if peak and peak.peak_mw else None
        warnings = _doubts(months, str(year))
        if len(months) < 12:
            warnings.append(
                Diagnostic(
                    "part_year",
                    f"{year} has {len(months)} of its 12 months; the figures cover those.",
                )
            )
        if load_factor is not None and load_factor > 1:
            warnings.append(
                Diagnostic(
                    "impossible_load_factor",
                    f"The load factor of {year} is {load_factor:.2f}, and above 1 is impossible: "
                    "check that energy is in MWh and peaks in MW.",
                    level=Level.DECISIVE,
                )
            )
        years.append(
            YearEnergy(
                year=year,
                months=months,
                energy_mwh=energy,
                peak=peak,
                load_factor=load_factor,
                complete=len(months) == 12,
                warnings=tuple(warnings),
            )
        )
    return tuple(years)


def energy_by_calendar_month(rows: Sequence[MonthlyEnergy]) -> tuple[CalendarMonthEnergy, ...]:
    """Each calendar month's mean energy and highest peak across the years."""
    ordered = in_order(rows)
    groups = {month: [row for row in ordered if row.month == month] for month in range(1, 13)}
    return tuple(
        CalendarMonthEnergy(
            month=month,
            years=len(group),
            mean_energy_mwh=sum(row.energy_mwh for row in group) / len(group),
            peak=_highest_peak(group),
            warnings=tuple(_doubts(group, f"month {month}")),
        )
        for month, group in groups.items()
        if group
    )


def fill_year(metered: MonthlyEnergy, system: Sequence[MonthlyEnergy]) -> tuple[MonthlyEnergy, ...]:
    """The twelve months of `metered`'s year, the other eleven scaled from the system's profile."""
    profile = sorted(system, key=lambda row: row.month)
    if [row.month for row in profile] != list(range(1, 13)):
        raise InputError("The system profile needs each of the twelve months exactly once.")
    base = profile[metered.month - 1]
    if base.energy_mwh == 0:
        raise InputError(f"The system has no energy in {base.label}. Scale from another month.")

    def scaled(row: MonthlyEnergy) -> MonthlyEnergy:
        peak_mw = None
        if metered.peak_mw is not None and row.peak_mw is not None and base.peak_mw:
            peak_mw = metered.peak_mw * row.peak_mw / base.peak_mw
        last_day = calendar.monthrange(metered.year, row.month)[1]
        return replace(
            row,
            year=metered.year,
            energy_mwh=metered.energy_mwh * row.energy_mwh / base.energy_mwh,
            peak_mw=peak_mw,
            peak_day=row.peak_day and min(row.peak_day, last_day),
            estimated=True,
        )

    return tuple(metered if row is base else scaled(row) for row in profile)


def in_order(rows: Sequence[MonthlyEnergy]) -> list[MonthlyEnergy]:
    repeated = sorted(label for label, n in Counter(row.label for row in rows).items() if n > 1)
    if repeated:
        raise InputError(
            f"More than one energy row for {', '.join(repeated)}. "
            "Give one substation's rows, one a month."
        )
    return sorted(rows, key=lambda row: row.label)


def _highest_peak(rows: Sequence[MonthlyEnergy]) -> MonthlyEnergy | None:
    with_peak = [row for row in rows if row.peak_mw is not None]
    return max(with_peak, key=lambda row: row.peak_mw or 0, default=None)


def _doubts(rows: Sequence[MonthlyEnergy], period: str) -> list[Diagnostic]:
    return [
        Diagnostic(code, f"For {period}, {count} of the {len(rows)} rows {doubt}.")
        for code, doubt, count in (
            ("estimated_months", "are estimated, not metered", sum(row.estimated for row in rows)),
            (
                "months_without_peak",
                "have no peak, so the true peak may be higher",
                sum(row.peak_mw is None for row in rows),
            ),
        )
        if count
    ]
