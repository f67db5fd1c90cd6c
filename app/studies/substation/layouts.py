"""Building layouts, with figures from the outage log where asked, and evaluating them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import fmean
from typing import NamedTuple

from gridward.app.core.options.outages import LogOptions
from gridward.app.core.results import Inputs
from gridward.app.inputs.layouts import class_figures, classes_of, layout_with
from gridward.app.studies.substation import LayoutOptions, SchemeOptions
from gridward.engine import substation as engine
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.substation.predictive import LayoutIndices, LoadPoint
from gridward.schema.results import substations as results
from gridward.schema.sql import Row

_STILL_ILLUSTRATIVE = Diagnostic(
    "illustrative_switching",
    "Switching times and the chance of a stuck breaker remain illustrative.",
    label="stand_in",
)


class Layouts(NamedTuple):
    by_id: dict[str, engine.Layout]
    assumptions: list[str]


def read_imported(inputs: Inputs, rows: list[Row], options: LogOptions) -> Layouts:
    measured, notes = class_figures(inputs, classes_of(rows), options)
    return Layouts({rows[0]["layout_id"]: layout_with(rows, measured)}, notes)


def read_schemes(inputs: Inputs, schemes: Iterable[str], options: SchemeOptions) -> Layouts:
    classes, usual = options.measured or {}, engine.ILLUSTRATIVE_FIGURES
    if strangers := [kind for kind in classes if kind not in usual]:
        raise InputError(f"The schemes have no {strangers[0]}. Choose from {', '.join(usual)}.")
    measured, notes = class_figures(inputs, set(classes.values()), options)
    figures = {
        kind: replace(usual[kind], active_failures_per_year=None, **measured[asset_class])
        for kind, asset_class in classes.items()
    }
    if figures:
        notes.append(_STILL_ILLUSTRATIVE)
    sizes = options.model_dump(include={"sources", "loads", "load_mw", "line_capacity_mw"})
    built = {name: engine.bus_scheme_layout(name, figures=figures, **sizes) for name in schemes}
    return Layouts(built, notes)


def evaluate(layout: engine.Layout, options: LayoutOptions) -> LayoutIndices:
    weather = None
    if options.adverse_share is not None:
        weather = engine.AdverseWeather(
            share_of_time=options.adverse_share, spell_hours=options.adverse_spell_hours
        )
    return engine.evaluate_layout(
        layout, third_order=options.third_order, weather=weather, load_curve=options.load_curve
    )


def mean_indices(points: Sequence[LoadPoint]) -> Row:
    rate = fmean(point.total_loss.interruptions_per_year for point in points)
    hours = fmean(point.total_loss.outage_hours_per_year for point in points)
    return {
        "interruptions_per_year": rate,
        "mean_outage_hours": hours / rate if rate else None,
        "outage_hours_per_year": hours,
        "planned_outage_hours_per_year": fmean(p.planned_outage_hours_per_year for p in points),
    }


def described(layouts: Layouts, options: LayoutOptions) -> Row:
    """A result's assumptions and single-line diagrams."""
    symbols, wires = [], []
    for layout_id, layout in layouts.by_id.items():
        diagram = engine.single_line_diagram(layout)
        symbols += [
            results.Symbol(**vars(symbol), layout_id=layout_id, component_id=symbol.id)
            for symbol in diagram.symbols
        ]
        wires += [
            results.WirePoint(
                layout_id=layout_id, wire=number, step=step, x=x, y=y, is_tap=(x, y) in diagram.taps
            )
            for number, wire in enumerate(diagram.wires)
            for step, (x, y) in enumerate(wire.points)
        ]
    orders = (
        f"Overlaps of up to {'three' if options.third_order else 'two'} outages count. The indices "
        "take the components' figures as certain, so they have no interval."
    )
    return {"assumptions": [*layouts.assumptions, orders], "symbols": symbols, "wires": wires}
