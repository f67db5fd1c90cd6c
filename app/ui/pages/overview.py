"""What is most at risk, what comes first, and on what data?

It computes nothing.
"""

from collections.abc import Collection, Set

import streamlit as st

from gridward.app.core.remarks import typed
from gridward.app.export.names import described, spoken
from gridward.app.export.numbers import money, significant
from gridward.app.services.standing import Run, standing
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.pages import welcome
from gridward.app.ui.parts.capital_plans import adopted_run, show_adopted
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.findings import (
    offer_study,
    show_ranking,
    show_run,
    subject_cell,
    with_interval,
)
from gridward.app.ui.parts.known import stations_with_wind
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.subject_findings import work_in_words
from gridward.app.ui.parts.text import heading, prose, show_warnings
from gridward.app.ui.workspace import current
from gridward.engine.diagnostics import Level, joined
from gridward.schema.results.diagnostics import DiagnosticRecord
from gridward.schema.results.upkeep import WorkspaceStatus

_ROWS_SHOWN, _VERDICTS_SHOWN = 5, 6
_MAIN_KINDS = ("weather", "outages", "assets", "towers", "lines")
_NEWEST = """SELECT (SELECT max(start_time) FROM outage_records) AS outages,
    (SELECT max(time) FROM weather) AS weather"""


def show() -> None:
    imported = reading.column(
        "SELECT DISTINCT kind FROM loads WHERE status = 'loaded' AND origin <> 'built-in'"
    )
    if not imported:
        welcome.show()
        return
    status = _status(reading.revision(), current().publisher.is_busy)
    show_warnings(status.warnings)
    held = {holding.kind for holding in status.holdings if holding.rows}
    runs = stored.runs()
    navigation.link("basis", f"Basis · {described(current()._basis()) or 'the defaults'}")
    risk, work = st.columns(2, border=True)
    failures, data = st.columns(2, border=True)
    with risk:
        heading("Most at risk", "From storms that bring towers down.")
        _show_risk(runs, held)
    with work:
        heading("What to do first", "In order: a saving counts once the work before it is done.")
        _show_work(runs, held)
    with failures:
        heading("What fails most often", "By the outage log, from any cause.")
        _show_failures(runs, held)
    with data:
        heading("How fresh the data are", "Of all that has been imported.")
        _show_data(status, imported)
    if standing(runs, "health") or held & {"assets", "inspections", "oil-tests"} or adopted_run():
        health, capital = st.columns(2, border=True)
        with health:
            heading("Asset health", "The highest risks from age and condition.")
            _show_health(runs)
        with capital:
            heading("Capital plan", "What to renew or strengthen, year by year.")
            if not show_adopted():
                offer_study("capital_plan", "Plan the capital of all assets")
    _show_verdicts(runs)


@st.cache_data(max_entries=4, ttl=60, show_spinner=False)
def _status(revision: str, is_publishing: bool) -> WorkspaceStatus:
    return current().status()


def _ask_for(kind: str, why: str) -> None:
    st.markdown(why)
    navigation.link("import_files", f"Import {kind}", {"kind": kind})


def _can_study_storms(held: Collection[str]) -> bool:
    meets_cyclones = "tracks" in held and current()._basis().get("cyclones")
    return "towers" in held and bool(meets_cyclones or stations_with_wind())


def _show_risk(runs: list[Run], held: Collection[str]) -> None:
    run = standing(runs, "fleet_risk")
    if run:
        show_run(run)
        found = stored.brief(run)
        ends = ("failures_per_year", "failures_per_year_low", "failures_per_year_high")
        show_ranking(
            ("Line", "Loss a year", f"Failures a year ({found['confidence']:.0%} interval)"),
            [
                (
                    subject_cell(line),
                    money(line["loss_per_year"], found["currency"])
                    + (", rebuilding only" if line["outage_cost_per_year"] is None else ""),
                    with_interval(*(line[name] for name in ends)),
                )
                for line in found["lines"][:_ROWS_SHOWN]
            ],
        )
        if found["skipped"]:
            st.caption(f"Lines left out, whose risk is unknown: {len(found['skipped']):,}.")
    elif "towers" not in held:
        _ask_for("towers", "Storm risk needs a list of towers, and a record of the wind.")
    elif not _can_study_storms(held):
        _ask_for("weather", "The towers are here. Their risk needs a record of the wind.")
    else:
        st.markdown(f"The fleet as it stands has not been ranked.{_others(runs, 'fleet_risk')}")
    if (run and (run.is_partial or run.is_stale)) or (not run and _can_study_storms(held)):
        offer_study("fleet_risk", "Rank the whole fleet")


def _show_work(runs: list[Run], held: Collection[str]) -> None:
    if run := standing(runs, "plan"):
        show_run(run)
        found = stored.brief(run)
        show_ranking(
            ("Line", "Work", "Price", f"Saves in {found['years']} years"),
            [
                (
                    subject_cell(work),
                    work_in_words(work),
                    money(work["price"], found["currency"]),
                    money(work["benefit"], found["currency"]),
                )
                for work in found["work"][:_ROWS_SHOWN]
            ],
        )
        if run.is_partial or run.is_stale:
            offer_study("plan", "Plan for the whole fleet", budget=run.choices.get("budget"))
    elif _can_study_storms(held):
        st.markdown(
            f"No budget has been planned for the fleet as it stands.{_others(runs, 'plan')}"
        )
        offer_study("plan", "Plan a budget")
    else:
        st.markdown("Once there are towers and their wind, a budget can be planned for them.")


