"""The compiled loops: one tower's chance of collapse, and what storms do to a station's lines.

Few towers fall in most storms, so only those are visited. Each structure has an exponential
strength, and collapses if that is below its hazard, −ln(1 − p). Laid end to end, with a bound on
the hazard as their length, the structures that may collapse are reached by exponential leaps.

The three loops share the rules of cascades, which must therefore stay in this file: see `compiled`.
"""

import math

import numpy as np

from gridward.engine.arrays import Floats, Ints
from gridward.engine.compiled import inner_kernel, kernel
from gridward.engine.fleet.flat import Bounds, Charges, Counts, Marks, Network, Winds
from gridward.engine.line.fragility import CERTAIN_HAZARD
from gridward.engine.line.layout import Towers

SECTIONS, TABLE, RUNS = range(3)
"""How a unit pulls others down."""
_STRIDE = 64


@inner_kernel
def _chance(
    winds: Winds, first: int, last: int, towers: Towers, row: int, log_gain: float
) -> float:
    """Of collapse in the readings `first:last`."""
    knots, grid, bearing = winds.angle_deg, towers.grid[row], towers.bearing_deg[row]
    highest, chance = -np.inf, 0.0
    for reading in range(first, last):
        angle, low = 90 - abs(abs(winds.direction_deg[reading] - bearing) - 90), 0
        while low + 2 < len(knots) and angle > knots[low + 1]:
            low += 1
        share, ice = (angle - knots[low]) / (knots[low + 1] - knots[low]), winds.ice[reading]
        median = _between(winds.median_ms, grid, ice, low, share)
        margin = winds.log_speed[reading] + towers.log_factor[row] + log_gain - math.log(median)
        score = margin / _between(winds.dispersion, grid, ice, low, share)
        if len(winds.trials):
            chance -= (1 - chance) * math.expm1(winds.trials[reading] * math.log1p(-_normal(score)))
        highest = max(highest, score)
    return chance if len(winds.trials) else _normal(highest)


@inner_kernel
def _between(table: Floats, grid: int, ice: int, low: int, share: float) -> float:
    return float((1 - share) * table[grid, ice, low] + share * table[grid, ice, low + 1])


@inner_kernel
def _normal(score: float) -> float:
    return math.erfc(-score / math.sqrt(2)) / 2


@kernel
def storm_counts(
    winds: Winds,
    grid: Ints,
    bearing_deg: Floats,
    log_factor: Floats,
    network: Network,
    hazard_ends: Floats,
    size: Ints,
    random: np.random.Generator,
    marks: Marks,
    counts: Ints,
) -> None:
    """The summed `size` of the units that fall, in each trial. `marks` must start below 0.

    `hazard_ends` adds up the units' own hazards. The one reading tries the unbalanced anchors.
    It and `log_factor` have a row for each case, and the cases share the trials evenly.
    """
    for storm in range(len(counts)):
        case = storm * len(hazard_ends) // len(counts)
        ends, towers = hazard_ends[case], Towers(grid, bearing_deg, log_factor[case])
        reached, unit, fallen = random.standard_exponential(), 0, 0
        while reached < ends[-1]:
            last = len(ends) - 1
            while unit < last:
                middle = (unit + last) // 2
                if ends[middle] > reached:
                    last = middle
                else:
                    unit = middle + 1
            fallen = _fell(marks, storm, unit, fallen)
            reached = ends[unit] + random.standard_exponential()
        fallen = _cascade(winds, 0, 1, 0.0, towers, network, random, marks, storm, fallen)
        for place in range(fallen):
            counts[storm] += size[marks.queue[place]]


