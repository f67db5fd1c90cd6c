"""The reliability to expect from a layout, and the usual bus schemes side by side."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any, Unpack

from gridward.app.core.folder import Folder
from gridward.app.core.options import only
from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs, keep, reading_inputs
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import significant
from gridward.app.studies.substation import LayoutOptions, SchemeOptions
from gridward.app.studies.substation.measured import measured_figures
from gridward.engine import substation as engine
from gridward.engine.errors import InputError
from gridward.engine.substation.predictive import LayoutIndices, LoadPoint
from gridward.etl.layouts import layout_from_rows
from gridward.schema.results import substations as results
from gridward.schema.sql import Row, fetch_column

_SIZES = ("sources", "loads", "load_mw", "line_capacity_mw")


def substation_layout(
    workspace: Folder, layout: str, **options: Unpack[SchemeOptions]
) -> results.SubstationLayout:
    """Each load point's indices and the events behind them, for an imported layout or a scheme."""
    chosen = workspace._options(SchemeOptions, options)
    with reading_inputs(workspace) as inputs:
        if rows := inputs.rows("layouts", layout_id=layout):
            if unused := set(chosen) - set(only(LayoutOptions, chosen)):
                raise InputError(
                    f"{', '.join(sorted(unused))}: these size a bus scheme, not an imported layout."
                )
            built, notes = _imported(inputs, rows)
        elif layout in engine.BUS_SCHEMES:
            (built,), notes = _schemes(inputs, [layout], chosen)
        else:
            known = fetch_column(
                inputs.connection, "SELECT DISTINCT layout_id FROM layouts ORDER BY 1"
            )
            raise unknown("layout or bus scheme", layout, [*known, *engine.BUS_SCHEMES])
    found = _evaluate(built, chosen)
    points = [
        results.LoadPoint(
            load_point=point.id,
            partial_loss_mwh_per_year=point.partial_loss.energy_not_served_mwh_per_year
            if point.partial_loss
            else None,
            energy_not_served_mwh_per_year=point.total_loss.energy_not_served_mwh_per_year,
            **_indices([point]),
        )
        for point in found.load_points
    ]
    events = sorted(
        (e for point in found.load_points for e in _events(point)), key=lambda e: -e.hours_per_year
    )
    worst = max(points, key=lambda point: point.outage_hours_per_year)
    verdict = (
        f"{worst.load_point}{', the worst load point,' if len(points) > 1 else ''} loses supply "
        f"{significant(worst.interruptions_per_year)} times a year, for "
        f"{significant(worst.outage_hours_per_year)} hours in all."
    )
    result = results.SubstationLayout(
        verdict=verdict,
        warnings=list(found.warnings),
        assumptions=[*notes, _orders(chosen)],
        layout_id=layout,
        energy_not_served_mwh_per_year=found.energy_not_served_mwh_per_year,
        load_points=points,
        events=events,
        **_drawings({layout: built}),
    )
    return keep(workspace, result, inputs=inputs, parameters={"layout": layout} | chosen)


def substation_schemes(
    workspace: Folder, **options: Unpack[SchemeOptions]
) -> results.SubstationSchemes:
    """The eight usual bus schemes round the same circuits, the most reliable first."""
    chosen = workspace._options(SchemeOptions, options)
    with reading_inputs(workspace) as inputs:
        layouts, notes = _schemes(inputs, list(engine.BUS_SCHEMES), chosen)
    built = dict(zip(engine.BUS_SCHEMES, layouts, strict=True))
    found = {scheme: _evaluate(layout, chosen) for scheme, layout in built.items()}

    def count(scheme: str, kind: str) -> int:
        return sum(part.kind == kind for part in built[scheme].components)

    schemes = [
        results.Scheme(
            scheme=scheme,
            breakers=count(scheme, "breaker"),
            energy_not_served_mwh_per_year=each.energy_not_served_mwh_per_year,
            **_indices(each.load_points),
        )
        for scheme, each in found.items()
    ]
    schemes.sort(key=lambda row: (row.outage_hours_per_year, row.breakers))
    best, worst = schemes[0], schemes[-1]
    result = results.SubstationSchemes(
        verdict=(
            f"{engine.BUS_SCHEMES[best.scheme]} is the most reliable: "
            f"{significant(best.outage_hours_per_year)} hours without supply a year, against "
            f"{significant(worst.outage_hours_per_year)} for "
            f"{engine.BUS_SCHEMES[worst.scheme].lower()}."
        ),
        warnings=by_group(
            {name.replace("_", " ").capitalize(): each.warnings for name, each in found.items()}
        ),
        assumptions=[*notes, _orders(chosen)],
        best=best.scheme,
        sources=count(best.scheme, "line"),
        loads=count(best.scheme, "load"),
        schemes=schemes,
        **_drawings(built),
    )
    return keep(workspace, result, inputs=inputs, parameters=chosen)


