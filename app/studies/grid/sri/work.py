"""A grid's Severity Risk Index: for the next hour, or hour by hour through a storm."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.core.results import Inputs
from gridward.app.core.study import Run
from gridward.app.export.numbers import significant
from gridward.app.inputs.grid import supply
from gridward.app.studies.grid.outlook import (
    Outlook,
    Threatened,
    outlook_of,
    read_contingencies,
    refuse_idle_trials,
)
from gridward.app.studies.grid.sri import Params, report
from gridward.app.studies.rows import rows_of
from gridward.engine.diagnostics import Level
from gridward.engine.grid.severity.back_test import BackTest, back_test
from gridward.engine.grid.severity.forecast import accumulated_indices, hourly_indices
from gridward.engine.grid.severity.impacts import LeastShed, Regions
from gridward.engine.grid.severity.index import SeverityIndex, stage
from gridward.schema.results.grid_sri import (
    BackTestError,
    BackTestHour,
    BackTestSummary,
    Contributor,
    GridSri,
    IndexHour,
    RegionHour,
    RegionIndex,
)

_MOST_BUSES_BY_REGION = 500
_NOTABLY_MORE = 1.25
_BANDS = (
    "under 10",
    "10 to 99",
    "100 to 999",
    "1,000 to 9,999",
    "10,000 to 99,999",
    "100,000 to 999,999",
    "a million or more",
)


def read(inputs: Inputs, params: Params) -> Threatened:
    refuse_idle_trials(params, "back_test")
    return read_contingencies(inputs, params)


def compute(data: Threatened, params: Params, run: Run) -> GridSri:
    trials = params.trials if params.back_test else 0
    outlook, progress = outlook_of(*data, params, trials=trials), run.progress
    usual = "region" if len(outlook.network.buses) <= _MOST_BUSES_BY_REGION else "grid"
    shed = LeastShed(outlook.network, with_regions=(params.shed_by or usual) == "region")
    hours = outlook.hours
    common: dict[str, Any] = {"out": outlook.out, "rules": outlook.rules}
    is_whole_storm = len(outlook.studied) > 1
    stages = 1 + is_whole_storm + trials

    studied = [hours[number] for number in outlook.studied]
    found = hourly_indices(shed, studied, **common, progress=stage(progress, 0, stages))
    indices = dict(zip(outlook.studied, found, strict=True))
    damaged = {}
    if is_whole_storm:
        found = accumulated_indices(shed, hours, **common, progress=stage(progress, 1, stages))
        damaged = dict(enumerate(found))
    test = None
    if trials:
        last = stage(progress, stages - trials, stages, size=trials)
        test = back_test(shed, hours, **common, trials=trials, progress=last)

    worst = outlook.worst(indices)
    index = indices[worst]
    by_region = {
        number: report.region_rows(shed.regions, each, hours[number].load_factor)
        for number, each in indices.items()
    }
    if test or any(each.scenarios.samples for each in (*indices.values(), *damaged.values())):
        run.seed = params.seed
    said = report.index_remarks(outlook, indices)
    _warn_of_damage(index, damaged, said)
    said.include(outlook)
    return GridSri(
        verdict=_verdict(outlook, worst, index),
        warnings=list(said.warnings),
        assumptions=[*_assumptions(outlook, shed.regions, is_tested=bool(test)), *said.assumptions],
        **outlook.subject(worst),
        **report.index_figures(outlook, worst, index),
        hours=[
            IndexHour(
                **outlook.weather(number),
                **report.index_figures(outlook, number, each),
                accumulated_mwh=damaged[number].sri_mwh if damaged else None,
                accumulated_error_mwh=damaged[number].sri_error_mwh if damaged else None,
            )
            for number, each in indices.items()
        ],
        regions=[RegionIndex(**row) for row in by_region[worst]],
        region_hours=[
            RegionHour(hour=number, **row) for number, rows in by_region.items() for row in rows
        ],
        branches=report.branch_rows(outlook.network, index),
        contributors=[
            Contributor(**report.contributor_fields(outlook.network, index, row))
            for row in index.largest(report.MOST_CONTRIBUTORS)
        ],
        **_back_test_fields(test, shed.regions, trials),
    )


def _verdict(outlook: Outlook, number: int, index: SeverityIndex) -> str:
    figure = f"{significant(index.sri_mwh)} MWh ({report.standing(index)})"
    if outlook.storm and len(outlook.studied) > 1:
        course = f"peaks in hour {number}, at an expected shed of" if index.sri_mwh else "stays at"
        subject = f"the risk index of grid {outlook.grid_id}"
        return f"In {outlook.storm.name}, {subject} {course} {figure}."
    return f"Grid {outlook.grid_id} is expected to shed {figure} {outlook.when(number)}."


def _warn_of_damage(
    index: SeverityIndex, damaged: Mapping[int, SeverityIndex], said: Remarks
) -> None:
    worst = max(damaged, key=lambda number: damaged[number].sri_mwh, default=None)
    if worst is not None and damaged[worst].sri_mwh > _NOTABLY_MORE * index.sri_mwh:
        said.warn(
            "damage_accumulates",
            "Each hour's index starts from the grid as it is now. As the storm's damage "
            f"accumulates, the expected shed reaches {significant(damaged[worst].sri_mwh)} MWh in "
            f"hour {worst} ({report.standing(damaged[worst])}). Run it again as branches fail.",
            level=Level.DECISIVE,
        )


def _assumptions(outlook: Outlook, regions: Regions, *, is_tested: bool) -> list[str]:
    assumptions = [
        supply.METHOD,
        "A scenario lasts one hour. The operator redispatches at once, no overload cascades, and "
        "no unit fails.",
    ]
    if len(regions.names) > 1:
        assumptions.append(supply.split_rule(outlook.network))
    elif len(set(outlook.network.buses.region)) > 1:
        assumptions.append("The shed is given for the whole grid. Ask for it by region if need be.")
    if is_tested:
        assumptions.append(
            "The back-test simulates storms from the same probabilities, without repair. It shows "
            "how far one storm strays from the index, not whether the probabilities are right."
        )
    return assumptions


def _back_test_fields(test: BackTest | None, regions: Regions, trials: int) -> dict[str, Any]:
    if test is None:
        tables = ("back_test_regions", "back_test_bands", "back_test_hours")
        return {"back_test": None} | {name: [] for name in tables}
    sri, shed, demand = (by.sum(axis=1) for by in (test.sri_mwh, test.shed_mwh, test.demand_mwh))
    places = [place for place, name in enumerate(regions.names) if name]
    bands = (test.vulnerable * np.log10(2)).astype(int).clip(0, len(_BANDS) - 1)

    def error_of(region: int | None, band: int | None) -> BackTestError:
        rows = np.ones(len(bands), dtype=bool) if band is None else bands == band
        mane, error = test.mane(region=region, rows=rows)
        return BackTestError(
            scenarios="all" if band is None else _BANDS[band],
            region=None if region is None else regions.names[region],
            forecasts=rows.sum(),
            mane_percent=mane,
            mane_error_percent=error,
        )

    return {
        "back_test": BackTestSummary(
            trials=trials,
            **error_of(None, None).model_dump(exclude={"scenarios", "region"}),
            mean_sri_mwh=sri.mean() if len(sri) else None,
            mean_shed_mwh=shed.mean() if len(shed) else None,
        ),
        "back_test_regions": [error_of(region, None) for region in places],
        "back_test_bands": [
            error_of(region, band) for band in np.unique(bands) for region in (None, *places)
        ],
        "back_test_hours": rows_of(
            BackTestHour,
            trial=test.trial + 1,
            hour=test.hour,
            vulnerable_branches=test.vulnerable,
            sri_mwh=sri,
            shed_mwh=shed,
            demand_mw=demand,
        ),
    }
