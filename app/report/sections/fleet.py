"""What storms do to all lines together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from gridward.app.charts import map as maps
from gridward.app.charts.estimates import ends_of
from gridward.app.charts.style import SAMPLING_WHISKERS
from gridward.app.core.remarks import NO_DESIGN_WIND, typed
from gridward.app.export.numbers import money, percent, significant
from gridward.app.export.references import in_titles
from gridward.app.report.document import Figure, Picture, Section, Table, columns_of, estimate
from gridward.app.report.sections import corrosion, unknowns, why
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import figures_of
from gridward.app.report.wording import lowered
from gridward.app.studies.fleet.risk import STUDY as FLEET_RISK
from gridward.app.studies.fleet.risk import charts
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.line.building import DEFAULT_CONDITION
from gridward.schema.results.fleet import FleetRisk

NO_INTERVAL = "No interval: the wind distribution is stated, not fitted"
_BAD_YEAR = 100
_BUILT_IN_PRICES = {
    "suspension_rebuild_price": "rebuilding a suspension tower",
    "anchor_rebuild_price": "rebuilding an anchor",
    "cost_per_person": "a person's outage",
}


def risk_of(studies: Studies) -> FleetRisk:
    """Of the fleet, or of a report's line alone."""
    lines = [studies.options["line"]] if "line" in studies.options else None
    station = studies.options.get("station")
    return studies.run(FLEET_RISK, lines=lines, station=station)


def ranking(studies: Studies) -> Section:
    risk = risk_of(studies)
    column, a_year = columns_of(risk.lines), f"({risk.currency} a year)"
    lines = Table(
        "Lines by expected loss",
        [
            *map(column, ("rank", "line_id", "towers", "station_id")),
            column("station_km", "Distance to station (km)", is_detail=True),
            column("failures_per_year", "Failures a year", ends=ends_of("failures_per_year")),
            column("towers_lost_per_year", "Towers lost a year", is_detail=True),
            column("rebuild_cost_per_year", f"Rebuilding {a_year}", "money"),
            column("outage_cost_per_year", f"Outages {a_year}", "money"),
            column("loss_per_year", f"Expected loss {a_year}", "money"),
        ],
        _blanks(risk),
        risk.confidence,
    )
    reasons = map(in_titles, typed((row.reason for row in risk.skipped), risk.diagnostics))
    column = columns_of(
        {"line_id": row.line_id, "reason": str(reason)}
        for row, reason in zip(risk.skipped, reasons, strict=True)
    )
    skipped = Table(
        "Lines in no figure",
        [column("line_id"), column("reason", "Why it cannot be studied")],
        "Their risk is unknown, not zero.",
        most_shown=8,
    )
    fitted = [line.failures_per_year_low is not None for line in risk.lines[: charts.MOST_BARS]]
    some = f"The first {len(fitted)} of {len(risk.lines):,}." * (len(fitted) < len(risk.lines))
    return Section(
        finding=f"In storms, {lowered(figures_of(risk))}",
        leads=True,
        figures=[
            *loss_figures(risk),
            Figure(
                "Line failures in storms",
                risk.failures_per_year,
                "a year",
                note=f"Lines studied: {risk.lines_studied:,}",
                is_key=True,
            ),
            Figure(
                "Towers lost",
                risk.towers_lost_per_year,
                "a year",
                note=f"Towers studied: {risk.towers_studied:,}",
            ),
            unknowns.collapse_rate(risk.collapses_per_tower_year),
        ],
        content=[
            Picture(
                "The lines with the highest expected loss", lambda: charts.worst_lines(risk), some
            ),
            Picture(
                "How often those lines fail",
                lambda: charts.failure_rates(risk),
                some + " A row without whiskers has no interval." * (not all(fitted)),
                risk.confidence if any(fitted) else None,
            ),
            lines,
            *why.of_lines(risk),
            *corrosion.years_ahead(risk.ahead, "loss_per_year", f"Expected loss {a_year}", "money"),
            *unknowns.table(risk.unknowns, f"Loss {a_year}", "money"),
            skipped,
        ],
        method="Each tower's fragility curve is integrated over its line's storms, with the "
        "cascades that a fall starts. A failure is priced as rebuilding plus the outage. "
        + unknowns.scope(risk.unknowns),
        results=[risk],
        warnings=[*price_warnings(studies, risk), *tower_warnings(studies, risk)],
    )


