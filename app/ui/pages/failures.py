"""What the outage log says. The selection stays as the user goes from study to study."""

from collections.abc import Callable
from typing import Any

from gridward.app.core.options.outages import (
    FilterOptions,
    WindowOptions,
)
from gridward.app.core.options.reading import options_of
from gridward.app.core.registry import study_named
from gridward.app.studies.failures.rates import RateOptions
from gridward.app.studies.failures.restoration import STUDY, Params
from gridward.app.ui import reading
from gridward.app.ui.contents import FAILURE_STUDIES
from gridward.app.ui.parts import failure_results as shown
from gridward.app.ui.parts import fields, selection
from gridward.app.ui.parts.options import grid, more_options
from gridward.app.ui.parts.study import nothing_yet, presented, study
from gridward.app.ui.parts.text import escaped

_SHOWN_BY: dict[str, Callable[[Any], None]] = {
    "rates": shown.show_rates,
    "repair_times": shown.show_repair_times,
    "failure_trend": shown.show_trend,
    "failure_causes": shown.show_causes,
    "worst_assets": shown.show_worst_assets,
    "updated_rates": shown.show_updated_rates,
}


def show() -> None:
    by_title = {text: name for name, text in FAILURE_STUDIES.items()}
    name = by_title[fields.tabs("Study", "study", list(by_title))]
    if name == "restoration_times":
        _show_disturbances()
    elif selection.has_outages():
        declared = study_named(name)
        if result := study(declared, _keywords(name, declared.params), verb="Compute"):
            with presented(result, name.replace("_", "-")):
                about = f"Of {result.selection}."
                if name != "updated_rates":  # there each row states its own level
                    about += f" Intervals are at {100 * result.confidence:g}%."
                selection.window_caption(result.window_start, result.window_end, escaped(about))
                _SHOWN_BY[name](result)


def _keywords(name: str, declared: Any) -> dict[str, Any]:
    keywords = selection.selection_fields(grouped="by" in declared.model_fields)
    if name == "worst_assets":
        with grid(1, across=3)[0]:
            keywords["false_discovery_rate"] = fields.number(
                "False discovery rate",
                "false_discovery_rate",
                otherwise="0.05",
                help=options_of(declared)["false_discovery_rate"].help,
            )
    if name == "updated_rates":
        text = "Set each interval's level by the number of failures, as EIReDA does"
        keywords["eireda_levels"] = fields.switch(text, "eireda_levels")
    groups = [
        WindowOptions,
        FilterOptions,
        *[RateOptions] * (name == "rates"),
    ]
    return selection.with_options(keywords, more_options(*groups, but=set(keywords) - {"where"}))


def _show_disturbances() -> None:
    publishers = reading.column("SELECT DISTINCT publisher FROM disturbances ORDER BY 1")
    if not publishers:
        nothing_yet("list of area-wide disturbances", "disturbances")
        return
    keywords: dict[str, Any] = {}
    places = grid(2, across=3)
    with places[0]:
        named = list(filter(None, publishers))
        keywords["publisher"] = fields.optional_choice("List", "publisher", named, otherwise="All")
    with places[1]:
        keywords["confidence"] = fields.number(
            "Confidence", "confidence", otherwise="0.95", help=options_of(Params)["confidence"].help
        )
    if times := study(STUDY, keywords, verb="Compute"):
        with presented(times, "restoration-times"):
            shown.show_repair_times(times)
