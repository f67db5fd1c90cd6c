"""A row of headers, with the places of our columns in it."""

from dataclasses import dataclass, field

from gridward.etl.reading.findings import Findings
from gridward.etl.reading.grid import Row


@dataclass
class Match:
    header: Row
    positions: dict[str, tuple[int, ...]] = field(default_factory=dict)
    """Several for a time in parts: date and clock, or year, month, day, hour and minute."""
    lacking: list[str] = field(default_factory=list)
    """Columns that are required or mapped, and not there."""
    sharing_a_date: dict[str, str] = field(default_factory=dict)
    """A time of day, such as an end, and the earlier time whose column of dates it shares."""
    findings: Findings = field(default_factory=Findings)

    def title(self, name: str) -> str:
        return "+".join(self.header_at(position) for position in self.positions[name])

    def header_at(self, position: int) -> str:
        return " ".join(self.header.cells[position].split())

    def named(self, position: int) -> str:
        """As an option names the column: by its number, if its header is blank or repeated."""
        header = self.header_at(position)
        count = sum(" ".join(cell.split()) == header for cell in self.header.cells)
        return header if header and count == 1 else f"#{position + 1}"
