"""A line's yearly risk under a climate, by any of the three methods."""

from dataclasses import replace
from typing import get_args

import numpy as np
from numpy.typing import ArrayLike

from gridward.engine.arrays import Floats
from gridward.engine.checks import (
    require_choice,
    require_fraction,
    require_positive,
    require_whole,
)
from gridward.engine.diagnostics import Diagnostic, Level
from gridward.engine.errors import InputError
from gridward.engine.line import diagnostics
from gridward.engine.line.catalogue import catalogue, catalogue_with_renewal
from gridward.engine.line.exact import integrate, integrate_plainly, replay
from gridward.engine.line.exposure import Exposure
from gridward.engine.line.fragility import Fragility, coverage_warnings
from gridward.engine.line.layout import lay_out
from gridward.engine.line.local_wind import counting_for
from gridward.engine.line.monte_carlo import monte_carlo
from gridward.engine.line.options import (
    DEFAULT_MODEL,
    DEFAULT_SAMPLING,
    FailureModel,
    Method,
    Renewal,
    Sampling,
)
from gridward.engine.line.patterns import find_patterns
from gridward.engine.line.quadrature import choose_nodes
from gridward.engine.line.results import LineRisk
from gridward.engine.line.towers import Line
from gridward.engine.strength.draws import central_interval
from gridward.engine.weather.climate import Climate
from gridward.engine.workers import Cluster, Progress, Workers


def line_risk(
    line: Line,
    fragility: Fragility,
    climate: Climate,
    *,
    method: Method = "monte-carlo",
    model: FailureModel = DEFAULT_MODEL,
    sampling: Sampling = DEFAULT_SAMPLING,
    renewal: Renewal | None = None,
    record_years: float | None = None,
    record_storms: int | None = None,
    gumbel_samples: ArrayLike | None = None,
    confidence: float = 0.95,
    threads: int | None = None,
    cluster: Cluster | None = None,
    progress: Progress | None = None,
) -> LineRisk:
    """How often the line fails, and how many towers go with it.

    `record_years` adds the back-test. `record_storms` is the number of storms in those years,
    if the climate holds more (copies from every direction) or fewer (some had no direction).
    `gumbel_samples`, rows of location and scale, add the intervals. `threads` defaults to every
    core, and never changes the result. Nor does a `cluster`, which takes over a catalogue's years.
    """
    _check(method, renewal, record_years, record_storms, confidence)
    if cluster and method != "catalogue":
        raise InputError(
            f"Only a catalogue is spread over a cluster; the {method} method has no need of one. "
            "Use the catalogue method, or leave the scheduler out."
        )
    gumbels = None if gumbel_samples is None else _checked_gumbels(gumbel_samples)
    workers = Workers(threads, progress)

    climate = counting_for(climate, [line.local_wind])
    lines = [line, _rebuilt(line, renewal)] if renewal else [line]
    layouts = [lay_out(each, fragility, model) for each in lines]
    grids = list(dict.fromkeys(grid for layout in layouts for grid in layout.grids))
    patterns = find_patterns(climate.storms, grids, model.over_storm)
    exposures = [Exposure(layout, patterns) for layout in layouts]
    nodes = choose_nodes(climate, exposures)
    share = 1.0 if method == "exact" else 0.1 if renewal else 0.25
    add_up = integrate if method == "exact" else integrate_plainly
    integral, *renewed = (
        add_up(exposure, climate, nodes, workers.during(stage * share, (stage + 1) * share))
        for stage, exposure in enumerate(exposures)
    )

    risk = exact = integral.risk()
    rest = replace(workers, cluster=cluster).during(share * len(exposures), 1)
    if renewal:
        horizon = renewal.horizon_years
        risk = catalogue_with_renewal(integral, renewed[0], horizon, line.line_id, sampling, rest)
    elif method != "exact":
        run = catalogue if method == "catalogue" else monte_carlo
        risk = run(integral, line.line_id, sampling, rest)

    warnings = [
        *coverage_warnings(grids, patterns.ice_mm),
        *diagnostics.section_warnings(layouts[0]),
        *diagnostics.accuracy_warnings(integral),
        *diagnostics.threshold_warnings(integral, failures_per_year=exact.failures_per_year),
        *risk.warnings,
    ]
    if record_years is not None:
        storms = record_storms or len(climate.storms)
        back_test = replay(exposures[0], record_years=record_years, record_storms=storms)
        risk = replace(risk, back_test=back_test)
        warnings += diagnostics.back_test_warnings(
            back_test, failures_per_year=exact.failures_per_year
        )
    if gumbels is not None:
        rates = integral.under(gumbels)
        risk = replace(risk, by_gumbel_sample=rates)
        if renewal:
            warnings.append(
                Diagnostic(
                    "no_intervals_with_renewal",
                    "The wind fit's uncertainty is not carried through renewal: run without "
                    "renewal to see its intervals.",
                    level=Level.NOTE,
                )
            )
        else:
            risk = replace(
                risk,
                failures_per_year_interval=central_interval(rates.failures_per_year, confidence),
                towers_lost_per_year_interval=central_interval(
                    rates.towers_lost_per_year, confidence
                ),
            )
    workers.report(1)
    return replace(risk, direct_per_year=exact.direct_per_year, warnings=tuple(warnings))


def _check(
    method: Method,
    renewal: Renewal | None,
    record_years: float | None,
    record_storms: int | None,
    confidence: float,
) -> None:
    require_choice("The method", method, get_args(Method))
    require_fraction("The confidence", confidence)
    if renewal and method != "catalogue":
        raise InputError(
            f"Renewal follows a line through its years, which the {method} method does not. "
            "Use the catalogue method."
        )
    if record_years is not None:
        require_positive("The length of the record in years", record_years)
    if record_storms is not None:
        require_whole("The number of recorded storms", record_storms, least=1)


def _checked_gumbels(samples: ArrayLike) -> Floats:
    gumbels = np.asarray(samples, dtype=float)
    if gumbels.shape[1:] != (2,) or not (
        len(gumbels) and np.isfinite(gumbels).all() and gumbels[:, 1].min() > 0
    ):
        raise InputError("Give the Gumbel samples as rows of a location and a scale above 0.")
    return gumbels


def _rebuilt(line: Line, renewal: Renewal) -> Line:
    by_role = renewal.suspension_condition, renewal.anchor_condition
    towers = zip(line.conditions, line.is_anchor.tolist(), strict=True)
    return line.without_corrosion().with_new_towers(
        [None if old in renewal.rebuilt_alike else by_role[anchor] for old, anchor in towers]
    )
