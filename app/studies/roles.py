"""How much of a figure rests on roles that were inferred from the line's turns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from gridward.app.core.remarks import Remarks
from gridward.app.export.numbers import percent
from gridward.app.inputs.lines import Strength
from gridward.engine.arrays import Floats
from gridward.engine.diagnostics import Diagnostic
from gridward.engine.errors import InputError
from gridward.engine.fleet import Member
from gridward.engine.fleet.cyclones import cyclone_risk
from gridward.engine.hazard.cyclone_climate import CycloneClimate
from gridward.engine.hazard.footprint import Places
from gridward.engine.line import FailureModel, Fragility, Line, LineRisk, line_risk
from gridward.engine.weather.climate import Climate
from gridward.engine.wording import counted
from gridward.engine.workers import Workers

_TRIED_SHARE = 0.05
_TRIED_TOWERS = 1000
"""The worst lines are tried again, up to that share of the towers or this many."""
_TELLING_CHANGE = 0.1
_NEGLIGIBLE_TOWERS = 1e-9
_HERE = Workers()

Tracks = tuple[CycloneClimate, Mapping[str, Places]]
FiguresOf = Callable[[Sequence[Line]], Sequence[float]]
"""A figure for each line. It gets several versions of a line at once, all under the line's id."""


def role_remarks(
    lines: Sequence[Line],
    tower_falls: Sequence[Floats],
    figures_of: FiguresOf,
    *,
    turn_deg: float,
    figure: str = "the towers lost",
) -> Remarks:
    """Works the figure out again with half and twice the angle from which anchors are inferred.

    `tower_falls` holds each line's chances or rates of falling, by tower.
    """
    lost = np.array([falls.sum() for falls in tower_falls])
    on_inferred = np.array(
        [
            falls[~np.isnan(line.deciding_turn_deg)].sum()
            for line, falls in zip(lines, tower_falls, strict=True)
        ]
    )
    if on_inferred.sum() < _NEGLIGIBLE_TOWERS:
        return Remarks()
    values = {"share_of_towers_lost": on_inferred.sum() / lost.sum()}
    said = (
        f"Of the towers lost, {percent(values['share_of_towers_lost'], 2)} have a role that is "
        "inferred from the line's turn."
    )
    tried = _worst(lines, on_inferred)
    changes = _changes([lines[line] for line in tried], figures_of, turn_deg)
    if changes:
        share = lost[tried].sum() / lost.sum()
        values |= {"change_at_half_angle": changes[0], "change_at_twice_angle": changes[1]}
        values |= {"share_tried": share}
        where = f", on the {counted(len(tried), 'line')} with {percent(share, 2)} of those towers"
        said += (
            f" With anchors from {turn_deg / 2:g}° instead of {turn_deg:g}°, {figure} would change "
            f"by {changes[0]:+.0%}, and from {2 * turn_deg:g}° by {changes[1]:+.0%}"
            f"{where * (len(tried) < len(lines))}."
        )
    if max(map(abs, changes), default=0) < _TELLING_CHANGE:
        return Remarks(assumptions=[Diagnostic("inferred_roles", said, values=values)])
    fix = "Record the roles with {command:import towers}, or set {anchor_turn_deg}."
    return Remarks(warnings=[Diagnostic("inferred_roles", said, fix=fix, values=values)])


def set_apart(
    lines: Sequence[Line], places: Mapping[str, Places]
) -> tuple[list[Member], dict[str, Places]]:
    """Versions of lines as one fleet, under ids that keep their order."""
    named = {f"{number:09}": line for number, line in enumerate(lines)}
    members = [Member(line=replace(line, line_id=name)) for name, line in named.items()]
    return members, {name: places[line.line_id] for name, line in named.items()}


def yearly_risks(
    lines: Sequence[Line],
    strength: Strength,
    climates: Mapping[str, Climate],
    cyclones: Tracks | None,
    workers: Workers = _HERE,
) -> list[list[LineRisk]]:
    """Each line's, at the median strength: in its climate if it has one, and in the cyclones."""
    fragility, model = strength.fragility, strength.model
    risks: list[list[LineRisk]] = [[] for _ in lines]
    stationed = [number for number, line in enumerate(lines) if line.line_id in climates]
    stationed.sort(key=lambda number: lines[number].line_id)
    pieces = [(replace(lines[n], inferences=()), climates[lines[n].line_id]) for n in stationed]
    if len(pieces) < 2:
        workers = replace(workers, cluster=None)
    threads = 1 if len(pieces) > 1 else workers.threads
    work = partial(_exact, fragility=fragility, model=model, threads=threads)
    for number, risk in zip(stationed, workers.map(work, pieces), strict=True):
        risks[number].append(risk)
    if cyclones:
        members, places = set_apart(lines, cyclones[1])
        # A line that work has left without a design group still meets the error of the tracks.
        as_given = frozenset(
            member.line.line_id
            for member, line in zip(members, lines, strict=True)
            if not cyclones[0].error_of(line.line_id)
        )
        archive = replace(cyclones[0], lines_without_error=as_given)
        found = cyclone_risk(members, places, archive, fragility, model=model, years=0)
        for member, own in zip(found.fleet.lines, risks, strict=True):
            own.append(member.alone)
    return risks


def _exact(
    piece: tuple[Line, Climate], *, fragility: Fragility, model: FailureModel, threads: int | None
) -> LineRisk:
    line, climate = piece
    return line_risk(line, fragility, climate, method="exact", model=model, threads=threads)


def _worst(lines: Sequence[Line], lost: Floats) -> list[int]:
    """Those that lose most for their length: at least one, and none that loses nothing."""
    towers = np.array([len(line) for line in lines])
    order = np.argsort(-lost / towers, kind="stable")[: np.count_nonzero(lost)]
    fit = towers[order].cumsum() <= max(_TRIED_SHARE * towers.sum(), _TRIED_TOWERS)
    return [int(line) for line in order[: max(fit.sum(), 1)]]


def _changes(lines: Sequence[Line], figures_of: FiguresOf, turn_deg: float) -> list[float]:
    """Relative, at half and at twice the angle. Empty if they cannot be worked out."""
    versions = [line.with_anchors_from(times * turn_deg) for times in (1, 0.5, 2) for line in lines]
    # A short line often has the same anchors at two of the angles.
    keys = [(line.line_id, line.is_anchor.tobytes()) for line in versions]
    distinct = dict(zip(keys, versions, strict=True))
    try:
        found = dict(zip(distinct, figures_of(list(distinct.values())), strict=True))
    except InputError:  # a tower's condition has no curves for the other role
        return []
    present, *others = np.reshape([found[key] for key in keys], (3, -1)).sum(axis=1).tolist()
    return [other / present - 1 for other in others] if present else []
