"""A split, its cascades and its calibration as the figures and tables of a result."""

from typing import Any

import numpy as np

from gridward.app.inputs.grid.supply import branch_fields, ids_at
from gridward.app.studies.grid.outlook import Outlook
from gridward.app.studies.grid.sri import report
from gridward.app.studies.rows import rows_of
from gridward.engine.grid.flows import islands
from gridward.engine.grid.islanding.calibration import Calibration, gain_curve
from gridward.engine.grid.islanding.defence import Comparison, Defence
from gridward.engine.grid.network import Network
from gridward.schema.results.grid_island import (
    CalibrationHour,
    CalibrationSummary,
    CascadeContributor,
    CascadeRound,
    Island,
    IslandBus,
    OpenedBranch,
    ThresholdGain,
)


def split_figures(outlook: Outlook, number: int, found: Comparison) -> dict[str, Any]:
    """The fields of `SplitFigures`, but for the recommendation."""
    chance = found.index.scenarios.chance
    return report.index_figures(outlook, number, found.index) | {
        "islanded_sri_mwh": found.islanded_index.sri_mwh,
        "islanded_sri_error_mwh": found.islanded_index.sri_error_mwh,
        "gain_mwh": found.gain_mwh,
        "gain_error_mwh": found.gain_error_mwh,
        "helps_probability": chance(found.saved_mw > 0),
        "harms_probability": chance(found.saved_mw < 0),
        "blackout_probability": chance(found.blackouts),
        "branches_opened": found.split.opened.sum(),
        "flow_cut_mw": found.split.flow_cut_mw,
        "quality": found.split.quality,
        "split_shed_mw": round(found.islanded.shed_mw - found.whole.shed_mw, 3) + 0.0,
    }


def split_tables(network: Network, found: Comparison) -> dict[str, Any]:
    split, point = found.split, found.islanded.point
    island = islands(network, found.islanded.out)
    by_bus = (split.fenced, point.demand_mw, point.capacity_mw, point.demand_mw - point.served_mw)
    fenced, demand_mw, capacity_mw, shed_mw = (np.bincount(island, each) for each in by_bus)
    return {
        "islands": rows_of(
            Island,
            island=np.arange(len(fenced)) + 1,
            is_fenced=fenced > 0,
            buses=np.bincount(island),
            demand_mw=demand_mw,
            capacity_mw=capacity_mw,
            shed_mw=shed_mw.round(3) + 0.0,
        ),
        "buses": rows_of(
            IslandBus,
            bus_id=network.buses.ids,
            island=island + 1,
            is_fenced=split.fenced,
            is_vulnerable=split.vulnerable,
        ),
        "opened": [
            OpenedBranch(
                **branch_fields(network, branch),
                flow_mw=round(split.flow_mw[branch], 6) + 0.0,
            )
            for branch in np.flatnonzero(split.opened).tolist()
        ],
    }


def cascade_tables(defence: Defence, found: Comparison) -> dict[str, Any]:
    """The largest contributors, and the first one's rounds; if none sheds, the likeliest one's."""
    network, index, scenarios = defence.network, found.index, found.index.scenarios
    largest = index.largest(report.MOST_CONTRIBUTORS)
    contributors = [
        CascadeContributor(
            **report.contributor_fields(network, index, row),
            islanded_shed_mw=found.islanded_index.shed_mw[row],
        )
        for row in largest
    ]
    if not len(scenarios):
        return {"contributors": [], "rounds": [], "cascade_failures": None}
    likeliest = np.argmax(scenarios.probability * scenarios.failed.any(axis=1))
    followed = np.append(largest, likeliest)[:1]
    failed = scenarios.masks(np.zeros(len(network.branches), dtype=bool), followed)
    footings = {"whole": found.whole} | (
        {"split": found.islanded} if found.split.opened.any() else {}
    )
    rating_mw, rounds = network.branches.rating_mw, []
    for name, footing in footings.items():
        for number, each in enumerate(defence.cascades.rounds(footing.point, failed | footing.out)):
            tripped = ids_at(network.branches, each.trips[0])
            lost_mw = footing.point.demand_mw - each.served_mw[0]
            loading = each.flows.ends_mva[:, 0] / np.where(rating_mw > 0, rating_mw, np.inf)
            is_unsolved = each.flows.unsolved.any()
            rounds.append(
                CascadeRound(
                    grid=name,
                    round=number + 1,
                    islands=len(np.unique(each.island)),
                    shed_mw=round(lost_mw.sum(), 6) + 0.0,
                    max_loading=None if is_unsolved else round(loading.max(initial=0), 6),
                    trips=report.in_short(tripped) + ("; an island collapses" * bool(is_unsolved)),
                    tripped_branches=tripped,
                )
            )
    return {
        "contributors": contributors,
        "rounds": rounds,
        "cascade_failures": report.in_short(ids_at(network.branches, failed[0])),
    }


def calibration_summary(found: Calibration, *, seed: int) -> CalibrationSummary:
    threshold, gain = found.best
    pays, is_several = gain > 0, found.trials > 1
    above = found.saved_mwh[found.sri_mwh > threshold]
    held_out = found.held_out_gains_mwh()
    low, high = (
        found.threshold_interval_mwh(confidence=0.95, seed=seed)
        if pays and is_several
        else (None, None)
    )
    return CalibrationSummary(
        trials=found.trials,
        decisions=len(found.trial),
        telling_decisions=int(np.count_nonzero(found.saved_mwh)),
        threshold_mwh=threshold if pays else None,
        threshold_low_mwh=low,
        threshold_high_mwh=high,
        gain_mwh=gain / found.trials,
        held_out_gain_mwh=held_out.mean() if is_several else None,
        held_out_gain_error_mwh=held_out.std(ddof=1) / found.trials**0.5 if is_several else None,
        helps_share=(above > 0).mean() if pays else None,
        harms_share=(above < 0).mean() if pays else None,
    )


def calibration_tables(found: Calibration | None) -> dict[str, Any]:
    if found is None:
        return {"calibration_hours": [], "thresholds": []}
    thresholds, gains = gain_curve(found.sri_mwh, found.saved_mwh)
    return {
        "calibration_hours": rows_of(
            CalibrationHour,
            trial=found.trial + 1,
            hour=found.hour,
            sri_mwh=found.sri_mwh,
            shed_mwh=found.shed_mwh,
            islanded_shed_mwh=found.islanded_shed_mwh,
        ),
        "thresholds": rows_of(
            ThresholdGain, threshold_mwh=thresholds, gain_mwh=gains / found.trials
        ),
    }