@kernel
def storm_losses(
    winds: Winds,
    offsets: Ints,
    towers: Towers,
    network: Network,
    charges: Charges,
    bounds: Bounds,
    pattern: Ints,
    node: Ints,
    log_peak: Floats,
    first_leap: Floats,
    random: np.random.Generator,
    marks: Marks,
    counts: Counts,
    loss: Floats,
) -> None:
    """`marks` must start below 0."""
    for storm in range(len(loss)):
        first, last = offsets[pattern[storm]], offsets[pattern[storm] + 1]
        leap, fallen = first_leap[storm], 0
        for kind in range(len(bounds.class_table)):
            bound = CERTAIN_HAZARD
            if node[storm] < bounds.last_node:
                column = node[storm] + 1 + bounds.class_shift[kind, node[storm] + 1]
                bound = bounds.hazard[pattern[storm], bounds.class_table[kind], column]
            structure, end = bounds.class_offsets[kind], bounds.class_offsets[kind + 1]
            while leap < (end - structure) * bound:
                passed = min(int(leap / bound), end - structure - 1)
                structure += passed
                draw = -math.expm1(passed * bound - leap)
                ends = network.structure_offsets
                for row in network.structure_rows[ends[structure] : ends[structure + 1]]:
                    unit = network.row_unit[row]
                    if marks.fallen[unit] != storm and draw < _chance(
                        winds, first, last, towers, row, _at_row(network, row, log_peak[storm])
                    ):
                        fallen = _fell(marks, storm, unit, fallen)
                structure += 1
                leap = random.standard_exponential()
            leap -= (end - structure) * bound
        fallen = _cascade(
            winds, first, last, log_peak[storm], towers, network, random, marks, storm, fallen
        )
        loss[storm] = _price(network, charges, marks, counts, storm, fallen)


@inner_kernel
def _at_row(network: Network, row: int, log_peak: float) -> float:
    local = network.local_wind
    if not len(local):
        return log_peak
    share = local[row, 0] * math.exp(-log_peak) + local[row, 1]
    return log_peak + math.log(max(share, local[row, 2]))


@inner_kernel
def _fell(marks: Marks, storm: int, unit: int, fallen: int) -> int:
    if marks.fallen[unit] == storm:
        return fallen
    marks.fallen[unit], marks.queue[fallen] = storm, unit
    return fallen + 1


@inner_kernel
def _second_draw(random: np.random.Generator, marks: Marks, storm: int, structure: int) -> float:
    """The same for every line on the structure."""
    if marks.structure_drawn[structure] != storm:
        marks.structure_drawn[structure], marks.structure_draw[structure] = storm, random.random()
    return float(marks.structure_draw[structure])


@inner_kernel
def _pull(
    network: Network, random: np.random.Generator, marks: Marks, storm: int, tower: int, fallen: int
) -> int:
    left = _second_draw(random, marks, storm, network.row_structure[network.unit_offsets[tower]])
    for choice in range(network.pull_probability.shape[1]):
        left -= network.pull_probability[tower, choice]
        if left < 0:
            first, last = network.pull_first[tower, choice], network.pull_last[tower, choice]
            for unit in range(first, last + 1):
                fallen = _fell(marks, storm, unit, fallen)
            break
    return fallen


@inner_kernel
def _span_draw(network: Network, key: float, one: int, other: int) -> float:
    """The same for every line on the span: SplitMix64 of the storm's key and the two structures."""
    here = network.row_structure[network.unit_offsets[one]]
    there = network.row_structure[network.unit_offsets[other]]
    span = min(here, there) * len(network.structure_offsets) + max(here, there)
    bits = np.uint64(key * 2.0**53) + np.uint64(span) * np.uint64(0x9E3779B97F4A7C15)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@inner_kernel
def _run(network: Network, key: float, marks: Marks, storm: int, tower: int, fallen: int) -> int:
    """It ends at a tower that is down already, from which the fall goes on by itself."""
    for step in (-1, 1):
        unit = tower + step
        while (
            _is_on_line(network, unit, tower)
            and marks.fallen[unit] != storm
            and _span_draw(network, key, unit - step, unit) < network.unit_pulled[unit]
        ):
            fallen = _fell(marks, storm, unit, fallen)
            unit += step
    return fallen


@inner_kernel
def _is_on_line(network: Network, unit: int, known: int) -> bool:
    line = network.unit_line
    return 0 <= unit < len(line) and bool(line[unit] == line[known])


@inner_kernel
def _fell_beside(network: Network, marks: Marks, storm: int, anchor: int, fallen: int) -> int:
    for section in (anchor - 1, anchor + 1):
        if _is_on_line(network, section, anchor):
            fallen = _fell(marks, storm, section, fallen)
    return fallen


