"""One line: its towers, its wind, what storms do to it, and what to do about that."""

from collections import Counter
from dataclasses import replace
from typing import Any

from gridward.app.charts.estimates import ends_of
from gridward.app.charts.towers import KEY, MOST_DRAWN
from gridward.app.export.numbers import money, percent, significant
from gridward.app.inputs.distance import distance_warnings
from gridward.app.report.document import (
    Figure,
    Picture,
    Section,
    Table,
    columns_of,
    estimate,
)
from gridward.app.report.sections import corrosion, fleet, unknowns
from gridward.app.report.studies import Studies
from gridward.app.report.verdict import figures_of
from gridward.app.report.wording import lowered
from gridward.app.studies.line.compare import STUDY as LINE_COMPARE
from gridward.app.studies.line.compare.charts import cost_split
from gridward.app.studies.line.risk import STUDY as LINE_RISK
from gridward.app.studies.line.risk import charts
from gridward.app.studies.weather.hazard import STUDY as HAZARD_FIT
from gridward.app.studies.weather.hazard.charts import return_levels
from gridward.engine.diagnostics import Diagnostic, caveat, phrase
from gridward.engine.errors import InputError
from gridward.schema.results.hazard import HazardFit
from gridward.schema.sql import Row

NO_TOWERS = phrase("The line has no towers in service. Load them with {command:import towers}.")
_DESIGN_YEARS = 50
_CHOICES = {
    "given": "the station named for this report,",
    "own": "its own station,",
    "nearest": "the nearest suitable station,",
    "interpolated": "the stations around each tower. The nearest to its windiest tower is",
}


def description(studies: Studies) -> Section:
    line = studies.options["line"]
    uses = dict.fromkeys(("lines", "towers", "assets"), line)
    (recorded,) = studies.rows(
        """SELECT * REPLACE (
            coalesce(length_km, spans_km) AS length_km, commissioned::DATE AS commissioned
        )
        FROM (FROM register WHERE asset_id = $1) LEFT JOIN (
            SELECT length_km AS spans_km, station_id, people_served, load_mw
            FROM line_inventory WHERE line_id = $1
        ) ON true""",
        line,
        uses=uses,
    )
    towers = _towers(studies)
    counts = Counter((tower["role"], tower["condition"]) for tower in towers)
    column = columns_of(
        {"role": role, "condition": condition or "not recorded", "towers": count}
        for (role, condition), count in counts.most_common()
    )
    kinds = [column("role"), column("condition"), column("towers")]
    finding = f"Line {line} has no towers in service on record."
    if towers:
        anchors = sum(tower["role"] == "anchor" for tower in towers)
        finding = f"Line {line} has {len(towers):,} towers in service. Anchors: {anchors:,}."
        if inferred := sum(tower["is_role_inferred"] for tower in towers):
            finding += f" Towers whose role is inferred, not recorded: {inferred:,}."
    warnings = [caveat(recorded["caveat"])] if recorded["caveat"] else []
    if recorded["retired"]:
        warnings.append(
            Diagnostic(
                "line_retires", f"The line's retirement date is {recorded['retired']:%Y-%m-%d}."
            )
        )
    column = columns_of([recorded])
    facts = [
        column("asset_id", "Line"),
        *map(column, ("name", "voltage_kv", "length_km", "commissioned")),
        column("station_id", "Its own station"),
        *map(column, ("people_served", "load_mw")),
    ]
    return Section(
        finding=finding,
        content=[Table("The line on record", facts), Table("Towers by role and condition", kinds)],
        warnings=warnings,
    )


