"""The usual bus schemes, side by side."""

from gridward.app.core.remarks import by_group
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.studies.substation import layouts
from gridward.app.studies.substation.schemes import Params
from gridward.engine.substation import BUS_SCHEMES
from gridward.schema.results.substations import Scheme, SubstationSchemes


def read(inputs: Inputs, params: Params) -> layouts.Layouts:
    return layouts.read_schemes(inputs, BUS_SCHEMES, params)


def compute(data: layouts.Layouts, params: Params, run: Run) -> SubstationSchemes:
    schemes, warnings = [], {}
    for name, layout in data.by_id.items():
        found = layouts.evaluate(layout, params)
        warnings[name.replace("_", " ").capitalize()] = found.warnings
        scheme = Scheme(
            scheme=name,
            breakers=sum(part.kind == "breaker" for part in layout.components),
            energy_not_served_mwh_per_year=found.energy_not_served_mwh_per_year,
            **layouts.mean_indices(found.load_points),
        )
        schemes.append(scheme)
        if run.progress:
            run.progress(len(schemes) / len(data.by_id))
    schemes.sort(key=lambda row: (row.outage_hours_per_year, row.breakers))
    best, worst = schemes[0], schemes[-1]
    return SubstationSchemes(
        verdict=f"{BUS_SCHEMES[best.scheme]} is the most reliable: "
        f"{significant(best.outage_hours_per_year)} hours without supply a year, against "
        f"{significant(worst.outage_hours_per_year)} for {BUS_SCHEMES[worst.scheme].lower()}.",
        warnings=[*by_group(warnings)],
        best=best.scheme,
        sources=params.sources,
        loads=params.loads,
        schemes=schemes,
        **layouts.described(data, params),
    )
