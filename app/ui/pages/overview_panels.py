"""The first page's panels. Each quotes a stored result, or leads to what is missing."""

import html
import re
from collections.abc import Collection, Iterable, Set
from itertools import islice

import streamlit as st

from gridward.app.core.remarks import typed
from gridward.app.export.labels import printable
from gridward.app.export.names import spoken
from gridward.app.export.numbers import money, percent, significant
from gridward.app.services.standing import Run, standing
from gridward.app.ui import navigation, reading, stored
from gridward.app.ui.maps.network import network
from gridward.app.ui.parts.capital_plans import adopted_run, show_adopted
from gridward.app.ui.parts.codes import in_words
from gridward.app.ui.parts.findings import (
    offer_study,
    show_ranking,
    show_run,
    with_interval,
)
from gridward.app.ui.parts.known import stations_with_wind
from gridward.app.ui.parts.options import grid
from gridward.app.ui.parts.subject_findings import work_in_words
from gridward.app.ui.parts.text import prose
from gridward.app.ui.workspace import current
from gridward.engine.diagnostics import Level, joined
from gridward.schema.results.diagnostics import DiagnosticRecord
from gridward.schema.results.upkeep import WorkspaceStatus
from gridward.schema.sql import Row

_ROWS_SHOWN, _VERDICTS_SHOWN = 5, 6
_SENTENCE_END = re.compile(r"(?<=\.) (?=[A-Z])")
_MAIN_KINDS = ("weather", "outages", "assets", "towers", "lines")
_NEWEST = """SELECT (SELECT max(start_time) FROM outage_records) AS outages,
    (SELECT max(time) FROM weather) AS weather"""


def _ask_for(kind: str, why: str) -> None:
    st.markdown(why)
    navigation.link("import_files", f"Import {kind}", {"kind": kind})


def _can_study_storms(held: Collection[str]) -> bool:
    meets_cyclones = "tracks" in held and current()._basis().get("cyclones")
    return "towers" in held and bool(meets_cyclones or stations_with_wind())


def _show_brief(run: Run) -> None:
    """The verdict's first sentence. Badges tell of its limits, and its page has the rest."""
    show_run(run, _SENTENCE_END.split(run.verdict, maxsplit=1)[0])


def _show_numbered(rows: Iterable[tuple[Row, str, str]], *, is_pinned: bool) -> None:
    """Each a subject, its figure and a remark. Beside the map they have the numbers of its pins."""
    items = ""
    for row, figure, remark in islice(rows, _ROWS_SHOWN):
        place = row.get("substation_id") or navigation.subject_of(row) or ""
        is_absent = is_pinned and not network().has(place)
        items += (
            f'<li class="{"absent" * is_absent}">'
            f'<a href="{html.escape(navigation.url_of_subject(row) or "")}">{_text(_name(row))}</a>'
            f"<b>{_text(figure)}</b>"
            f"<small>{_text(_joined(remark, 'no coordinates' * is_absent))}</small></li>"
        )
    if items:
        st.html(f'<ol class="worst{" pinned" * is_pinned}">{items}</ol>')


def _name(row: Row) -> str:
    """A bare number would not be taken for a line's id."""
    name = navigation.subject_of(row) or ""
    is_line = row.get("asset_class", "line") == "line"
    return f"Line {name}" if is_line and name.isdigit() else name


def _text(text: str) -> str:
    return html.escape(printable(text))


def _joined(*remarks: str | None) -> str:
    return " · ".join(each[0].upper() + each[1:] for each in remarks if each)


def show_risk(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    run = standing(runs, "fleet_risk")
    if run:
        _show_brief(run)
        found = stored.brief(run)
        rows = (
            (
                line,
                f"{money(line['loss_per_year'], found['currency'])} a year",
                _joined(
                    line.get("reason")
                    or f"{significant(line['failures_per_year'])} failures a year",
                    "rebuilding only" * (line["outage_cost_per_year"] is None),
                ),
            )
            for line in found["lines"]
        )
        _show_numbered(rows, is_pinned=is_pinned)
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


def show_storm(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    if run := latest_storm(runs):
        _show_brief(run)
        rows = (
            (
                line,
                f"{percent(line['probability'])} chance",
                f"In up to {line['peak_ms']:.1f} m/s",
            )
            for line in stored.brief(run)["lines"]
            if line["probability"]
        )
        _show_numbered(rows, is_pinned=is_pinned)


def latest_storm(runs: list[Run]) -> Run | None:
    subject = next((r.subject for r in runs if r.study == "fleet_storm" and not r.is_trial), None)
    return standing([run for run in runs if run.subject == subject], "fleet_storm")


def show_capital(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    if not (run := adopted_run()):
        st.markdown(f"No capital plan stands on the basis.{_others(runs, 'capital_plan')}")
        offer_study("capital_plan", "Plan the capital of all assets")
        return
    show_adopted(verdict=_SENTENCE_END.split(run.verdict, maxsplit=1)[0])
    found = stored.brief(run)
    rows = (
        (
            job,
            money(job["price"], job["currency"]),
            _joined(f"{spoken(job['action'])} in {job['calendar_year']}"),
        )
        for job in found["work"]
    )
    _show_numbered(rows, is_pinned=is_pinned)


def show_work(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    if run := standing(runs, "plan"):
        _show_brief(run)
        found = stored.brief(run)
        rows = (
            (
                work,
                money(work["price"], found["currency"]),
                _joined(
                    work_in_words(work),
                    f"saves {money(work['benefit'], found['currency'])} in {found['years']} years",
                ),
            )
            for work in found["work"]
        )
        _show_numbered(rows, is_pinned=is_pinned)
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


def show_failures(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    if "outages" not in held:
        if held & {"assets", "lines", "towers"}:
            _ask_for("outages", "Failure rates need a log of outages.")
        else:
            _ask_for("assets", "Failure rates need a list of assets, and then their outages.")
        return
    if run := standing(runs, "rates"):
        _show_brief(run)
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
        _show_brief(run)
    else:
        offer_study("worst_assets", "Find the frequent failers")


def show_health(runs: list[Run], held: Set[str], is_pinned: bool) -> None:
    if not (run := standing(runs, "health")):
        offer_study("health", "Score the assets")
        return
    _show_brief(run)
    found = stored.brief(run)
    rows = (
        (
            row,
            f"{money(row['risk_per_year'], found['currency'])} a year",
            _joined(
                f"score {significant(row['score'])} ({row['band']})",
                row.get("reason") or spoken(row["driver"]),
            ),
        )
        for row in found["assets"]
    )
    _show_numbered(rows, is_pinned=is_pinned)


def show_data(status: WorkspaceStatus, imported: Collection[str]) -> None:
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
    show_ranking(headings, rows)
    with st.container(horizontal=True):
        for page in ("import_files", "loads", "upkeep"):
            navigation.link(page)


def show_verdicts(runs: list[Run]) -> None:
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
