"""How often do assets fail, why, and for how long?

The selection stays as the user goes from study to study.
"""

from collections.abc import Callable
from typing import Any

from gridward.app.core.registry import study_named
from gridward.app.ui import reading
from gridward.app.ui.contents import FAILURE_STUDIES
from gridward.app.ui.escaping import escaped
from gridward.app.ui.parts import failure_results as shown
from gridward.app.ui.parts import fields, selection, supply_results
from gridward.app.ui.parts.performance import show_performance
from gridward.app.ui.parts.study import require, show_study
from gridward.app.ui.parts.study_form import Field, form

_SHOWN_BY: dict[str, Callable[[Any], None]] = {
    "rates": shown.show_rates,
    "performance": show_performance,
    "repair_times": shown.show_repair_times,
    "failure_trend": shown.show_trend,
    "failure_causes": shown.show_causes,
    "weather_rates": supply_results.show_weather_rates,
    "worst_assets": shown.show_worst_assets,
    "updated_rates": shown.show_updated_rates,
}


def show() -> None:
    by_title = {text: name for name, text in FAILURE_STUDIES.items()}
    study = study_named(by_title[fields.tabs("Study", "study", list(by_title))])
    if study.name in _SHOWN_BY:
        selection.require_outages()
        keywords = selection.selection_form(study.params)
        show_study(study, keywords, _show_selection, _SHOWN_BY[study.name])
        return
    if study.name == "indices":
        logged = reading.rows("SELECT 1 FROM interruptions LIMIT 1")
        require(logged, "log of interruptions at delivery points", "interruptions")
        in_view = (*selection.WINDOW_FIELDS, "customers", "delivery_points")
        show_study(study, form(study.params, *in_view), supply_results.show_indices)
        return
    lists = reading.column("SELECT DISTINCT publisher FROM disturbances ORDER BY 1")
    require(lists, "list of area-wide disturbances", "disturbances")
    publisher = Field("publisher", "List", lambda _: list(filter(None, lists)), otherwise="All")
    show_study(study, form(study.params, publisher, across=3), shown.show_repair_times)


def _show_selection(result: Any) -> None:
    about = f"Of {result.selection}."
    if result.study != "updated_rates":  # there each row states its own level
        about += f" Intervals are at {100 * result.confidence:g}%."
    selection.window_caption(result.window_start, result.window_end, escaped(about))
