"""The lines to study, each with its outages and those of its towers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from gridward.app.core.results import Inputs
from gridward.app.core.validation import unknown
from gridward.engine.arrays import Bools, Times
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.evidence.outage_curve import FEWEST_OUTAGES
from gridward.etl.failures.coverage import cover
from gridward.etl.failures.window import Window
from gridward.schema.sql import Row, fetch_column, fetch_rows
from gridward.schema.views.failures import SECONDS_PER_YEAR, service
from gridward.schema.views.register import END_OR_INSTANT

_OF_LINE = "CASE WHEN asset_class = 'tower' THEN coalesce(line_id, asset_id) ELSE asset_id END"
DATES_ALONE = Diagnostic(
    "log_of_dates",
    "Most outages begin at the same time of day, as in a log of dates alone. Then they get the "
    "wrong wind, and its effect is far too weak.",
    level=Level.DECISIVE,
)


@dataclass(frozen=True, kw_only=True, eq=False)
class LineLog:
    line_id: str
    station_id: str | None
    caveat: str | None
    has_towers: bool
    is_dated: bool
    since: datetime
    until: datetime
    """The outer ends of `periods`; equal if there are none."""
    periods: Times
    """Pairs of times: the parts of the window in which the line stood, and a log covers it."""
    start: Times
    end: Times
    selected: Bools
    """The forced outages that pass the filters. The others only keep the line out."""

    @property
    def has_dates_alone(self) -> bool:
        starts = self.start[self.selected]
        _, at_each_time = np.unique(starts - starts.astype("datetime64[D]"), return_counts=True)
        # Two times of day, because local midnight moves in summer.
        commonest = int(np.sort(at_each_time)[-2:].sum())
        return len(starts) >= FEWEST_OUTAGES and commonest > 0.8 * len(starts)

    @property
    def inside(self) -> Bools:
        """The outages that began in `periods`."""
        return self.covers(self.start)

    @property
    def gaps(self) -> Times:
        """Pairs of times between the periods."""
        return self.periods.ravel()[1:-1].reshape(-1, 2)

    @property
    def years(self) -> float:
        return float(np.diff(self.periods).sum() / np.timedelta64(SECONDS_PER_YEAR, "s"))

    def covers(self, times: Times) -> Bools:
        return np.asarray(np.searchsorted(self.periods.ravel(), times, side="right") % 2 == 1)


def read_logs(
    inputs: Inputs,
    window: Window,
    names: Sequence[str],
    *,
    station: str | None = None,
    causes: Sequence[str] | None,
    least_seconds: float,
) -> list[LineLog]:
    """Of the named lines, or else of all."""
    lines = _lines(inputs, names)
    # Planned work on a tower need not take the line out.
    rows = fetch_rows(
        inputs.connection,
        f"""SELECT {_OF_LINE} AS of_line, start_time, {END_OR_INSTANT} AS end_time,
            kind = 'forced' AND coalesce(epoch(outages.end_time - start_time) >= $seconds, true)
            AND (len($causes::TEXT[]) = 0 OR list_contains($causes, lower(cause)) IS TRUE)
            AS selected
        FROM outages JOIN register USING (asset_id)
        WHERE of_line IN (SELECT unnest($lines)) AND (kind = 'forced' OR asset_id = of_line)
        ORDER BY ALL""",
        {
            "seconds": least_seconds,
            "causes": _causes(inputs, causes or ()),
            "lines": [line["asset_id"] for line in lines],
        },
    )
    outages = defaultdict(list)
    for row in rows:
        outages[row["of_line"]].append(row)
    periods = _periods(inputs, window, [line["asset_id"] for line in lines])
    return [
        _log(line, outages[line["asset_id"]], periods.get(line["asset_id"], []), window, station)
        for line in lines
    ]


def _periods(
    inputs: Inputs, window: Window, line_ids: list[str]
) -> dict[str, list[list[datetime]]]:
    inputs.connection.execute(
        "CREATE OR REPLACE TEMP TABLE logged_lines AS FROM register "
        "WHERE asset_id IN (SELECT unnest(?))",
        [line_ids],
    )
    cover(inputs.connection, window.coverage, "logged_lines")
    served = service("logged_lines", "(SELECT ? AS window_start, ? AS window_end, ? AS as_of)")
    query = f"SELECT asset_id, list([since, until] ORDER BY since) FROM ({served}) GROUP BY ALL"
    times = [window.start, window.end, window.as_of]
    return dict(inputs.connection.execute(query, times).fetchall())


def _lines(inputs: Inputs, names: Sequence[str]) -> list[Row]:
    rows = fetch_rows(
        inputs.connection,
        """SELECT asset_id, commissioned, station_id, towers,
            coalesce(register.caveat, inventory.caveat) AS caveat
        FROM register LEFT JOIN line_inventory AS inventory ON inventory.line_id = asset_id
        WHERE asset_class = 'line' OR inventory.line_id IS NOT NULL
            OR list_contains(?::TEXT[], asset_id)
        ORDER BY asset_id""",
        [list(names)],
    )
    known = {row["asset_id"]: row for row in rows}
    for name in names:
        if name not in known:
            raise unknown("line", name, list(known))
    if not known:
        raise InputError(
            "The workspace has no lines.", fix="Load them with {command:import lines}."
        )
    return [known[name] for name in names or known]


def _causes(inputs: Inputs, causes: Sequence[str]) -> list[str]:
    query = "SELECT DISTINCT lower(cause) FROM outage_records WHERE cause IS NOT NULL ORDER BY 1"
    known = fetch_column(inputs.connection, query) if causes else []
    for cause in causes:
        if cause.lower() not in known:
            raise unknown("outage with the cause", cause, known)
    return [cause.lower() for cause in causes]


def _log(
    line: Row,
    outages: list[Row],
    periods: list[list[datetime]],
    window: Window,
    station: str | None,
) -> LineLog:
    return LineLog(
        line_id=line["asset_id"],
        station_id=station or line["station_id"],
        caveat=line["caveat"],
        has_towers=bool(line["towers"]),
        is_dated=line["commissioned"] is not None,
        since=periods[0][0] if periods else window.start,
        until=periods[-1][1] if periods else window.start,
        periods=np.array(periods, dtype="datetime64[s]").reshape(-1, 2),
        start=np.array([row["start_time"] for row in outages], dtype="datetime64[s]"),
        end=np.array([row["end_time"] for row in outages], dtype="datetime64[s]"),
        selected=np.array([row["selected"] for row in outages], dtype=bool),
    )
