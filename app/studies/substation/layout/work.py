"""The reliability to expect from a layout."""

from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.core.validation import unknown
from gridward.app.export.numbers import significant
from gridward.app.studies.substation import SchemeSizeOptions, layouts
from gridward.app.studies.substation.layout import Params
from gridward.engine.diagnostics import joined, phrase
from gridward.engine.errors import InputError
from gridward.engine.substation import BUS_SCHEMES
from gridward.engine.substation.predictive import LoadPoint
from gridward.schema.results import substations as results
from gridward.schema.sql import fetch_column


def read(inputs: Inputs, params: Params) -> layouts.Layouts:
    if rows := inputs.rows("layouts", layout_id=params.layout):
        if sizes := params.changed(SchemeSizeOptions):
            named = joined((phrase("{$option}", option=name) for name in sizes), ", ")
            raise InputError(named + ": these size a bus scheme, not an imported layout.")
        return layouts.read_imported(inputs, rows, params)
    if params.layout in BUS_SCHEMES:
        return layouts.read_schemes(inputs, [params.layout], params)
    known = fetch_column(inputs.connection, "SELECT DISTINCT layout_id FROM layouts ORDER BY 1")
    raise unknown("layout or bus scheme", params.layout, [*known, *BUS_SCHEMES])


def compute(data: layouts.Layouts, params: Params, run: Run) -> results.SubstationLayout:
    found = layouts.evaluate(data.by_id[params.layout], params)
    points = [
        results.LoadPoint(
            load_point=point.id,
            partial_loss_mwh_per_year=point.partial_loss.energy_not_served_mwh_per_year
            if point.partial_loss
            else None,
            energy_not_served_mwh_per_year=point.total_loss.energy_not_served_mwh_per_year,
            **layouts.mean_indices([point]),
        )
        for point in found.load_points
    ]
    events = [event for point in found.load_points for event in _events(point)]
    worst = max(points, key=lambda point: point.outage_hours_per_year)
    return results.SubstationLayout(
        verdict=f"{worst.load_point}{', the worst load point,' * (len(points) > 1)} loses supply "
        f"{significant(worst.interruptions_per_year)} times a year, for "
        f"{significant(worst.outage_hours_per_year)} hours in all.",
        warnings=list(found.warnings),
        layout_id=params.layout,
        energy_not_served_mwh_per_year=found.energy_not_served_mwh_per_year,
        load_points=points,
        events=sorted(events, key=lambda event: -event.hours_per_year),
        **layouts.described(data, params),
    )


def _events(point: LoadPoint) -> list[results.LayoutEvent]:
    return [
        results.LayoutEvent(
            **vars(event),
            load_point=point.id,
            is_partial=indices is point.partial_loss,
            hours_per_year=event.hours_per_year,
            energy_mwh_per_year=event.energy_mwh_per_year,
        )
        for indices in (point.total_loss, point.partial_loss)
        if indices
        for event in indices.events
    ]