def hazard(studies: Studies) -> Section | None:
    if not _towers(studies):
        raise InputError(NO_TOWERS)
    placed = fleet.risk_of(studies).lines[0]
    if placed.station_id is None:
        return None  # it meets cyclones alone, which have their own section
    fit = studies.run(HAZARD_FIT, station=placed.station_id)
    design = min(fit.return_levels, key=lambda row: abs(row.return_period_years - _DESIGN_YEARS))
    away = "" if placed.station_km is None else f", {significant(placed.station_km)} km away"
    method = "The station's distribution of the yearly maximum wind is stated, not fitted."
    if fit.years_used:
        method = (
            "A Gumbel distribution is fitted by maximum likelihood to the highest wind of each "
            "complete year. Intervals come from a bootstrap."
        )
    return Section(
        finding=fit.verdict,
        figures=[
            Figure(
                f"{design.return_period_years:g}-year wind",
                design.speed_ms,
                "m/s",
                (design.low_ms, design.high_ms),
                fit.confidence,
                note=fleet.NO_INTERVAL if design.low_ms is None else "",
                is_key=True,
            ),
            Figure("Complete years on record", fit.years_used or None),
            Figure("Greatest radial ice", fit.greatest_ice_mm, "mm"),
        ],
        content=[
            f"The line takes the wind of {_CHOICES[str(placed.station_choice)]} "
            f"{fit.station_id}{away}.",
            *_return_levels(fit),
        ],
        method=method,
        results=[fit],
        warnings=distance_warnings(
            {placed.line_id: placed.station_farthest_km or placed.station_km}
        ),
    )


def risk(studies: Studies) -> Section:
    found = studies.run(LINE_RISK, method="exact", **_place(studies))
    details = {tower["tower_id"]: tower for tower in _towers(studies)}
    along = [details[tower.tower_id] | vars(tower) for tower in found.towers]
    column = columns_of(sorted(along, key=lambda tower: -tower["per_year"]))
    towers = Table(
        "Towers by how often they fall",
        [
            column("tower_id"),
            column("number", "Place along the line"),
            column("role"),
            column("is_role_inferred", is_detail=True),
            column("condition"),
            column("design_wind_ms", is_detail=True),
            column("design_wind_source", is_detail=True),
            column("strength_kept", is_detail=True),
            column("span_m", is_detail=True),
            column("bearing_deg"),
            column("per_year", "Falls a year"),
            column("latitude", "Latitude (°)", is_detail=True),
            column("longitude", "Longitude (°)", is_detail=True),
        ],
        most_shown=10,
    )
    level = found.confidence
    failures = estimate("Failures in storms", found, "failures_per_year", "a year", level)
    note = fleet.NO_INTERVAL if found.failures_per_year_low is None else ""
    return Section(
        finding=f"In storms, {lowered(figures_of(found))}",
        leads=True,
        figures=[
            replace(failures, note=note, is_key=True),
            estimate("Towers lost", found, "towers_lost_per_year", "a year", level),
            Figure(
                "Failures by back-test",
                found.back_test_failures_per_year,
                "a year",
                note="The recorded storms at their own speeds",
            ),
            unknowns.collapse_rate(found.collapses_per_tower_year),
        ],
        content=[
            Picture(
                "How often each tower falls",
                lambda: charts.chart(found),
                key=KEY * (len(along) <= MOST_DRAWN),
            ),
            fleet.tower_map(along),
            towers,
            *corrosion.years_ahead(found.ahead, "failures_per_year", "Failures a year"),
            *unknowns.table(found.unknowns, "Failures a year"),
        ],
        method="Each tower's fragility curve is integrated over the speeds, directions and ice of "
        "the line's storms, with the cascades that a fall starts. Nothing is sampled. "
        + unknowns.scope(found.unknowns),
        results=[found],
        warnings=fleet.tower_warnings(studies, fleet.risk_of(studies)),
    )