@inner_kernel
def _cascade(
    winds: Winds,
    first: int,
    last: int,
    log_peak: float,
    towers: Towers,
    network: Network,
    random: np.random.Generator,
    marks: Marks,
    storm: int,
    fallen: int,
) -> int:
    """Adds what the fallen units pull down, each by the rule of its line."""
    key = -1.0
    for unit in marks.queue[:fallen]:
        if network.unit_rule[unit] == RUNS:
            key = random.random() if key < 0 else key
            fallen = _run(network, key, marks, storm, unit, fallen)
        elif network.unit_rule[unit] == TABLE:
            fallen = _pull(network, random, marks, storm, unit, fallen)
        elif network.unit_is_anchor[unit]:
            fallen = _fell_beside(network, marks, storm, unit, fallen)
    for unit in marks.queue[:fallen]:
        if network.unit_rule[unit] == SECTIONS and not network.unit_is_anchor[unit]:
            marks.fallen_early[unit] = storm
    done = 0
    while done < fallen:
        section = marks.queue[done]
        done += 1
        if network.unit_rule[section] != SECTIONS or network.unit_is_anchor[section]:
            continue
        for anchor in (section - 1, section + 1):
            if marks.fallen[anchor] == storm or marks.tried[anchor] == storm:
                continue
            marks.tried[anchor], beyond = storm, 2 * anchor - section
            if 0 <= beyond < len(network.unit_line) and (
                marks.fallen_early[section] == storm == marks.fallen_early[beyond]
            ):
                continue
            row = network.unit_offsets[anchor]
            draw = _second_draw(random, marks, storm, network.row_structure[row])
            log_gain = _at_row(network, row, log_peak) - network.log_unbalanced
            chance = _chance(winds, first, last, towers, row, log_gain)
            if draw < network.unit_pulled[anchor] * chance:
                fallen = _fell(marks, storm, anchor, fallen)
                fallen = _fell_beside(network, marks, storm, anchor, fallen)
    return fallen


@inner_kernel
def _price(
    network: Network, charges: Charges, marks: Marks, counts: Counts, storm: int, fallen: int
) -> float:
    loss = 0.0
    for unit in marks.queue[:fallen]:
        line = network.unit_line[unit]
        loss += charges.tower[line] * (network.unit_offsets[unit + 1] - network.unit_offsets[unit])
        if marks.line_failed[line] != storm:
            marks.line_failed[line] = storm
            loss += charges.failure[line]
    for unit in marks.queue[:fallen]:
        for row in range(network.unit_offsets[unit], network.unit_offsets[unit + 1]):
            structure = network.row_structure[row]
            if marks.structure_lost[structure] == storm:
                continue
            marks.structure_lost[structure] = storm
            leading = charges.leading_unit[structure]
            if leading >= 0:
                loss += charges.rebuild[structure]
                counts.structure_knock_ons[structure] += marks.fallen[leading] != storm
            ends = network.structure_offsets
            for other in network.structure_rows[ends[structure] : ends[structure + 1]]:
                line = network.unit_line[network.row_unit[other]]
                if marks.line_failed[line] != storm:
                    marks.line_failed[line] = storm
                    counts.line_knock_ons[line] += 1
                    loss += charges.failure[line]
    return loss


@kernel
def scored_losses(
    winds: Winds,
    towers: Towers,
    network: Network,
    charges: Charges,
    hazard: Floats,
    hazard_starts: Floats,
    first_leap: Floats,
    random: np.random.Generator,
    marks: Marks,
    counts: Counts,
    loss: Floats,
    lost: Ints,
) -> None:
    """Returns of one storm with a `hazard` for each row. The one reading tries unbalanced anchors.

    `hazard_starts` adds up the structures' highest hazards, from 0. `lost` counts the suspension
    towers and the anchors, a row for each. `marks` must start below 0.
    """
    ends, count = network.structure_offsets, len(hazard_starts) - 1
    for storm in range(len(loss)):
        reached, structure, fallen = first_leap[storm], 0, 0
        while reached < hazard_starts[count]:
            while structure + _STRIDE < count and hazard_starts[structure + _STRIDE] <= reached:
                structure += _STRIDE
            while hazard_starts[structure + 1] <= reached:
                structure += 1
            for place in range(ends[structure], ends[structure + 1]):
                row = network.structure_rows[place]
                if reached - hazard_starts[structure] < hazard[row]:
                    fallen = _fell(marks, storm, network.row_unit[row], fallen)
            reached = hazard_starts[structure + 1] + random.standard_exponential()
        fallen = _cascade(winds, 0, 1, 0.0, towers, network, random, marks, storm, fallen)
        loss[storm] = _price(network, charges, marks, counts, storm, fallen)
        for place in range(fallen):
            unit = marks.queue[place]
            size = network.unit_offsets[unit + 1] - network.unit_offsets[unit]
            lost[network.unit_is_anchor[unit], storm] += size
