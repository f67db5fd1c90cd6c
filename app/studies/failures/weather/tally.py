"""Time in service and outages, gathered by class, weather and week as sources are read."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from gridward.engine.arrays import Floats, Ints
from gridward.engine.evidence.weather_classes import (
    UNKNOWN,
    WEEK,
    Spells,
    WeatherLimits,
    unit_seconds,
)

MEASURES = ("wind_ms", "ice_mm", "temperature_c")


class Tally:
    def __init__(self, served: pa.Table, outages: pa.Table, limits: WeatherLimits) -> None:
        """Both tables are in order of site, and have their times in seconds since 1970."""
        self._limits = limits
        self._served = {name: served[name].to_numpy() for name in served.column_names}
        self._site, self._start = (outages[name].to_numpy() for name in ("site", "seconds"))
        since, until, number = (self._served[name] for name in ("since", "until", "class_number"))
        self._first = since.min()
        self.weeks = int((until.max() - self._first) // WEEK) + 1
        self.in_service_seconds: Floats = np.bincount(number, until - since).astype(float)
        self.seconds = np.zeros((len(self.in_service_seconds), UNKNOWN, self.weeks))
        """By class, known weather and week."""
        self.seconds_with = dict.fromkeys(MEASURES, 0.0)
        self.sources: dict[str, int] = {}
        self.weather = np.full(len(outages), UNKNOWN)
        self.source = np.full(len(outages), -1)
        self.week = self._week(self._start)
        self.measures = {name: np.full(len(outages), np.nan) for name in MEASURES}

    def add(self, source: str, spells: Spells, sites: Sequence[int]) -> None:
        """No instant of a site may be added twice."""
        weather, served = self._limits.classes(spells), self._served
        cells = weather * self.weeks + self._week(spells.since)
        rows, total = _rows_of(served["site"], sites), 0.0
        for number in np.unique(served["class_number"][rows]):
            own = rows[served["class_number"][rows] == number]
            seconds = unit_seconds(spells, since=served["since"][own], until=served["until"][own])
            by_cell = np.bincount(cells, seconds, UNKNOWN * self.weeks)
            self.seconds[number] += by_cell.reshape(UNKNOWN, self.weeks)
            total += seconds.sum()
            for name in MEASURES:
                self.seconds_with[name] += seconds[~np.isnan(getattr(spells, name))].sum()
        if not total:
            return
        rows = _rows_of(self._site, sites)
        spell = spells.holding(self._start[rows])
        rows, spell = rows[spell >= 0], spell[spell >= 0]
        self.weather[rows], self.week[rows] = weather[spell], self._week(spells.since[spell])
        self.source[rows] = self.sources.setdefault(source, len(self.sources))
        for name, values in self.measures.items():
            values[rows] = getattr(spells, name)[spell]

    def _week(self, seconds: Floats) -> Ints:
        return np.asarray(np.clip((seconds - self._first) // WEEK, 0, self.weeks - 1), np.int64)


def _rows_of(ordered_sites: Ints, sites: Sequence[int]) -> Ints:
    first, last = (np.searchsorted(ordered_sites, sites, side) for side in ("left", "right"))
    return np.concatenate([np.arange(*ends) for ends in zip(first, last, strict=True)])