def places(studies: Studies) -> Section:
    risk = risk_of(studies)
    column = columns_of(risk.towers)
    towers = Table(
        "Towers by expected loss",
        [
            *map(column, ("rank", "line_id", "tower_id", "role", "condition")),
            column("design_wind_ms", is_detail=True),
            column("design_wind_source", is_detail=True),
            column("strength_kept", is_detail=True),
            column("lines_carried", is_detail=True),
            column("per_year", "Falls a year"),
            column("loss_per_year", f"Expected loss ({risk.currency} a year)", "money"),
            column("reason", "Why"),
            column("latitude", "Latitude (°)", is_detail=True),
            column("longitude", "Longitude (°)", is_detail=True),
        ],
        most_shown=10,
    )
    worst, tenth = risk.towers[0], risk.towers[: max(len(risk.towers) // 10, 1)]
    finding = (
        f"Tower {worst.tower_id} of line {worst.line_id} bears the most: it falls "
        f"{significant(worst.per_year)} times a year."
    )
    if risk.loss_per_year:
        share = percent(sum(tower.loss_per_year for tower in tenth) / risk.loss_per_year, 2)
        finding += f" The worst {len(tenth):,} of {len(risk.towers):,} bear {share} of the loss."
    return Section(
        finding=finding,
        content=[tower_map([vars(tower) for tower in risk.towers]), sections_table(risk), towers],
        method="A line's outage cost is divided among its sections by how often each is down, and "
        "among towers by their falls. That is not what strengthening one of them would save.",
        results=[risk],
    )


def bad_year(studies: Studies) -> Section:
    risk = risk_of(studies)
    if not risk.value_at_risk:
        raise InputError("Too few years were simulated to tell a bad year's loss.")
    bad = min(risk.value_at_risk, key=lambda row: abs(row.return_period_years - _BAD_YEAR))
    loss, note = charts.bad_year(risk, bad)
    finding = f"One year in {bad.return_period_years} loses more than {money(loss, risk.currency)}"
    if len(charts.cases_of(risk)) > 1 and not risk.shared_storms:
        together = money(bad.dependent_loss, risk.currency)
        finding += (
            f" if the stations' storms are independent, or {together} if their bad years coincide"
        )
    return Section(
        finding=f"{finding}.",
        figures=[
            Figure(
                f"Loss exceeded once in {bad.return_period_years} years",
                loss,
                risk.currency,
                form="money",
                note=note,
                is_key=True,
            )
        ],
        content=year_loss(risk),
        method=f"{risk.simulated_years:,} years of storms are simulated. {charts.sharing(risk)}",
        results=[risk],
    )


def loss_figures(risk: FleetRisk) -> list[Figure]:
    stated = sum(line.failures_per_year_low is None for line in risk.lines)
    note = f"Too narrow: it takes the wind on {stated:,} of the lines as certain" if stated else ""
    notes = [NO_INTERVAL if risk.loss_per_year_low is None else note, _shortfall(risk)]
    a_year = f"{risk.currency} a year"
    loss = estimate("Expected loss from storms", risk, "loss_per_year", a_year, risk.confidence)
    return [
        replace(loss, form="money", note=". ".join(filter(None, notes)), is_key=True),
        Figure(
            f"Over {risk.years} years",
            risk.horizon_loss,
            risk.currency,
            form="money",
            note=f"Discounted at {percent(risk.discount_rate)} a year",
        ),
    ]


def _shortfall(risk: FleetRisk) -> str:
    """What the loss leaves out, which must stand beside it wherever it is quoted."""
    unpriced = sum(line.outage_cost_per_year is None for line in risk.lines)
    lacking = []
    if unpriced == len(risk.lines):
        lacking.append("outages")
    elif unpriced:
        lacking.append(f"the outages of {unpriced:,} of the lines")
    if risk.skipped:
        lacking.append(f"lines that cannot be studied ({len(risk.skipped):,})")
    return f"It leaves out {' and '.join(lacking)}" if lacking else ""


def price_warnings(studies: Studies, risk: FleetRisk) -> list[str]:
    unused = set(studies.basis)
    if not {"people_served", "default_people"} & {line.outage_priced_by for line in risk.lines}:
        unused.add("cost_per_person")
    if not (built_in := [text for name, text in _BUILT_IN_PRICES.items() if name not in unused]):
        return []
    return [
        Diagnostic(
            "built_in_prices",
            f"Built-in prices stand in for your own: {', '.join(built_in)}. Set yours under "
            "[costs] in gridward.toml.",
            label="stand_in",
            severity=len(built_in),
        )
    ]


def tower_warnings(studies: Studies, risk: FleetRisk) -> list[str]:
    """What the register does not know of the towers, of a report's line or of all."""
    # A design wind gives a tower other curves, and a bare line is asked for one instead.
    asked = (each.subjects for each in risk.diagnostics if each.code == NO_DESIGN_WIND)
    bare = {line_id for line_ids in asked for line_id in line_ids}
    as_sound = {
        (tower.line_id, tower.tower_id)
        for tower in risk.towers
        if tower.condition == DEFAULT_CONDITION and tower.line_id not in bare
    }
    towers = studies.rows(
        """SELECT line_id, tower_id, is_presumed, condition
        FROM tower_details WHERE line_id = coalesce(?, line_id)""",
        studies.options.get("line"),
    )
    counts = {
        "towers": len(towers),
        "presumed": sum(bool(tower["is_presumed"]) for tower in towers),
        "uninspected": sum(
            tower["condition"] is None and (tower["line_id"], tower["tower_id"]) in as_sound
            for tower in towers
        ),
    }
    sentences = {
        "presumed": "{presumed:,} of {towers:,} towers are not on record, and are presumed from "
        "their line's route.",
        "uninspected": "{uninspected:,} of {towers:,} towers have no condition on record, and are "
        "taken as sound. If any are weaker, the risk is understated.",
    }
    return [
        Diagnostic(f"towers_{name}", sentence.format(**counts), level=Level.DECISIVE)
        for name, sentence in sentences.items()
        if counts[name]
    ]


def tower_map(towers: Sequence[dict[str, Any]]) -> Picture | str:
    rows = pd.DataFrame(towers, columns=["line_id", "latitude", "longitude", "per_year"]).dropna()
    if rows.empty:
        return "There is no map, because no tower has coordinates."
    notes = []
    if len(rows) > maps.MOST_POINTS:
        notes.append(f"Where the {len(rows):,} towers crowd, only the highest is drawn.")
    if len(rows) < len(towers):
        notes.append(f"Not drawn, for want of coordinates: {len(towers) - len(rows):,}.")
    has_several = rows.line_id.nunique() > 1
    return Picture(
        "The towers on the ground",
        lambda: maps.map_chart(
            maps.with_captions(rows, "line_id"),
            rank="per_year",
            title="Falls a year",
            tooltip=[],
            label="caption" if has_several else None,
            height=560 if has_several else 420,
        ),
        " ".join(notes),
    )


def sections_table(risk: FleetRisk) -> Table:
    column = columns_of(risk.sections)
    return Table(
        "Sections by expected loss",
        [
            column("rank"),
            column("line_id", is_detail=risk.lines_studied == 1),
            column("from_tower_id", "From anchor"),
            column("to_tower_id", "To anchor"),
            column("suspension_towers"),
            column("failures_per_year", "Times down a year"),
            column("loss_per_year", f"Expected loss ({risk.currency} a year)", "money"),
        ],
        most_shown=10,
    )


def year_loss(risk: FleetRisk) -> list[Picture | Table]:
    cases = charts.cases_of(risk)
    unit, period = f"({risk.currency})", "Return period (years)"
    column = columns_of(vars(row) | {"years": 1 / row.probability} for row in risk.exceedance)
    losses = [column(case, f"{text} {unit}", "money") for case, text in cases.items()]
    curve = Table("Curve of a year's loss", [column("years", period), *losses], most_shown=0)
    column = columns_of(risk.value_at_risk)
    columns = [column("return_period_years", period)]
    for case, text in cases.items():
        columns.append(column(case, f"{text} {unit}", "money"))
        if case == next(iter(cases)):
            columns.append(column(f"{case}_error", f"Its sampling error {unit}", "money"))
        beyond = f"{text}: mean beyond" if len(cases) > 1 else "Mean of the years beyond"
        columns.append(column(case.replace("_", "_tail_"), f"{beyond} {unit}", "money"))
    title = "The loss that one year in so many exceeds"
    picture = Picture(title, lambda: charts.year_loss(risk), key=SAMPLING_WHISKERS)
    return [*[picture] * bool(risk.exceedance), Table("Loss by return period", columns), curve]


def _blanks(risk: FleetRisk) -> str:
    notes = []
    if any(line.outage_cost_per_year is None for line in risk.lines):
        notes.append("Where outages have no figure they are not priced, so the loss is too low.")
    if any(line.failures_per_year_low is None for line in risk.lines):
        notes.append(
            "A line has no interval if its station's wind distribution is stated, not fitted."
        )
    return " ".join(notes)