def _others(runs: list[Run], study: str) -> str:
    count = sum(run.study == study and run.is_trial for run in runs)
    return f" Trials, on other values than the basis: {count}." if count else ""


def _show_failures(runs: list[Run], held: Set[str]) -> None:
    if "outages" not in held:
        if held & {"assets", "lines", "towers"}:
            _ask_for("outages", "Failure rates need a log of outages.")
        else:
            _ask_for("assets", "Failure rates need a list of assets, and then their outages.")
        return
    if run := standing(runs, "rates"):
        show_run(run)
        found = stored.brief(run)
        groups = sorted(found["groups"], key=lambda group: -(group["rate_per_year"] or 0))
        show_ranking(
            ("Class", "Failures", f"A unit-year ({found['confidence']:.0%} interval)"),
            [
                (
                    in_words([group["group_name"]])[0],
                    f"{group['failures']:,}",
                    with_interval(group["rate_per_year"], group["rate_low"], group["rate_high"]),
                )
                for group in groups[:_ROWS_SHOWN]
                if group["failures"]
            ],
        )
        records = map(DiagnosticRecord.model_validate, found["diagnostics"] or ())
        if biases := [w for w in typed(found["warnings"], records) if w.level is Level.DECISIVE]:
            st.caption(prose(joined(biases)))
    else:
        st.markdown(f"The rates of all assets have not been computed.{_others(runs, 'rates')}")
        offer_study("rates", "Compute the failure rates")
    if run := standing(runs, "worst_assets"):
        show_run(run)
        show_ranking(
            ("Asset", "Failures", "Expected of its class"),
            [
                (subject_cell(row), f"{row['failures']:,}", significant(row["expected_failures"]))
                for row in stored.brief(run)["assets"][:_ROWS_SHOWN]
                if row["fails_more"]
            ],
        )
    else:
        offer_study("worst_assets", "Find the frequent failers")


def _show_health(runs: list[Run]) -> None:
    if not (run := standing(runs, "health")):
        offer_study("health", "Score the assets")
        return
    show_run(run)
    found = stored.brief(run)
    show_ranking(
        ("Asset", "Score", "Driver", "Criticality", "Risk a year"),
        [
            (
                subject_cell(row),
                f"{significant(row['score'])} ({row['band']})",
                spoken(row["driver"]),
                row["criticality"],
                money(row["risk_per_year"], found["currency"]),
            )
            for row in found["assets"][:_ROWS_SHOWN]
        ],
    )


def _show_data(status: WorkspaceStatus, imported: Collection[str]) -> None:
    refreshed = "No refresh has run."
    if status.refreshes:
        last = status.refreshes[0]
        refreshed = f"Last refresh: {last.started_at:%Y-%m-%d at %H:%M} UTC, {last.status}."
    st.markdown(prose(status.verdict + f" {refreshed}"))
    (newest,) = reading.rows(_NEWEST)
    headings = ("Data", "Rows", "Last changed", "Newest record")
    rows = [
        (
            holding.kind.replace("-", " ").capitalize(),
            f"{holding.rows:,}",
            f"{holding.last_loaded_at:%Y-%m-%d}",
            f"{newest[holding.kind]:%Y-%m-%d}" if newest.get(holding.kind) else "",
        )
        for holding in sorted(
            status.holdings, key=lambda each: (each.kind not in _MAIN_KINDS, -each.rows)
        )
        if holding.kind in imported
    ]
    show_ranking(headings, rows[:_ROWS_SHOWN])
    if rest := rows[_ROWS_SHOWN:]:
        with st.expander(f"Further kinds of data: {len(rest)}"):
            show_ranking(headings, rest)
    st.caption(f"Stale results: {status.stale_results:,} of {status.results:,}.")
    with st.container(horizontal=True):
        for page in ("import_files", "loads", "upkeep"):
            navigation.link(page)


def _show_verdicts(runs: list[Run]) -> None:
    if not runs:
        return
    heading("Latest verdicts", "Of every study, trials included.")
    first = 0
    if len(runs) > _VERDICTS_SHOWN:
        starts = range(0, len(runs), _VERDICTS_SHOWN)
        first = st.selectbox(
            "Verdicts shown",
            starts,
            format_func=lambda n: (
                f"{n + 1} to {min(n + _VERDICTS_SHOWN, len(runs))} of {len(runs)}"
            ),
            key="verdicts",
            bind="query-params",
            label_visibility="collapsed",
            width=200,
        )
    shown = runs[first : first + _VERDICTS_SHOWN]
    for place, run in zip(grid(len(shown), 2, alignment="top"), shown, strict=False):
        with place.container(border=True, height="stretch"):
            show_run(run)