def _imported(inputs: Inputs, rows: list[Row]) -> tuple[engine.Layout, list[str]]:
    rows.sort(key=lambda row: row["row_number"] or 0)
    measured, notes = measured_figures(inputs, {row["asset_class"] for row in rows} - {None})
    filled = [
        row
        | {
            name: value
            for name, value in measured.get(row["asset_class"], {}).items()
            if row[name] is None
        }
        for row in rows
    ]
    return layout_from_rows(filled), notes


def _schemes(
    inputs: Inputs, schemes: Sequence[str], options: Mapping[str, Any]
) -> tuple[list[engine.Layout], list[str]]:
    classes = options.get("measured", {})
    measured, notes = measured_figures(inputs, set(classes.values()))
    figures = {}
    for kind, asset_class in classes.items():
        if kind not in engine.ILLUSTRATIVE_FIGURES:
            raise InputError(
                f"The schemes have no {kind}. Choose from {', '.join(engine.ILLUSTRATIVE_FIGURES)}."
            )
        figures[kind] = replace(
            engine.ILLUSTRATIVE_FIGURES[kind],
            active_failures_per_year=None,
            **measured[asset_class],
        )
    if figures:
        notes.append("Switching times and the chance of a stuck breaker remain illustrative.")
    sizes = {name: options[name] for name in _SIZES if name in options}
    return [engine.bus_scheme_layout(scheme, figures=figures, **sizes) for scheme in schemes], notes


def _evaluate(layout: engine.Layout, options: Mapping[str, Any]) -> LayoutIndices:
    weather = None
    if "adverse_share" in options:
        weather = engine.AdverseWeather(
            share_of_time=options["adverse_share"], spell_hours=options.get("adverse_spell_hours")
        )
    return engine.evaluate_layout(
        layout,
        third_order=options.get("third_order", False),
        weather=weather,
        load_curve=options.get("load_curve"),
    )


def _orders(options: Mapping[str, Any]) -> str:
    return (
        f"Overlaps of up to {'three' if options.get('third_order') else 'two'} outages count. The "
        "indices take the components' figures as certain, so they have no interval."
    )


def _indices(points: Sequence[LoadPoint]) -> Row:
    rate = fmean(point.total_loss.interruptions_per_year for point in points)
    hours = fmean(point.total_loss.outage_hours_per_year for point in points)
    return {
        "interruptions_per_year": rate,
        "mean_outage_hours": hours / rate if rate else None,
        "outage_hours_per_year": hours,
        "planned_outage_hours_per_year": fmean(p.planned_outage_hours_per_year for p in points),
    }


def _events(point: LoadPoint) -> list[results.LayoutEvent]:
    return [
        results.LayoutEvent(
            load_point=point.id,
            category=event.category,
            is_partial=indices is point.partial_loss,
            components=list(event.components),
            description=event.description,
            per_year=event.per_year,
            duration_hours=event.duration_hours,
            hours_per_year=event.hours_per_year,
            energy_mwh_per_year=event.energy_mwh_per_year,
        )
        for indices in (point.total_loss, point.partial_loss)
        if indices
        for event in indices.events
    ]


def _drawings(layouts: Mapping[str, engine.Layout]) -> Row:
    symbols, wires = [], []
    for layout_id, layout in layouts.items():
        diagram = engine.single_line_diagram(layout)
        symbols += [
            results.Symbol(
                layout_id=layout_id,
                component_id=symbol.id,
                kind=symbol.kind,
                x=symbol.x,
                y=symbol.y,
                x_end=symbol.x_end,
                normally_open=symbol.normally_open,
            )
            for symbol in diagram.symbols
        ]
        wires += [
            results.WirePoint(
                layout_id=layout_id, wire=number, step=step, x=x, y=y, is_tap=(x, y) in diagram.taps
            )
            for number, wire in enumerate(diagram.wires)
            for step, (x, y) in enumerate(wire.points)
        ]
    return {"symbols": symbols, "wires": wires}
