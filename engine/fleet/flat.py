"""The flat arrays that the compiled loops of `collapses` take."""

from typing import NamedTuple

from gridward.engine.arrays import Floats, Ints


class Winds(NamedTuple):
    """Readings, and the curves by grid, ice and angle."""

    log_speed: Floats
    direction_deg: Floats
    """From 0 to below 180."""
    ice: Ints
    trials: Floats
    """Empty with one strength a storm."""
    angle_deg: Floats
    median_ms: Floats
    dispersion: Floats


class Network(NamedTuple):
    """How rows make up lines, units that fall as one, and structures."""

    row_unit: Ints
    row_structure: Ints
    unit_offsets: Ints
    unit_line: Ints
    unit_is_anchor: Ints
    structure_offsets: Ints
    structure_rows: Ints
    unit_rule: Ints
    unit_pulled: Floats
    """With runs, its chance if a neighbour falls. With sections 1, or 0 if it stops cascades."""
    pull_first: Ints
    pull_last: Ints
    pull_probability: Floats
    """By unit and draw, where the rule is a table."""
    log_unbalanced: float
    local_wind: Floats
    """By row: the offset, gain and least share of its `LocalWind`. Empty if none has one."""


class Charges(NamedTuple):
    failure: Floats
    """By line, as is the next: the price of an outage, and what each fallen tower adds to it."""
    tower: Floats
    rebuild: Floats
    """By structure, as is the next."""
    leading_unit: Ints
    """−1 if the structure is charged to another station."""


class Bounds(NamedTuple):
    """Structures are sorted into classes, each with one bound on their hazard."""

    class_offsets: Ints
    class_table: Ints
    class_shift: Ints
    """By class and node."""
    hazard: Floats
    """By pattern, table, and node plus shift."""
    last_node: int


class Marks(NamedTuple):
    """Each holds the number of the last storm in which it was so, which saves clearing them."""

    fallen: Ints
    fallen_early: Ints
    tried: Ints
    line_failed: Ints
    structure_lost: Ints
    structure_drawn: Ints
    structure_draw: Floats
    queue: Ints
    """The units that have fallen in this storm."""


class Counts(NamedTuple):
    """Storms in which a shared tower fell on another line only."""

    line_knock_ons: Ints
    structure_knock_ons: Ints
