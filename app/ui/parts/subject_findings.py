"""What the stored results of the present state say about one asset, line or tower."""

from collections.abc import Collection

import streamlit as st

from gridward.app.export.numbers import money, significant
from gridward.app.services.standing import Run, standing
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.parts.capital_plans import show_adopted
from gridward.app.ui.parts.findings import offer_study, show_ranking, show_run, with_interval
from gridward.app.ui.parts.subjects import Subject
from gridward.schema.sql import Row

_OF_A_LINE = ("fleet_risk", "line_risk", "plan", "line_compare")


def show_rates(subject: Subject, runs: list[Run]) -> None:
    if not reading.rows("SELECT 1 FROM outage_records LIMIT 1"):
        st.markdown("Rates need a log of outages.")
        navigation.link("import_files", "Import outages", {"kind": "outages"})
        return
    name = subject.registered_as
    if name and (run := standing(runs, "worst_assets")):
        for row in stored.ranked_rows(run, "assets", asset_id=name):
            show_run(run, _own_rate(row, stored.brief(run)["confidence"]))
    if run := standing(runs, "rates"):
        found = stored.brief(run)
        for group in found["groups"]:
            if group["group_name"] == subject.asset_class and group["rate_per_year"] is not None:
                ends = group["rate_low"], group["rate_high"], found["confidence"]
                rate = with_interval(group["rate_per_year"], *ends)
                show_run(run, f"Its class fails {rate} times a unit-year.")
    if name and "|" not in name:  # a filter reads that as "or"
        offer_study("rates", "Its own rates", where=[f"asset_id={name}"])
    offer_study("rates", "Its class's rates", asset_class=[subject.asset_class])


def _own_rate(row: Row, confidence: float) -> str:
    years = significant(row["exposure_years"])
    said = f"Failures in {years} year{'s' * (years != '1')}: {row['failures']:,}"
    said += ", significantly more than its class." if row["fails_more"] else "."
    if row["shrunk_rate_per_year"] is None:
        return said
    rate = with_interval(
        row["shrunk_rate_per_year"], row["shrunk_rate_low"], row["shrunk_rate_high"], confidence
    )
    return f"{said} Drawn towards its class, that is {rate} a year."


def show_risk(subject: Subject, runs: list[Run], ranked_by: Collection[str]) -> None:
    """`ranked_by` names the studies whose rankings have it, which the page leads with."""
    if subject.registered_as and "health" not in ranked_by:
        offer_study("health", "Its risk from age and condition", asset=subject.registered_as)
    if not subject.line_id:
        _show_or_offer(runs, "life_fit", "Does its class wear out?", group=subject.asset_class)
        if subject.substation_id:
            offer_study(
                "substation_indices", "Its substation's record", substation=subject.substation_id
            )
        return
    if not subject.has_towers:
        st.markdown("Storm risk is for towers in service.")
        navigation.link("import_files", "Import towers", {"kind": "towers"})
        return
    if "fleet_risk" not in ranked_by:
        offer_study("fleet_risk", "Rank the fleet")
    _show_or_offer(runs, "line_risk", "The line's risk, tower by tower", line=subject.line_id)


def _show_or_offer(runs: list[Run], study: str, text: str, **subject: str) -> None:
    if run := standing(runs, study, **subject):
        show_run(run)
    else:
        offer_study(study, text, **subject)


def show_plan(subject: Subject, runs: list[Run]) -> None:
    has_capital_plan = show_adopted(subject.registered_as or subject.asset_id)
    if not subject.line_id:
        if not has_capital_plan:
            offer_study("capital_plan", "Plan the capital of all assets")
        offer_study("life_fit", "When to replace its class", group=subject.asset_class)
        return
    if not subject.has_towers:
        st.markdown("Budget plans are for towers in service.")
        return
    if run := standing(runs, "plan", line=subject.line_id):
        _show_work(subject, run)
    else:
        offer_study("plan", "Plan a budget for the line", lines=[subject.line_id])
    _show_or_offer(runs, "line_compare", "Compare the line's strategies", line=subject.line_id)


def _show_work(subject: Subject, run: Run) -> None:
    plan = stored.brief(run)
    whole = f"The plan of {money(plan['budget'], plan['currency'])}"
    if all(line["line_id"] != subject.line_id for line in plan["lines"]):
        show_run(run, f"{whole} leaves the line out.")
        return
    work = [row for row in plan["work"] if _treats(row, subject)]
    show_run(run, f"{whole} has {'this' if work else 'no'} work on it.")
    show_ranking(
        ("Rank", "Work", "Price"),
        [
            (f"{row['rank']:,}", work_in_words(row), money(row["price"], plan["currency"]))
            for row in work
        ],
    )


def work_in_words(work: Row) -> str:
    """
    >>> work_in_words({"section": 2, "towers": 5, "role": "suspension", "treatment": "s355"})
    'Section 2: 5 suspension towers to s355'
    """
    towers = "the anchor" if work["role"] == "anchor" else f"{work['towers']:,} suspension tower"
    return f"Section {work['section']}: {towers}{'s' * (work['towers'] > 1)} to {work['treatment']}"


def other_runs(subject: Subject, runs: list[Run]) -> list[Run]:
    """Those that name it, or its line, and that the findings above have not shown."""
    line, names = subject.line_id, {subject.asset_id, subject.registered_as, subject.line_id}
    shown = [standing(runs, study, line=line) for study in _OF_A_LINE] if subject.has_towers else []

    def is_named(run: Run) -> bool:
        lines = [run.choices.get("line"), *(run.choices.get("lines") or ())]
        filters = [each.partition("=") for each in run.choices.get("where") or ()]
        assets = [run.choices.get("asset"), *(v for key, _, v in filters if key == "asset_id")]
        return (line is not None and line in lines) or any(e in names for e in assets if e)

    return [run for run in runs if is_named(run) and run not in shown]


def _treats(work: Row, subject: Subject) -> bool:
    if not subject.tower_id:
        return subject.line_id in (work["line_id"], *work["shared_with"])
    return any(f"{work['line_id']}/{name}" in subject.logged_as for name in work["tower_ids"])