def loss(studies: Studies) -> Section:
    _place(studies)
    found = fleet.risk_of(studies)
    rebuilding, outages, total = (
        money(amount, found.currency)
        for amount in (found.rebuild_cost_per_year, found.outage_cost_per_year, found.loss_per_year)
    )
    parts = f": {rebuilding} in rebuilding and {outages} in outages"
    return Section(
        finding=f"Storms cost an expected {total} a year"
        f"{parts if found.lines[0].outage_priced_by else ' in rebuilding alone'}.",
        figures=fleet.loss_figures(found),
        content=[fleet.sections_table(found), *fleet.year_loss(found)],
        method="A failure is priced as rebuilding plus the outage. A bad year's loss comes from "
        f"{found.simulated_years:,} simulated years. The line is studied alone, so it bears all of "
        "any tower that it shares, and no other line pulls one down.",
        results=[found],
        warnings=fleet.price_warnings(studies, found),
    )


def strategies(studies: Studies) -> Section:
    people, place = studies.options.get("people"), _place(studies)
    if people is None and fleet.risk_of(studies).lines[0].outage_priced_by is None:
        raise InputError(
            "Nothing says what an outage of this line costs. Record the people that it serves, or "
            "give the report their number (0 to leave outages out)."
        )
    found = studies.run(LINE_COMPARE, people=people, **place)
    column, unit = columns_of(found.strategies), f"({found.currency})"
    served = f"{found.people:,.0f} people" if found.people is not None else f"{found.load_mw:g} MW"
    table = Table(
        "Strategies by total cost",
        [
            column("name", "Strategy"),
            column("towers_treated"),
            column("failures_per_year", "Failures a year afterwards"),
            column("initial_cost", f"The work {unit}", "money"),
            column("direct_cost", f"Rebuilding {unit}", "money", is_detail=True),
            column("indirect_cost", f"Outages {unit}", "money", is_detail=True),
            column("total_cost", f"Total {unit}", "money", ends=ends_of("total_cost")),
            column("chance_best", "Chance of being cheapest", "share"),
            column("break_even_years"),
        ],
        f"Over {found.years} years, discounted at {percent(found.discount_rate)} a year, with "
        f"{served} losing supply in a failure.",
        found.confidence,
    )
    best = found.strategies[0]
    name = f"{best.name}, over {found.years} years"
    total = estimate(name, best, "total_cost", found.currency, found.confidence)
    level = None if best.total_cost_low is None else found.confidence
    return Section(
        finding=f"Of the strategies, {figures_of(found)}",
        leads=True,
        figures=[replace(total, form="money", is_key=True)],
        content=[
            Picture("What each strategy costs in all", lambda: cost_split(found), confidence=level),
            table,
            *unknowns.table(
                found.unknowns, f"Losses at stake {unit}", "money", "What leaves the choice open"
            ),
        ],
        method="A strategy costs its work, plus the present value of the rebuilding and outages "
        "still to be expected after it. " + unknowns.scope(found.unknowns),
        results=[found],
    )


def _towers(studies: Studies) -> list[Row]:
    query = "FROM tower_details WHERE line_id = ? ORDER BY number"
    return studies.rows(query, studies.options["line"])


def _place(studies: Studies) -> dict[str, Any]:
    if not _towers(studies):
        raise InputError(NO_TOWERS)
    return {name: studies.options.get(name) for name in ("line", "station")}


def _return_levels(fit: HazardFit) -> list[Picture | Table]:
    period, wind = ("return_period_years", "Return period (years)"), ("speed_ms", "Wind (m/s)")
    column = columns_of(fit.return_levels)
    levels = [column(*period), column(*wind, ends=("low_ms", "high_ms"))]
    column = columns_of(fit.annual_maxima)
    about = [column("coverage", "Readings present", "share"), column("used", "Counted")]
    maxima = [column("year", "Year", "year"), column(*wind), *about, column(*period)]
    return [
        Picture(
            "The wind that one year in so many exceeds",
            lambda: return_levels(fit),
            confidence=fit.confidence if levels[1].ends else None,
        ),
        Table("Wind by return period", levels, confidence=fit.confidence),
        Table("Yearly maxima", maxima, most_shown=0),
    ]
