"""The lines that a plan is made for."""

from dataclasses import dataclass

from gridward.engine.cost import Costs
from gridward.engine.errors import InputError
from gridward.engine.line import Line
from gridward.engine.line.checks import require_positive, require_whole
from gridward.engine.weather.climate import Climate


@dataclass(frozen=True, kw_only=True, eq=False)
class Candidate:
    """A line that may be strengthened, with its weather and the price of its failures."""

    line: Line
    climate: Climate
    """Lines that are given the same object share the work of preparing it."""
    costs: Costs
    structure_ids: tuple[str | None, ...] | None = None
    """One for each tower. Towers with the same id, on whatever line, are one physical tower."""
    record_years: float | None = None
    record_storms: int | None = None
    """These two add the back-test's warning, as in `line_risk`."""

    def __post_init__(self) -> None:
        if self.structure_ids is not None and len(self.structure_ids) != len(self.line):
            raise InputError(
                f"Line {self.line.line_id} has {len(self.line)} towers and "
                f"{len(self.structure_ids)} structure ids. Give one for each, or None."
            )
        if self.record_years is not None:
            require_positive("The length of the record in years", self.record_years)
        if self.record_storms is not None:
            require_whole("The number of recorded storms", self.record_storms, least=1)
