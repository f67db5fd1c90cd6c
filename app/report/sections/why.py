"""Why the lines rank where they do."""

from gridward.app.charts.effects import effects_chart
from gridward.app.report.document import Picture, Section, Table, columns_of
from gridward.app.report.studies import Studies
from gridward.app.services.standing import standing
from gridward.app.services.why import wording
from gridward.app.studies.fleet.risk import STUDY as FLEET_RISK
from gridward.schema.results.fleet import FleetRisk

_CAUSES = ("wind", "strength", "length", "consequence")
_METHOD = (
    "Wind, strength, length and consequence multiply to a line's loss over the average line's. "
    "Above 1, each raises it."
)


def of_lines(risk: FleetRisk) -> list[Table]:
    column = columns_of(risk.lines)
    table = Table(
        "Why the lines rank so",
        [
            *map(column, ("rank", "line_id")),
            column("loss_per_km_year", f"Loss a km ({risk.currency} a year)", "money"),
            column("loss_ratio"),
            *(column(f"{cause}_effect", cause.capitalize()) for cause in _CAUSES),
            column("reason", "Why"),
        ],
        _METHOD,
        most_shown=10,
    )
    return [table] * any(line.reason for line in risk.lines)


def of_line(studies: Studies) -> Section | None:
    """Only if the fleet's ranking is current: one line's report does not study all lines."""
    line_id = studies.options["line"]
    run = standing(studies.runs, FLEET_RISK.name, line=line_id)
    if not run or run.is_stale or run.is_partial or studies.options.get("station"):
        return None
    risk = studies.run(FLEET_RISK, **run.choices)
    figures = vars(risk) | {"lines": list(map(vars, risk.lines))}
    found = wording.of_line(run.result_id, figures, line_id)
    if not (found and found.effects):
        return None
    column, rows = columns_of(found.effects), wording.chart_rows(found)
    causes = column("cause", words={cause: cause.capitalize() for cause in _CAUSES})
    return Section(
        finding=found.sentences,
        content=[
            Picture("What sets it apart", lambda: effects_chart(rows, found.measure)),
            Table("Why it ranks so", [causes, column("effect"), column("meaning", "Compared")]),
        ],
        method=_METHOD
        + " Its loss here has the towers and storms that it shares with other lines.",
        results=[risk],
    )
