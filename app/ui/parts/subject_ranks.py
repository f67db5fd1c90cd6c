"""Where an asset, line or tower ranks, and why."""

from collections.abc import Iterator

import streamlit as st

from gridward.app.charts.effects import effects_chart
from gridward.app.services.standing import Run, standing
from gridward.app.services.why import wording
from gridward.app.services.why.wording import Explained
from gridward.app.ui import stored
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts.charts import show_chart
from gridward.app.ui.parts.findings import show_run
from gridward.app.ui.parts.subjects import Subject
from gridward.app.ui.parts.text import heading

_TITLES = {"storms": "Its risk in storms", "condition": "Its risk from condition"}


def places_of(subject: Subject, runs: list[Run]) -> Iterator[tuple[Run, Explained]]:
    line_id = subject.line_id
    if line_id and subject.has_towers and (run := standing(runs, "fleet_risk", line=line_id)):
        risk = stored.brief(run)
        if subject.tower_id:
            key = {"line_id": line_id, "tower_id": subject.tower_id}
            shared = subject.row["structure_id"]
            key = {"structure_id": shared} if shared else key
            for row in stored.ranked_rows(run, "towers", **key):
                yield run, wording.of_tower(run.result_id, risk, row)
        elif explained := wording.of_line(run.result_id, risk, line_id):
            yield run, explained
    if subject.registered_as and (run := standing(runs, "health")):
        for row in stored.ranked_rows(run, "assets", asset_id=subject.registered_as):
            yield run, wording.of_asset(run.result_id, stored.brief(run), row)


def show_places(places: list[tuple[Run, Explained]]) -> None:
    """Side by side, the greater loss first."""
    in_order = sorted(places, key=lambda each: -each[1].place.loss_per_year)
    for column, (run, explained) in zip(st.columns(len(places) or 1), in_order, strict=False):
        with column.container(border=True, height="stretch"):
            heading(_TITLES[explained.place.ranking])
            if len(places) == 1 and explained.effects:
                words, chart = st.columns(2, gap="large")
            else:
                words, chart = st.container(), st.container()
            with words:
                show_run(run, explained.sentences)
            if explained.effects:
                with chart:
                    rows = wording.chart_rows(explained)
                    show_chart(effects_chart(rows, explained.measure), height=60 + 26 * len(rows))
                with (words if len(places) == 1 else chart).expander("What is compared"):
                    for each in explained.effects:
                        name = f"{each.cause.capitalize()}, {wording.times(each.effect)}"
                        st.markdown(f"**{name}.** {escaped(each.meaning)}")
