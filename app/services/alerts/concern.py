"""Something that holds now, and that people should hear of once."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta

RECENT = timedelta(days=7)
"""How long a file or a forecast is of concern, and how far back a new destination is told."""
NEWS_FACTOR = 1.5
SAME_STORM_HOURS = 24
PEAK_HOUR, TEST_DAY = "peak_hour", "test_day"
"""The figures that are times, counted from a fixed date."""


@dataclass(frozen=True, kw_only=True)
class Concern:
    subject: str
    title: str
    message: str
    figures: Mapping[str, float] = field(default_factory=dict)
    earlier_subjects: tuple[str, ...] = ()
    """Other names under which it may have been told."""
    attachment: str | None = None

    def is_news(self, told: Mapping[str, float]) -> bool:
        return self._is_another_storm(told) or any(
            name not in told or value > told[name] * (1 if name == TEST_DAY else NEWS_FACTOR)
            for name, value in self.figures.items()
            if name != PEAK_HOUR
        )

    def told_after(self, told: Mapping[str, float]) -> dict[str, float]:
        """The highest of each figure, so that one which swings is not told at every swing."""
        kept = {} if self._is_another_storm(told) else dict(told)
        return kept | {
            name: value if name == PEAK_HOUR else max(value, kept.get(name, value))
            for name, value in self.figures.items()
        }

    def _is_another_storm(self, told: Mapping[str, float]) -> bool:
        if PEAK_HOUR not in told or PEAK_HOUR not in self.figures:
            return False
        return abs(self.figures[PEAK_HOUR] - told[PEAK_HOUR]) > SAME_STORM_HOURS
